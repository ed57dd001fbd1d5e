"""The search's word is the only proof that a large factor is irreducible."""

import random
from collections import Counter
from itertools import count, islice
from math import prod

import flint
import pytest
from support import irreducible

from jordan_fast.fields.factoring import integers as factoring
from jordan_fast.fields.factoring.integers import SEARCH_DEGREE, factor_over_z
from jordan_fast.fields.factoring.long_primes import irreducible_factors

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


@pytest.mark.parametrize("degree", [SEARCH_DEGREE - 1, SEARCH_DEGREE, 100])
def test_the_search_proves_the_usual_case(spy, degree):
    lifts, polynomial = spy(factoring, "_hensel"), X**degree - X - 1
    assert factor_over_z(polynomial) == [(polynomial, 1)]
    assert len(lifts) == (degree >= SEARCH_DEGREE)


@pytest.mark.parametrize(
    "factors",
    [
        [X**64 + 1],
        [flint.fmpz_poly.swinnerton_dyer(6)],
        [X**59 - 3 * 5 * 7 * 11],
        [X, X**59 - X - 1],
        [X**25 - X - 1, X**25 - X - 1 + 3 * 5 * 7 * 11],
        [X**30 - 3**400 * X - 1, X**31 - 5**300 * X - 1],
        [6 * X**2 - 1, 35 * X - 2, 10 * X**45 - 3 * X - 3],
        [flint.fmpz_poly.cyclotomic(d) for d in range(1, 121) if 120 % d == 0],
        [X - k for k in range(-30, 30)],
        [X**22 - 2, X**22 - 3, X**22 - 5],
    ],
    ids=[
        *("cyclotomic", "Swinnerton-Dyer", "ramified", "a root", "a square modulo small primes"),
        *("long factors", "not monic", "a cycle", "split", "sums of roots that all vanish"),
    ],
)
def test_hard_cases(factors):
    assert listed(factor_over_z(prod(factors))) == listed((factor, 1) for factor in factors)


@pytest.mark.parametrize("n", [40, 45, 48, 49])
@pytest.mark.parametrize(
    ("a", "b"), [(1, 1), (1, -1), (-3, 3), (1, 2), (6, -10), (1, 4), (1, -4), (4, -81), (27, -8)]
)
def test_binomials(n, a, b):
    assert listed(factor_over_z(a * X**n - b)) == listed((a * X**n - b).factor()[1])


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
