import random
from math import gcd, prod

import flint
import pytest
from support import random_rows

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.lifting.bounds import charpoly_bits, margins, unlucky_bits
from jordan_fast.linalg.lifting.crt import LEAF_PRIMES, Crt
from jordan_fast.linalg.lifting.primes import FOLDED_BITS, TREE_BITS, Reducer, prime
from jordan_fast.linalg.lifting.rational import (
    HALVING_BITS,
    LEHMER_BITS,
    denominator,
    height_limit,
    numerators,
)


@pytest.mark.parametrize("count", [1, 2, 17, LEAF_PRIMES, LEAF_PRIMES + 1, 3 * LEAF_PRIMES])
def test_crt(count):
    rng, primes = random.Random(count), [prime(i) for i in range(count)]
    crt, size = Crt(primes), prod(primes) // 16
    values = [0, 1, -1, size, -size, *(rng.randint(-size, size) for _ in range(5))]
    images = [Residues.from_ints(Modulus(p), 2, 5, values) for p in primes]
    assert crt.product == prod(primes)
    assert crt.lift(images).ints() == values[:5]
    assert crt.lift(images, 1, -3).ints() == [-3 * value for value in values[5:]]


@pytest.mark.parametrize(
    "bits", [10, FOLDED_BITS - 3, FOLDED_BITS + 1, TREE_BITS - 2, TREE_BITS + 2, 5 * TREE_BITS]
)
def test_reduction_of_long_entries(bits):
    entries = [2**bits - 1, -(3 ** (bits // 2)), 0, 7]
    primes = [prime(i) for i in range(900)]
    reducers = Reducer(Vector.from_ints(entries), 2).for_primes(primes)
    for reducer, p in zip(reducers, primes, strict=True):
        assert reducer.modulo(p).ints() == [entry % p for entry in entries]


@pytest.mark.parametrize(
    "bits",
    [40, LEHMER_BITS - 20, LEHMER_BITS + 20, 1000, HALVING_BITS - 30, HALVING_BITS + 200, 40000],
)
def test_fractions_up_to_the_limit_are_found(bits):
    rng, modulus = random.Random(bits), prime(0) ** (bits // 23) * prime(1)
    limit = height_limit(modulus, 16)
    for _ in range(12):
        top, bottom = (rng.choice((limit, 1, rng.randint(1, limit))) for _ in range(2))
        residue = rng.choice((1, -1)) * top * pow(bottom, -1, modulus)
        assert denominator(residue, modulus, limit) == bottom // gcd(top, bottom)
        assert denominator(rng.randrange(modulus), modulus, limit) == 0


def test_a_vector_gets_its_least_common_denominator():
    primes = [prime(i) for i in range(3)]
    crt = Crt(primes)
    images = [
        Residues.from_ints(Modulus(p), 1, 3, [1, 5 * pow(6, -1, p), -7 * pow(10, -1, p)])
        for p in primes
    ]
    assert numerators(lambda b: crt.lift(images, 0, b), crt.product, 30).ints() == [30, 25, -21]
    assert numerators(lambda b: crt.lift(images, 0, b), crt.product, 29) is None


def test_the_charpoly_bound_holds_and_is_close_on_a_hadamard_matrix():
    for rows in (random_rows(9), [[0]], flint.fmpz_mat.hadamard(32).tolist()):
        entries = [int(entry) for row in rows for entry in row]
        bits = flint.fmpz_mat(rows).charpoly().height_bits()
        assert bits <= charpoly_bits(entries, len(rows)) <= bits + 14


def test_retries_end_beyond_the_bound():
    entries = [5, -7, 2, 10**40]
    *earlier, last = margins(entries, 2)
    assert max(earlier) <= unlucky_bits(entries, 2) < last
