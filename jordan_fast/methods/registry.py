"""The methods by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from jordan_fast.fields.base import row_for
from jordan_fast.fields.exact_matrix import ExactMatrix
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.operator import Operator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.auto.prime_field import AutoOverPrimeField
from jordan_fast.methods.auto.rationals import AutoOverQ
from jordan_fast.methods.faddeev.modular import FaddeevOverPrimeField, FaddeevOverQ
from jordan_fast.methods.textbook.base import Textbook
from jordan_fast.methods.textbook.elementary import Elementary
from jordan_fast.methods.textbook.faddeev import ExactFaddeev
from jordan_fast.methods.textbook.kernels import Kernels
from jordan_fast.methods.textbook.smith import Smith
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Run

from .base import Method

TEXTBOOK: dict[str, type[Textbook]] = {"kernels": Kernels, "elementary": Elementary, "smith": Smith}
"""These compute in the field itself, so each serves every field."""

METHODS = ("auto", "faddeev", *TEXTBOOK)


class _Engine(NamedTuple):
    operator: Callable[[ExactMatrix], Operator[Any]]
    auto: type[Method]
    faddeev: type[Method]


_ENGINES: dict[type, _Engine] = {
    Rationals: _Engine(IntegerOperator, AutoOverQ, FaddeevOverQ),
    PrimeField: _Engine(ResidueOperator, AutoOverPrimeField, FaddeevOverPrimeField),
}


def method_for(matrix: ExactMatrix, name: object, run: Run) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {name!r:.40}: choose one of {', '.join(METHODS)}")
    engine = row_for(_ENGINES, matrix.field, "a Jordan form")
    method: type[Method] = TEXTBOOK.get(name) or getattr(engine, name)
    return (method if matrix.n else Method)(engine.operator(matrix), run)


def narrator_for(matrix: ExactMatrix, name: str, run: Run, notes: Notebook) -> Method:
    """The method, recording its steps. Faddeev's then run over the field, not modulo primes."""
    method = (TEXTBOOK | {"faddeev": ExactFaddeev})[name] if matrix.n else Textbook
    return method(row_for(_ENGINES, matrix.field, "a Jordan form").operator(matrix), run, notes)
