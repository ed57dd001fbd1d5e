"""A vector's minimal polynomial, as the recurrence of one exact Krylov sequence."""

from __future__ import annotations

from math import sqrt

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier
from jordan_fast.kernels.projections import project
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.linalg.lifting.primes import Reducer
from jordan_fast.runtime.memory import check_memory

from .attempt import Attempt
from .plan import product_work

FEWEST_PROJECTIONS, PROJECTIONS = 4, 12
"""Of the sequence. With m of them it needs 1/m more terms than the degree."""

SETTLED_STEPS = 64
"""By this step, the growth of the sequence shows."""


def terms_for(degree: int, projections: int = PROJECTIONS) -> int:
    return degree + degree // projections + 3


def _projections(multiplier: Multiplier, degree: int) -> int:
    """Each costs a pass of Berlekamp and Massey for every prime, and saves some exact products."""
    best = round(sqrt(5 * product_work(multiplier) / (multiplier.width * degree)))
    return max(FEWEST_PROJECTIONS, min(best, PROJECTIONS))


def recurrence(attempt: Attempt, start: Vector, degree: int) -> Polynomial:
    """The polynomial, if it has this degree. The operator keeps the sequence for the proof."""
    operator, count = attempt.operator, _projections(attempt.operator.multiplier, degree)
    size, done = terms_for(degree, count), 0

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
    weights = [Vector.random(operator.n, 2, seed | i) for i in range(count)]
    terms = Reducer(project(weights, sequence), count)
    return attempt.lift(terms, image, degree, 4 * count * degree * (degree + 300))
