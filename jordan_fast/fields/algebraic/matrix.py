"""A matrix over an extension of degree d, held as d of FLINT's matrices over the prime field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Self

from flint import fmpq_mat

from jordan_fast.fields.base import FieldMatrix, Scalar
from jordan_fast.fields.generic.matrix import ScalarMatrix

RESTRICTED_DEGREE = 16
"""Up to this degree FLINT's elimination over the prime field, at d³, beats Python's."""


class CoordinateMatrix(ScalarMatrix):
    """Σ a^u·parts[u], for the field's generator a."""

    field: Any
    __hash__ = None

    def __init__(
        self, field: Any, rows: int, columns: int, entries: Sequence[Any] | None = None
    ) -> None:
        self.field, self._rows, self._columns = field, rows, columns
        parts = zip(*map(field.coordinates, entries), strict=True) if entries else ()
        make = field.prime_field.matrix
        self.parts: list[FieldMatrix] = [make(rows, columns, list(part)) for part in parts] or [
            make(rows, columns) for _ in range(field.degree)
        ]

    @classmethod
    def of_parts(cls, field: Any, parts: Sequence[FieldMatrix]) -> Self:
        matrix = object.__new__(cls)
        matrix.field, matrix.parts = field, list(parts)
        matrix._rows, matrix._columns = parts[0].nrows(), parts[0].ncols()
        return matrix

    def entries(self) -> list[Scalar]:
        return list(map(self.field.element, zip(*(p.entries() for p in self.parts), strict=True)))

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self.field.element([part[place] for part in self.parts])

    def __setitem__(self, place: tuple[int, int], value: Any) -> None:
        for part, coordinate in zip(self.parts, self.field.coordinates(value), strict=True):
            part[place] = coordinate

    def transpose(self) -> Self:
        return self.of_parts(self.field, [part.transpose() for part in self.parts])

    def columns(self, indices: list[int]) -> Self:
        return self.of_parts(self.field, [self.field.part_columns(p, indices) for p in self.parts])

    def __eq__(self, other: object) -> bool:
        return self.parts == other.parts if isinstance(other, CoordinateMatrix) else NotImplemented

    def _paired(self, other: Self, combine: Any) -> Self:
        return self.of_parts(self.field, list(map(combine, self.parts, other.parts)))

    def __mul__(self, other: Any) -> Self:
        degree = self.field.degree
        if isinstance(other, CoordinateMatrix):
            if self._rows * self._columns * other._columns < degree * degree // 4:
                return super().__mul__(other)
            factors = other.parts
        else:
            factors = self.field.coordinates(other)
            if not any(c != 0 for c in factors[1:]):
                return self.of_parts(self.field, [part * factors[0] for part in self.parts])
            if self._rows * self._columns < degree:
                return super().__mul__(other)
        lefts = dict(_nonzero(self.parts) or [(0, self.parts[0])])
        sums: list[Any] = [None] * (2 * degree - 1)
        for t, factor in _nonzero(factors) or [(0, factors[0])]:
            if isinstance(other, CoordinateMatrix):
                products = self.field.part_products(list(lefts.values()), factor)
            else:
                products = [part * factor for part in lefts.values()]
            for u, product in zip(lefts, products, strict=True):
                sums[u + t] = product if sums[u + t] is None else sums[u + t] + product
        zero = products[0] * 0
        sums = [zero if total is None else total for total in sums]
        return self._reduced(sums)

    def _reduced(self, sums: list[FieldMatrix]) -> Self:
        """Σ a^k·sums[k]."""
        degree = self.field.degree
        terms = _nonzero(self.field.defining_polynomial.coeffs()[:-1])
        while len(sums) > degree:
            top = sums.pop()
            for u, c in terms:
                sums[u - degree] = sums[u - degree] - top * c
        # Each part is its own object, since an entry may be set.
        return self.of_parts(self.field, [part * 1 for part in sums])

    def restricted(self) -> FieldMatrix:
        """Over the prime field. Block (w, u) has coordinate w of a^u times this matrix."""
        degree, multiples = self.field.degree, [self]
        while len(multiples) < degree:
            multiples.append(self._reduced([self.parts[0] * 0, *multiples[-1].parts]))
        entries = [
            x
            for w in range(degree)
            for pieces in zip(*(m.parts[w].tolist() for m in multiples), strict=True)
            for piece in pieces
            for x in piece
        ]
        return self.field.prime_field.matrix(self._rows * degree, self._columns * degree, entries)

    def has_independent_columns(self) -> bool:
        return bool(self.field.seems_independent(self)) or super().has_independent_columns()

    def solve(self, right: Self) -> Self:
        prime, n, width = self.field.prime_field, self._rows, right._columns
        if self.field.degree > RESTRICTED_DEGREE or not n * width:
            return super().solve(right)
        stacked = [x for part in right.parts for x in part.entries()]
        found = (
            self.restricted().solve(prime.matrix(len(stacked) // width, width, stacked)).entries()
        )
        starts = range(0, len(found), n * width)
        return self.of_parts(
            self.field, [prime.matrix(n, width, found[k : k + n * width]) for k in starts]
        )


def _nonzero(values: Sequence[Any]) -> list[tuple[int, Any]]:
    first = values[0]
    zero = type(first)(first.nrows(), first.ncols()) if type(first) is fmpq_mat else first * 0
    return [(k, value) for k, value in enumerate(values) if value != zero]
