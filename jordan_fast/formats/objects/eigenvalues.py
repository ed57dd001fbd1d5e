"""The door at which an eigenvalue, or an irreducible factor, is validated."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import free_name, short_polynomial
from jordan_fast.fields.expressions.syntax import parse
from jordan_fast.fields.expressions.tree import Formula, Node, check_exponent, evaluate, number
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.fields.numbers.scalars import is_number
from jordan_fast.fields.values import scalar_beside, scalars_of
from jordan_fast.runtime.errors import InputError

from .polynomials import exact_polynomial


def chosen_factor(at: Any, field: BaseField) -> Polynomial:
    """The monic irreducible polynomial that is given, or whose root is."""
    try:
        given = _given(at, field)
    except InputError as error:
        cause = str(error).removeprefix("the number: ").removeprefix(f"{quoted(str(at))}: ")
        raise InputError(f"the eigenvalue {quoted(str(at))}: {cause}") from None
    if given.degree() < 1:
        raise InputError(f"a constant polynomial is no factor: give a value in {field}")
    factor = given * (1 / given.leading_coefficient())
    if (first := min((f for f, _ in field.factor(factor)), key=lambda f: f.degree())) != factor:
        raise InputError(
            f"{short_polynomial(factor)} is not irreducible over {field}: "
            f"give one of its factors, such as {short_polynomial(first)}"
        )
    return factor


def _given(at: Any, field: BaseField) -> Polynomial:
    if isinstance(at, str):
        variable = free_name("x", field.names)
        node = parse(at, (variable, *field.names))[0]
        if variable in node.names():
            return _polynomial(node, variable, field)
        return _linear(Formula(node, at), field)
    is_value = is_number(at) and not hasattr(at, "coeffs")
    if is_value and {str(x) for x in getattr(at, "free_symbols", ())} <= set(field.names):
        return _linear(at, field)
    return exact_polynomial(at, field)[0]


def _linear(at: Any, field: BaseField) -> Polynomial:
    both, value = scalar_beside(at, field)
    if both == field:
        return field.polynomial([-value, 1])
    if not hasattr(both, "as_root"):
        raise InputError(f"it does not lie in {field}")
    factors = [f for f, _ in field.factor(field.polynomial(both.as_root(value)[0].coeffs()))]
    factor = next(f for f in factors if exact_polynomial(f, both)[0](value) == 0)
    raise InputError(
        f"it does not lie in {field}: give its factor {short_polynomial(factor)}, or a larger field"
    )


def _polynomial(node: Node, variable: str, field: BaseField) -> Polynomial:
    x = field.polynomial([0, 1])

    def atom(node: Node) -> Polynomial:
        if node.parts == (variable,):
            return x
        return field.polynomial(scalars_of([Formula(node, None)], field, lambda _: "the number")[1])

    def raised(base: Polynomial, k: int) -> Polynomial:
        if k < 0 and base.degree() > 0:
            raise InputError("it is not a polynomial")
        check_exponent(k * max(base.degree(), 1), 0 if base == x else k * (field.height(base) + 1))
        return base**k if k >= 0 else field.polynomial([1 / base[0]]) ** -k

    return evaluate(node, lambda q: atom(number(q)), atom, raised)
