"""The engine's primes, always in the same order, and an integer matrix modulo each."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Sequence
from math import isqrt

import flint
import gmpy2

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.folding import folded
from jordan_fast.kernels.integers import Vector
from jordan_fast.runtime.errors import InputError

CEILING = 11_863_279
"""The largest modulus for which a double sums 256 products of residues, the kernels' depth."""
FLOOR = 1 << 20
PRIME_BITS = 20
"""What each prime is sure to add to a product."""

_ABOVE_23_BITS = 200_000
"""At least so many of the primes exceed 2^23."""

TREE_BITS = 8192
"""Entries larger than this are first reduced modulo products of primes, by GMP."""

FOLDED_BITS, FOLDED_ENTRIES, FOLDED_PRIMES = 400, 1 << 16, 8
"""With entries this long, no more of them than this, and so many primes, one matrix product weights
their limbs for all the primes."""

_primes: list[int] = []
_lock = threading.Lock()


def prime(index: int) -> int:
    """The primes in descending order, from the ceiling."""
    if index >= len(_primes):
        with _lock:
            while index >= len(_primes):
                found = _prime_below(_primes[-1] if _primes else CEILING + 1)
                if found < FLOOR:
                    raise InputError(
                        "the answer has numbers of more than 15 million bits, which is the limit"
                    )
                _primes.append(found)
    return _primes[index]


def _prime_below(bound: int) -> int:
    return next(p for p in range(bound - 1, 1, -1) if flint.fmpz(p).is_prime())


def distant_prime(p: int) -> int:
    """A prime near p/√2, so that no small multiples of the two are close.

    Modulo neighbouring primes, a cluster of numbers near a small multiple of them has overlapping
    residues. One would then bear out the other's false roots.
    """
    return _prime_below(isqrt(p * p // 2))


def primes_for(bits: int) -> int:
    """How many of the first primes surely have a product of at least 2^bits."""
    return bits // 23 + 1 if bits < _ABOVE_23_BITS * 23 else bits // PRIME_BITS + 1


def residue_rows(vectors: Iterable[Vector], modulus: Modulus) -> Residues:
    return Residues.stack([vector.residues(modulus) for vector in vectors])


class Reducer:
    """An integer matrix, to be taken modulo many primes."""

    def __init__(self, entries: Vector, rows: int) -> None:
        self._vector, self._rows = entries, rows
        self._long = entries.bits > TREE_BITS

    def modulo(self, p: int) -> Residues:
        return self._vector.residues(Modulus(p), self._rows)

    def for_primes(self, primes: Sequence[int]) -> list[Reducer]:
        """For each prime, a matrix with the same residues and short entries."""
        if self._long:
            return self._descend([gmpy2.mpz(entry) for entry in self._vector.ints()], primes)
        vector = self._vector
        if vector.bits < FOLDED_BITS or vector.n > FOLDED_ENTRIES or len(primes) < FOLDED_PRIMES:
            return [self] * len(primes)
        return [Reducer(shorter, self._rows) for shorter in folded(vector, list(primes))]

    def _descend(self, entries: list[gmpy2.mpz], primes: Sequence[int]) -> list[Reducer]:
        product = _product(primes)
        entries = [entry % product for entry in entries]
        if product.bit_length() <= TREE_BITS:
            leaf = Reducer(Vector.from_ints([int(entry) for entry in entries]), self._rows)
            return [leaf] * len(primes)
        half = len(primes) // 2
        return self._descend(entries, primes[:half]) + self._descend(entries, primes[half:])


def _product(primes: Sequence[int]) -> gmpy2.mpz:
    if len(primes) <= 1:
        return gmpy2.mpz(primes[0] if primes else 1)
    half = len(primes) // 2
    return _product(primes[:half]) * _product(primes[half:])
