"""The method of Parisse and Vaughan, run modulo each prime by the kernels.

A first pass over the primes gives the characteristic polynomial. Once that is lifted and factored,
a second expands a few columns of B(λ) at a time in powers of each factor, and reduces them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import prod

from jordan_fast._chains import Chains
from jordan_fast._field import Polynomial
from jordan_fast._integer_space import IntegerSpace
from jordan_fast._residue_space import ResidueSpace
from jordan_fast._run import Run
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._faddeev import adjugate_columns, expand, recurrence
from jordan_fast.kernels._hessenberg import Hessenberg
from jordan_fast.kernels._stacked import StackedReduction
from jordan_fast.lifting._bounds import charpoly_bits, margins
from jordan_fast.lifting._multimodular import RowLift, lift_integers

from ._method import Method
from ._reduction import Profile, canonical, field_chains, reduce_columns, row_of


class Faddeev(Method):
    def charpoly(self, margin: int | None = None) -> Polynomial:
        """Over Q, a margin makes it a guess, from fewer primes than the bound asks for."""
        space, run, n = self.space, self.run, self.space.n
        if isinstance(space, ResidueSpace):
            run.report("charpoly", 0, 1)
            if space.modulus.p > n:
                parts = [recurrence(space.operator)]
            else:
                parts = Hessenberg(space.operator).parts
            run.report("charpoly", 1, 1)
            return prod(space.polynomial(part.ints()) for part in parts)
        assert isinstance(space, IntegerSpace)
        lifted = lift_integers(
            space.reducer,
            recurrence,
            bound=charpoly_bits(space.matrix.entries, n),
            margin=margin,
            work=2 * n**4 + 1e5,
            stage="charpoly",
            run=run,
        )
        assert lifted is not None  # no prime is unlucky for the characteristic polynomial
        return space.polynomial(lifted)

    def candidates(self) -> Iterator[list[Chains]]:
        space = self.space
        if isinstance(space, ResidueSpace):
            polynomial = self.charpoly()
            factors = dict(enumerate(space.factor(polynomial)))
            found = _reduce(space.operator, coefficients(polynomial), factors, 1)
            yield [field_chains(space, factors[key][0], found[key]) for key in factors]
            return
        assert isinstance(space, IntegerSpace)
        for margin in margins(space.matrix.entries, space.n):
            candidate = _lift(space, self.charpoly(margin), margin, self.run)
            if candidate is not None:
                yield candidate


def _lift(space: IntegerSpace, guess: Polynomial, margin: int, run: Run) -> list[Chains] | None:
    """The chains that follow from a guess at the polynomial, unless the primes contradict it."""
    factors, polynomial = space.factor(guess), coefficients(guess)
    columns = 1

    def image(keys: list[int], operator: Residues) -> dict[int, tuple[Profile, Residues] | None]:
        nonlocal columns
        found = _reduce(operator, polynomial, {key: factors[key] for key in keys}, columns)
        # Only a hint for the next prime: the generators do not depend on it.
        columns = max((len(r.lengths) for r in found.values()), default=1)
        return {key: canonical(found.get(key)) for key in keys}

    lift: RowLift[int, Profile] = RowLift(list(range(len(factors))), margin)
    while lift.pending:
        if lift.hopeless:
            return None
        lift.advance(space.reducer, image, 8 * columns * space.n**3, run)
    return [
        Chains(factors[key][0], list(profile[0]), generators)
        for key, (profile, generators) in lift.lifted.items()
    ]


def _reduce(
    operator: Residues,
    polynomial: list[int],
    factors: dict[int, tuple[list[int], int]],
    columns: int,
) -> dict[int, StackedReduction]:
    """The second pass modulo one prime."""
    row = partial(row_of, operator.modulus)
    characteristic = row(polynomial)

    def digits(vectors: Residues) -> Callable[[int], Residues] | None:
        b = adjugate_columns(operator, characteristic, vectors)
        if b is None:
            return None
        return lambda key: expand(b, row(factors[key][0]), factors[key][1])

    return reduce_columns(operator, factors, digits, columns, operator.rows)
