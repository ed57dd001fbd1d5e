"""A vector's minimal polynomial, as the recurrence of one exact Krylov sequence."""

from __future__ import annotations

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.projections import project
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.linalg.lifting.primes import Reducer
from jordan_fast.runtime.memory import check_memory

from .attempt import Attempt

PROJECTIONS = 12
"""Of the sequence. With m of them it needs 1/m more terms than the degree."""

SETTLED_STEPS = 64
"""By this step, the growth of the sequence shows."""


def terms_for(degree: int) -> int:
    return degree + degree // PROJECTIONS + 3


def recurrence(attempt: Attempt, start: Vector, degree: int) -> Polynomial:
    """The polynomial, if it has this degree. The operator keeps the sequence for the proof."""
    operator, size = attempt.operator, terms_for(degree)
    done = 0

    def advance(vectors: list[Vector]) -> list[Vector]:
        nonlocal done
        attempt.run.report("sequence", done, size)
        done += 1
        if done == SETTLED_STEPS:
            bits = vectors[0].bits + (vectors[0].bits - start.bits) * (size / 2 / done - 1)
            limbs = max(1, bits / operator.multiplier.width)
            check_memory(8 * limbs * size * operator.n, "the Krylov sequence")
        return operator.apply(vectors)

    def image(sequences: Residues) -> Residues | None:
        found = shared_recurrence(sequences)
        return found if found.columns == degree + 1 else None

    [sequence] = operator.krylov([start], [size], advance, keep=True)
    seed = ~attempt.attempt % 2**16 << 32
    weights = [Vector.random(operator.n, 2, seed | i) for i in range(PROJECTIONS)]
    terms = Reducer(project(weights, sequence), PROJECTIONS)
    return attempt.lift(terms, image, degree, 50 * degree * (degree + 300))
