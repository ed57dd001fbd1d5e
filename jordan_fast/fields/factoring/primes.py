"""Random numbers for checks and for lifts that are checked. No answer depends on them."""

from __future__ import annotations

import os

import flint


def random_words(count: int) -> list[int]:
    """Not from a fixed seed, which a fault could suit."""
    return memoryview(os.urandom(8 * count)).cast("Q").tolist()


def random_prime(bits: int) -> int:
    while not flint.fmpz(p := random_words(1)[0] >> 64 - bits | 1 << bits - 1 | 1).is_prime():
        pass
    return p
