"""Proven sizes, in bits, for an n×n integer matrix given by its entries in row order."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

FIRST_MARGIN = 16


def charpoly_bits(entries: Sequence[int], n: int) -> int:
    """A bound on the characteristic polynomial's coefficients.

    Each is a sum of principal minors, and by Hadamard a minor is at most the product of the
    lengths r_i of its rows. All those products together sum to Π (1 + r_i).
    """
    rows = (entries[i * n : (i + 1) * n] for i in range(n))
    lengths = (math.isqrt(sum(entry * entry for entry in row)) + 1 for row in rows)
    return math.ceil(sum(math.log2(1 + length) for length in lengths)) + 1


def unlucky_bits(entries: Sequence[int], n: int) -> int:
    """A generous bound on any number that decides an elimination, and on their product.

    Let b bound the bits of 2·‖A‖, plus 21 for the pseudo-random vectors. A product of at most 2n
    factors A − λ has entries of 2nb bits, and its minors have 2n²b. A prime can be unlucky only if
    it divides one of at most 4n such minors for each of at most n lengths of chains, or a
    determinant of at most n vectors made of them.
    """
    largest = max(map(abs, entries), default=0)
    return 16 * n**4 * ((2 * n * largest).bit_length() + 21)


def generator_bits(entries: Sequence[int], n: int) -> int:
    """A bound on an echelon vector of the kernel of a factor's power, whose entries are minors."""
    return unlucky_bits(entries, n) // (8 * n * n)


def margins(entries: Sequence[int], n: int) -> Iterator[int]:
    """The evidence, in bits, that each attempt demands of a lift before it offers it for proof.

    A wrong lift passes with a chance of 2^−margin. The last margin exceeds every bound above, so
    that attempt cannot fail.
    """
    margin = FIRST_MARGIN
    yield margin
    while margin <= unlucky_bits(entries, n):
        margin *= 4
        yield margin
