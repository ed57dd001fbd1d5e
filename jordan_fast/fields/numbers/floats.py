"""Binary floating-point entries. One is accepted only if the number it stands for is plain."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from typing import Any

from flint import fmpq

from jordan_fast.runtime.errors import InputError

from .decimals import TRUSTED_DIGITS, Rational, decimal_value, significant_digits

_DOUBLE_BITS = 53
_TRUSTED_BITS = 16

_SYMPY = "sympy", "Float"
_SAGE = "sage.rings.real_mpfr", "RealNumber"
_SAGE_DOUBLE = "sage.rings.real_double", "RealDoubleElement"
_MPMATH = "mpmath.ctx_mp_python", "_mpf"
_KINDS = ("numpy", "floating"), ("gmpy2", "mpfr"), _SYMPY, _MPMATH, _SAGE, _SAGE_DOUBLE


def is_float(value: object) -> bool:
    return isinstance(value, float) or any(_is(value, kind) for kind in _KINDS)


def _is(value: object, kind: tuple[str, str]) -> bool:
    return isinstance(value, getattr(sys.modules.get(kind[0]), kind[1], ()))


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
        if not isinstance(value, float) and _is_double(value, exact):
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


def _is_double(value: Any, exact: fmpq) -> bool:
    # SymPy's `==` tells floats of two precisions apart, even where their values agree.
    double = float(value)
    return math.isfinite(double) and _ratio(double) == exact


def _ratio(value: Any) -> fmpq:
    if not isinstance(value, float) and _is(value, _SYMPY):
        rational = sys.modules["sympy"].Rational(value)
        return fmpq(int(rational.p), int(rational.q))
    if not isinstance(value, float) and _is(value, _MPMATH):
        top, bottom = sys.modules["mpmath"].libmp.to_rational(value._mpf_)
    else:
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
    if _is(value, _SAGE_DOUBLE):
        return _describe(float(value))
    if _is(value, _SAGE):
        return _unabridged(value, value.str(), int(value.prec()), value.parent())
    if _is(value, _SYMPY):
        sympy, bits = sys.modules["sympy"], value._prec
        full = sys.modules["mpmath"].libmp.to_str(value._mpf_, bits // 3 + 2)
        return _unabridged(value, full, bits, lambda text: sympy.Float(text, precision=bits))
    if _is(value, _MPMATH):
        # It has no precision of its own, and may be older than that of its context.
        bits = max(value.context.prec, value._mpf_[3])
        full = sys.modules["mpmath"].libmp.to_str(value._mpf_, bits // 3 + 2)
        return _unabridged(value, full, bits, value.context.mpf)
    return str(value), value.precision


def _unabridged(value: Any, full: str, bits: int, parse: Callable[[str], Any]) -> tuple[str, int]:
    """SymPy and Sage leave the last digits out, so that 0.1 + 0.2 prints as 0.3 does."""
    if bits == _DOUBLE_BITS and sys.float_info.min <= abs(float(value)) <= sys.float_info.max:
        return _describe(float(value))
    text = str(value)
    # This refuses an exponent that would be slow to parse.
    decimal_value(text)
    return text if bits < _DOUBLE_BITS or parse(text) == value else full, bits
