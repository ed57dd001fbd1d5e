"""The Jordan chains at 0 of a sparse matrix N of integers, which acts on rows.

A kernel finds their generators modulo a prime. Over Q, more primes lift those that are long, and no
others. The proof is exact: each generator is multiplied by N until it vanishes, and the last
vectors that do not are seen to be triangular.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from jordan_fast.fields.base import row_for
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix, bits
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.kernels.sparse.chains import jordan_generators
from jordan_fast.kernels.sparse.products import SparseMultiplier
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run

from .residues import (
    TRIES,
    check_fill,
    from_vectors,
    from_words,
    has_independent_rows,
    rows_modulo,
    word_primes,
)
from .tape import Tape

PLAIN_BITS = 24
"""A generator whose residues are all so small is taken to be those integers."""

RECORDED_SIZE = 1500
"""Up to this size a tape is recorded at once. Past it, one is made only when it is needed."""


class TooLongError(Exception):
    """The generators are longer than the caller allowed."""


class Chain(NamedTuple):
    length: int
    origin: int
    """The dependent row of N that it started from."""
    generator: dict[int, int]


def kernel_chains(matrix: SparseMatrix, run: Run, most_bits: int | None = None) -> list[Chain]:
    """Chains that are proved to be independent, the shortest first.

    That no other exists is left to a count of dimensions, or to `are_all`.
    """
    multiplier = multiplier_of(matrix)
    for chains in row_for(_CANDIDATES, matrix.field, "the sparse route")(matrix, run, most_bits):
        if _are_independent(multiplier, chains, run):
            return chains
    raise fault("no chains could be proved")


def multiplier_of(matrix: SparseMatrix) -> SparseMultiplier:
    values, p = matrix.numerators.tolist(), matrix.field.characteristic
    return SparseMultiplier(matrix.starts, matrix.indices, values, matrix.columns, p)


def are_all(matrix: SparseMatrix, chains: list[Chain]) -> bool:
    """By Nakayama's lemma they are, if their generators and the rows of N span the space."""
    kept = np.ones(matrix.n, bool)
    kept[[chain.origin for chain in chains]] = False
    rows: list[dict[int, int]] = [{}] * matrix.n
    for chain in chains:
        rows[chain.origin] = chain.generator
    entries = kept[matrix.rows]
    others = matrix.moved(
        (matrix.n, matrix.n), entries, matrix.rows[entries], matrix.indices[entries]
    )
    return has_independent_rows(others + from_vectors(matrix.field, rows, matrix.n))


def _are_independent(multiplier: SparseMultiplier, chains: list[Chain], run: Run) -> bool:
    lengths = {chain.origin: chain.length for chain in chains}
    total, done, reported = sum(lengths.values()), 0, 0
    for length, origin, generator in chains:
        last = multiplier.apply(generator, length - 1)
        if length < 1 or not last.get(origin) or multiplier.apply(last):
            return False
        if sum(lengths[j] >= length for j in last.keys() & lengths.keys()) > 1:
            return False
        done += length
        if done >= reported + 1 + total // 1000:
            run.report("proof of the chains", reported := done, total)
    return len(lengths) == len(chains)


def _search(matrix: SparseMatrix, field: PrimeField, run: Run, record: bool = False) -> list[Array]:
    """What `jordan_generators` gives, with the residues as integers."""

    def watch(rank: int, size: int) -> None:
        check_fill(matrix.n, size)
        run.report("elimination", rank, matrix.n)

    p = field.characteristic
    parts = jordan_generators(p, *rows_modulo(matrix, field), watch, record)
    return [from_words(x, p) if x.typecode == "Q" else np.frombuffer(x, np.int32) for x in parts]


def _chains(lengths: Array, origins: Array, starts: Array, *entries: Array) -> list[Chain]:
    indices, values = (x.tolist() for x in entries)
    generators = (dict(zip(indices[a:b], values[a:b], strict=True)) for a, b in pairwise(starts))
    return list(map(Chain, lengths.tolist(), origins.tolist(), generators))


def _over_prime_field(matrix: SparseMatrix, run: Run, _: int | None) -> Iterator[list[Chain]]:
    assert isinstance(matrix.field, PrimeField)
    yield _chains(*_search(matrix, matrix.field, run))


def _over_rationals(matrix: SparseMatrix, run: Run, most: int | None) -> Iterator[list[Chain]]:
    # A generator is made of minors, of one copy of N for each vector of its chain.
    minors = matrix.n * (bits(matrix.numerators) + matrix.n.bit_length())
    for field in islice(word_primes(), TRIES):
        found = _search(matrix, field, run, record=matrix.n <= RECORDED_SIZE)
        p, starts, residues = field.characteristic, found[2], found[4]
        centred = np.where(residues > p // 2, residues - p, residues)
        chains = _chains(*found[:4], centred)
        large = np.flatnonzero(abs(centred) >> PLAIN_BITS)
        if long := np.unique(np.searchsorted(starts, large, "right") - 1).tolist():
            instructions, places, slots = found[5:] or _search(matrix, field, run, record=True)[5:]
            outputs = [slots[starts[k] : starts[k + 1]] for k in long]
            bound = most or 4 * minors * (1 + chains[-1].length) + 256
            vectors = Tape(matrix, instructions, places, outputs).lift(run, bound)
            if vectors is None and most:
                raise TooLongError
            for k, entries in zip(long, vectors or (), strict=False):
                chains[k].generator.update(zip(list(chains[k].generator), entries, strict=True))
        yield chains


_CANDIDATES: dict[type, Callable[[SparseMatrix, Run, int | None], Iterator[list[Chain]]]] = {
    Rationals: _over_rationals,
    PrimeField: _over_prime_field,
}
