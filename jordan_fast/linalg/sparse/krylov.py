"""Projections w·A^t·v of Krylov sequences of a sparse matrix, modulo primes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix, bits, from_triples
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.kernels.sparse.lanes import LANE_COUNT, Lanes, WordLane
from jordan_fast.linalg.audit import confirm
from jordan_fast.runtime.run import Poll

from .residues import from_words, rows_modulo, to_words, values_modulo

NARROW_BITS = 26
VECTOR_BITS = 20
_STRETCH = 1 << 23
"""Entries that are passed between two polls."""


class Lane(NamedTuple):
    field: PrimeField
    seed: int
    """Of v, which is the same vector of integers for every prime."""


def by_row_length(matrix: SparseMatrix) -> SparseMatrix:
    """A similar matrix, on which the processor can foresee where each row ends."""
    order = np.argsort(np.diff(matrix.starts), kind="stable")
    return matrix.take(order, order)


def lane_count(field: PrimeField) -> int:
    """How many lanes cost what one does."""
    return 1 if field.characteristic >> NARROW_BITS else LANE_COUNT


def _random(n: int, size: int, seed: int) -> Array:
    return np.random.default_rng(seed).integers(-(1 << size), 1 << size, n)


class Krylov:
    """Up to `lane_count` sequences, with one w. Term 0 is the first that `terms` gives."""

    def __init__(self, matrix: SparseMatrix, lanes: Sequence[Lane], seed: int, poll: Poll) -> None:
        self._matrix, self._lanes, self._poll, n = matrix, lanes, poll, matrix.n
        self._primes = [lane.field.characteristic for lane in lanes]
        self._vectors = [_random(n, VECTOR_BITS, 2 * lane.seed) for lane in lanes]
        weights = _random(n, min(51 - NARROW_BITS + 1 - n.bit_length(), 20), 2 * seed + 1)
        first = [int(weights @ v) % p for v, p in zip(self._vectors, self._primes, strict=True)]
        self._known: list[Array] = [np.array([first], object)]
        self._is_narrow = lane_count(lanes[0].field) > 1
        self._kernel: Any = self._narrow(weights) if self._is_narrow else self._wide(weights)

    def _narrow(self, weights: Array) -> Lanes:
        matrix, count = self._matrix, len(self._lanes)
        every = [k % count for k in range(LANE_COUNT)]
        longest = int(np.diff(matrix.starts).max()).bit_length()
        if matrix.denominators is None and bits(matrix.numerators) + longest < NARROW_BITS:
            values = matrix.numerators.astype(float)
        else:
            values = np.empty((matrix.nonzeros, LANE_COUNT))
            for k, index in enumerate(every):
                residues, p = values_modulo(matrix, self._lanes[index].field), self._primes[index]
                values[:, k] = residues - p * (residues > p // 2)
        vectors = np.column_stack([self._vectors[k] for k in every]).astype(float)
        arrays = values.ravel(), weights.astype(float), vectors.ravel()
        return Lanes([self._primes[k] for k in every], matrix.starts, matrix.indices, *arrays)

    def _wide(self, weights: Array) -> WordLane:
        [p], [lane] = self._primes, self._lanes
        vectors = (to_words(x.astype(object) % p, p) for x in (weights, *self._vectors))
        return WordLane(p, *rows_modulo(self._matrix.transpose(), lane.field), *vectors)

    def _read(self, numbers: Any) -> Array:
        """A column of residues for each lane."""
        if not self._is_narrow:
            return from_words(numbers, self._primes[0]).reshape(-1, 1)
        table = np.frombuffer(numbers).reshape(-1, LANE_COUNT)[:, : len(self._lanes)]
        return table.astype(np.int64) % np.array(self._primes)

    def _stretches(self, steps: int) -> Iterator[tuple[int, int]]:
        size = max(1, _STRETCH // (self._matrix.nonzeros + self._matrix.n))
        for start in range(0, steps, size):
            self._poll()
            yield start, min(start + size, steps)

    def terms(self, count: int, report: Callable[[int], None] | None = None) -> list[Array]:
        """The first so many, for each lane."""
        for start, stop in self._stretches(count - sum(map(len, self._known))):
            self._known.append(self._read(self._kernel.advance(stop - start)))
            if report:
                report(stop)
        kind = np.int64 if self._is_narrow else object
        return list(np.concatenate([part.astype(kind) for part in self._known])[:count].T)

    def is_annihilated(self, polynomials: list[Polynomial]) -> bool:
        """Whether f(A)·v = 0 in each lane, for its own monic f. They have one degree."""
        rows = [np.array(list(map(int, f.coeffs()[-2::-1])), object) for f in polynomials]
        if self._is_narrow:
            centred = [row - p * (row > p // 2) for row, p in zip(rows, self._primes, strict=True)]
            table = np.column_stack([centred[k % len(rows)] for k in range(LANE_COUNT)]).astype(
                float
            )
        else:
            table = to_words(rows[0], self._primes[0]).reshape(len(rows[0]), -1)
        for start, stop in self._stretches(len(table)):
            self._kernel.advance(stop - start, table[start:stop].ravel())
        return not self._read(self._kernel.vectors()).any()

    def audit_first_step(self) -> None:
        """Take it, and see that the kernel's matrix is the true one."""
        self.terms(2)
        n, images = self._matrix.n, self._read(self._kernel.vectors()).T
        for lane, vector, image in zip(self._lanes, self._vectors, images, strict=True):
            v, expected = (
                from_triples(lane.field, (n, 1), np.arange(n), np.zeros(n), x)
                for x in (vector, image)
            )
            confirm(self._matrix.over(lane.field) @ v == expected)
            if lane.field.characteristic >> 16:
                return


def numerator(annihilator: Polynomial, terms: Array, field: PrimeField) -> Polynomial | None:
    """The f with Σ terms[t]/x^(t+1) = f/annihilator, or None if the terms contradict it."""
    product = annihilator * field.polynomial(terms[::-1].tolist())
    checked = product.truncate(len(terms)).right_shift(annihilator.degree())
    return product.right_shift(len(terms)) if checked.is_zero() else None
