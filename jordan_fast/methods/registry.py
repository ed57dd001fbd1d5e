"""The methods by name."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.exact_matrix import ExactMatrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.operator import Operator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.auto.prime_field import AutoOverPrimeField
from jordan_fast.methods.auto.rationals import AutoOverQ
from jordan_fast.methods.faddeev.modular import Faddeev
from jordan_fast.methods.textbook.base import Textbook
from jordan_fast.methods.textbook.elementary import Elementary
from jordan_fast.methods.textbook.faddeev import ExactFaddeev
from jordan_fast.methods.textbook.kernels import Kernels
from jordan_fast.methods.textbook.smith import Smith
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Run

from .base import Method

TEXTBOOK: dict[str, type[Textbook]] = {"kernels": Kernels, "elementary": Elementary, "smith": Smith}

METHODS: dict[str, tuple[type[Method], type[Method]]] = {
    "auto": (AutoOverQ, AutoOverPrimeField),
    "faddeev": (Faddeev, Faddeev),
    **{name: (method, method) for name, method in TEXTBOOK.items()},
}
"""Over Q, and over GF(p)."""


def method_for(matrix: ExactMatrix, name: object, run: Run) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {name!r:.40}: choose one of {', '.join(METHODS)}")
    over_q, over_field = METHODS[name] if matrix.n else (Method, Method)
    return (over_q if matrix.field.modulus is None else over_field)(_operator(matrix), run)


def narrator_for(matrix: ExactMatrix, name: str, run: Run, notes: Notebook) -> Method:
    """The method, recording its steps. Faddeev's then run over the field, not modulo primes."""
    method = (TEXTBOOK | {"faddeev": ExactFaddeev})[name] if matrix.n else Textbook
    return method(_operator(matrix), run, notes)


def _operator(matrix: ExactMatrix) -> Operator[Any]:
    return IntegerOperator(matrix) if matrix.field.modulus is None else ResidueOperator(matrix)
