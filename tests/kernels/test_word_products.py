"""Products of words: two terms at once from 4 rows, 16 columns and 32 terms on, and by views."""

import random

import flint
import pytest

from jordan_fast.kernels.arithmetic import Modulus, Residues

PRIMES = [2**26 + 15, 2**32 + 15, 2**61 - 1, 2**62 - 57, 2**62 + 135, 2**63 - 25]
SHAPES = [(4, 32, 16), (3, 32, 16), (4, 31, 16), (4, 32, 15), (5, 39, 129), (4, 1001, 17)]


@pytest.mark.parametrize("p", PRIMES)
def test_worst_residues(instruction_set, p):
    modulus = Modulus(p)
    for m, k, n in SHAPES:
        for x, y in ((p - 1, p - 1), (p - 1, 0), (0, p - 1), (0, 0), (p - 1, 1)):
            left = Residues.from_ints(modulus, m, k, [x] * (m * k))
            right = Residues.from_ints(modulus, k, n, [y] * (k * n))
            assert (left @ right).ints() == [k * x * y % p] * (m * n)


@pytest.mark.parametrize("p", PRIMES)
def test_mixed_residues(instruction_set, p):
    rng, modulus = random.Random(p), Modulus(p)
    for m, k, n in SHAPES:
        a, b = (
            rng.choices((0, p - 1, p - 2, rng.randrange(p), rng.randrange(p)), k=count)
            for count in (m * k, k * n)
        )
        product = Residues.from_ints(modulus, m, k, a) @ Residues.from_ints(modulus, k, n, b)
        expected = flint.nmod_mat(m, k, a, p) * flint.nmod_mat(k, n, b, p)
        assert product.ints() == [int(entry) for entry in expected.entries()]


VIEWED_PRIMES = [2**26 + 15, 2**30 - 35, 2**30 + 3, 2**41 - 21, 2**53 - 111, 2**61 - 1, 2**64 - 59]
"""The largest of each number of views, among others."""


@pytest.mark.parametrize("p", VIEWED_PRIMES)
@pytest.mark.parametrize(("m", "k", "n"), [(48, 256, 48), (11, 32, 48), (193, 257, 50), (3, 1, 8)])
def test_large_products_by_views(instruction_set, p, m, k, n):
    rng, modulus = random.Random(p), Modulus(p)
    near = [p // 2 - rng.randrange(2**12) for _ in range(9)]
    opposite = [p - x for x in near]
    anything = [0, 1, p - 1, *(rng.randrange(p) for _ in range(99))]
    for left, right in ((near, near), (near, opposite), (anything, anything)):
        a, b = rng.choices(left, k=m * k), rng.choices(right, k=k * n)
        product = Residues.from_ints(modulus, m, k, a) @ Residues.from_ints(modulus, k, n, b)
        expected = flint.nmod_mat(m, k, a, p) * flint.nmod_mat(k, n, b, p)
        assert product.ints() == list(map(int, expected.entries()))


@pytest.mark.parametrize("p", [2**26 + 15, 2**52 - 47, 2**52 + 21, 2**63 - 25, 2**63 + 29])
@pytest.mark.parametrize(
    ("m", "k", "n"), [(1, 17, 1029), (6, 33, 265), (3, 4096, 4), (5, 4097, 23), (2, 5, 3)]
)
def test_products_of_digits(instruction_set, p, m, k, n):
    rng, modulus = random.Random(p), Modulus(p)
    # The low halves of these two's products are as large as a digit can be.
    ones, full = [1, (p - 1) >> 52 << 52 | 1], [min(p - 1, 2**52 - 1)]
    anything = [0, 1, p - 1, *(rng.randrange(p) for _ in range(99))]
    for left, right in ((ones, full), (full, full), ([p - 1], [p - 1]), (anything, anything)):
        a, b = rng.choices(left, k=m * k), rng.choices(right, k=k * n)
        product = Residues.from_ints(modulus, m, k, a) @ Residues.from_ints(modulus, k, n, b)
        expected = flint.nmod_mat(m, k, a, p) * flint.nmod_mat(k, n, b, p)
        assert product.ints() == list(map(int, expected.entries()))
