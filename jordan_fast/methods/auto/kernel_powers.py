"""Generators from the kernels of the powers of Q(A), for a factor with many short chains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.echelon import nullspace, rank_profile
from jordan_fast.kernels.integers import Vector, take
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.crt import Crt
from jordan_fast.linalg.lifting.dixon import solve
from jordan_fast.linalg.lifting.primes import residue_rows
from jordan_fast.linalg.lifting.rational import height_limit, numerators


class KernelStep(NamedTuple):
    """A step of the kernel filtration.

    Generators of one length k modulo a prime, as echelon vectors of the kernel of Q(A)^k.
    """

    length: int
    kernel: list[int]
    """The coordinates that are not pivots of Q(A)^k."""
    free: list[int]
    """For each generator, the one coordinate besides the pivots in which it is not 0, but 1."""
    generators: Residues


_Kernel: TypeAlias = tuple[list[int], Residues]
"""Those coordinates, and the basis that has the identity matrix in them."""


def powers(action: Residues, factor: list[int]) -> Iterator[Residues]:
    """The operators of Q(A), Q(A)², …"""
    n = action.rows
    step, identity = action, Residues.identity(action.modulus, n)
    for i, coefficient in enumerate(factor[-2::-1]):
        step = (step @ action if i else step).minus(identity, [-coefficient] * n)
    power = step
    while True:
        yield power
        power = power @ step


def kernel_generators(action: Residues, factor: list[int], multiplicity: int) -> list[KernelStep]:
    """All the generators of an irreducible factor over GF(p), longest first."""
    degree, n = len(factor) - 1, action.rows
    actions, kernels = [Residues.identity(action.modulus, n)], []
    for power in islice(powers(action, factor), multiplicity):
        actions.append(power)
        kernels.append(_kernel(power))
        if len(kernels[-1][0]) >= degree * multiplicity:
            break
    steps, socle = [], action.take([])
    for length in range(len(kernels), 0, -1):
        below = len(kernels[length - 2][0]) if length > 1 else 0
        if len(kernels[length - 1][0]) - below > socle.rows:
            step, socle = _choose(action, degree, length, kernels[length - 1], actions, socle)
            steps.append(step)
    return steps


def _kernel(action: Residues) -> _Kernel:
    return nullspace(action.transpose())[2:]


def _choose(
    action: Residues,
    degree: int,
    length: int,
    kernel: _Kernel,
    actions: list[Residues],
    socle: Residues,
) -> tuple[KernelStep, Residues]:
    """The first kernel vectors whose chains end outside the span of `socle`, and the new span."""
    free, basis = kernel
    sequences = [basis @ actions[length - 1] if length > 1 else basis]
    while len(sequences) < degree:
        sequences.append(sequences[-1] @ action)
    order = [i * len(free) + j for j in range(len(free)) for i in range(degree)]
    candidates = Residues.stack([socle, Residues.stack(sequences).take(order)])
    independent = rank_profile(candidates)[0]
    chosen = [(row - socle.rows) // degree for row in independent[socle.rows :: degree]]
    step = KernelStep(length, free, [free[j] for j in chosen], basis.take(chosen))
    return step, candidates.take(independent)


def lifted_kernel_generators(
    operator: IntegerOperator,
    action: Residues,
    factor: list[int],
    lengths: list[int],
    longer: list[tuple[int, Vector]],
    margin: int,
) -> list[Vector]:
    """Generators of these lengths over Q, given all the longer ones, each with its length.

    One prime chooses them, and Dixon's expansion lifts them. There are too few or too many if the
    prime is unlucky.
    """
    degree, modulus = len(factor) - 1, action.modulus
    images, exact = operator.units(), {}
    for length in range(1, lengths[0] + 1):
        images = operator.evaluate(factor, images)
        if length in lengths:
            exact[length] = images
    rows, _, places, basis = nullspace(residue_rows(images, modulus).transpose())
    if not places:
        return []

    def inside(vectors: Residues) -> Residues:
        return vectors.transpose().take(places).transpose()

    # All else happens within the largest kernel, in the coordinates of its echelon basis.
    restricted, identity = inside(basis @ action), Residues.identity(modulus, len(places))
    actions = [identity, *islice(powers(restricted, factor), lengths[0] - 1)]
    socle, generators = inside(_socle(action, factor, longer)), []
    for length in reversed(exact):
        largest = length == lengths[0]
        kernel = (list(range(len(places))), identity) if largest else _kernel(actions[length])
        step, socle = _choose(restricted, degree, length, kernel, actions, socle)
        step = KernelStep(
            length,
            [places[j] for j in step.kernel],
            [places[j] for j in step.free],
            step.generators @ basis,
        )
        generators += _lift(exact[length], step, rows if largest else None, margin)
    return generators


def _socle(action: Residues, factor: list[int], chains: list[tuple[int, Vector]]) -> Residues:
    """A basis of the socle of these chains: their last vectors, with their images under A."""
    socle = action.take([])
    for length in range(chains[0][0] if chains else 0, 0, -1):
        tops = [top.residues(action.modulus) for size, top in chains if size == length]
        image = socle
        for coefficient in factor[-2::-1]:
            image = (image @ action).minus(socle, [-coefficient] * socle.rows)
        socle = Residues.stack([image, *tops])
    sequences = [socle]
    while len(sequences) < len(factor) - 1:
        sequences.append(sequences[-1] @ action)
    return Residues.stack(sequences)


def _lift(
    columns: list[Vector], step: KernelStep, rows: list[int] | None, margin: int
) -> list[Vector]:
    """A graph's generators are mostly so small that their residues show them. Else Dixon does.

    `rows` are independent rows of Q(A)^k, if they are known.
    """
    modulus = step.generators.modulus
    crt, limit = Crt([modulus.p]), height_limit(modulus.p, margin)
    generators = {
        free: numerators(partial(crt.lift, [step.generators], row), modulus.p, limit)
        for row, free in enumerate(step.free)
    }
    if larger := [free for free, generator in generators.items() if generator is None]:
        pivots = sorted(set(range(len(columns))).difference(step.kernel))
        if rows is None:
            rows = rank_profile(residue_rows([columns[j] for j in pivots], modulus))[1]
        system = take([columns[j] for j in pivots], rows)
        targets = take([columns[j] for j in larger], rows)
        for free, solution in zip(larger, solve(system, targets, modulus, margin), strict=True):
            entries = [0] * len(columns)
            entries[free] = solution.pop()
            for pivot, value in zip(pivots, solution, strict=True):
                entries[pivot] = -value
            generators[free] = Vector.from_ints(entries)
    return [generator for generator in generators.values() if generator is not None]
