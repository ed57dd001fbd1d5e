"""The sieve's word is the only proof that a large factor is irreducible."""

import random
from math import prod

import flint
import pytest
from support import irreducible

from jordan_fast import _factoring
from jordan_fast._factoring import SIEVE_DEGREE, SIEVE_PRIMES, factor_over_z

X = flint.fmpz_poly([0, 1])


def listed(factors):
    return sorted((factor.coeffs(), power) for factor, power in factors)


@pytest.mark.parametrize("seed", range(60))
def test_products_of_random_factors(seed):
    rng = random.Random(seed)
    factors = {
        irreducible(rng.choice((1, 2, 4, 7, 8, 9, 20)), None, rng): rng.choice((1, 1, 1, 2, 3))
        for _ in range(rng.randint(1, 4))
    }
    powers = [(flint.fmpz_poly(list(factor)), power) for factor, power in factors.items()]
    assert listed(factor_over_z(prod(f**power for f, power in powers))) == listed(powers)


@pytest.mark.parametrize("degree", [SIEVE_DEGREE - 1, SIEVE_DEGREE, 100])
def test_the_sieve_proves_the_usual_case(spy, degree):
    sieved, polynomial = spy(_factoring, "_plainly_irreducible"), X**degree - X - 1
    assert factor_over_z(polynomial) == [(polynomial, 1)]
    assert [call.result for call in sieved] == [True] * (degree >= SIEVE_DEGREE)


@pytest.mark.parametrize(
    "factors",
    [
        [X**8 + 1],
        [flint.fmpz_poly.swinnerton_dyer(4)],
        [X**9 - prod(SIEVE_PRIMES)],
        [X, X**9 - X - 1],
        [X**5 - X - 1, X**5 - X - 1 + prod(SIEVE_PRIMES)],
    ],
    ids=["cyclotomic", "Swinnerton-Dyer", "ramified", "a root", "a square modulo every prime"],
)
def test_flint_decides_what_the_sieve_cannot(spy, factors):
    sieved = spy(_factoring, "_plainly_irreducible")
    assert listed(factor_over_z(prod(factors))) == listed((factor, 1) for factor in factors)
    assert [call.result for call in sieved] == [False]


def test_a_constant_has_no_factors():
    assert factor_over_z(X**0) == []
