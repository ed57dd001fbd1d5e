"""Sparse matrices modulo a prime, as the kernels take them, and ranks that are proved."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from typing import Any

import numpy as np

from jordan_fast.fields.base import BaseField, row_for
from jordan_fast.fields.factoring.primes import random_prime, random_words
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix, from_triples, integers
from jordan_fast.fields.prime_field import PrimeField, WordPrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.kernels.sparse.elimination import Elimination
from jordan_fast.linalg.audit import confirm, probe_count
from jordan_fast.runtime.memory import check_memory

WORD_BITS = 62
"""Of the primes for an elimination over Q, whose entries are handled one at a time."""

TRIES = 3


def word_primes() -> Iterator[PrimeField]:
    """At random, so that no input can make them unlucky. All the lucky ones give one answer."""
    return (WordPrimeField(random_prime(WORD_BITS)) for _ in count())


_RESIDUE_FIELDS: dict[type, Callable[[Any], Iterator[PrimeField]]] = {
    Rationals: lambda field: word_primes(),
    PrimeField: lambda field: iter([field]),
}


def residue_fields(field: BaseField) -> Iterator[PrimeField]:
    """Prime fields in which the rank of a matrix of integers of this field can only fall."""
    return row_for(_RESIDUE_FIELDS, field, "the sparse route")(field)


def to_words(residues: Array, p: int) -> Array:
    if not p >> 64:
        return np.ascontiguousarray(residues, np.uint64)
    size = 8 * -(-p.bit_length() // 64)
    data = b"".join(x.to_bytes(size, "little") for x in residues.tolist())
    return np.frombuffer(data, "<u8").astype(np.uint64)


def from_words(words: Any, p: int) -> Array:
    values = np.frombuffer(words, np.uint64)
    if not p >> 64:
        return values.astype(object if p >> 62 else np.int64)
    size, data = 8 * -(-p.bit_length() // 64), values.astype("<u8").tobytes()
    return integers(
        [int.from_bytes(data[k : k + size], "little") for k in range(0, len(data), size)]
    )


def values_modulo(matrix: SparseMatrix, field: PrimeField) -> Array:
    """One for each entry, zero or not."""
    return field.from_arrays(matrix.numerators, matrix.denominators, str)[0]


def rows_modulo(matrix: SparseMatrix, field: PrimeField) -> tuple[Array, Array, Array]:
    words = to_words(values_modulo(matrix, field), field.characteristic)
    return matrix.starts, matrix.indices, words


def check_fill(n: int, size: int) -> None:
    check_memory(
        size,
        f"eliminating a sparse matrix of {n} rows, with its fill-in,",
        "use a machine with more memory, or give a smaller part of the matrix",
    )


def new_elimination(field: PrimeField, columns: int) -> Elimination:
    return Elimination(field.characteristic, columns, lambda _, size: check_fill(columns, size))


def from_vectors(field: BaseField, vectors: Sequence[dict[int, int]], n: int) -> SparseMatrix:
    """The matrix with these rows."""
    rows = np.repeat(np.arange(len(vectors)), [len(vector) for vector in vectors])
    columns = np.fromiter((j for vector in vectors for j in vector), np.int32, len(rows))
    values = np.fromiter((x for vector in vectors for x in vector.values()), object, len(rows))
    return from_triples(field, (len(vectors), n), rows, columns, values)


def probes(field: BaseField, n: int) -> SparseMatrix:
    """Random rows, of which a false equation passes all once in 2^64."""
    size = probe_count(field)
    rows, columns = np.divmod(np.arange(size * n), max(n, 1))
    words = np.array(random_words(size * n), np.uint64) >> np.uint64(2)
    return from_triples(field, (size, n), rows, columns, words)


def has_independent_rows(matrix: SparseMatrix) -> bool:
    """For a matrix of integers. True is proved: random rows are shown to be combinations of these,
    in as many columns as there are rows."""
    for field in islice(residue_fields(matrix.field), TRIES):
        square = residues = matrix.over(field)
        if matrix.n < matrix.columns:
            if (elimination := new_elimination(field, matrix.columns)).extend(
                *rows_modulo(residues, field)
            ):
                continue
            square = residues.take(np.arange(matrix.n), np.unique(elimination.pivots()))
        elimination = new_elimination(field, square.columns)
        if elimination.extend(*rows_modulo(square, field)):
            continue
        targets, solutions = probes(field, square.columns), []
        for row in sorted(elimination.extend(*rows_modulo(targets, field))):
            rows, words = elimination.combination(row)
            weights = from_words(words, field.characteristic).tolist()
            solutions.append(dict(zip(rows, weights, strict=True)))
        confirm(
            square.n == square.columns
            and from_vectors(field, solutions, square.n) @ square == targets
        )
        return True
    return False


def has_rank(matrix: SparseMatrix, rank: int) -> bool:
    """At least, for a matrix of integers. True is proved."""
    field = next(residue_fields(matrix.field))
    dependent = new_elimination(field, matrix.columns).extend(*rows_modulo(matrix, field))
    kept = np.delete(np.arange(matrix.n), dependent)
    return len(kept) >= rank and has_independent_rows(matrix.take(kept, np.arange(matrix.columns)))
