"""A whole rational matrix from its residues, over one denominator."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.runtime.run import Run

from .bounds import FIRST_MARGIN
from .crt import Crt
from .primes import prime, primes_for
from .rational import height_limit, numerators


def lift_matrix(
    image: Callable[[Modulus], Residues | None],
    n: int,
    bound: int,
    work: float,
    stage: str,
    run: Run,
) -> Iterator[tuple[Vector, int]]:
    """Guesses at an n×n matrix, as numerators and a denominator, from ever more primes.

    The primes taken follow its true size. They end where a guess must have been right, if those
    numbers have at most `bound` bits, and so has the product of the primes that have no image.
    """
    weights = Vector.random(n, 4, 0)

    def task(index: int) -> tuple[Residues, Residues] | None:
        if (matrix := image(modulus := Modulus(prime(index)))) is None:
            return None
        return matrix.reshaped(1, n * n), weights.residues(modulus) @ matrix

    images: list[tuple[Residues, Residues]] = []
    used = 0
    while used < primes_for(4 * (bound + FIRST_MARGIN + n)):
        indices = range(used, used + max(2, used // 4))
        images += filter(None, run.map(task, indices, work))
        used = indices.stop
        run.report(stage, used, used + 1)
        if not images:
            continue
        crt = Crt([whole.modulus.p for whole, _ in images])
        # One combination of the rows shows, at 1/n of the cost, when to try them all.
        probe = _fractions(crt, [row for _, row in images], 1)
        if probe and (found := _fractions(crt, [whole for whole, _ in images], probe[1])):
            run.report(stage, used, used)
            yield found


def _fractions(crt: Crt, images: list[Residues], known: int) -> tuple[Vector, int] | None:
    """Small numerators with these residues, over a denominator that is a multiple of `known`."""
    denominator = known

    def scaled(factor: int) -> Vector:
        nonlocal denominator
        denominator = known * factor
        return crt.lift(images, 0, denominator)

    vector = numerators(scaled, crt.product, height_limit(crt.product, FIRST_MARGIN))
    return None if vector is None else (vector, denominator)
