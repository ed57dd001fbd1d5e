"""`method="auto"` over Q: look with one prime, then find each generator by its cheapest route."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.certificate import RefutedError, audit_proof, certify
from jordan_fast.linalg.chains import Chains, ElementaryDivisors
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.multimodular import RowLift
from jordan_fast.linalg.operator import coefficients
from jordan_fast.methods.base import Method
from jordan_fast.methods.faddeev.few_columns import adjugate_reductions
from jordan_fast.methods.faddeev.modular import FaddeevOverQ
from jordan_fast.methods.faddeev.stacked import Profile, canonical
from jordan_fast.runtime.cached import cached_property

from .annihilation import annihilates, audited_charpoly, fixes_multiplicities
from .attempt import UnluckyError
from .cofactors import cofactor_generators
from .invariants import KRYLOV_DEGREE, InvariantFactors
from .kernel_powers import lifted_kernel_generators
from .nearly_cyclic import block_charpoly_of, nearly_cyclic_divisors
from .pairing import is_worth_pairing, prove_by_pairing
from .plan import Plan

ATTEMPTS = 3
"""After so many, the paper's method takes over, whose retries end in a proven bound."""

SEQUENCE_ROOM, LONG_ROOM = 8, 2
"""A proof without chains is taken if its Krylov sequences have at most so many times n terms.
The second is for long sequences, whose terms are long too."""

FEW_ROOTS = 16
"""With more integer eigenvalues, their eigenvectors are a shorter proof than a Krylov sequence."""


class AutoOverQ(Method):
    operator: IntegerOperator

    @cached_property
    def _first(self) -> InvariantFactors:
        return InvariantFactors(self.operator, 0, self.run)

    def candidates(self) -> Iterator[list[Chains]]:
        for attempt in range(ATTEMPTS):
            try:
                found = chains(
                    InvariantFactors(self.operator, attempt, self.run) if attempt else self._first
                )
            except UnluckyError:
                continue
            yield found
        yield from FaddeevOverQ(self.operator, self.run).candidates()

    @cached_property
    def _worth_annihilating(self) -> bool:
        invariants = self._first
        terms = len(invariants.degrees) * invariants.degrees[0]
        is_short = invariants.degrees[0] <= KRYLOV_DEGREE
        return (
            terms <= (SEQUENCE_ROOM if is_short else LONG_ROOM) * self.operator.n
            and len(invariants.roots) <= FEW_ROOTS
            and invariants.nilpotent_chain is None
        )

    def operator_minpoly(self) -> Polynomial:
        with suppress(UnluckyError):
            if found := nearly_cyclic_divisors(self._first):
                return self.product((factor, lengths[0]) for factor, lengths in found)
            if self._worth_annihilating and annihilates(self._first):
                return self._first.minpoly
        return super().operator_minpoly()

    def operator_charpoly(self) -> Polynomial:
        invariants = self._first
        if diagonal := invariants.pattern.diagonal:
            return self.product(([-root, 1], count) for root, count in diagonal.items())
        with suppress(UnluckyError):
            if (charpoly := block_charpoly_of(invariants)) is not None:
                confirm(self.operator.audit(scaled=True).is_charpoly(charpoly))
                return charpoly
            if (
                len(invariants.degrees) == 1
                and self._worth_annihilating
                and annihilates(invariants)
            ):
                return invariants.minpoly  # of degree n
            if (
                len(invariants.degrees) > 1
                and self._worth_annihilating
                and fixes_multiplicities(invariants)
                and annihilates(invariants)
            ):
                return audited_charpoly(invariants)
        return super().operator_charpoly()

    def divisors(self) -> ElementaryDivisors:
        invariants = self._first
        if found := invariants.pattern.single_blocks():
            return self.in_order(found)
        with suppress(UnluckyError, RefutedError):
            if found := nearly_cyclic_divisors(invariants):
                return self.in_order(found)
            # The two polynomials give the sum of a factor's lengths and the first of them.
            if (
                self._worth_annihilating
                and all(ks[0] == 1 or sum(ks) - ks[0] <= 1 for _, ks in invariants.divisors)
                and fixes_multiplicities(invariants)
                and annihilates(invariants)
            ):
                audited_charpoly(invariants)
                return self.in_order(invariants.divisors)
            rest = chains(invariants, pair=True)
            audit_proof(self.operator, certify(self.operator, rest, None, self.run, whole=False))
            return self.in_order(invariants.divisors)
        return super().divisors()


def chains(invariants: InvariantFactors, pair: bool = False) -> list[Chains]:
    """With `pair`, factors whose blocks are sooner proved without chains are so, and left out."""
    divisors = invariants.divisors
    found = invariants.pattern.eigenvectors(divisors, invariants.run) | _at_hand(invariants)
    if pending := [key for key in range(len(divisors)) if key not in found]:
        plan = Plan(invariants.operator, divisors)
        found |= _by_adjugate(invariants, plan, pending)
        if pending := [key for key in pending if key not in found]:
            counts = plan.by_cofactors(pending)
            paired = [k for k in counts if pair and is_worth_pairing(divisors[k][1], counts[k])]
            if paired:
                prove_by_pairing(invariants, paired)
            found |= _exactly(invariants, {k: counts[k] for k in pending if k not in paired})
    result = [Chains(*divisors[key], found[key]) for key in sorted(found)]
    if (chain := invariants.nilpotent_chain) and result and result[-1].generators == chain[-1:]:
        result[-1] = result[-1]._replace(lower_cyclic_vectors=[chain[:-1]])
    return result


def _at_hand(invariants: InvariantFactors) -> dict[int, list[Vector]]:
    """Generators that take no finding: the sequence's start, or unit vectors where any will do."""
    factor, lengths = invariants.divisors[-1]
    if invariants.start is not None and [(len(factor) - 1) * k for k in lengths] == [
        invariants.rootless_degree
    ]:
        return {len(invariants.divisors) - 1: [invariants.start]}
    if invariants.degrees[0] == 1:
        return {0: invariants.operator.units()}
    if len(factor) - 1 == invariants.operator.n:
        return {0: [Vector.unit(invariants.operator.n, 0)]}
    return {}


def _by_adjugate(
    invariants: InvariantFactors, plan: Plan, keys: list[int]
) -> dict[int, list[Vector]]:
    """The echelon generators that turn out small enough to lift from the plan's primes."""
    components, cost, primes = plan.by_adjugate(keys)
    if not components:
        return {}
    annihilator = Vector.from_ints(coefficients(invariants.minpoly))

    def image(keys: list[int], action: Residues) -> dict[int, tuple[Profile, Residues] | None]:
        pending = {key: components[key] for key in keys}
        found = adjugate_reductions(action, annihilator.residues(action.modulus), pending)
        return {key: canonical(found.get(key)) for key in keys}

    lift: RowLift[int, Profile] = RowLift(
        list(components),
        invariants.margin,
        invariants.first_prime,
        plan.needs_primes(list(components)),
    )
    while lift.pending and lift.primes + lift.batch <= primes:
        if lift.hopeless:
            raise UnluckyError
        lift.advance(invariants.operator.reducer, image, cost, invariants.run)
    if any(
        list(profile[0]) != invariants.divisors[key][1] for key, (profile, _) in lift.lifted.items()
    ):
        raise UnluckyError
    return {key: generators for key, (_, generators) in lift.lifted.items()}


def _exactly(invariants: InvariantFactors, counts: dict[int, int]) -> dict[int, list[Vector]]:
    """So many generators of each factor from its cofactor, and the rest from kernels."""
    by_cofactors = {key: count for key, count in counts.items() if count}
    found = cofactor_generators(invariants, by_cofactors) if by_cofactors else {}

    def completed(key: int) -> list[Vector]:
        (factor, lengths), known = invariants.divisors[key], found.get(key, [])
        generators = known + lifted_kernel_generators(
            invariants.operator,
            invariants.action,
            factor,
            lengths[counts[key] :],
            list(zip(lengths, known, strict=False)),
            invariants.margin,
        )
        if len(generators) != len(lengths):
            raise UnluckyError
        return generators

    keys = [key for key, count in counts.items() if count < len(invariants.divisors[key][1])]
    work = 4.0 * invariants.operator.n**3
    return found | dict(zip(keys, invariants.run.map(completed, keys, work), strict=True))
