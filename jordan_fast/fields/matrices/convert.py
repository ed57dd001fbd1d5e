"""Exact matrices over the base field, as those of SymPy and NumPy."""

from __future__ import annotations

import sys
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.rationals import Q
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

BALL_BYTES = 96
"""Of an `acb`, beside its digits."""
LOWER_PRECISION = "lower prec, or use a machine with more memory"


def to_sympy(matrix: FieldMatrix, field: BaseField) -> Any:
    field.check_copies(matrix, 2, "the SymPy matrix", 32)
    entries = list(map(field.to_sympy, matrix.entries()))
    return require("sympy", "sympy").Matrix(matrix.nrows(), matrix.ncols(), entries)


def to_doubles(matrix: FieldMatrix, what: str, advice: str, widths: list[int] | None = None) -> Any:
    """The correctly rounded entries, after each run of so many columns is scaled near to 1."""
    import numpy as np

    rows, columns = matrix.nrows(), matrix.ncols()
    if hasattr(matrix, "field"):
        return _from_balls(matrix, what, advice, widths)
    Q.check_copies(matrix, 3, "the conversion to doubles", 32)
    numerators, denominator = matrix.transpose().numer_denom()
    entries = [int(entry) for entry in numerators.entries()]
    doubles: list[float] = []
    for width in [columns] if widths is None else widths:
        run = entries[len(doubles) : len(doubles) + width * rows]
        scale = int(denominator)
        if widths is not None:
            scale = 1 << scaling([entry.bit_length() for entry in run if entry])
        try:
            doubles += [_quotient(entry, scale) for entry in run]
        except OverflowError:
            raise InputError(f"{what} has entries that do not fit in doubles: {advice}") from None
    return np.array(doubles, dtype=float).reshape(columns, rows).T.copy()


def _from_balls(matrix: FieldMatrix, what: str, advice: str, widths: list[int] | None) -> Any:
    import numpy as np

    rows, doubles = matrix.nrows(), list[complex]()
    with precision(64):
        balls = matrix.field.balls(matrix.transpose()).entries()
        for width in [matrix.ncols()] if widths is None else widths:
            run = balls[len(doubles) : len(doubles) + width * rows]
            doubles += (double(x, what, advice) for x in (run if widths is None else near_one(run)))
    array = np.array(doubles, dtype=complex).reshape(matrix.ncols(), rows).T
    return (array.real if matrix.field.is_real else array).copy()


def balls_to_numpy(balls: Any, what: str, underflow: bool = True) -> Any:
    """From an `acb_mat`. It is real if every ball meets the real axis. With `underflow`, a number
    that is too small for a double is 0."""
    import numpy as np

    def value(z: Any) -> complex:
        is_lost = underflow and abs(z) < sys.float_info.min
        return 0j if is_lost else double(z, what, "ask for balls instead")

    entries = balls.entries()
    array = np.array(list(map(complex, entries)), complex)
    # The midpoint is the answer for a real ball in range, which leaves few to look at.
    sizes = abs(array.real)
    is_plain = (sizes > 2 * sys.float_info.min) & np.isfinite(sizes) & (array.imag == 0)
    for k, (z, plain) in enumerate(zip(entries, is_plain.tolist(), strict=True)):
        if not (plain and z.rel_accuracy_bits() > 1):
            array[k] = 0 if z.is_zero() else value(z)
    array = array.reshape(balls.nrows(), balls.ncols())
    return array if array.imag.any() else array.real.copy()


def near_one(balls: list[Any]) -> list[Any]:
    """All of them times one power of two."""
    mids = (abs(x).mid().man_exp() for x in balls if 0 not in x)
    scale = flint.arb(2) ** -scaling([int(m.bit_length() + exponent) for m, exponent in mids])
    return [x * scale for x in balls]


def double(ball: Any, what: str, advice: str) -> complex:
    """The midpoint, but 0 for a part too small beside the other to have a correct digit."""
    value = complex(*(0.0 if 0 in x else float(x) for x in (ball.real, ball.imag)))
    size = max(abs(value.real), abs(value.imag))
    if 0 not in ball and not sys.float_info.min <= size <= sys.float_info.max:
        raise InputError(f"{what} has entries that do not fit in doubles: {advice}")
    return value


def scaling(sizes: list[int]) -> int:
    """The power of two to take out of numbers of so many bits.

    The largest becomes about 1, unless that would leave the smallest no room in a double.
    """
    return min(max(sizes) - 1, min(sizes) + 1000)


def _quotient(numerator: int, denominator: int) -> float:
    value = numerator / denominator
    if numerator and abs(value) < sys.float_info.min:
        raise OverflowError
    return value
