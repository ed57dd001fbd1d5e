"""The methods by name."""

from __future__ import annotations

from typing import Any

from jordan_fast._errors import InputError
from jordan_fast._integer_space import IntegerSpace
from jordan_fast._matrix import ExactMatrix
from jordan_fast._residue_space import ResidueSpace
from jordan_fast._run import Run
from jordan_fast._space import Space
from jordan_fast._steps import Notebook

from ._auto import AutoOverQ
from ._auto_field import AutoOverPrimeField
from ._elementary import Elementary
from ._faddeev import Faddeev
from ._faddeev_exact import ExactFaddeev
from ._kernels import Kernels
from ._method import Method
from ._smith import Smith
from ._textbook import Textbook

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
    return (over_q if matrix.field.modulus is None else over_field)(_space(matrix), run)


def narrator_for(matrix: ExactMatrix, name: str, run: Run, notes: Notebook) -> Method:
    """The method, recording its steps. Faddeev's then run over the field, not modulo primes."""
    method = (TEXTBOOK | {"faddeev": ExactFaddeev})[name] if matrix.n else Textbook
    return method(_space(matrix), run, notes)


def _space(matrix: ExactMatrix) -> Space[Any]:
    return IntegerSpace(matrix) if matrix.field.modulus is None else ResidueSpace(matrix)
