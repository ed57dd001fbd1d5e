"""Matrices of rational functions. They are eliminated without fractions, so with no gcd."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from random import SystemRandom
from typing import Any, NamedTuple, Self

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.generic.matrix import ScalarMatrix

from .interpolation import determinant
from .ring import Multivariate, Ring


class Elimination(NamedTuple):
    rows: list[list[Multivariate]]
    pivots: list[int]
    """Their columns."""

    minor: Multivariate
    """Of the pivots' rows and columns, up to its sign."""

    sign: int


def eliminated(
    ring: Ring,
    matrix: Sequence[Sequence[Multivariate]],
    is_zero: Callable[[Multivariate], bool] | None = None,
    above: bool = False,
) -> Elimination:
    """By Bareiss's method: each entry stays a minor. With `above`, columns are cleared there too.

    The constants' generator is a free variable here, so that every division is exact.
    """
    is_zero = is_zero or (lambda f: not ring.reduced(f))
    rows, pivots, last, sign = [list(row) for row in matrix], list[int](), ring.one, 1
    for j in range(len(rows[0]) if rows else 0):
        rank = len(pivots)
        filled = [i for i in range(rank, len(rows)) if rows[i][j]]
        filled.sort(key=lambda i: (rows[i][j].total_degree(), len(rows[i][j])))
        if (at := next((i for i in filled if not is_zero(rows[i][j])), None)) is None:
            continue
        rows[at], rows[rank], sign = rows[rank], rows[at], sign if at == rank else -sign
        pivot, start = rows[rank], 0 if above else j
        for row in rows[:rank] * above + rows[rank + 1 :]:
            pairs = zip(row[start:], pivot[start:], strict=True)
            row[start:] = [
                (ring.product(x, pivot[j]) - ring.product(y, row[j])) / last for x, y in pairs
            ]
        pivots.append(j)
        last = pivot[j]
    return Elimination(rows, pivots, ring.reduced(last), sign)


class ParametricMatrix(ScalarMatrix):
    field: Any
    __hash__ = None

    def _numerators(self) -> list[list[Multivariate]]:
        """Each row over a denominator of its own."""
        return [self.field.over_one_denominator(row)[0] for row in self.tolist()]

    def _dot(self, xs: Sequence[Scalar], ys: Sequence[Scalar]) -> Scalar:
        ring, pairs = self.field.ring, [(x, y) for x, y in zip(xs, ys, strict=False) if x and y]
        if all(x._bottom.is_one() and y._bottom.is_one() for x, y in pairs):
            total = sum((ring.product(x._top, y._top) for x, y in pairs), ring.zero)
            return self.field.fraction(ring.reduced(total), ring.one)
        return super()._dot(xs, ys)

    def rref(self) -> tuple[Self, int]:
        field, found = self.field, eliminated(self.field.ring, self._numerators(), above=True)
        rows = [[field.fraction(field.ring.reduced(x), found.minor) for x in r] for r in found.rows]
        return self._of_rows(rows, self._columns), len(found.pivots)

    def rank(self) -> int:
        return len(eliminated(self.field.ring, self._numerators()).pivots)

    def has_independent_columns(self) -> bool:
        """A rank can only fall at a point."""
        ring, constants, draw = self.field.ring, self.field.constants, SystemRandom()
        point = {slot: draw.getrandbits(20) for slot in ring.slots}
        images = (ring.terms(x.subs(point)) for row in self._numerators() for x in row)
        entries = [terms[0][1] if terms else 0 for terms in images]
        at_point = constants.matrix(self._rows, self._columns, entries)
        return bool(at_point.rank() == self._columns or self.rank() == self._columns)

    def det(self) -> Scalar:
        return self.maximal_minor()

    def maximal_minor(self) -> Scalar:
        """A short one that is not 0, if the columns are independent."""
        field, ring = self.field, self.field.ring
        columns = [field.over_one_denominator(column) for column in self.transpose().tolist()]
        rows = list(zip(*(tops for tops, _ in columns), strict=True))
        bottom = reduce(ring.times, (bottom for _, bottom in columns), ring.one)
        if len(rows) == len(columns) and (whole := determinant(ring, rows)) is not None:
            return field.fraction(whole, bottom)
        found = eliminated(ring, rows)
        sign = found.sign * (len(found.pivots) == len(columns))
        return field.fraction(found.minor * sign, bottom)
