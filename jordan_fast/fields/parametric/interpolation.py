"""A determinant or a resultant of dense polynomials, from its values at whole numbers.

Elimination passes through polynomials far longer than its result. The bounds on degrees that are
used here are proved, so the result is exact.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import flint

from .ring import Multivariate, Ring, most_terms

LEAST_SIZE = 6
"""Of a matrix, or of the sum of two degrees, below which elimination is faster."""

DENSITY = 300
"""With more points than this for each term of the input, the result is probably sparse."""

MOST_POINTS = 500_000


def determinant(ring: Ring, rows: Sequence[Sequence[Multivariate]]) -> Multivariate | None:
    """None, here and below, if this is not the faster way."""
    n = len(rows)

    def bound(degree: Callable[[Multivariate], Any]) -> int:
        return sum(max(0, *map(degree, column)) for column in zip(*rows, strict=True))

    entries = [x for row in rows for x in row]
    return _interpolated(ring, entries, n, bound, lambda x: flint.fmpq_mat(n, n, x).det())


def resultant(ring: Ring, f: list[Multivariate], g: list[Multivariate]) -> Multivariate | None:
    """From ascending coefficients. It is a product of differences of roots."""

    def bound(degree: Callable[[Multivariate], Any]) -> int:
        pairs = (len(f) - 1) * (len(g) - 1)
        return max(pairs * int(degree(c)) // k for h in (f, g) for k, c in enumerate(h[::-1]) if k)

    def value(x: list[Any]) -> Any:
        return flint.fmpq_poly(x[: len(f)]).resultant(flint.fmpq_poly(x[len(f) :]))

    if not (f[-1].is_constant() and g[-1].is_constant()):
        return None
    return _interpolated(ring, f + g, len(f) + len(g) - 2, bound, value)


def _interpolated(
    ring: Ring,
    inputs: list[Multivariate],
    size: int,
    bound: Callable[[Callable[[Multivariate], Any]], int],
    value: Callable[[list[Any]], Any],
) -> Multivariate | None:
    if size < LEAST_SIZE or ring.constants.characteristic:
        return None
    slots = range(len(ring.variables))
    degrees = {k: d for k in slots if (d := bound(lambda f, k=k: int(f.degrees()[k]))) > 0}  # type: ignore[misc]
    total = bound(lambda f: int(f.total_degree()))
    if most_terms(list(degrees.values()), total) > min(
        DENSITY * sum(map(len, inputs)), MOST_POINTS
    ):
        return None

    def rest(known: Multivariate, own: list[Multivariate], free: list[int], left: int) -> Any:
        """The result less what is known of it, by Newton's formula, to the degree `left`."""
        if not free:
            return value([f.leading_coefficient() for f in own]) - known
        (slot, *others), found, basis = free, ring.zero, ring.one
        for point in range(min(degrees[slot], left) + 1):
            at = {slot: point}
            step = rest((known + found).subs(at), [f.subs(at) for f in own], others, left - point)
            found += basis * (step / basis.subs(at))
            basis *= ring.variables[slot] - point
        return found

    return ring.reduced(rest(ring.zero, inputs, list(degrees), total))
