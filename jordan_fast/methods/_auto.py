"""`method="auto"` over Q: look with one prime, then find each generator by its cheapest route."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from jordan_fast._cached import cached_property
from jordan_fast._chains import Chains, Outline
from jordan_fast._field import Polynomial
from jordan_fast._integer_space import IntegerSpace
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._integers import Vector
from jordan_fast.lifting._multimodular import RowLift

from ._annihilation import annihilates, fixes_multiplicities
from ._attempt import UnluckyError
from ._faddeev import Faddeev
from ._levels import integer_levels
from ._method import Method
from ._plan import Plan
from ._projection import Projector
from ._reduction import Profile, canonical
from ._survey import Survey
from ._thin import thin_reductions

ATTEMPTS = 3
"""After so many, the paper's method takes over, whose retries end in a proven bound."""

SEQUENCE_ROOM = 8
"""A proof without chains is taken if its Krylov sequences have at most so many times n terms."""

FEW_ROOTS = 16
"""With more integer eigenvalues, their eigenvectors are a shorter proof than a Krylov sequence."""


class AutoOverQ(Method):
    space: IntegerSpace

    @cached_property
    def _first(self) -> Survey:
        return Survey(self.space, 0, self.run)

    def candidates(self) -> Iterator[list[Chains]]:
        for attempt in range(ATTEMPTS):
            try:
                found = chains(Survey(self.space, attempt, self.run) if attempt else self._first)
            except UnluckyError:
                continue
            yield found
        yield from Faddeev(self.space, self.run).candidates()

    @cached_property
    def _worth_annihilating(self) -> bool:
        survey = self._first
        terms = len(survey.degrees) * survey.degrees[0]
        return (
            terms <= SEQUENCE_ROOM * self.space.n
            and len(survey.roots) <= FEW_ROOTS
            and survey.tower is None
        )

    def minpoly(self) -> Polynomial:
        with suppress(UnluckyError):
            if self._worth_annihilating and annihilates(self._first):
                return self._first.minpoly
        return super().minpoly()

    def charpoly(self) -> Polynomial:
        survey = self._first
        if len(survey.degrees) == 1:
            return self.minpoly()  # of degree n already modulo p
        with suppress(UnluckyError):
            if self._worth_annihilating and fixes_multiplicities(survey) and annihilates(survey):
                return self.product((factor, sum(lengths)) for factor, lengths in survey.outline)
        return super().charpoly()

    def structure(self) -> Outline:
        survey = self._first
        with suppress(UnluckyError):
            # The two polynomials give the sum of a factor's lengths and the first of them.
            if (
                self._worth_annihilating
                and all(ks[0] == 1 or sum(ks) - ks[0] <= 1 for _, ks in survey.outline)
                and fixes_multiplicities(survey)
                and annihilates(survey)
            ):
                return sorted(
                    survey.outline, key=lambda pair: self.space.field._factor_key(pair[0])
                )
        return super().structure()


def chains(survey: Survey) -> list[Chains]:
    outline = survey.outline
    found = _at_hand(survey)
    if pending := [key for key in range(len(outline)) if key not in found]:
        plan = Plan(survey.space, outline)
        found |= _by_thin_faddeev(survey, plan, pending)
        if pending := [key for key in pending if key not in found]:
            found |= _exactly(survey, plan.projected(pending))
    result = [Chains(factor, lengths, found[key]) for key, (factor, lengths) in enumerate(outline)]
    if survey.tower and result[-1].generators == survey.tower[-1:]:
        result[-1] = result[-1]._replace(lower_heads=[survey.tower[:-1]])
    return result


def _at_hand(survey: Survey) -> dict[int, list[Vector]]:
    """Generators that take no finding: the sequence's start, or unit vectors where any will do."""
    factor, lengths = survey.outline[-1]
    if survey.start is not None and [(len(factor) - 1) * k for k in lengths] == [
        survey.rest_degree
    ]:
        return {len(survey.outline) - 1: [survey.start]}
    if survey.degrees[0] == 1:
        return {0: survey.space.units()}
    if len(factor) - 1 == survey.space.n:
        return {0: [Vector.unit(survey.space.n, 0)]}
    return {}


def _by_thin_faddeev(survey: Survey, plan: Plan, keys: list[int]) -> dict[int, list[Vector]]:
    """The echelon generators that turn out small enough to lift from the plan's primes."""
    components, cost, primes = plan.thin(keys)
    if not components:
        return {}
    annihilator = coefficients(survey.minpoly)

    def image(keys: list[int], operator: Residues) -> dict[int, tuple[Profile, Residues] | None]:
        found = thin_reductions(operator, annihilator, {key: components[key] for key in keys})
        return {key: canonical(found.get(key)) for key in keys}

    lift: RowLift[int, Profile] = RowLift(
        list(components), survey.margin, survey.first_prime, plan.needs_primes(list(components))
    )
    while lift.pending and lift.primes + lift.batch <= primes:
        if lift.hopeless:
            raise UnluckyError
        lift.advance(survey.space.reducer, image, cost, survey.run)
    if any(list(profile[0]) != survey.outline[key][1] for key, (profile, _) in lift.lifted.items()):
        raise UnluckyError
    return {key: generators for key, (_, generators) in lift.lifted.items()}


def _exactly(survey: Survey, counts: dict[int, int]) -> dict[int, list[Vector]]:
    """So many generators of each factor by projection, and the rest from the kernels of powers."""
    projected = {key: count for key, count in counts.items() if count}
    found = Projector(survey).generators(projected) if projected else {}
    for key, count in counts.items():
        factor, lengths = survey.outline[key]
        generators = found.setdefault(key, [])
        if count < len(lengths):
            longer = list(zip(lengths, generators, strict=False))
            generators += integer_levels(
                survey.space, survey.operator, factor, lengths[count:], longer, survey.margin
            )
        if len(generators) != len(lengths):
            raise UnluckyError
    return found
