"""The door at which an eigenvalue, or an irreducible factor, is validated."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import short_polynomial
from jordan_fast.fields.expressions.syntax import parse
from jordan_fast.fields.expressions.tree import check_exponent, evaluate
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.fields.numbers.scalars import field_scalar, is_number
from jordan_fast.runtime.errors import InputError

from .polynomials import exact_polynomial


def chosen_factor(at: Any, field: BaseField) -> Polynomial:
    """The monic irreducible polynomial that is given, or whose root is."""
    try:
        if isinstance(at, str):
            given, is_value = _from_text(at, field)
        elif is_value := is_number(at):
            given = field.polynomial([field_scalar(at, field)])
        else:
            given = exact_polynomial(at, field)[0]
    except InputError as error:
        raise InputError(f"the eigenvalue {quoted(str(at))}: {error}") from None
    if is_value:
        return field.polynomial([0, 1]) - given
    if given.degree() < 1:
        raise InputError(f"a constant polynomial is no factor: give a value in {field}")
    factor = given * (1 / given.leading_coefficient())
    if (first := min((f for f, _ in field.factor(factor)), key=lambda f: f.degree())) != factor:
        raise InputError(
            f"{short_polynomial(factor)} is not irreducible over {field}: "
            f"give one of its factors, such as {short_polynomial(first)}"
        )
    return factor


def _from_text(text: str, field: BaseField) -> tuple[Polynomial, bool]:
    """A polynomial in x, and whether x is absent."""
    node, x = parse(text, ("x",))[0], field.polynomial([0, 1])

    def atom(node: Any) -> Polynomial:
        if node.parts != ("x",):
            raise InputError(f"give a value in {field}, or a polynomial in x such as x^2 + 1")
        return x

    def raised(base: Polynomial, k: int) -> Polynomial:
        if k < 0:
            raise InputError("it is not a polynomial")
        check_exponent(k * base.degree(), 0 if base == x else k * (field.height(base) + 1))
        return base**k

    value = evaluate(node, lambda q: field.polynomial([field_scalar(q, field)]), atom, raised)
    return value, node.kind == "number"
