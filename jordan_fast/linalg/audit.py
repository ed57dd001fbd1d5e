"""A second check of every answer, in FLINT's arithmetic and against the user's own entries.

The certificate runs on the same kernels as the methods, and P is rescaled and copied after it. The
audit shares none of that, so a fault in any one kernel ends in an error, and not in a wrong answer.
An equation is tried on fresh random vectors, enough for a false one to pass once in 2^64.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from math import ceil, log2
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.factoring.primes import random_prime, random_words
from jordan_fast.fields.flint.columns import from_ints, numerator_columns, residue_columns
from jordan_fast.fields.flint.layout import understood
from jordan_fast.fields.flint.products import left_product
from jordan_fast.fields.flint.slices import entangled_columns
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import fault

from .canonical import Entry, matrix_of

CERTAINTY = 64
"""In bits."""


def confirm(passed: bool) -> None:
    if not passed:
        raise fault("an answer failed its second check, and was withheld")


def probe_count(field: BaseField) -> int:
    """Of rows of random 62-bit numbers, for a false equation to pass them all once in 2^64."""
    # At most so many of those numbers are equal in the field.
    share = -(-(1 << 62) // (field.characteristic or 1 << 62))
    return ceil(CERTAINTY / (62 - log2(share)))


class Audit(ABC):
    """Of one square matrix A. `probes` has the random rows U."""

    @property
    @abstractmethod
    def probes(self) -> FieldMatrix: ...

    @abstractmethod
    def products(self, P: FieldMatrix) -> tuple[FieldMatrix, FieldMatrix]:
        """U·P and U·A·P."""

    @abstractmethod
    def _times(self, rows: FieldMatrix, J: Iterable[Entry]) -> FieldMatrix: ...

    @abstractmethod
    def are_independent(self, P: FieldMatrix, columns: list[int]) -> bool: ...

    @abstractmethod
    def is_charpoly(self, polynomial: Polynomial) -> bool: ...

    def is_basis(self, P: FieldMatrix, J: Iterable[Entry], groups: list[list[int]]) -> bool:
        """Whether A·P = P·J, and the columns of each group are independent."""
        if not P.ncols():
            return True
        rows, images = self.products(P)
        probes = range(rows.nrows())
        return bool(self._times(rows, J) == images) and all(
            (len(group) == 1 and any(rows[i, group[0]] != 0 for i in probes))
            or self.are_independent(P, group)
            for group in groups
        )


class IntegerAudit(Audit):
    """Over Q, one row of 64-bit numbers is enough."""

    def __init__(self, numerators: Any, denominator: Any = 1) -> None:
        self._numerators, self._denominator = numerators, denominator
        row = random_words(n := numerators.nrows())
        # FLINT is several times as fast on numbers within half a word.
        halves = from_ints(2, n, [x >> 32 for x in row] + [x & 0xFFFFFFFF for x in row])
        image = flint.fmpz_mat([[1 << 32, 1]]) * (halves * numerators)
        self._left = [row, list(map(int, image.entries()))]

    @property
    def probes(self) -> FieldMatrix:
        return flint.fmpq_mat(self._left[:1])

    def products(self, P: FieldMatrix) -> tuple[FieldMatrix, FieldMatrix]:
        rows, images = (flint.fmpq_mat([row]) for row in left_product(self._left, P))
        return rows, images / self._denominator

    def _times(self, rows: FieldMatrix, J: Iterable[Entry]) -> FieldMatrix:
        row = rows.entries()
        result: list[Any] = [0] * len(row)
        for i, j, value in J:
            result[j] += row[i] * value
        return flint.fmpq_mat([result])

    def are_independent(self, P: FieldMatrix, columns: list[int]) -> bool:
        if understood() and not (columns := entangled_columns(P, columns)):
            return True

        def full_rank(integers: Any) -> bool:
            # A rank can only fall modulo a prime.
            ranks = (
                flint.nmod_mat(integers, p).transpose().rank() for p in (SHORT_PRIME, RANK_PRIME)
            )
            return len(columns) in ranks or len(columns) == integers.rank()

        return numerator_columns(P, columns, full_rank)

    def is_charpoly(self, polynomial: Polynomial) -> bool:
        """That of the numerators, at one random point modulo one random prime."""
        p, n = random_prime(62), self._numerators.nrows()
        shifted, point = -flint.nmod_mat(self._numerators, p), random_words(1)[0]
        for i in range(n):
            shifted[i, i] += point
        return bool(flint.nmod_poly(polynomial, p)(point) == shifted.det())


RANK_PRIME = (1 << 27) - 39
"""FLINT sums the products of so short a prime in one word."""

SHORT_PRIME = 65521
"""With this one it is faster still, but more often finds too low a rank."""


class ResidueAudit(Audit):
    """Over GF(p), a false equation passes each row with chance 1/p."""

    def __init__(self, field: PrimeField, A: FieldMatrix) -> None:
        self.field, self._matrix = field, A

    @cached_property
    def _probes(self) -> FieldMatrix:
        count, n = probe_count(self.field), self._matrix.nrows()
        if count >= n:
            return self.field.identity(n)
        words = [word >> 2 for word in random_words(count * n)]
        return self.field.reduced(from_ints(count, n, words))

    @cached_property
    def images(self) -> FieldMatrix:
        return self._probes * self._matrix

    @property
    def probes(self) -> FieldMatrix:
        return self._probes

    def products(self, P: FieldMatrix) -> tuple[FieldMatrix, FieldMatrix]:
        return self.probes * P, self.images * P

    def _times(self, rows: FieldMatrix, J: Iterable[Entry]) -> FieldMatrix:
        return rows * matrix_of(self.field, rows.ncols(), J)

    def are_independent(self, P: FieldMatrix, columns: list[int]) -> bool:
        return len(columns) == int(self.columns(P, columns).rank())

    def columns(self, matrix: FieldMatrix, indices: list[int]) -> FieldMatrix:
        return residue_columns(matrix, indices, self.field.matrix)

    def is_charpoly(self, polynomial: Polynomial) -> bool:
        return bool(self._matrix.charpoly() == polynomial)
