import random

import pytest
from support import PRIMES, flint_matrix

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.linalg.lifting.primes import CEILING, prime

SHAPES = [(1, 1, 1), (1, 9, 300), (3, 17, 5), (7, 2, 19), (13, 31, 37), (150, 270, 23), (4, 0, 3)]


def random_entries(rng, p, count):
    return [rng.choice((0, 1, p - 1, rng.randrange(p), rng.randrange(p))) for _ in range(count)]


@pytest.mark.parametrize("p", [*PRIMES, 2**62 - 57, 2**62 + 135, 2**128 - 159, 2**521 - 1])
def test_products(instruction_set, p):
    rng, modulus = random.Random(p), Modulus(p)
    for m, k, n in SHAPES:
        a, b = random_entries(rng, p, m * k), random_entries(rng, p, k * n)
        left, right = Residues.from_ints(modulus, m, k, a), Residues.from_ints(modulus, k, n, b)
        rows = range(0, m, 1 + m // 8)
        expected = [
            sum(a[i * k + t] * b[t * n + j] for t in range(k)) % p for i in rows for j in range(n)
        ]
        assert (left @ right).take(rows).ints() == expected
        assert (left @ right.packed()).take(rows).ints() == expected


@pytest.mark.parametrize("p", [prime(0), 2**24 - 3, 2**25 - 39, 2**26 - 5])
@pytest.mark.parametrize("rows", [1, 7])
def test_worst_residues_at_the_longest_exact_sums(instruction_set, p, rows):
    modulus = Modulus(p)
    # The sums come within one term of 2^53, and odd products would lose their last bit past it.
    largest = p // 2 + 2
    assert 0 <= 2**53 - (modulus.terms * largest**2 + 2 * largest) < largest**2
    for k in (modulus.terms, modulus.terms + 1, 2 * modulus.terms, 5 * modulus.terms + 3):
        for x, y in ((p // 2, p // 2), (p // 2 - 1, p // 2 - 1), (p // 2, -(p // 2))):
            left = Residues.from_ints(modulus, rows, k, [x] * (rows * k))
            right = Residues.from_ints(modulus, k, 19, [y] * (k * 19))
            assert set((left @ right).ints()) == {k * x * y % p}
            assert set((left @ right.packed()).ints()) == {k * x * y % p}


def test_the_first_prime_is_the_largest_for_full_depth():
    assert Modulus(prime(0)).terms == Modulus(CEILING).terms == 256
    assert Modulus(CEILING + 2).terms == 255


@pytest.mark.parametrize("p", [2**62 - 57, 2**63 - 25, 2**64 - 59, 2**128 - 159, 2**1024 - 105])
def test_worst_residues_in_words(p):
    modulus = Modulus(p)
    for k in (1, 8, 9, 1000):
        left = Residues.from_ints(modulus, 2, k, [p - 1] * (2 * k))
        assert (left @ left.transpose()).ints() == [k] * 4


@pytest.mark.parametrize("p", PRIMES)
def test_any_integer_becomes_its_residue(p):
    values = [0, 1, -1, p, -p, p // 2, -(2**63), 2**63 - 1, 2**63, -(3**500), 5**400]
    assert Residues.from_ints(Modulus(p), 1, 11, values).ints() == [v % p for v in values]


@pytest.mark.parametrize("p", PRIMES)
def test_rank_profile(instruction_set, p):
    rng = random.Random(p)
    for rows, inner, columns in [(1, 1, 1), (9, 4, 6), (30, 20, 25), (12, 12, 40), (40, 9, 9)]:
        factors = [
            flint_matrix([random_entries(rng, p, b) for _ in range(a)], p)
            for a, b in ((rows, inner), (inner, columns))
        ]
        product = factors[0] * factors[1]
        entries = [int(entry) for entry in product.entries()]
        found, pivots = rank_profile(Residues.from_ints(Modulus(p), rows, columns, entries))
        assert found == pivot_columns(product.transpose())
        assert sorted(pivots) == pivot_columns(product)


def pivot_columns(matrix):
    echelon, rank = matrix.rref()
    return [next(j for j, x in enumerate(row) if x != 0) for row in echelon.tolist()[:rank]]
