"""The heads of a rational block as …, N²·v, N·v, v, where N is the nilpotent part of A.

A polynomial in A gives heads for any generator, but for a factor of high degree they are as long
as its coefficients. At the worst N has a discriminant for its denominator, but it is as small as A
whenever a small change of basis separates it. Then these heads are tiny, and the lowest has a
Krylov sequence that gives the factor itself, not its power. That shows only by trying a few primes.
"""

from __future__ import annotations

from functools import partial

import flint

from jordan_fast._certificate import rational_heads
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._integers import Vector
from jordan_fast.kernels._krylov import krylov
from jordan_fast.kernels._sequences import shared_recurrence
from jordan_fast.lifting._multimodular import RowLift

from ._attempt import Attempt
from ._sequence import PROJECTIONS, terms_for

MARGIN = 2
"""It applies to each of many entries."""

DEGREE_PER_PRIME = 100
"""Beyond the first four, a prime for so many degrees costs a tenth of the exact sequence."""


def small_tower(attempt: Attempt, start: Vector, degree: int, length: int) -> list[Vector] | None:
    """A multiple of those heads, if the minimal polynomial of v is R^length for a square-free R of
    this degree, and they are small."""
    space, size = attempt.space, degree * length

    def image(keys: list[int], operator: Residues) -> dict[int, tuple[int, Residues] | None]:
        heads = _heads(operator, start.residues(operator.modulus), degree, length)
        return {0: None if heads is None else (0, heads.reshaped(1, length * space.n))}

    lift: RowLift[int, int] = RowLift([0], MARGIN, attempt.first_prime, pairs=True)
    while lift.pending and lift.primes + lift.batch <= 4 + size // DEGREE_PER_PRIME:
        lift.advance(space.reducer, image, 8 * size * space.n**2, attempt.run)
    return None if lift.pending else lift.lifted[0][1][0].split(length)


def _heads(operator: Residues, start: Residues, degree: int, length: int) -> Residues | None:
    """Modulo one prime, or None if it is unlucky."""
    modulus, size = operator.modulus, terms_for(degree * length)
    sequence = krylov(operator, start, size)
    weights = Residues.flag(modulus, operator.rows, 0, min(operator.rows, PROJECTIONS))
    polynomial = partial(flint.nmod_poly, mod=modulus.p)
    power = polynomial(shared_recurrence((sequence @ weights.transpose()).transpose()).ints())
    root = power // power.gcd(power.derivative())
    if root.degree() != degree or root**length != power:
        return None
    # Each of these heads is N times the next. Over the last, they are the powers of N.
    heads = [polynomial(f) for f in rational_heads(polynomial, coefficients(root), length)]
    _, inverse, _ = heads[-1].xgcd(power)
    rows = [coefficients(head * inverse % power) for head in heads]
    entries = [c for row in rows for c in row + [0] * (size - len(row))]
    return Residues.from_ints(modulus, length, size, entries) @ sequence
