"""The methods by name."""

from __future__ import annotations

from jordan_fast._errors import InputError
from jordan_fast._integer_space import IntegerSpace
from jordan_fast._matrix import ExactMatrix
from jordan_fast._residue_space import ResidueSpace
from jordan_fast._run import Run

from ._auto import AutoOverQ
from ._auto_field import AutoOverPrimeField
from ._faddeev import Faddeev
from ._method import Method

METHODS: dict[str, tuple[type[Method], type[Method]]] = {
    "auto": (AutoOverQ, AutoOverPrimeField),
    "faddeev": (Faddeev, Faddeev),
}
"""Over Q, and over GF(p)."""


def method_for(matrix: ExactMatrix, name: object, run: Run) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {name!r:.40}: choose one of {', '.join(METHODS)}")
    over_q, over_field = METHODS[name] if matrix.n else (Method, Method)
    if matrix.field.modulus is None:
        return over_q(IntegerSpace(matrix), run)
    return over_field(ResidueSpace(matrix), run)
