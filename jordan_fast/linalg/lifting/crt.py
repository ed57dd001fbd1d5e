"""Integers from their residues."""

from __future__ import annotations

import gmpy2

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.remainders import Remainders

LEAF_PRIMES = 512
"""The kernel's cost is quadratic in the primes. More than this are halved, and joined by GMP."""


class Crt:
    """The Chinese remainder theorem for one list of primes, whose product is `product`."""

    def __init__(self, primes: list[int]) -> None:
        self.primes = primes
        self._leaf = Remainders(primes) if len(primes) <= LEAF_PRIMES else None
        if self._leaf is not None:
            self.product: int = self._leaf.product
            return
        self._half = len(primes) // 2
        self._low, self._high = Crt(primes[: self._half]), Crt(primes[self._half :])
        self._inverse = gmpy2.invert(self._low.product, self._high.product)
        self.product = int(gmpy2.mpz(self._low.product) * self._high.product)

    def lift(self, images: list[Residues], row: int = 0, scale: int = 1) -> Vector:
        """The least vector that is congruent to `scale` times this row of each image."""
        if self._leaf is not None:
            return self._leaf.lift(images, row, scale)
        return Vector.from_ints([int(x) for x in self._join(images, row, gmpy2.mpz(scale))])

    def _join(self, images: list[Residues], row: int, scale: gmpy2.mpz) -> list[gmpy2.mpz]:
        product = gmpy2.mpz(self.product)
        scale %= product
        if self._leaf is not None:
            return [gmpy2.mpz(x) for x in self._leaf.lift(images, row, int(scale)).ints()]
        lows = self._low._join(images[: self._half], row, scale)
        highs = self._high._join(images[self._half :], row, scale)
        low, high, half = gmpy2.mpz(self._low.product), gmpy2.mpz(self._high.product), product // 2
        return [
            (x + (y - x) * self._inverse % high * low + half) % product - half
            for x, y in zip(lows, highs, strict=True)
        ]
