import random

import flint
import pytest

from jordan_fast.fields.factoring import SIEVE_PRIMES
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.degrees import factor_degrees


@pytest.mark.parametrize("p", SIEVE_PRIMES)
def test_the_degrees_are_those_of_the_factors(instruction_set, p):
    rng = random.Random(p)
    for degree in [*range(1, 12)] * 8 + [40, 41, 150]:
        polynomial = flint.nmod_poly([rng.randrange(p) for _ in range(degree)] + [1], p)
        for f in (polynomial, polynomial**2 * flint.nmod_poly([0, 0, 1], p)):
            row = Residues.from_ints(Modulus(p), 1, f.length(), [int(c) for c in f.coeffs()])
            expected = sorted(g.degree() for g, power in f.factor()[1] for _ in range(power))
            assert factor_degrees(row) == expected
