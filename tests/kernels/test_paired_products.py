"""Products of words that take two terms at once, from 4 rows, 16 columns and 32 terms on."""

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
