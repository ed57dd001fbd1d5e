"""A matrix over GF(2), acting on vectors that are the bits of Python's integers."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import compress
from operator import xor
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.factoring.primes import random_words
from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.fields.flint.slices import binary_digits
from jordan_fast.fields.flint.transfer import transfer_bits
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.kernels.bits import Bits, Span
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory

from .audit import CERTAINTY, ResidueAudit
from .canonical import Entry
from .operator import DenseOperator, coefficients

_TO_DIGITS, _TO_BITS = bytes.maketrans(b"\0\1", b"01"), bytes.maketrans(b"01", b"\0\1")


def bits_of(vector: int, n: int) -> bytes:
    """Its first n entries, or more, a byte each."""
    return f"{vector:0{n}b}".encode().translate(_TO_BITS)[::-1]


def total(vectors: Iterable[int], weights: Iterable[int]) -> int:
    """The sum of those whose weight is not 0."""
    return reduce(xor, compress(vectors, weights), 0)


class BitOperator(DenseOperator[int]):
    """It may be used only if `layout.understood()`."""

    field: PrimeField

    @cached_property
    def action(self) -> Bits:
        """The transpose, which acts on rows."""
        return Bits.from_entries(self.matrix.entries, self.n, self.n).transpose()

    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        return [(coefficients(factor), power) for factor, power in self.field.factor(polynomial)]

    def vector(self, entries: Sequence[int]) -> int:
        return sum((x & 1) << j for j, x in enumerate(entries) if x)

    def units(self) -> list[int]:
        return [1 << j for j in range(self.n)]

    def apply(self, vectors: list[int]) -> list[int]:
        return self.action.images(vectors)

    def subtract(self, xs: list[int], ys: list[int], multipliers: list[int]) -> list[int]:
        return [x ^ y if m & 1 else x for x, y, m in zip(xs, ys, multipliers, strict=True)]

    def combine(self, rows: list[list[int]], vectors: list[int]) -> list[int]:
        return [total(vectors, [c & 1 for c in row]) for row in rows]

    def independent(self, vectors: list[int]) -> bool:
        span = Span(self.n)
        return all(span.add(vector) is None for vector in vectors)

    def rescale(self, vectors: list[int], degrees: list[int]) -> list[int]:
        return vectors

    def from_columns(self, vectors: Iterable[int]) -> FieldMatrix:
        columns = Bits.from_rows(list(vectors), self.n)
        check_memory(8 * self.n * columns.rows, "the result")
        return transfer_bits(columns.transpose())

    def audit(self, scaled: bool = False) -> ResidueAudit:
        return BitAudit(self.field, self.matrix.entries, self.n)

    def audit_of(self, matrix: FieldMatrix) -> ResidueAudit:
        return ResidueAudit(self.field, matrix)


class BitAudit(ResidueAudit):
    """FLINT spends a word on each bit. So a basis is checked on Python's own integers, one for each
    row, with its first entry as the highest bit."""

    def __init__(self, field: PrimeField, entries: Any, n: int) -> None:
        self.field, self._entries, self._n = field, entries, n

    @cached_property
    def _matrix(self) -> FieldMatrix:
        return self.field.reduced(from_ints(self._n, self._n, self._entries))

    def is_basis(self, P: FieldMatrix, J: Iterable[Entry], groups: list[list[int]]) -> bool:
        n, size, words = self._n, P.ncols(), random_words(self._n)
        if not size:
            return True
        lowest = bytes(memoryview(self._entries).cast("B")[7 * (sys.byteorder == "big") :: 8])
        matrix, digits = _rows(lowest.translate(_TO_DIGITS), n), binary_digits(P)
        basis, form = _rows(digits, size), [0] * size
        for i, j, value in J:
            form[i] ^= int(value) % 2 << size - 1 - j
        for bit in range(CERTAINTY):
            probe = [word >> bit & 1 for word in words]
            image, row = total(matrix, probe), total(basis, probe)
            if total(basis, bits_of(image, n)[::-1]) != total(form, bits_of(row, size)[::-1]):
                return False
        return all(_has_full_rank(int(digits[j::size], 2) for j in group) for group in groups)


def _rows(digits: bytes | bytearray, width: int) -> list[int]:
    return [int(digits[start : start + width], 2) for start in range(0, len(digits), width)]


def _has_full_rank(vectors: Iterable[int]) -> bool:
    echelon: dict[int, int] = {}
    for rest in vectors:
        while row := echelon.get(rest.bit_length()):
            rest ^= row  # noqa: PLW2901
        if not rest:
            return False
        echelon[rest.bit_length()] = rest
    return True
