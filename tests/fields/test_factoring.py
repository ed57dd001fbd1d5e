"""The sieve's word is the only proof that a large factor is irreducible."""

import random
from collections import Counter
from itertools import count, islice
from math import prod

import flint
import pytest
from support import irreducible

from jordan_fast.fields import factoring
from jordan_fast.fields.factoring import SIEVE_DEGREE, SIEVE_PRIMES, factor_over_z
from jordan_fast.fields.factoring_modular import irreducible_factors

X = flint.fmpz_poly([0, 1])


def listed(factors):
    return sorted((factor.coeffs(), power) for factor, power in factors)


@pytest.mark.parametrize("seed", range(60))
def test_products_of_random_factors(seed):
    rng = random.Random(seed)
    factors = {
        irreducible(rng.choice((1, 2, 4, 7, 8, 9, 20, 30, 70)), None, rng): rng.choice(
            (1, 1, 1, 2, 3)
        )
        for _ in range(rng.randint(1, 4))
    }
    powers = [(flint.fmpz_poly(list(factor)), power) for factor, power in factors.items()]
    assert listed(factor_over_z(prod(f**power for f, power in powers))) == listed(powers)


@pytest.mark.parametrize("degree", [SIEVE_DEGREE - 1, SIEVE_DEGREE, 100])
def test_the_sieve_proves_the_usual_case(spy, degree):
    sieved, polynomial = spy(factoring, "_plainly_irreducible"), X**degree - X - 1
    assert factor_over_z(polynomial) == [(polynomial, 1)]
    assert [call.result for call in sieved] == [True] * (degree >= SIEVE_DEGREE)


@pytest.mark.parametrize(
    "factors",
    [
        [X**32 + 1],
        [flint.fmpz_poly.swinnerton_dyer(5)],
        [X**29 - prod(SIEVE_PRIMES)],
        [X, X**29 - X - 1],
        [X**15 - X - 1, X**15 - X - 1 + prod(SIEVE_PRIMES)],
    ],
    ids=["cyclotomic", "Swinnerton-Dyer", "ramified", "a root", "a square modulo every prime"],
)
def test_flint_decides_what_the_sieve_cannot(spy, factors):
    sieved = spy(factoring, "_plainly_irreducible")
    assert listed(factor_over_z(prod(factors))) == listed((factor, 1) for factor in factors)
    assert [call.result for call in sieved] == [False]


@pytest.mark.parametrize("p", SIEVE_PRIMES)
@pytest.mark.parametrize("most", [1, 2, 5, 6, 80])
def test_the_low_degrees_are_those_of_the_factors(p, most):
    rng = random.Random(p)
    for degree in (1, 7, 79, 80, 96, 150):
        polynomial = flint.nmod_poly([rng.randrange(p) for _ in range(degree)] + [1], p)
        for f in (polynomial, polynomial**2 * flint.nmod_poly([0, 0, 1], p)):
            degrees = [g.degree() for g, power in f.factor()[1] for _ in range(power)]
            found = factoring.factor_degrees(f, most)
            assert sorted(k for k in found if k <= most) == sorted(k for k in degrees if k <= most)


def test_a_constant_has_no_factors():
    assert factor_over_z(X**0) == []


@pytest.mark.parametrize("p", [2**64 + 13, 2**89 - 1])
@pytest.mark.parametrize("seed", range(25))
def test_factors_over_a_long_prime_are_flints(p, seed):
    rng, ring = random.Random(seed), flint.fmpz_mod_poly_ctx(p)
    x = ring.gen()
    pieces = [x, x ** rng.randint(1, 24) - 1, x ** rng.randint(2, 12) - 3, x**2 + 1, x - 5]
    pieces += (ring([*(rng.randrange(p) for _ in range(d)), 1]) for d in (1, 2, 2, 3, 7, 12))
    product = prod((f ** rng.choice([0, 0, 1, 1, 1, 3]) for f in pieces), start=ring(7))
    assert Counter(map(str, irreducible_factors(product))) == Counter(map(str, product.factor()[1]))


@pytest.mark.parametrize("degree", range(1, 8))
def test_many_factors_of_one_degree_over_a_long_prime(degree):
    ring = flint.fmpz_mod_poly_ctx(2**64 + 13)
    candidates = (ring.gen() ** degree + ring([c, 2]) for c in count(1))
    factors = list(islice((f.monic() for f in candidates if f.is_irreducible()), 5))
    found = irreducible_factors(prod(factors))
    assert sorted(map(str, found)) == sorted(str((f, 1)) for f in factors)
    assert irreducible_factors(ring(3)) == []
