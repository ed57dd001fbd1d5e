"""Complex entries, whose two parts each follow the rules for floats."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpq

from .decimals import Rational
from .floats import intended_value, is_float


def gaussian_parts(
    value: Any, read_float: Callable[[Any], Rational] = intended_value
) -> tuple[Rational, Rational] | None:
    """Of a fraction, a float or a complex float. None for anything else."""
    if isinstance(value, Fraction):
        return fmpq(value.numerator, value.denominator), 0
    if isinstance(value, numbers.Integral) and hasattr(value, "__index__"):
        return int(value), 0
    if isinstance(value, numbers.Complex) and is_float(value.real):
        return read_float(value.real), read_float(value.imag)
    return None
