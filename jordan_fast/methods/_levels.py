"""Generators from the kernels of the powers of Q(A), for a factor with many short chains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from jordan_fast._integer_space import IntegerSpace
from jordan_fast.kernels._arithmetic import Modulus, Residues
from jordan_fast.kernels._echelon import nullspace, rank_profile
from jordan_fast.kernels._integers import Vector
from jordan_fast.lifting._crt import Crt
from jordan_fast.lifting._dixon import solve
from jordan_fast.lifting._rational import height_limit, numerators


class Level(NamedTuple):
    """Generators of one length k modulo a prime, as echelon vectors of the kernel of Q(A)^k."""

    length: int
    rows: list[int]
    """Independent rows of Q(A)^k."""
    pivots: list[int]
    free: list[int]
    """For each generator, the one coordinate besides the pivots in which it is not 0, but 1."""
    generators: Residues


def powers(operator: Residues, factor: list[int]) -> Iterator[Residues]:
    """The operators of Q(A), Q(A)², …"""
    n = operator.rows
    step, identity = operator, Residues.identity(operator.modulus, n)
    for i, coefficient in enumerate(factor[-2::-1]):
        step = (step @ operator if i else step).minus(identity, [-coefficient] * n)
    power = step
    while True:
        yield power
        power = power @ step


def field_levels(operator: Residues, factor: list[int], multiplicity: int) -> list[Level]:
    """All the generators of an irreducible factor over GF(p), longest first."""
    degree, n = len(factor) - 1, operator.rows
    operators, kernels = [Residues.identity(operator.modulus, n)], []
    for power in powers(operator, factor):
        operators.append(power)
        kernels.append(nullspace(power.transpose()))
        if len(kernels[-1][2]) >= degree * multiplicity:
            break
    levels, ends = [], operator.take([])
    for length in range(len(kernels), 0, -1):
        below = len(kernels[length - 2][2]) if length > 1 else 0
        if len(kernels[length - 1][2]) - below > ends.rows:
            level, ends = _choose(operator, degree, length, kernels[length - 1], operators, ends)
            levels.append(level)
    return levels


def _choose(
    operator: Residues,
    degree: int,
    length: int,
    kernel: tuple[list[int], list[int], list[int], Residues],
    operators: list[Residues],
    ends: Residues,
) -> tuple[Level, Residues]:
    """The first kernel vectors whose chains end outside the span of `ends`, and the new span."""
    rows, pivots, free, basis = kernel
    orbits = [basis @ operators[length - 1] if length > 1 else basis]
    while len(orbits) < degree:
        orbits.append(orbits[-1] @ operator)
    order = [i * len(free) + j for j in range(len(free)) for i in range(degree)]
    candidates = Residues.stack([ends, Residues.stack(orbits).take(order)])
    independent = rank_profile(candidates)[0]
    chosen = [(row - ends.rows) // degree for row in independent[ends.rows :: degree]]
    level = Level(length, rows, pivots, [free[j] for j in chosen], basis.take(chosen))
    return level, candidates.take(independent)


def integer_levels(
    space: IntegerSpace,
    operator: Residues,
    factor: list[int],
    lengths: list[int],
    longer: list[tuple[int, Vector]],
    margin: int,
) -> list[Vector]:
    """Generators of these lengths over Q, given all the longer ones, each with its length.

    One prime chooses them, and Dixon's expansion lifts them. There are too few or too many if the
    prime is unlucky.
    """
    degree, modulus = len(factor) - 1, operator.modulus
    images, exact = space.units(), {}
    operators = [Residues.identity(modulus, space.n)]
    for length in range(1, lengths[0] + 1):
        images = space.evaluate(factor, images)
        operators.append(Residues.stack([image.residues(modulus) for image in images]))
        if length in lengths:
            exact[length] = images
    ends, generators = _ends(operator, operators[1], degree, longer), []
    for length in reversed(exact):
        kernel = nullspace(operators[length].transpose())
        level, ends = _choose(operator, degree, length, kernel, operators, ends)
        generators += _lift(exact[length], level, modulus, margin)
    return generators


def _ends(
    operator: Residues, step: Residues, degree: int, chains: list[tuple[int, Vector]]
) -> Residues:
    """A basis of the ends of these chains, with their images under A."""
    ends = operator.take([])
    for length in range(chains[0][0] if chains else 0, 0, -1):
        tops = [top.residues(operator.modulus) for size, top in chains if size == length]
        ends = Residues.stack([ends @ step, *tops])
    orbits = [ends]
    while len(orbits) < degree:
        orbits.append(orbits[-1] @ operator)
    return Residues.stack(orbits)


def _lift(columns: list[Vector], level: Level, modulus: Modulus, margin: int) -> list[Vector]:
    """A graph's generators are mostly so small that their residues show them. Else Dixon does."""
    crt, limit = Crt([modulus.p]), height_limit(modulus.p, margin)
    generators = {
        free: numerators(partial(crt.lift, [level.generators], row), modulus.p, limit)
        for row, free in enumerate(level.free)
    }
    if larger := [free for free, generator in generators.items() if generator is None]:
        system = [columns[j].take(level.rows) for j in level.pivots]
        targets = [columns[j].take(level.rows) for j in larger]
        for free, solution in zip(larger, solve(system, targets, modulus, margin), strict=True):
            entries = [0] * len(columns)
            entries[free] = solution.pop()
            for pivot, value in zip(level.pivots, solution, strict=True):
                entries[pivot] = -value
            generators[free] = Vector.from_ints(entries)
    return [generator for generator in generators.values() if generator is not None]
