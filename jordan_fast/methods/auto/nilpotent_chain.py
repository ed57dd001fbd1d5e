"""The chain …, N²·v, N·v, v of the nilpotent part N, as the cyclic vectors of a rational block.

Each companion of a block has a cyclic vector, which is a polynomial in A applied to the generator.
For a factor of high degree, those are as long as its coefficients. At the worst N has a
discriminant for its denominator, but it is as small as A whenever a small change of basis separates
it. Then this chain is tiny, and its lowest vector has a Krylov sequence that gives the factor
itself, not its power. That shows only by trying a few primes.
"""

from __future__ import annotations

from functools import partial

import flint

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.krylov import krylov
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.linalg.certificate import cyclic_polynomials
from jordan_fast.linalg.lifting.multimodular import RowLift
from jordan_fast.linalg.operator import coefficients

from .attempt import Attempt
from .recurrence import PROJECTIONS, terms_for

MARGIN = 2
"""It applies to each of many entries."""

DEGREE_PER_PRIME = 100
"""Beyond the first four, a prime for so many degrees costs a tenth of the exact sequence."""


def small_nilpotent_chain(
    attempt: Attempt, start: Vector, degree: int, length: int
) -> list[Vector] | None:
    """A multiple of that chain, if the minimal polynomial of v is R^length for a square-free R of
    this degree, and it is small."""
    operator, size = attempt.operator, degree * length

    def image(keys: list[int], action: Residues) -> dict[int, tuple[int, Residues] | None]:
        cyclic_vectors = _chain_modulo(action, start.residues(action.modulus), degree, length)
        return {
            0: None
            if cyclic_vectors is None
            else (0, cyclic_vectors.reshaped(1, length * operator.n))
        }

    lift: RowLift[int, int] = RowLift([0], MARGIN, attempt.first_prime, pairs=True)
    while lift.pending and lift.primes + lift.batch <= 4 + size // DEGREE_PER_PRIME:
        lift.advance(operator.reducer, image, 8 * size * operator.n**2, attempt.run)
    return None if lift.pending else lift.lifted[0][1][0].split(length)


def _chain_modulo(action: Residues, start: Residues, degree: int, length: int) -> Residues | None:
    """Modulo one prime, or None if it is unlucky."""
    modulus, size = action.modulus, terms_for(degree * length)
    sequence = krylov(action, start, size)
    weights = Residues.flag(modulus, action.rows, 0, min(action.rows, PROJECTIONS))
    polynomial = partial(flint.nmod_poly, mod=modulus.p)
    power = polynomial(shared_recurrence((sequence @ weights.transpose()).transpose()).ints())
    root = power // power.gcd(power.derivative())
    if root.degree() != degree or root**length != power:
        return None
    # Each of these is N times the next. Over the last, they are the powers of N.
    cyclic_vectors = cyclic_polynomials(polynomial, coefficients(root), length)
    _, inverse, _ = cyclic_vectors[-1].xgcd(power)
    rows = [coefficients(cyclic_vector * inverse % power) for cyclic_vector in cyclic_vectors]
    entries = [c for row in rows for c in row + [0] * (size - len(row))]
    return Residues.from_ints(modulus, length, size, entries) @ sequence
