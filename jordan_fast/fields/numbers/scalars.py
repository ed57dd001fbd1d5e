"""One entry of a user's matrix, of any type, as an exact number."""

from __future__ import annotations

import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldValue
from jordan_fast.fields.registry import FLINT_SCALARS, flint_number, modulo, own_field
from jordan_fast.runtime.errors import InputError, NotRationalError
from jordan_fast.runtime.limits import MAX_DIGITS

from .decimals import Rational, decimal_value, exponent_digits, parse_number
from .floats import is_float

_DIGIT_BITS = 3.32
_EXPONENT_LENGTH = 20
"""The end of a number's text that is searched for an exponent."""


class Summands(list[Any]):
    """The floats that a sparse matrix holds for one cell. Each is read before they are added."""


def exact_scalar(value: Any, read_float: Callable[[Any], Rational]) -> tuple[Rational, bool]:
    """The value of an entry, and whether it is text that looks rounded.

    A residue gives its least representative; `scalar_field` tells its field.
    """
    if type(value) is Fraction:
        return flint.fmpq(*value.as_integer_ratio()), False
    if isinstance(value, str):
        return parse_number(value)
    if isinstance(value, int):
        return int(value), False
    if isinstance(value, FLINT_SCALARS):
        return flint_number(value), False
    if is_float(value):
        return read_float(value), False
    if isinstance(value, Decimal):
        return decimal_value(str(value)), False
    if isinstance(value, Summands):
        return sum(exact_scalar(term, read_float)[0] for term in value), False
    if is_sage(value, "Element"):
        return _sage_value(value), False
    if _is_sympy_residue(value):
        return int(value) % int(value.mod), False
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(value, numpy.bool_):
        return int(value), False
    # Unlike `mpz`, gmpy2's mutable integer is not registered as a number.
    gmpy2 = sys.modules.get("gmpy2")
    if gmpy2 is not None and isinstance(value, gmpy2.xmpz):
        return int(value), False
    if isinstance(value, numbers.Rational):
        try:
            top, bottom = operator.index(value.numerator), operator.index(value.denominator)
        except TypeError:
            raise _unsupported(value) from None
        return top if bottom == 1 else flint.fmpq(top, bottom), False
    if isinstance(value, numbers.Complex) and is_float(value.real) and value.imag == 0:
        return read_float(value.real), False
    raise _unsupported(value)


def expanded_bits(value: Any) -> float:
    """About the bits of the integers that reading an entry makes, told without making them."""
    if isinstance(value, str):
        return _DIGIT_BITS * (min(len(value), MAX_DIGITS) + _exponent_in(value[-_EXPONENT_LENGTH:]))
    if isinstance(value, Decimal):
        exponent = abs(value.adjusted()) if value else 0
        return _DIGIT_BITS * exponent if exponent <= MAX_DIGITS else 0
    if isinstance(value, int):
        return 0
    parts: Any = (getattr(value, name, None) for name in ("numerator", "denominator"))
    return sum(part.bit_length() for part in parts if hasattr(part, "bit_length"))


_exponent_in = lru_cache(maxsize=64)(exponent_digits)


def scalar_field(value: Any) -> BaseField | None:
    """The field that an entry brings. A rational number brings none."""
    if isinstance(value, FLINT_SCALARS):
        return own_field(value)
    if _is_sympy_residue(value):
        return modulo(value.mod)
    modulus = sage_modulus(value.parent()) if is_sage(value, "Element") else None
    return None if modulus is None else modulo(modulus)


def is_number(value: object) -> bool:
    """Whether an operand of arithmetic is a scalar, of whatever library."""
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(value, sympy.Expr):
        return not value.is_Matrix
    kinds = numbers.Number, FieldValue, flint.fq_default, *FLINT_SCALARS
    return isinstance(value, kinds) or _is_sympy_residue(value)


def is_sage(value: object, kind: str) -> bool:
    """Whether this is an "Element", a "Vector" or a "Matrix" of Sage's."""
    module = sys.modules.get("sage.structure.element")
    return module is not None and isinstance(value, getattr(module, kind))


def sage_modulus(ring: Any) -> int | None:
    """The m of a Sage ring that is Z/m, whichever way it is implemented."""
    residues = sys.modules.get("sage.rings.abc")
    if residues is not None and isinstance(ring, residues.IntegerModRing):
        return int(ring.order())
    fields = sys.modules.get("sage.rings.finite_rings.finite_field_base")
    if fields is not None and isinstance(ring, fields.FiniteField) and ring.degree() == 1:
        return int(ring.order())
    return None


def _sage_value(value: Any) -> Rational:
    if isinstance(value, numbers.Integral) or sage_modulus(value.parent()) is not None:
        return int(value)
    if isinstance(value, numbers.Rational):
        top, bottom = value.as_integer_ratio()  # type: ignore[attr-defined]
        return flint.fmpq(int(top), int(bottom))
    raise _unsupported(value)


def _is_sympy_residue(value: object) -> bool:
    module = sys.modules.get("sympy.polys.domains.modularinteger")
    return module is not None and isinstance(value, module.ModularInteger)


def _unsupported(value: object) -> InputError:
    return NotRationalError(f"an entry of type {type(value).__name__} is not a rational number")
