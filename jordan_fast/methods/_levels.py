"""Generators from the kernels of the powers of Q(A), for a factor with many short chains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple, TypeAlias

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
    kernel: list[int]
    """The coordinates that are not pivots of Q(A)^k."""
    free: list[int]
    """For each generator, the one coordinate besides the pivots in which it is not 0, but 1."""
    generators: Residues


_Kernel: TypeAlias = tuple[list[int], Residues]
"""Those coordinates, and the basis that has the identity matrix in them."""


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
        kernels.append(_kernel(power))
        if len(kernels[-1][0]) >= degree * multiplicity:
            break
    levels, ends = [], operator.take([])
    for length in range(len(kernels), 0, -1):
        below = len(kernels[length - 2][0]) if length > 1 else 0
        if len(kernels[length - 1][0]) - below > ends.rows:
            level, ends = _choose(operator, degree, length, kernels[length - 1], operators, ends)
            levels.append(level)
    return levels


def _kernel(operator: Residues) -> _Kernel:
    return nullspace(operator.transpose())[2:]


def _choose(
    operator: Residues,
    degree: int,
    length: int,
    kernel: _Kernel,
    operators: list[Residues],
    ends: Residues,
) -> tuple[Level, Residues]:
    """The first kernel vectors whose chains end outside the span of `ends`, and the new span."""
    free, basis = kernel
    orbits = [basis @ operators[length - 1] if length > 1 else basis]
    while len(orbits) < degree:
        orbits.append(orbits[-1] @ operator)
    order = [i * len(free) + j for j in range(len(free)) for i in range(degree)]
    candidates = Residues.stack([ends, Residues.stack(orbits).take(order)])
    independent = rank_profile(candidates)[0]
    chosen = [(row - ends.rows) // degree for row in independent[ends.rows :: degree]]
    level = Level(length, free, [free[j] for j in chosen], basis.take(chosen))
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
    for length in range(1, lengths[0] + 1):
        images = space.evaluate(factor, images)
        if length in lengths:
            exact[length] = images
    rows, _, places, basis = nullspace(_residues(images, modulus).transpose())
    if not places:
        return []

    def inside(vectors: Residues) -> Residues:
        return vectors.transpose().take(places).transpose()

    # All else happens within the largest kernel, in the coordinates of its echelon basis.
    restricted, identity = inside(basis @ operator), Residues.identity(modulus, len(places))
    operators = [identity, *islice(powers(restricted, factor), lengths[0] - 1)]
    ends, generators = inside(_ends(operator, factor, longer)), []
    for length in reversed(exact):
        largest = length == lengths[0]
        kernel = (list(range(len(places))), identity) if largest else _kernel(operators[length])
        level, ends = _choose(restricted, degree, length, kernel, operators, ends)
        level = Level(
            length,
            [places[j] for j in level.kernel],
            [places[j] for j in level.free],
            level.generators @ basis,
        )
        generators += _lift(exact[length], level, rows if largest else None, margin)
    return generators


def _residues(vectors: list[Vector], modulus: Modulus) -> Residues:
    return Residues.stack([vector.residues(modulus) for vector in vectors])


def _ends(operator: Residues, factor: list[int], chains: list[tuple[int, Vector]]) -> Residues:
    """A basis of the ends of these chains, with their images under A."""
    ends = operator.take([])
    for length in range(chains[0][0] if chains else 0, 0, -1):
        tops = [top.residues(operator.modulus) for size, top in chains if size == length]
        image = ends
        for coefficient in factor[-2::-1]:
            image = (image @ operator).minus(ends, [-coefficient] * ends.rows)
        ends = Residues.stack([image, *tops])
    orbits = [ends]
    while len(orbits) < len(factor) - 1:
        orbits.append(orbits[-1] @ operator)
    return Residues.stack(orbits)


def _lift(columns: list[Vector], level: Level, rows: list[int] | None, margin: int) -> list[Vector]:
    """A graph's generators are mostly so small that their residues show them. Else Dixon does.

    `rows` are independent rows of Q(A)^k, if they are known.
    """
    modulus = level.generators.modulus
    crt, limit = Crt([modulus.p]), height_limit(modulus.p, margin)
    generators = {
        free: numerators(partial(crt.lift, [level.generators], row), modulus.p, limit)
        for row, free in enumerate(level.free)
    }
    if larger := [free for free, generator in generators.items() if generator is None]:
        pivots = sorted(set(range(len(columns))).difference(level.kernel))
        if rows is None:
            rows = rank_profile(_residues([columns[j] for j in pivots], modulus))[1]
        system = [columns[j].take(rows) for j in pivots]
        targets = [columns[j].take(rows) for j in larger]
        for free, solution in zip(larger, solve(system, targets, modulus, margin), strict=True):
            entries = [0] * len(columns)
            entries[free] = solution.pop()
            for pivot, value in zip(pivots, solution, strict=True):
                entries[pivot] = -value
            generators[free] = Vector.from_ints(entries)
    return [generator for generator in generators.values() if generator is not None]
