"""Common denominators, which can make a few long numbers into as many as there are entries."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from functools import cache

import flint

from jordan_fast.runtime.memory import check_memory, fits

_FEW = 64
_SMALL_DIMENSION = 32
_SHORT_BITS = 20_000
"""Python's gcd is quadratic, and this many bits in all take it no time."""


def common_denominator(denominators: Collection[int], count: int, what: str) -> int:
    """Their lcm, unless `count` numerators over it cannot fit. Any that are 1 may be left out."""
    own = sum(map(int.bit_length, denominators))

    def lcm(numbers: list[int]) -> int:
        # By halves, since one at a time takes quadratic time. A half may already be too long.
        if len(numbers) < 2 or (
            len(numbers) <= _FEW and sum(map(int.bit_length, numbers)) < _SHORT_BITS
        ):
            common = math.lcm(*numbers)
        else:
            common = int(flint.fmpz(lcm(numbers[::2])).lcm(flint.fmpz(lcm(numbers[1::2]))))
        size = (count * common.bit_length() - own) // 8
        check_memory(size, f"{what}, over its common denominator,")
        return common

    return lcm(list(set(denominators)))


def check_clearing(values: Iterable[flint.fmpq], what: str) -> None:
    """Refuse fractions that FLINT is about to bring to one denominator, if they would not fit."""
    denominators = list(map(int, map(flint.fmpq.denom, filter(None, values))))
    if not surely_fit(denominators, len(denominators)):
        common_denominator(denominators, len(denominators), what)


def surely_fit(denominators: Iterable[int], count: int) -> bool:
    """Whether there is room for so many numbers as long as the product of the distinct ones."""
    return fits(count * sum(d.bit_length() for d in set(denominators) if d > 1) // 8)


def is_plainly_small(matrix: flint.fmpq_mat) -> bool:
    """Whether a matrix of few rows can be cleared, told without a step of Python for each entry.

    A scrambled sum of the entries has about their common denominator. FLINT clears each row by
    itself to find it, which multiplies the size by n at most.
    """
    n = matrix.nrows()
    if not 0 < n <= _SMALL_DIMENSION or matrix.ncols() != n:
        return False
    left, right = _weights(n)
    return fits(3 * n * n * (left * (matrix * right))[0, 0].denom().bit_length() // 8)


@cache
def _weights(n: int) -> tuple[flint.fmpq_mat, flint.fmpq_mat]:
    weights = [pow(48271, k + 3, (1 << 31) - 1) for k in range(n)]
    return flint.fmpq_mat(1, n, [w * w % 999_999_937 for w in weights]), flint.fmpq_mat(
        n, 1, weights
    )
