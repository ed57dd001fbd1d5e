"""What a user gives a closed form besides A: an initial value, a time or an exponent."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Sequence
from typing import Any

import flint

from jordan_fast._coerce import _is_array, _is_sequence
from jordan_fast._coerce_foreign import foreign_matrix
from jordan_fast._decimals import Rational, warn_rounded
from jordan_fast._errors import InputError
from jordan_fast._field import Matrix
from jordan_fast._floats import binary_value, intended_value
from jordan_fast._limits import check_dimension
from jordan_fast._scalars import Summands, exact_scalar, scalar_modulus

_MAX_BINARY_EXPONENT = 1 << 25


def initial_value(x0: Any, n: int) -> Matrix:
    """A vector of n entries as a column, or a matrix of n rows as it is."""
    rows = _foreign_rows(x0) or _listed(x0)
    if rows is None:
        raise InputError(f"x0 must be a sequence of {n} numbers, not {type(x0).__name__}")
    if len(rows) != n:
        raise InputError(f"x0 has length {len(rows)}, but the matrix is {n} x {n}")
    table = [[row] if (cells := _listed(row)) is None else cells for row in rows]
    width, entries, rounded = len(table[0]) if n else 1, [], None
    for i, row in enumerate(table, 1):
        if not row or len(row) != width:
            raise InputError(
                f"x0, row {i} has length {len(row)}: give one number a row, or rows of one length"
            )
        for j, entry in enumerate(row, 1):
            place = f"x0, entry {i}" if width == 1 else f"x0, row {i}, column {j}"
            value, looks_rounded = _rational(entry, intended_value, place)
            entries.append(value)
            if looks_rounded and rounded is None:
                rounded = place, str(entry)
    if rounded:
        warn_rounded(*rounded)
    return flint.fmpq_mat(n, width, entries)


def _foreign_rows(x0: Any) -> list[list[Any]] | None:
    if getattr(x0, "ndim", None) == 1 and hasattr(x0, "tocoo"):
        x0 = x0.reshape((x0.shape[0], 1))
    if (matrix := foreign_matrix(x0)) is None:
        return None
    if matrix.modulus is not None:
        raise InputError(f"x0 is over GF({matrix.modulus}), and has a meaning only over Q")
    check_dimension(max(matrix.rows, matrix.columns))
    entries, width = matrix.entries(), matrix.columns
    return [entries[i * width : (i + 1) * width] for i in range(matrix.rows)]


def _listed(value: Any) -> Sequence[Any] | None:
    if _is_array(value) and value.ndim and not hasattr(value, "mask"):
        # `tolist` would widen a narrow float, which has a stricter rule than a double.
        return list(sys.modules["numpy"].asarray(value))
    if hasattr(value, "tolist") and not isinstance(value, numbers.Number):
        value = value.tolist()
    return value if _is_sequence(value) and not isinstance(value, Summands) else None


def _rational(value: Any, read_float: Any, place: str) -> tuple[flint.fmpq, bool]:
    if (modulus := scalar_modulus(value)) is not None:
        raise InputError(f"{place}: a residue modulo {modulus} has no meaning here, only over Q")
    try:
        number, looks_rounded = exact_scalar(value, read_float)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return flint.fmpq(number), looks_rounded


def time_of(t: Any) -> tuple[flint.fmpq, flint.fmpq, Any]:
    """The exact real and imaginary parts of t or its midpoint, and t itself if it has a radius."""
    if isinstance(t, flint.arb | flint.acb):
        ball = flint.acb(t)
        if not ball.is_finite():
            raise InputError("t must be finite")
        return _midpoint(ball.real), _midpoint(ball.imag), None if ball.is_exact() else ball
    is_complex = isinstance(t, numbers.Complex) and not isinstance(t, numbers.Real)
    real, imaginary = (t.real, t.imag) if is_complex else (t, 0)
    return _rational(real, _any_float, "t")[0], _rational(imaginary, _any_float, "t")[0], None


def _any_float(value: Any) -> Rational:
    """exp(tA) is continuous in t, so a rounded float is no guess: it gives its binary value."""
    try:
        return intended_value(value)
    except InputError:
        return binary_value(value)


def _midpoint(ball: Any) -> flint.fmpq:
    mantissa, exponent = ball.mid().man_exp()
    if abs(exponent) > _MAX_BINARY_EXPONENT:
        raise InputError(f"t has a binary exponent beyond the limit of {_MAX_BINARY_EXPONENT}")
    return flint.fmpq(mantissa) * flint.fmpq(2) ** int(exponent)


def exponent_of(k: Any) -> int:
    try:
        exponent = operator.index(k)
    except TypeError:
        raise InputError(f"k must be an integer, 0 or more, not {k!r:.40}") from None
    if exponent < 0:
        raise InputError("k is negative, and it must be 0 or more: take a power of the inverse")
    return exponent
