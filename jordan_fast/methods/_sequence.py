"""A vector's minimal polynomial, as the recurrence of one exact Krylov sequence."""

from __future__ import annotations

from jordan_fast._field import Polynomial
from jordan_fast._memory import check_memory
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._integers import Vector
from jordan_fast.kernels._projections import project
from jordan_fast.kernels._sequences import shared_recurrence
from jordan_fast.lifting._primes import Reducer

from ._attempt import Attempt

PROJECTIONS = 8
"""Of the sequence. With m of them it needs 1/m more terms than the degree."""

SETTLED_STEPS = 64
"""By this step, the growth of the sequence shows."""


def terms_for(degree: int) -> int:
    return degree + degree // PROJECTIONS + 3


def recurrence(attempt: Attempt, start: Vector, degree: int) -> Polynomial:
    """The polynomial, if it has this degree. The space keeps the sequence for the proof."""
    space, size = attempt.space, terms_for(degree)
    done = 0

    def advance(vectors: list[Vector]) -> list[Vector]:
        nonlocal done
        attempt.run.report("sequence", done, size)
        done += 1
        if done == SETTLED_STEPS:
            bits = vectors[0].bits + (vectors[0].bits - start.bits) * (size / 2 / done - 1)
            limbs = max(1, bits / space.multiplier.width)
            check_memory(8 * limbs * size * space.n, "the Krylov sequence")
        return space.apply(vectors)

    def image(sequences: Residues) -> Residues | None:
        found = shared_recurrence(sequences)
        return found if found.columns == degree + 1 else None

    [orbit] = space.krylov([start], [size], advance, keep=True)
    seed = ~attempt.attempt % 2**16 << 32
    weights = [Vector.random(space.n, 2, seed | i) for i in range(PROJECTIONS)]
    terms = Reducer(project(weights, orbit), PROJECTIONS)
    return attempt.lift(terms, image, degree, 50 * degree * (degree + 300))
