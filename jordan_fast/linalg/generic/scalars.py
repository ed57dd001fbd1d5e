"""An operator that computes with the field's own scalars, one at a time."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.generic.matrix import ScalarMatrix
from jordan_fast.runtime.cached import cached_property

from .operator import GenericOperator


class Column:
    __slots__ = ("entries",)

    def __init__(self, entries: Iterable[Scalar]) -> None:
        self.entries = list(entries)

    def __bool__(self) -> bool:
        return any(x != 0 for x in self.entries)


class ScalarOperator(GenericOperator[Column]):
    @cached_property
    def _matrix(self) -> ScalarMatrix:
        return ScalarMatrix(self.field, self.n, self.n, self.matrix.in_field().entries())

    @cached_property
    def _rows(self) -> list[list[tuple[int, Scalar]]]:
        return [[(j, x) for j, x in enumerate(row) if x != 0] for row in self._matrix.tolist()]

    def vector(self, entries: Sequence[Any]) -> Column:
        return Column(map(self.field.scalar, entries))

    def random_vectors(self, count: int, seed: int) -> list[Column]:
        field: Any = self.field
        draw = random.Random(seed)
        return [Column(field.small_scalar(draw) for _ in range(self.n)) for _ in range(count)]

    def apply(self, vectors: list[Column]) -> list[Column]:
        zero = self.field.scalar(0)
        return [
            Column(sum((x * v.entries[j] for j, x in row), zero) for row in self._rows)
            for v in vectors
        ]

    def subtract(self, xs: list[Column], ys: list[Column], multipliers: list[Any]) -> list[Column]:
        return [
            Column(a - b * m for a, b in zip(x.entries, y.entries, strict=True))
            for x, y, m in zip(xs, ys, multipliers, strict=True)
        ]

    def combine(self, rows: list[list[Any]], vectors: list[Column]) -> list[Column]:
        zero, sums = self.field.scalar(0), []
        for row in rows:
            terms = [(c, v.entries) for c, v in zip(row, vectors, strict=False) if c != 0]
            sums.append(Column(sum((v[i] * c for c, v in terms), zero) for i in range(self.n)))
        return sums

    def _side_by_side(self, vectors: list[Column]) -> ScalarMatrix:
        entries = list(chain.from_iterable(v.entries for v in vectors))
        return ScalarMatrix(self.field, len(vectors), self.n, entries).transpose()

    def profile(self, vectors: list[Column]) -> list[int]:
        reduced, rank = self._side_by_side(vectors).rref()
        return [next(j for j, x in enumerate(row) if x != 0) for row in reduced.tolist()[:rank]]

    def independent(self, vectors: list[Column]) -> bool:
        return bool(self.from_columns(vectors).has_independent_columns())

    def coordinates(self, basis: list[Column], targets: list[Column]) -> list[Any]:
        reduced = self._side_by_side(basis + targets).rref()[0]
        return [column[: len(basis)] for column in reduced.transpose().tolist()[len(basis) :]]

    def annihilator(self, vector: Column) -> Polynomial:
        """Where numbers grow, elimination swells them, and the characteristic polynomial serves."""
        return (
            self._matrix.charpoly() if self.field.has_denominators else super().annihilator(vector)
        )

    def primitive(self, vectors: list[Column]) -> list[Column]:
        if not self.field.has_denominators:
            return vectors
        return list(
            map(Column, self.field.primitive(self._side_by_side(vectors)).transpose().tolist())
        )

    def from_columns(self, vectors: Iterable[Column]) -> FieldMatrix:
        columns = [v.entries for v in vectors]
        return self.field.matrix(len(columns), self.n, list(chain(*columns))).transpose()
