"""Where a generic answer holds: the polynomials in the parameters that must not be 0."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any

from jordan_fast.fields.base import Polynomial, Scalar

from .factoring import factors as irreducible_factors
from .interpolation import resultant
from .ring import Multivariate, Ring, X


def conditions(
    field: Any, defined: Iterable[Scalar], nonzero: Iterable[Scalar], factors: Sequence[Polynomial]
) -> tuple[Scalar, ...]:
    if not field.parameters:
        return ()
    pairs = [*combinations(factors, 2), *((f, f.derivative()) for f in factors if f.degree() > 1)]
    shown = list(field.chart.radicand_denominators)
    for scalar in [*nonzero, *(_resultant(field, f, g) for f, g in pairs)]:
        shown += field.shown(scalar)
    for scalar in [*defined, *(c for f in factors for c in f)]:
        if field.chart.bounds or not scalar._bottom.is_one():
            shown.append(field.shown(scalar)[1])
    found = zeros(field, (g for f in shown for g in _split_at_roots(field, f)))
    return tuple(map(field.of_shown, sorted(found, key=field.polynomial_order)))


def _split_at_roots(field: Any, f: Multivariate) -> list[Multivariate]:
    """Such as a − √a, which is √a·(√a − 1)."""
    if all(bound.is_sine for bound in field.chart.bounds) or not f:
        return [f]
    value = field.of_shown(f)
    if not value._bottom.is_one():
        return [f]
    parts = irreducible_factors(field.ring, value._top)
    return [field.shown(field.fraction(g, field.ring.one))[0] for g, _ in parts]


def zeros(field: Any, shown: Iterable[Multivariate], by_angle: bool = True) -> list[Multivariate]:
    """The distinct irreducible factors of shown polynomials, but those that are never 0."""
    ring, seen, found = field.ring, list[Multivariate](), list[Multivariate]()
    for f in shown:
        if ring.used(f) and f not in seen:
            seen.append(f)
            found += [
                g
                for g in field.chart.zeros(f, by_angle)
                if g not in found and not is_unit(field, g)
            ]
    return found


def is_unit(field: Any, f: Multivariate) -> bool:
    """Whether an irreducible one is a polynomial in π, or an exponential."""
    kinds = [field.variables[field.ring.slots.index(slot)].kind for slot in field.ring.used(f)]
    return set(kinds) <= {"constant"} or (kinds == ["exp"] and len(field.ring.terms(f)) == 1)


def _resultant(field: Any, f: Polynomial, g: Polynomial) -> Scalar:
    (first, d), (second, e) = (field.over_one_denominator(h.coeffs()) for h in (f, g))
    ring = field.ring
    if (whole := resultant(ring, first, second)) is None:
        whole = subresultants(ring, ring.joined(first, X), ring.joined(second, X))[0]
    return field.fraction(whole, ring.times(ring.power(d, g.degree()), ring.power(e, f.degree())))


def subresultants(ring: Ring, f: Multivariate, g: Multivariate) -> list[Multivariate]:
    """The regular ones in the indeterminate, up to sign, from the lowest degree to that of g.

    Wherever neither leading coefficient is 0, the first that keeps its degree is the gcd. They are
    minors of Sylvester's matrix, so Collins's divisions are exact.
    """
    f, g = sorted((f, g), key=lambda h: -h.degrees()[X])
    found, lead, minor = [], ring.one, ring.one
    while g:
        gap, top = int(f.degrees()[X] - g.degrees()[X]), ring.split(g, X)[-1]
        divisor = ring.times(lead, ring.power(minor, gap))
        if gap:
            scales = ring.power(top, gap - 1), ring.power(minor, gap - 1)
            found.append(ring.quotient(ring.times(g, scales[0]), scales[1]))
            minor = ring.split(found[-1], X)[-1]
        if g.degrees()[X] == 0:
            break
        f, g, lead = g, ring.quotient(ring.divided(f, g, X)[1], divisor), top
    return found[::-1]
