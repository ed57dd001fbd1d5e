"""Binary floating-point entries. One is accepted only if the number it stands for is plain."""

from __future__ import annotations

import sys
from typing import Any

from flint import fmpq

from ._decimals import TRUSTED_DIGITS, Rational, decimal_value, significant_digits
from ._errors import InputError

_DOUBLE_BITS = 53
_TRUSTED_BITS = 16


def is_float(value: object) -> bool:
    numpy, gmpy2 = sys.modules.get("numpy"), sys.modules.get("gmpy2")
    return (
        isinstance(value, float)
        or (numpy is not None and isinstance(value, numpy.floating))
        or (gmpy2 is not None and isinstance(value, gmpy2.mpfr))
    )


def binary_value(value: Any) -> Rational:
    """The number that the bits of a float hold."""
    # Reading the text first refuses NaN, infinities, and exponents too large to expand.
    decimal_value(_describe(value)[0])
    return _ratio(value)


def intended_value(value: Any) -> Rational:
    """The number that a float stands for, or an error if it looks rounded."""
    if isinstance(value, float) and value.is_integer() and abs(value) <= 1 << _DOUBLE_BITS:
        return int(value)
    text, precision = _describe(value)
    printed, exact = decimal_value(text), _ratio(value)
    if printed == exact:
        return printed
    if precision >= _DOUBLE_BITS:
        if not isinstance(value, float) and float(value) == value:
            return intended_value(float(value))
        if significant_digits(text) <= TRUSTED_DIGITS:
            return printed
        top = abs(int(exact.p))
        if (top // (top & -top)).bit_length() <= _TRUSTED_BITS:
            return exact
    raise InputError(
        f"the float {text:.40} looks rounded, and the Jordan form depends on the exact value: "
        "give a Fraction or a string such as '1/3', or call rationalize on the matrix"
    )


def _ratio(value: Any) -> fmpq:
    top, bottom = value.as_integer_ratio()
    return fmpq(int(top), int(bottom))


def _describe(value: Any) -> tuple[str, int]:
    """How a float prints, and the bits of precision of its type."""
    if isinstance(value, float):
        return float.__repr__(value), _DOUBLE_BITS
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.floating):
        # Unlike `str`, this does not depend on NumPy's print options.
        return numpy.format_float_scientific(value, trim="-"), numpy.finfo(value.dtype).nmant + 1
    return str(value), value.precision
