"""Exact matrices over the base field, as those of SymPy and NumPy."""

from __future__ import annotations

import sys
from typing import Any

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import check_copies
from jordan_fast.runtime.optional import require

from .field import Field, Matrix

BALL_BYTES = 96
"""Of an `acb`, beside its digits."""
LOWER_PRECISION = "lower prec, or use a machine with more memory"


def require_rationals(field: Field, what: str) -> None:
    if field.modulus is not None:
        raise InputError(f"{what} have no meaning over {field}, only over Q")


def sympy_number(scalar: Any, field: Field) -> Any:
    sympy = require("sympy", "sympy")
    if field.modulus is None:
        return sympy.Rational(int(scalar.p), int(scalar.q))
    return sympy.Integer(int(scalar))


def to_sympy(matrix: Matrix, field: Field) -> Any:
    check_copies(matrix, 2, "the SymPy matrix", 32)
    entries = [sympy_number(entry, field) for entry in matrix.entries()]
    return require("sympy", "sympy").Matrix(matrix.nrows(), matrix.ncols(), entries)


def to_doubles(matrix: Matrix, widths: list[int] | None) -> Any:
    """The correctly rounded entries, after each run of so many columns is scaled near to 1."""
    import numpy as np

    n = matrix.nrows()
    check_copies(matrix, 3, "the conversion to doubles", 32)
    numerators, denominator = matrix.transpose().numer_denom()
    entries = [int(entry) for entry in numerators.entries()]
    doubles: list[float] = []
    for width in [n] if widths is None else widths:
        run = entries[len(doubles) : len(doubles) + width * n]
        scale = int(denominator)
        if widths is not None:
            scale = 1 << scaling([entry.bit_length() for entry in run if entry])
        doubles += [_quotient(entry, scale) for entry in run]
    return np.array(doubles, dtype=float).reshape(n, n).T.copy()


def scaling(sizes: list[int]) -> int:
    """The power of two to take out of numbers of so many bits.

    The largest becomes about 1, unless that would leave the smallest no room in a double.
    """
    return min(max(sizes) - 1, min(sizes) + 1000)


def _quotient(numerator: int, denominator: int) -> float:
    try:
        value = numerator / denominator
    except OverflowError:
        value = 0.0
    if numerator and abs(value) < sys.float_info.min:
        raise InputError(
            "this form has entries that do not fit in doubles, even with its chains rescaled: "
            "use the classical form, jordan_form(A).to_numpy()"
        )
    return value
