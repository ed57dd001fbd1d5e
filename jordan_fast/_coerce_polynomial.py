"""The door at which a user's polynomial is validated."""

from __future__ import annotations

import sys
from typing import Any

import flint

from ._coerce import _agree, _is_sequence
from ._coerce_foreign import sage_field
from ._decimals import warn_rounded
from ._errors import InputError
from ._field import Field, Polynomial, field_of
from ._floats import intended_value
from ._scalars import exact_scalar, scalar_modulus


def exact_polynomial(p: Any, modulus: Any = None) -> tuple[Polynomial, Field]:
    """With a modulus, a polynomial over Q is reduced, and one over GF(p) must agree."""
    entries, own_modulus = _coefficients(p)
    field = _agree(field_of(modulus), own_modulus)
    values, rounded = [], None
    for degree, entry in enumerate(entries):
        try:
            value, looks_rounded = exact_scalar(entry, intended_value)
            field = _agree(field, scalar_modulus(entry))
        except InputError as error:
            raise InputError(f"the coefficient of x^{degree}: {error}") from None
        if looks_rounded and rounded is None:
            rounded = f"the coefficient of x^{degree}", str(entry)
        values.append(flint.fmpq(value))
    if rounded:
        warn_rounded(*rounded)
    for degree, fraction in enumerate(values):
        if field.modulus is not None and fraction.q % field.modulus == 0:
            raise InputError(
                f"the coefficient of x^{degree}: the denominator is divisible by the modulus "
                f"{field.modulus}: choose another prime"
            )
    return field._polynomial([field._scalar(int(x.p), int(x.q)) for x in values]), field


def _coefficients(p: Any) -> tuple[Any, int | None]:
    """Ascending, with the modulus that the polynomial carries."""
    if isinstance(p, flint.fmpz_poly | flint.fmpq_poly):
        return p.coeffs(), None
    if isinstance(p, flint.nmod_poly | flint.fmpz_mod_poly):
        return list(map(int, p.coeffs())), int(p.modulus())
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(p, sympy.Poly | sympy.Expr):
        polynomial = (
            p if isinstance(p, sympy.Poly) else p.as_poly(*p.free_symbols or [sympy.Dummy()])
        )
        if polynomial is None or not polynomial.is_univariate:
            raise InputError(f"{p!s:.40} is not a polynomial in one variable")
        return polynomial.all_coeffs()[::-1], _sympy_modulus(polynomial)
    sage = sys.modules.get("sage.rings.polynomial.polynomial_element")
    if sage is not None and isinstance(p, sage.Polynomial):
        return p.list(), sage_field(p.base_ring(), "polynomial")
    if not _is_sequence(p):
        raise InputError(
            "a polynomial must be a sequence of ascending coefficients, or a python-flint, SymPy "
            f"or Sage polynomial, not {type(p).__name__}"
        )
    return p, None


def _sympy_modulus(polynomial: Any) -> int | None:
    return int(polynomial.get_modulus()) if polynomial.domain.is_FiniteField else None
