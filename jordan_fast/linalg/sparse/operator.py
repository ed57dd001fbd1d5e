"""The integer multiple D·A of a sparse matrix, acting exactly on sparse vectors."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from jordan_fast.fields.matrices.sparse import SparseMatrix, diagonal
from jordan_fast.linalg.operator import Operator

from .kernel_chains import multiplier_of
from .residues import from_vectors, has_independent_rows


class SparseVector(dict[int, int]):
    """The entries that are not zero, by their indices. It is never changed."""

    __slots__ = ()

    def __hash__(self) -> int:  # type: ignore[override]
        return id(self)


class SparseOperator(Operator[SparseVector]):
    def __init__(self, matrix: SparseMatrix) -> None:
        self.integral, denominator = matrix.cleared()
        super().__init__(matrix.field, matrix.n, denominator)
        self._multiplier = multiplier_of(self.integral.transpose())

    def apply(self, vectors: list[SparseVector]) -> list[SparseVector]:
        return [SparseVector(self._multiplier.apply(vector)) for vector in vectors]

    def subtract(
        self, xs: list[SparseVector], ys: list[SparseVector], multipliers: list[int]
    ) -> list[SparseVector]:
        triples = zip(xs, ys, multipliers, strict=True)
        return [self._sum([(1, x), (-m, y)]) if m else x for x, y, m in triples]

    def combine(self, rows: list[list[int]], vectors: list[SparseVector]) -> list[SparseVector]:
        return [self._sum(zip(row, vectors, strict=False)) for row in rows]

    def _sum(self, terms: Iterable[tuple[int, SparseVector]]) -> SparseVector:
        total: dict[int, int] = {}
        for weight, vector in terms:
            for j, x in vector.items() if weight else ():
                total[j] = total.get(j, 0) + weight * x
        residues, _ = self.field.from_rationals((list(total.values()), 1), str)
        return SparseVector((j, x) for j, x in zip(total, residues, strict=True) if x)

    def independent(self, vectors: list[SparseVector]) -> bool:
        return has_independent_rows(from_vectors(self.field, vectors, self.n))

    def primitive(self, vectors: list[SparseVector]) -> list[SparseVector]:
        common = 0 if self.field.has_denominators else 1
        for vector in vectors:
            common = 1 if common == 1 else gcd(common, *vector.values())
        if common <= 1:
            return vectors
        return [SparseVector((j, x // common) for j, x in vector.items()) for vector in vectors]

    def rescale(self, vectors: list[SparseVector], degrees: list[int]) -> list[SparseVector]:
        if self.denominator == 1:
            return vectors
        scales = (self.denominator ** (max(degrees) - degree) for degree in degrees)
        return self.primitive([self._sum([pair]) for pair in zip(scales, vectors, strict=True)])


def polynomial_at(matrix: SparseMatrix, coefficients: Sequence[int]) -> SparseMatrix:
    """Of a monic polynomial, by Horner's rule."""
    value = matrix
    for step, coefficient in enumerate(coefficients[-2::-1]):
        value = value @ matrix if step else value
        if coefficient:
            value += diagonal(matrix.field, matrix.n, coefficient)
    return value
