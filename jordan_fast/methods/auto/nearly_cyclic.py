"""The proved structure of a large matrix that one Krylov sequence nearly fills.

The characteristic polynomial gives each factor's multiplicity. Exact chains show that its blocks
after the first are at least as long as they are modulo a prime, which leaves at most so much for
the first. The rank of one sequence shows that the first blocks take all of that.
"""

from __future__ import annotations

from math import prod

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.factoring.primes import random_prime, random_words
from jordan_fast.fields.prime_field import WordPrimeField
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.krylov import krylov
from jordan_fast.linalg.audit import ResidueAudit, confirm
from jordan_fast.linalg.canonical import Shape, canonical_entries
from jordan_fast.linalg.certificate import RefutedError, audit_proof, certify
from jordan_fast.linalg.chains import Chains, ElementaryDivisors
from jordan_fast.linalg.integer_operator import AUDIT_BITS
from jordan_fast.linalg.operator import coefficients

from .attempt import UnluckyError
from .block_krylov import BLOCK, BlockKrylov
from .invariants import InvariantFactors
from .kernel_powers import lifted_kernel_generators

MOST_POWERS = 32
"""Of A, that the kernels for the shorter blocks may take together."""


def block_charpoly_of(invariants: InvariantFactors) -> Polynomial | None:
    """None where the chains are the faster way to it. The caller has it audited."""
    degrees, route = invariants.degrees, BlockKrylov(invariants.operator, invariants.run)
    steps = degrees[0] - len(invariants.roots)
    return route.charpoly() if 2 * len(degrees) <= BLOCK and route.is_faster_than(steps) else None


def nearly_cyclic_divisors(invariants: InvariantFactors) -> ElementaryDivisors | None:
    operator, degrees = invariants.operator, invariants.degrees
    if sum(degrees[1:2]) > MOST_POWERS or (charpoly := block_charpoly_of(invariants)) is None:
        return None
    factors = operator.factor(charpoly)
    divisors = invariants.with_lengths(factors)
    if [sum(lengths) for _, lengths in divisors] != [power for _, power in factors]:
        raise UnluckyError
    chains = [_shorter_chains(invariants, f, lengths) for f, lengths in divisors if lengths[1:]]
    try:
        audit_proof(operator, certify(operator, chains, None, invariants.run, whole=False))
    except RefutedError:
        raise UnluckyError from None
    if chains:
        confirm(operator.audit(scaled=True).is_charpoly(charpoly))
    powers = (operator.polynomial(f) ** lengths[0] for f, lengths in divisors)
    minpoly = prod(powers, start=operator.polynomial([1]))
    _confirm_sequence(invariants, coefficients(minpoly))
    return divisors


def _shorter_chains(invariants: InvariantFactors, factor: list[int], lengths: list[int]) -> Chains:
    """With the first cut to the length of the second."""
    cut = [lengths[1], *lengths[1:]]
    generators = lifted_kernel_generators(
        invariants.operator, invariants.action, factor, cut, [], invariants.margin
    )
    return Chains(factor, cut, generators)


def _confirm_sequence(invariants: InvariantFactors, minpoly: list[int]) -> None:
    """In FLINT, modulo a random prime: a vector's sequence has this recurrence, and no shorter."""
    operator, degree = invariants.operator, len(minpoly) - 1
    field = WordPrimeField(p := random_prime(AUDIT_BITS))
    start = Residues.from_ints(Modulus(p), 1, operator.n, random_words(operator.n))
    basis = field.from_residues(krylov(operator.reducer.modulo(p), start, degree).transpose())
    audit = ResidueAudit(field, operator.modulo(field))
    confirm(audit.is_basis(basis, canonical_entries([Shape(minpoly, 1)]), []))
    if not audit.are_independent(basis, list(range(degree))):
        raise UnluckyError
