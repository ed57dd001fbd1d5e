"""A rational function as a person would write it: factored, and in the user's own atoms."""

from __future__ import annotations

from typing import Any, NamedTuple

from jordan_fast.fields.algebraic.generated import formula_of
from jordan_fast.fields.base import Scalar
from jordan_fast.fields.expressions.tree import Node, name, number, power, product_of, sum_of
from jordan_fast.fields.generic.field import Notation, sum_text
from jordan_fast.fields.rationals import Q

from .ring import Multivariate

FACTORED_TERMS = 120
"""A longer polynomial is written out."""


class Factored(NamedTuple):
    """Shown polynomials, each with its exponent, which is negative in the denominator."""

    constant: Scalar
    factors: list[tuple[Multivariate, int]]


def factored(field: Any, scalar: Scalar) -> Factored:
    ring, constant, found = field.ring, field.constants.scalar(1), []
    if not scalar:
        return Factored(constant * 0, [])
    for f, sign in zip(field.shown(scalar), (1, -1), strict=True):
        pieces = f.factor()[1] if len(f) <= FACTORED_TERMS else [(f, 1)]
        parts = [(ring.normal(g), int(k)) for g, k in pieces if ring.used(g)]
        lead = ring.terms(f)[0][1]
        for g, k in parts:
            lead /= ring.terms(g)[0][1] ** k
        for circle in (bound for bound in field.chart.bounds if bound.is_sine):
            halves = [-circle.top, circle.bottom]
            # (cos − 1)·(cos + 1) is −sin².
            if pairs := min(sum(k for g, k in parts if g == half) for half in halves):
                sines = 2 * pairs + sum(k for g, k in parts if g == circle.multiple)
                rest = ((g, k - pairs * (g in halves)) for g, k in parts if g != circle.multiple)
                parts = [(circle.multiple, sines), *(pair for pair in rest if pair[1])]
                lead *= (-1) ** pairs
        constant = constant * lead if sign > 0 else constant / lead
        parts.sort(key=lambda pair: (len(pair[0]), field.polynomial_order(pair[0])))
        found += [(g, k * sign) for g, k in parts]
    return Factored(constant, found)


def _monomials(constants: Any, value: Scalar) -> list[tuple[str, tuple[int, ...]]]:
    if constants.is_prime:
        return [(str(value), ())]
    return [(str(c), powers) for c, powers in constants.terms(value)]


def expanded(field: Any, f: Multivariate, notation: Notation) -> str:
    """Terms of higher degree come first."""
    terms = sorted(field.ring.terms(f), key=lambda term: -sum(term[0]))
    monomials = [
        (c, own + powers)
        for powers, value in terms
        for c, own in _monomials(field.constants, value)
    ]
    return sum_text(monomials, notation)


def written(field: Any, scalar: Scalar, notation: Notation) -> str:
    constant, parts = factored(field, scalar)
    ring, constants = field.ring, field.constants
    top, bottom = field.shown(scalar)
    if bottom.is_one() and (len(ring.terms(top)) < 2 or [k for _, k in parts] == [1]):
        return expanded(field, top, notation)
    (size, powers), *more = _monomials(constants, constant)
    numerator, _, denominator = size.partition("/")
    sides: tuple[list[str], list[str]]
    if more:
        sides, sign = ([f"({expanded(field, ring.constant(constant), notation)})"], []), ""
    else:
        first = sum_text([(numerator.lstrip("-"), powers)], notation)
        sides, sign = (
            ([first] * (first != "1"), [denominator] * bool(denominator)),
            "-" * (size[0] == "-"),
        )
    for g, k in parts:
        if len(g) == 1 and ring.is_rational(g):
            text = expanded(field, g ** abs(k), notation)
        else:
            text = f"({expanded(field, g, notation)})"
            text = notation.raised % (text, abs(k)) if abs(k) > 1 else text
        sides[k < 0].append(text)
    above, below = (notation.times.join(side) for side in sides)
    if not below:
        return sign + above
    is_compound = notation.quotient.endswith("/%s") and (len(sides[1]) > 1)
    return sign + notation.quotient % (above or "1", f"({below})" if is_compound else below)


def to_sympy(field: Any, scalar: Scalar, sympy: Any) -> Any:
    atoms, convert = field.sympy_atoms, field.constants.to_sympy

    def whole(f: Multivariate) -> Any:
        return sympy.Add(
            *(
                sympy.Mul(convert(c), *(x**k for x, k in zip(atoms, powers, strict=True) if k))
                for powers, c in field.ring.terms(f)
            )
        )

    constant, parts = factored(field, scalar)
    return sympy.Mul(convert(constant), *(whole(g) ** k for g, k in parts))


def constant_formula(constants: Any, value: Scalar, by_name: bool = True) -> Node:
    """Without `by_name`, a number field's generator is written as the root that it is."""
    if constants.is_prime:
        return number(int(value) if constants.characteristic else value)
    if not (constants.characteristic or (by_name and constants.names)):
        return formula_of(value)
    generator = name(constants.names[0])
    return sum_of(
        [number(0), *(_term(number(c), [generator], k) for c, k in constants.terms(value))]
    )


def polynomial_formula(
    field: Any, f: Multivariate, atoms: list[Node], by_name: bool = True
) -> Node:
    """With these in the places of the ring's variables."""
    terms = (
        _term(constant_formula(field.constants, c, by_name), atoms, powers)
        for powers, c in field.ring.terms(f)
    )
    return sum_of([*terms, number(0)])


def _term(coefficient: Node, atoms: list[Node], powers: tuple[int, ...]) -> Node:
    pairs = zip(atoms, powers, strict=True)
    return product_of([coefficient, *(power(atom, Q.scalar(k)) for atom, k in pairs if k)])


def over(top: Node, bottom: Node) -> Node:
    return product_of([top, power(bottom, Q.scalar(-1))])
