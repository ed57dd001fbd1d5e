"""The Jordan chains at 0 of a sparse matrix N of integers, which acts on rows.

A kernel finds their generators modulo a prime. Over Q, more primes lift those that are long, and no
others. The proof is exact: each generator is multiplied by N until it vanishes, and the last
vectors that do not are seen to be triangular.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from math import prod
from typing import Any, NamedTuple

import flint
import numpy as np

from jordan_fast.fields.base import row_for
from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix, bits
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.kernels.sparse.chains import jordan_generators
from jordan_fast.kernels.sparse.products import SparseMultiplier
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.lifting.bounds import FIRST_MARGIN
from jordan_fast.linalg.lifting.rational import denominator, height_limit
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Poll, Run

from .residues import (
    WORD_BITS,
    check_fill,
    from_vectors,
    from_words,
    has_independent_rows,
    rows_modulo,
    word_primes,
)

PLAIN_BITS = 24
"""A generator whose residues are all so small is taken to be those integers."""


class TooLongError(Exception):
    """The generators need more primes than the caller allowed."""


class Chain(NamedTuple):
    length: int
    origin: int
    """The dependent row of N that it started from."""
    generator: dict[int, int]


class _Image(NamedTuple):
    p: int
    trace: int
    lengths: Array
    origins: Array
    starts: Array
    indices: Array
    values: Array

    def chains(self, values: list[int]) -> list[Chain]:
        indices, bounds = self.indices.tolist(), pairwise(self.starts.tolist())
        return [
            Chain(length, origin, dict(zip(indices[a:b], values[a:b], strict=True)))
            for length, origin, (a, b) in zip(
                self.lengths.tolist(), self.origins.tolist(), bounds, strict=True
            )
        ]


def kernel_chains(matrix: SparseMatrix, run: Run, most_primes: int | None = None) -> list[Chain]:
    """Chains that are proved to be independent, the shortest first.

    That no other exists is left to a count of dimensions, or to `are_all`.
    """
    multiplier = multiplier_of(matrix)
    for chains in row_for(_CANDIDATES, matrix.field, "the sparse route")(matrix, run, most_primes):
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
        if sum(lengths.get(j, 0) >= length for j in last) > 1:
            return False
        done += length
        if done >= reported + 1 + total // 1000:
            run.report("proof of the chains", reported := done, total)
    return len(lengths) == len(chains)


def _image(matrix: SparseMatrix, field: PrimeField, poll: Poll, report: Any = None) -> _Image:
    def watch(rank: int, size: int) -> None:
        poll()
        check_fill(matrix.n, size)
        if report:
            report("elimination", rank, matrix.n)

    p = field.characteristic
    trace, *pattern, words = jordan_generators(p, *rows_modulo(matrix, field), watch)
    lengths, origins, starts, indices = (np.frombuffer(x, np.int32) for x in pattern)
    return _Image(p, trace, lengths, origins, starts, indices, from_words(words, p))


def _over_prime_field(matrix: SparseMatrix, run: Run, _: int | None) -> Iterator[list[Chain]]:
    assert isinstance(matrix.field, PrimeField)
    image = _image(matrix, matrix.field, run.poll, run.report)
    yield image.chains(image.values.tolist())


def _over_rationals(matrix: SparseMatrix, run: Run, most: int | None) -> Iterator[list[Chain]]:
    """Residues combine only if their eliminations made the same choices.

    An unlucky prime starts a lift of its own, which the lucky ones outgrow.
    """
    fields, used, bound = word_primes(), 1, 0
    lifts: dict[tuple[int, bytes, bytes], _Lift] = {}
    images: Any = [_image(matrix, next(fields), run.poll, run.report)]
    # A generator is made of minors, of one copy of N for each vector of its chain.
    minors = matrix.n * (bits(matrix.numerators) + matrix.n.bit_length())
    while True:
        for image in images:
            key = image.trace, image.starts.tobytes(), image.indices.tobytes()
            if key not in lifts:
                lifts[key] = _Lift(image)
            lifts[key].add(image)
            bound = max(bound, 16 * minors * (1 + int(image.lengths.max(initial=0))))
        key = max(lifts, key=lambda key: (len(lifts[key].primes), -min(lifts[key].primes)))
        if lifts[key].reconstruct():
            yield lifts.pop(key).chains
        else:
            run.report("generators", *lifts[key].progress)
        if used * WORD_BITS > bound:
            return
        if most is not None and used >= most:
            raise TooLongError
        batch = list(islice(fields, 1 if used == 1 else 2 * (used // 10 + 1)))
        images, used = run.spread(_image, matrix, batch, 1e4 * matrix.nonzeros), used + len(batch)


_CANDIDATES: dict[type, Callable[[SparseMatrix, Run, int | None], Iterator[list[Chain]]]] = {
    Rationals: _over_rationals,
    PrimeField: _over_prime_field,
}


class _Lift:
    """The generators that some primes agree on: those found, and the residues of the rest."""

    def __init__(self, first: _Image) -> None:
        self.primes: list[int] = []
        centred = np.where(first.values > first.p // 2, first.values - first.p, first.values)
        self.chains, self._starts = first.chains(centred.tolist()), first.starts
        confirm(bool(np.diff(first.starts).all()))
        sizes = np.maximum.reduceat(abs(centred), first.starts[:-1]) if self.chains else centred
        self._pending: dict[int, list[Array]] = {
            k: [] for k in np.flatnonzero(sizes >> PLAIN_BITS).tolist()
        }
        self._sums: list[list[int]] = []
        """For each prime, a weighted sum of each generator. It shows when to try the whole."""

    @property
    def progress(self) -> tuple[int, int]:
        return len(self.chains) - len(self._pending), len(self.chains)

    def add(self, image: _Image) -> None:
        self.primes.append(image.p)
        if not self._pending:
            return
        for k, residues in self._pending.items():
            residues.append(image.values[self._starts[k] : self._starts[k + 1]].copy())
        entries = sum(len(residues[0]) for residues in self._pending.values())
        check_memory(entries * (64 + 8 * len(self.primes)), "the generators of the chains")
        weights = np.arange(len(image.values)) * 40503 % 1021 + 1
        halves = (image.values >> 31, image.values & (1 << 31) - 1)
        high, low = (np.add.reduceat(x * weights, self._starts[:-1]).tolist() for x in halves)
        self._sums.append([(x << 31) + y for x, y in zip(high, low, strict=True)])

    def reconstruct(self) -> bool:
        modulus = prod(self.primes)
        basis = [modulus // p * pow(modulus // p, -1, p) for p in self.primes]
        limit = height_limit(modulus, FIRST_MARGIN)
        for k, residues in list(self._pending.items()):
            total = sum(x * sums[k] for x, sums in zip(basis, self._sums, strict=True))
            common = denominator(total, modulus, limit)
            if common and (entries := _numerators(residues, basis, modulus, limit, common)):
                generator = self.chains[k].generator
                generator.update(zip(list(generator), entries, strict=True))
                del self._pending[k]
        return not self._pending


def _numerators(
    residues: list[Array], basis: list[int], modulus: int, limit: int, common: int
) -> list[int] | None:
    """Of the small fractions with these residues, whose denominator is a multiple of `common`."""
    stacked = from_ints(
        len(residues), len(residues[0]), array("q", np.concatenate(residues).tobytes())
    )
    weights, half = flint.fmpz_mat([[x * common % modulus for x in basis]]), modulus // 2
    entries = [(int(x) + half) % modulus - half for x in (weights * stacked).entries()]
    while abs(largest := max(entries, key=abs)) > limit:
        more = denominator(largest, modulus, limit)
        if not 0 < (common := common * more) <= limit:
            return None
        entries = [(x * more + half) % modulus - half for x in entries]
    return entries
