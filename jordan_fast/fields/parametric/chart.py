"""The user's sines, cosines and square roots, in variables that have no relations.

A point of the circle has t = tan(θ/2), with cos θ = (1 − t²)/(1 + t²) and sin θ = 2t/(1 + t²). A
root t of u, where u is linear in a parameter, takes that parameter's place. So the field is one of
rational functions in free variables, where factors are unique.

The ring has a slot for each of the user's atoms. A polynomial is *shown* if the slots stand for
those atoms. Otherwise t is in the slot of its sine or its root, and its partner's slot is unused.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .factoring import factors, gcd
from .ring import Multivariate, Ring


class Bound(NamedTuple):
    """An atom whose square is known. As shown, t² = top/bottom and t·bottom = multiple."""

    slot: int
    partner: int
    """The cosine, or the radicand's own parameter."""

    top: Multivariate
    bottom: Multivariate
    multiple: Multivariate
    is_sine: bool


def sine(ring: Ring, slot: int, cosine: int) -> Bound:
    c = ring.variables[cosine]
    return Bound(slot, cosine, 1 - c, 1 + c, ring.variables[slot], True)


def root(ring: Ring, slot: int, own: int, top: Multivariate, bottom: Multivariate) -> Bound:
    return Bound(slot, own, top, bottom, ring.variables[slot] * bottom, False)


class Chart:
    def __init__(self, ring: Ring, bounds: Sequence[Bound]) -> None:
        self._ring, self.bounds = ring, bounds

    @property
    def relations(self) -> list[Multivariate]:
        """The shown polynomials that are 0."""
        squares = ((self._ring.variables[b.slot] ** 2, b) for b in self.bounds)
        return [s - b.top * b.bottom if b.is_sine else s * b.bottom - b.top for s, b in squares]

    @property
    def radicand_denominators(self) -> list[Multivariate]:
        return [bound.bottom for bound in self.bounds if not bound.is_sine]

    def shown(self, polynomials: Sequence[Multivariate]) -> list[Multivariate]:
        """All times one function. Where they had no common zero on a circle, they have none now,
        unless their degree in t is odd: then they share θ = π."""
        ring, result = self._ring, list(polynomials)
        for bound in self.bounds:
            half = (max(int(f.degrees()[bound.slot]) for f in result) + 1) // 2
            if half < 1:
                continue
            weights = [
                ring.times(
                    ring.times(ring.power(bound.top, j // 2), bound.multiple ** (j % 2)),
                    ring.power(bound.bottom, half - (j + 1) // 2),
                )
                for j in range(2 * half + 1)
            ]
            result = [
                sum(map(ring.times, ring.split(f, bound.slot), weights), ring.zero) for f in result
            ]
        return result

    def in_lowest_terms(self, top: Multivariate, bottom: Multivariate) -> list[Multivariate]:
        """Over the constants, from a fraction that is so over the prime field."""
        ring = self._ring
        if not ring.used(bottom) or ring.is_rational(top):
            return [top, bottom]
        common = gcd(ring, top, self._off_circles(bottom))
        return [ring.quotient(top, common), ring.quotient(bottom, common)]

    def shown_fraction(self, top: Multivariate, bottom: Multivariate) -> list[Multivariate]:
        if not self.bounds:
            return self.in_lowest_terms(top, bottom)
        top, bottom = self.shown(self.in_lowest_terms(top, bottom))
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return [top / common, bottom / common]

    def _off_circles(self, f: Multivariate) -> Multivariate:
        """Without the factors 1 + t², which are 0 at no angle."""
        for bound in self.bounds:
            circle = 1 + self._ring.variables[bound.slot] ** 2
            while bound.is_sine and not f % circle:
                f = f / circle
        return f

    def zeros(self, f: Multivariate, by_angle: bool) -> list[Multivariate]:
        """Shown irreducible polynomials whose zeros are those of a shown one.

        With `by_angle`, a polynomial in one angle is split further, on its circle.
        """
        ring, found = self._ring, list[Multivariate]()
        for g, _ in factors(ring, f):
            circles = (b for b in self.bounds if b.is_sine and set(ring.used(g)) <= set(b[:2]))
            circle = next(circles, None) if by_angle else None
            for part in map(ring.normal, [g] if circle is None else self._angles(g, circle)):
                found += [part] * (part not in found)
        return found

    def _angles(self, f: Multivariate, circle: Bound) -> list[Multivariate]:
        """One polynomial for each set of conjugate angles at which f is 0."""
        ring, t = self._ring, self._ring.variables[circle.slot]
        degree, whole = int(f.total_degree()), ring.zero
        for j, part in enumerate(ring.split(f, circle.slot)):
            for k, c in enumerate(ring.split(part, circle.partner)):
                whole += c * (2 * t) ** j * (1 - t * t) ** k * (1 + t * t) ** (degree - j - k)
        if not whole:
            return [f]
        found = [circle.bottom] * (whole.degrees()[circle.slot] < 2 * degree)
        for g, _ in factors(ring, whole):
            if ring.quotient(1 + t * t, g) is None:
                found += self.shown([ring.power(g, 1 + int(g.degrees()[circle.slot]) % 2)])
        return found
