"""Scalars, and the roots of quadratics, as formulas that a person would write."""

from __future__ import annotations

from math import prod
from typing import Any, NamedTuple

from .base import Polynomial, Scalar
from .expressions.tree import I, Node, negative, number, power, product_of, sum_of
from .parametric.writing import constant_formula, factored
from .rationals import Q


def scalar_formula(field: Any, value: Scalar) -> Node:
    """In the field's own names."""
    node: Node = field.formula(value) if field.has_variables else constant_formula(field, value)
    return node


class Quadratic(NamedTuple):
    """Its roots are centre ∓ scale·radical, in that order, where the radical may be i times one."""

    field: Any
    centre: Scalar
    scale: Scalar
    inside: Scalar
    """What is under the root."""

    is_imaginary: bool

    @classmethod
    def of(cls, factor: Polynomial, field: Any) -> Quadratic | None:
        """None unless it is a quadratic in characteristic 0."""
        if factor.degree() != 2 or field.characteristic:
            return None
        centre = -factor[1] / 2
        square, scale, constants = centre * centre - factor[0], field.scalar(1), field
        constant = square
        if field.has_variables:
            (constant, parts), constants = factored(field, square), field.constants
            scale = prod((field.of_shown(g) ** (k // 2) for g, k in parts), start=scale)
        size = constant if constants.is_prime else constants.terms(constant)[0][0]
        scale = scale * prod(q ** (k // 2) for q, k in (size.p * size.q).factor_smooth(16)) / size.q
        inside = square / scale**2
        known = field.constant_of(inside) if field.has_variables else inside
        is_imaginary = known is not None and constants.sign(known) == -1
        if is_imaginary and (root := constants.square_root(-known)) is not None:
            return cls(field, centre, scale * root, field.scalar(1), True)
        return cls(field, centre, scale, -inside if is_imaginary else inside, is_imaginary)

    def size(self, multiple: Scalar, unit: bool = False) -> Node:
        """So many times scale·√inside, and with `unit` times i if the radical has that."""
        inside = scalar_formula(self.field, self.inside)
        radical = [power(inside, Q.scalar(1, 2))] * (self.inside != 1)
        factor = scalar_formula(self.field, multiple * self.scale)
        if multiple == 0 or not (unit and self.is_imaginary):
            return product_of([factor, *radical]) if multiple != 0 else number(0)
        return product_of([I, factor, *radical] if any(factor.names()) else [factor, *radical, I])

    def at_root(self, index: int, constant: Scalar, slope: Scalar) -> Node:
        """constant + slope·root."""
        first, step = constant + slope * self.centre, self.size(slope, True)
        return sum_of([scalar_formula(self.field, first), step if index else negative(step)])
