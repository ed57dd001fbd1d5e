"""What a user gives a closed form besides A: a time or an exponent."""

from __future__ import annotations

import numbers
import operator
from typing import Any

import flint

from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.fields.numbers.floats import binary_value, intended_value
from jordan_fast.fields.numbers.scalars import exact_scalar, scalar_field
from jordan_fast.runtime.errors import InputError

_MAX_BINARY_EXPONENT = 1 << 25


def _rational(value: Any) -> flint.fmpq:
    if (field := scalar_field(value)) is not None:
        raise InputError(
            f"t: a residue modulo {field.characteristic} has no meaning here, only over Q"
        )
    try:
        return flint.fmpq(exact_scalar(value, _any_float)[0])
    except InputError as error:
        raise InputError(f"t: {error}") from None


def time_of(t: Any) -> tuple[flint.fmpq, flint.fmpq, Any]:
    """The exact real and imaginary parts of t or its midpoint, and t itself if it has a radius."""
    if isinstance(t, flint.arb | flint.acb):
        ball = flint.acb(t)
        if not ball.is_finite():
            raise InputError("t must be finite")
        return _midpoint(ball.real), _midpoint(ball.imag), None if ball.is_exact() else ball
    is_complex = isinstance(t, numbers.Complex) and not isinstance(t, numbers.Real)
    real, imaginary = (t.real, t.imag) if is_complex else (t, 0)
    return _rational(real), _rational(imaginary), None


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
        return operator.index(k)
    except TypeError:
        raise InputError(f"k must be an integer, not {k!r:.40}") from None
