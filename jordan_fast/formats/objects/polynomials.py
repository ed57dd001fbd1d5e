"""The door at which a user's polynomial is validated."""

from __future__ import annotations

import sys
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldValue, Polynomial
from jordan_fast.fields.numbers.floats import intended_value
from jordan_fast.fields.registry import FLINT_POLYNOMIALS, agreed_field, modulo, own_field
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import check_memory

from .entries import exact_entries
from .foreign import sage_field
from .matrices import is_sequence


def exact_polynomial(p: Any, field: BaseField | None) -> tuple[Polynomial, BaseField]:
    """A polynomial over Q is brought into the field. One over another field must agree with it."""
    entries, own = _coefficients(p, field.names if field else ())
    _check_length(len(entries))
    place = "the coefficient of x^{}".format
    is_foreign = field and own and field.characteristic != own.characteristic
    field = agreed_field(field, own) if is_foreign else field or own
    field, cleared = exact_entries(list(entries), field, place)
    return field.polynomial(field.scalars(len(entries), cleared)), field


def _check_length(length: int) -> None:
    check_memory(24 * length, "the polynomial, held densely,", "use more memory")


def _coefficients(p: Any, declared: tuple[str, ...]) -> tuple[Any, BaseField | None]:
    """Ascending, with the field that the polynomial brings."""
    if isinstance(p, (*FLINT_POLYNOMIALS, flint.fq_default_poly, FieldValue)) and hasattr(
        p, "coeffs"
    ):
        return p.coeffs(), own_field(p)
    sympy = sys.modules.get("sympy")
    if sympy is not None and isinstance(p, sympy.Poly | sympy.Expr):
        polynomial = p if isinstance(p, sympy.Poly) else _sympy_polynomial(p, sympy, declared)
        if polynomial is None or not polynomial.is_univariate:
            raise InputError(f"{p!s:.40} is not a polynomial in one variable")
        return polynomial.all_coeffs()[::-1], _sympy_field(polynomial)
    sage = sys.modules.get("sage.rings.polynomial.polynomial_element")
    if sage is not None and isinstance(p, sage.Polynomial):
        return p.list(), sage_field(p.base_ring())
    if not is_sequence(p):
        raise InputError(
            "a polynomial must be a sequence of ascending coefficients, or a python-flint, SymPy "
            f"or Sage polynomial, not {type(p).__name__}"
        )
    return p, None


def _sympy_polynomial(expression: Any, sympy: Any, declared: tuple[str, ...]) -> Any:
    """Floats are read first, since one of them makes SymPy round every coefficient."""
    values = {x: flint.fmpq(intended_value(x)) for x in expression.atoms(sympy.Float)}
    exact = expression.xreplace({x: sympy.Rational(int(q.p), int(q.q)) for x, q in values.items()})
    powers = (int(x.exp) for x in exact.atoms(sympy.Pow) if x.exp.is_Integer)
    _check_length(max(powers, default=0))
    variables = {x for x in exact.free_symbols if x.name not in declared}
    named_x = [x for x in variables if x.name == "x"]
    return exact.as_poly(*named_x or variables or [sympy.Dummy()])


def _sympy_field(polynomial: Any) -> BaseField | None:
    return modulo(polynomial.get_modulus()) if polynomial.domain.is_FiniteField else None
