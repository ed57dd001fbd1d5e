"""`method="auto"` with parameters. Where a factor is simple, it eliminates nothing."""

from __future__ import annotations

from itertools import combinations
from math import prod
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.linalg.subspaces import side_by_side

from .base import FieldChains
from .kernels import Kernels
from .kernels_notes import KernelsNotes

COMPARED_SIZE = 4
"""Up to this size, every unit vector is tried for the P with the fewest conditions."""


class AutoWithParameters(Kernels):
    def operator_charpoly(self) -> Polynomial:
        return self.a.charpoly()

    def _chains(
        self, factor: Polynomial, multiplicity: int, notes: KernelsNotes | None
    ) -> FieldChains:
        if multiplicity > 1:
            return super()._chains(factor, multiplicity, notes)
        others = (f**k for f, k in self.factors if f is not factor)
        cofactor, n = prod(others, start=self.field.polynomial([1])), self.n
        units = (self.field.matrix(n, 1, [int(i == j) for i in range(n)]) for j in range(n))
        images = (self.at(cofactor, unit) for unit in units)
        vectors = (self.field.primitive(image) for image in images if any(image.entries()))
        if factor.degree() == 1 or n > COMPARED_SIZE:
            return FieldChains(factor, [1], [next(vectors).entries()])
        best = min(vectors, key=lambda vector: self._weight(vector, factor.degree()))
        return FieldChains(factor, [1], [best.entries()])

    def _weight(self, vector: FieldMatrix, degree: int) -> tuple[int, int]:
        """The size of what the maximal minors of its block share, since that divides det P."""
        field: Any = self.field
        rows = side_by_side(field, self._krylov(vector, degree)).transpose()
        minors = [rows.columns(list(c)).det() for c in combinations(range(self.n), degree)]
        place = next(k for k, minor in enumerate(minors) if minor)
        shared = minors[place] / field.primitive(field.matrix(1, len(minors), minors))[0, place]
        return field.polynomial_order(field.shown(shared)[0])[0], self._size(vector)
