"""What the operators over the other fields share: linear dependence, and the audit."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from math import ceil, log2
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.linalg.audit import CERTAINTY, Audit
from jordan_fast.linalg.canonical import Entry, matrix_of
from jordan_fast.linalg.operator import DenseOperator, V
from jordan_fast.runtime.errors import fault


class GenericOperator(DenseOperator[V]):
    """It is the user's own matrix, and not a multiple: its vectors hold their denominators."""

    def __init__(self, matrix: ExactMatrix) -> None:
        super().__init__(matrix)
        self.denominator = 1

    def factor(self, polynomial: Polynomial) -> list[tuple[list[Any], int]]:
        return [(list(f.coeffs()), power) for f, power in self.field.factor(polynomial)]

    def units(self) -> list[V]:
        return [self.vector([int(i == j) for i in range(self.n)]) for j in range(self.n)]

    def rescale(self, vectors: list[V], degrees: list[int]) -> list[V]:
        return self.primitive(vectors)

    @abstractmethod
    def random_vectors(self, count: int, seed: int) -> list[V]:
        """With small entries, and the same for the same seed."""

    @abstractmethod
    def profile(self, vectors: list[V]) -> list[int]:
        """The earliest that are independent. A few may be missed, but none is wrongly listed."""

    @abstractmethod
    def coordinates(self, basis: list[V], targets: list[V]) -> list[Any]:
        """For each target in the span of independent vectors, its row for `combine`."""

    def prepared(self, rows: list[list[Any]]) -> list[Any]:
        """The same rows for `combine`, ready to be used many times."""
        return rows

    def independent(self, vectors: list[V]) -> bool:
        return any(len(self.profile(vectors)) == len(vectors) for _ in range(_PROFILES))

    def annihilator(self, vector: V) -> Polynomial:
        """Probably the vector's minimal polynomial. Its Krylov sequence is kept."""
        for size in self._trial_sizes():
            [sequence] = self.krylov([vector], [size], keep=True)
            if (degree := len(self.profile(sequence))) < size:
                return self._recurrence(sequence[: degree + 1])
        raise fault("a Krylov sequence does not end")

    def _trial_sizes(self) -> Iterator[int]:
        size = _FIRST_TERMS
        while 3 * size < self.n:
            yield size
            size *= 4
        yield self.n + 1

    def _recurrence(self, sequence: list[V]) -> Polynomial:
        """The last of the sequence is the first that depends on those before it."""
        [row] = self.coordinates(sequence[:-1], sequence[-1:])
        return self.field.polynomial([*(-c for c in row), 1])

    def audit(self, scaled: bool = False) -> Audit:
        return GenericAudit(self.field, self.matrix.in_field())

    def audit_of(self, matrix: FieldMatrix) -> Audit:
        return GenericAudit(self.field, matrix)


_FIRST_TERMS = 8
_PROFILES = 3


class GenericAudit(Audit):
    """In the arithmetic of the field's own matrices, which is FLINT's."""

    def __init__(self, field: Any, A: FieldMatrix) -> None:
        self._field, self._matrix, n = field, A, A.nrows()
        size = field.characteristic**field.degree
        count = ceil(CERTAINTY / min(log2(size), 61)) if size else 1
        if count >= n:
            self._probes = field.identity(n)
        else:
            self._probes = field.random_matrix(count, n)
        self._images = self._probes * A

    @property
    def probes(self) -> FieldMatrix:
        return self._probes

    def products(self, P: FieldMatrix) -> tuple[FieldMatrix, FieldMatrix]:
        return self._probes * P, self._images * P

    def _times(self, rows: FieldMatrix, J: Iterable[Entry]) -> FieldMatrix:
        if rows.nrows() > 1:
            return rows * matrix_of(self._field, rows.ncols(), J)
        row = rows.entries()
        result = [self._field.scalar(0)] * len(row)
        for i, j, value in J:
            result[j] += row[i] * value
        return self._field.matrix(1, len(row), result)

    def are_independent(self, P: FieldMatrix, columns: list[int]) -> bool:
        return bool(P.columns(columns).has_independent_columns())

    def is_charpoly(self, polynomial: Polynomial) -> bool:
        return bool(self._matrix.charpoly() == polynomial)
