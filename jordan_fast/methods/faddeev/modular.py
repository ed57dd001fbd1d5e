"""The method of Parisse and Vaughan, run modulo each prime by the kernels.

A first pass over the primes gives the characteristic polynomial. Once that is lifted and factored,
a second expands a few columns of B(λ) at a time in powers of each factor, and reduces them.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator
from functools import cache, partial
from math import prod

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.faddeev import adjugate_columns, expand, recurrence
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.kernels.stacked import StackedReduction
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.bounds import charpoly_bits, generator_bits, margins
from jordan_fast.linalg.lifting.multimodular import RowLift, lift_integers
from jordan_fast.linalg.lifting.primes import primes_for
from jordan_fast.linalg.operator import coefficients
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.methods.base import Method
from jordan_fast.runtime.run import Run

from .stacked import Profile, canonical, field_chains, reduce_columns, row_of


class Faddeev(Method):
    @abstractmethod
    def recurrence(self) -> Polynomial:
        """The first pass: the operator's characteristic polynomial."""

    def operator_charpoly(self) -> Polynomial:
        charpoly = self.recurrence()
        confirm(self.operator.audit(scaled=True).is_charpoly(charpoly))
        return charpoly


class FaddeevOverPrimeField(Faddeev):
    operator: ResidueOperator

    def recurrence(self) -> Polynomial:
        operator = self.operator
        self.run.report("charpoly", 0, 1)
        divides_by_p = operator.modulus.p <= operator.n
        parts = Hessenberg(operator.action).parts if divides_by_p else [recurrence(operator.action)]
        self.run.report("charpoly", 1, 1)
        return prod(operator.polynomial(part.ints()) for part in parts)

    def candidates(self) -> Iterator[list[Chains]]:
        operator, polynomial = self.operator, self.recurrence()
        factors = dict(enumerate(operator.factor(polynomial)))
        found = _reduce(operator.action, coefficients(polynomial), factors, 1)
        yield [field_chains(operator, factors[key][0], found[key]) for key in found]


class FaddeevOverQ(Faddeev):
    operator: IntegerOperator

    def recurrence(self, margin: int | None = None) -> Polynomial:
        """A margin makes it a guess, from fewer primes than the bound asks for."""
        operator, n = self.operator, self.operator.n
        lifted = lift_integers(
            operator.reducer,
            recurrence,
            bound=charpoly_bits(operator.matrix.entries, n),
            margin=margin,
            work=2 * n**4 + 1e5,
            stage="charpoly",
            run=self.run,
        )
        assert lifted is not None  # no prime is unlucky for the characteristic polynomial
        return operator.polynomial(lifted)

    def candidates(self) -> Iterator[list[Chains]]:
        """Only the first attempt guesses the polynomial."""
        proved = cache(self.operator_charpoly)
        for attempt, margin in enumerate(margins(self.operator.matrix.entries, self.operator.n)):
            charpoly = proved() if attempt else self.recurrence(margin)
            if (candidate := _lift(self.operator, charpoly, margin, self.run)) is not None:
                yield candidate


def _lift(
    operator: IntegerOperator, guess: Polynomial, margin: int, run: Run
) -> list[Chains] | None:
    """The chains that follow from a guess at the polynomial, unless the primes contradict it."""
    factors, polynomial = operator.factor(guess), coefficients(guess)
    columns = 1

    def image(keys: list[int], action: Residues) -> dict[int, tuple[Profile, Residues] | None]:
        nonlocal columns
        found = _reduce(action, polynomial, {key: factors[key] for key in keys}, columns)
        # Only a hint for the next prime: the generators do not depend on it.
        columns = max((len(r.lengths) for r in found.values()), default=1)
        return {key: canonical(found.get(key)) for key in keys}

    lift: RowLift[int, Profile] = RowLift(list(range(len(factors))), margin)
    # Only unlucky primes can need more, and a later margin allows for all of those.
    most = primes_for(4 * (generator_bits(operator.matrix.entries, operator.n) + margin))
    while lift.pending:
        if lift.hopeless or lift.primes > most:
            return None
        lift.advance(operator.reducer, image, 8 * columns * operator.n**3, run)
    return [
        Chains(factors[key][0], list(profile[0]), generators)
        for key, (profile, generators) in lift.lifted.items()
    ]


def _reduce(
    action: Residues,
    polynomial: list[int],
    factors: dict[int, tuple[list[int], int]],
    columns: int,
) -> dict[int, StackedReduction]:
    """The second pass modulo one prime."""
    row = partial(row_of, action.modulus)
    characteristic = row(polynomial)

    def digits(vectors: Residues) -> Callable[[int], Residues] | None:
        b = adjugate_columns(action, characteristic, vectors)
        if b is None:
            return None
        return lambda key: expand(b, row(factors[key][0]), factors[key][1])

    return reduce_columns(action, factors, digits, columns, action.rows)
