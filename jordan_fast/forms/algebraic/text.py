"""Algebraic numbers as text. A quadratic's roots are radicals, and other roots get names."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import abridged, free_name, polynomial_text
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.field import base_of
from jordan_fast.fields.radicals import Quadratic
from jordan_fast.fields.roots import roots_of, short_decimal

_BITS = 64
_FACTOR_LENGTH = 200
_RADICAL_LENGTH = 40


class RootNames:
    """r1, r2, … for the roots outside the base field, in the order of the classical form."""

    def __init__(self, structure: Any) -> None:
        self._field = field = base_of(structure)
        self.letter = free_name("r", (name.rstrip("0123456789") for name in field.names))
        self._factors = [f for f, _ in structure.blocks if f.degree() > 1]
        self._quadratics = [_short_radicals(f, field) for f in self._factors]

    def _name(self, factor: Polynomial, index: int) -> str:
        earlier = self._factors[: self._factors.index(factor)]
        return f"{self.letter}{sum(f.degree() for f in earlier) + index + 1}"

    def legend(self) -> Iterator[str]:
        for factor, quadratic in zip(self._factors, self._quadratics, strict=True):
            if quadratic is None:
                names = [self._name(factor, i) for i in range(factor.degree())]
                yield f"\nThe roots of {factor_text(factor)}:\n"
                values = _values(factor, self._field, names)
                yield from (
                    f"  {name} {value}\n" for name, value in zip(names, values, strict=True)
                )

    def entry(self, number: Any) -> str:
        polynomial, factor, part = number.polynomial, number.factor, number.part
        if polynomial.degree() < 1:
            return "0" if part == "imag" else polynomial_text(polynomial)
        if quadratic := self._quadratics[self._factors.index(factor)]:
            constant, slope = polynomial.coeffs()
            if part == "real":
                return str(constant + slope * quadratic.centre)
            if part == "imag":
                return formula_text(quadratic.size(slope if number.root_index else -slope))
            return formula_text(quadratic.at_root(number.root_index, constant, slope))
        text = polynomial_text(polynomial, self._name(factor, number.root_index))
        if part == "whole":
            return text
        sign = "-" * (text.startswith("-") and " " not in text)
        return f"{sign}{'Re' if part == 'real' else 'Im'}({text.removeprefix(sign)})"

    def eigenvalue(self, number: Any) -> str:
        """With no name: as a formula, in decimals, or as both."""
        factor, field = number.factor, self._field
        if factor.degree() == 1:
            return abridged(str(-factor[0]))
        quadratic, roots = self._quadratics[self._factors.index(factor)], number._roots
        if not roots.field.embedded:
            return (
                self.entry(number)
                if quadratic
                else f"a root of {abridged(polynomial_text(factor))}"
            )
        value = f"~ {short_decimal(roots.balls(_BITS)[number.root_index])}"
        if quadratic is None:
            return value
        return self.entry(number) + f" {value}" * (quadratic.inside != 1 or not field.is_prime)


def _short_radicals(factor: Polynomial, field: BaseField) -> Quadratic | None:
    quadratic = Quadratic.of(factor, field)
    return quadratic if quadratic and len(str(quadratic.inside)) <= _RADICAL_LENGTH else None


def factor_text(factor: Polynomial) -> str:
    text = polynomial_text(factor)
    return text if len(text) <= _FACTOR_LENGTH else abridged(text)


def _values(factor: Polynomial, field: BaseField, names: list[str]) -> list[str]:
    """What follows the name of each root."""
    if field.order:
        first = f"is any one of them, in GF({field.characteristic}^{field.degree * len(names)})"
        return [first, *(f"= {name}^{field.order}" for name in names[:-1])]
    if (roots := roots_of(factor, field)).field.embedded:
        return [f"~ {short_decimal(root)}" for root in roots.balls(_BITS)]
    if quadratic := Quadratic.of(factor, field):
        values = (quadratic.at_root(k, field.scalar(0), field.scalar(1)) for k in (0, 1))
        return [f"= {formula_text(value)}" for value in values]
    return ["is any one of them", *["is another"] * (len(names) - 1)]
