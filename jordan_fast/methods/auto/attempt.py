"""What one attempt of `method="auto"` over Q has to work with: primes, vectors and a margin."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import flint

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.bounds import FIRST_MARGIN
from jordan_fast.linalg.lifting.multimodular import lift_integers
from jordan_fast.linalg.lifting.primes import Reducer, prime
from jordan_fast.runtime.run import Run


class UnluckyError(Exception):
    """The prime or the pseudo-random vectors of this attempt have misled it."""


class Attempt:
    """Each later one has other primes and vectors, and asks for more evidence."""

    def __init__(self, operator: IntegerOperator, attempt: int, run: Run) -> None:
        self.operator, self.run, self.attempt = operator, run, attempt
        self.margin, self.first_prime = FIRST_MARGIN << 2 * attempt, 64 * attempt
        self.p = prime(self.first_prime)
        self.action = operator.reducer.modulo(self.p)
        self.modulus = self.action.modulus
        self._vectors: list[Vector] = []

    def vectors(self, count: int) -> list[Vector]:
        """The attempt's first pseudo-random vectors. One misses a component once in 2^12."""
        for index in range(len(self._vectors), count):
            seed, bits = self.attempt << 32 | index, 11 + 8 * self.attempt
            self._vectors.append(Vector.random(self.operator.n, bits, seed))
        return self._vectors[:count]

    def lift(
        self,
        matrix: Reducer,
        image: Callable[[Residues], Residues | None],
        degree: int,
        work: float,
        known: Sequence[Residues] = (),
    ) -> Polynomial:
        """A monic polynomial whose roots are eigenvalues, from its image modulo each prime."""
        # Each root is at most n times the largest entry.
        bound = degree * (self.operator.bits + self.operator.n.bit_length() + 1)
        lifted = lift_integers(
            matrix,
            image,
            bound=bound,
            margin=self.margin,
            work=work,
            stage="factors",
            run=self.run,
            first=self.first_prime + len(known),
            known=known,
        )
        if lifted is None:
            raise UnluckyError
        return flint.fmpz_poly(lifted)
