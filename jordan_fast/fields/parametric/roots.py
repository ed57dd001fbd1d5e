"""The roots of an irreducible polynomial whose coefficients have parameters."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.expressions.notation import formula_sympy
from jordan_fast.fields.expressions.tree import I, Node, negative, power, product_of, sum_of
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.cached import cached_property

from .writing import factored


class RootsWithParameters(Roots):
    """They have no values, and no order but that of their formulas."""

    has_real_coefficients = False

    def __init__(self, factor: Polynomial, field: Any) -> None:
        super().__init__(factor)
        self.field = field

    def formulas(self) -> list[Node]:
        is_plain = self.degree == 2 and not self.field.characteristic
        return _quadratic_roots(self.factor, self.field) if is_plain else []

    @cached_property
    def symbols(self) -> list[Any]:
        from jordan_fast.fields.sympy_roots import radicals, roots_in_turn

        field: Any = self.field
        if formulas := self.formulas():
            return [formula_sympy(root, field.symbols) for root in formulas]
        coefficients = list(map(field.to_sympy, self.factor.coeffs()))
        return radicals(coefficients) or roots_in_turn(coefficients)


def _quadratic_roots(factor: Polynomial, field: Any) -> list[Node]:
    """With square factors outside the radical."""
    centre = -factor[1] / 2
    square, outside, constants = centre * centre - factor[0], field.scalar(1), field.constants
    constant, parts = factored(field, square)
    for g, k in parts:
        outside *= field.of_shown(g) ** (k // 2)
    size = constant if constants.is_prime else constants.terms(constant)[0][0]
    for q, k in (size.p * size.q).factor_smooth(16):
        outside *= q ** (k // 2)
    outside /= size.q
    inside = square / outside**2
    radical = I if inside == -1 else power(field.formula(inside, False), Q.scalar(1, 2))
    step = product_of([radical, field.formula(outside, False)][:: 1 if radical == I else -1])
    return [sum_of([field.formula(centre, False), part]) for part in (negative(step), step)]
