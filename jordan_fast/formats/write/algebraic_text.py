"""The classical and real forms as text, with a name for each root."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import free_name, polynomial_text, short_polynomial
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.field import base_of
from jordan_fast.fields.roots import decimal_text, roots_of

from .text import (
    HOW_TO_GET_ALL,
    MAX_SHOWN_DIMENSION,
    MAX_SHOWN_WIDTH,
    aligned,
    form_heading,
    named,
)

_DIGITS = 10
_BITS = 64


def algebraic_form_text(form: Any) -> Iterator[str]:
    """The structure, the roots, then J and P. A large form is summarised, with no root isolated."""
    yield form_heading(form)
    n = form.n
    if n > MAX_SHOWN_DIMENSION:
        yield named("J", n, None) + named("P", n, None) + HOW_TO_GET_ALL
        return
    names = _Names(form)
    yield from names.legend()
    j, p = (aligned(map(names.entry, row) for row in m.tolist()) for m in (form.J, form.P))
    yield named("J", n, j)
    chains = _chains(form, names.letter) if p is None else None
    yield chains or named("P", n, p)
    if j is None or (p is None and chains is None):
        yield HOW_TO_GET_ALL


class _Names:
    """r1, r2, … for the roots outside the base field, in the order of the classical form."""

    def __init__(self, form: Any) -> None:
        self._field = base_of(form)
        self.letter = free_name("r", (name.rstrip("0123456789") for name in self._field.names))
        self._factors = [f for f, _ in form.structure.blocks if f.degree() > 1]

    def _name(self, factor: Polynomial, index: int) -> str:
        earlier = self._factors[: self._factors.index(factor)]
        return f"{self.letter}{sum(f.degree() for f in earlier) + index + 1}"

    def legend(self) -> Iterator[str]:
        for factor in self._factors:
            names = [self._name(factor, i) for i in range(factor.degree())]
            yield f"\nThe roots of {_factor_text(factor)}:\n"
            values = root_values(factor, self._field, names)
            yield from (f"  {name} {value}\n" for name, value in zip(names, values, strict=True))

    def entry(self, number: Any) -> str:
        polynomial, factor, part = number.polynomial, number.factor, number.part
        if polynomial.degree() < 1:
            return "0" if part == "imag" else polynomial_text(polynomial)
        name = self._name(factor, number.root_index)
        if part == "whole":
            return polynomial_text(polynomial, name)
        if polynomial.degree() > 1:
            return f"{'Re' if part == 'real' else 'Im'}({polynomial_text(polynomial, name)})"
        constant, slope = polynomial.coeffs()
        a, b = _plain_parts(self._field, factor, number.root_index)
        value, symbol = (a, f"Re({name})") if part == "real" else (b, f"Im({name})")
        linear = self._field.polynomial([constant if part == "real" else 0, slope])
        return polynomial_text(linear, symbol) if value is None else str(linear(value))


def root_values(factor: Polynomial, field: BaseField, names: list[str]) -> list[str]:
    """What follows the name of each root."""
    if field.order:
        first = f"is any one of them, in GF({field.characteristic}^{field.degree * len(names)})"
        return [first, *(f"= {name}^{field.order}" for name in names[:-1])]
    if (roots := roots_of(factor, field)).field.embedded:
        return [f"~ {decimal_text(root, _DIGITS)}" for root in roots.balls(_BITS)]
    if formulas := roots.formulas():
        return [f"= {formula_text(node)}" for node in formulas]
    return ["is any one of them", *["is another"] * (len(names) - 1)]


def _plain_parts(field: BaseField, factor: Polynomial, index: int) -> tuple[Any, Any]:
    """The real and imaginary parts of a non-real quadratic root, each if it is in the field."""
    if factor.degree() != 2:
        return None, None
    real = -factor[1] / 2
    size = field.square_root(factor[0] - real * real)
    return real, size if index or size is None else -size


def _factor_text(factor: Polynomial) -> str:
    text = polynomial_text(factor)
    return text if len(text) <= MAX_SHOWN_WIDTH else short_polynomial(factor)


def _chains(form: Any, letter: str) -> str | None:
    """P without its conjugate columns, which is narrower by the degree of each factor."""
    coefficients, start = form.P._coefficients, 0
    text = "\nP has these columns, for each root in turn.\n"
    if form.kind == "real":
        text += "A pair of roots gives Re and Im of each column, at the root with Im > 0.\n"
    for factor, sizes in form.structure.blocks:
        degree = factor.degree()
        starts = range(start, start + degree * sum(sizes), degree)
        start = starts.stop
        rows = [
            [base_of(form).polynomial([row[k + m] for m in range(degree)]) for k in starts]
            for row in coefficients.tolist()
        ]
        table = aligned([polynomial_text(entry, letter) for entry in row] for row in rows)
        if table is None:
            return None
        text += f"\nFor a root {letter} of {_factor_text(factor)}:\n{table}"
    return text
