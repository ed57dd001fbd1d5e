"""The limits of A^k and of exp(tA).

Each is the projection on the eigenspace of one value, 1 or 0, if all the other eigenvalues lie
inside the unit circle, or left of the imaginary axis. An average also allows simple blocks on that
boundary.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import compress, count
from math import gcd
from typing import Any, NamedTuple

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.display import abridged, short_polynomial
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots, roots_of, short_decimal
from jordan_fast.linalg.canonical import Shape, canonical_entries, matrix_of
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError, fault

from .problem import Problem


class Boundary(NamedTuple):
    """Between the eigenvalues whose terms die out and those whose terms grow."""

    fixed: int
    """The eigenvalue whose term is constant."""

    distance: Callable[[Any], Any]
    """Negative on the side that dies out."""

    mirror: Callable[[Any], Any]
    mirrored: Callable[[Polynomial], Polynomial]
    """The polynomial of the mirror images of a rational one's roots."""

    beyond: str
    on: str


CIRCLE = Boundary(
    1,
    lambda z: abs(z) - 1,
    lambda z: 1 / z.conjugate(),
    lambda f: Q.polynomial(f.coeffs()[::-1]),
    "lies outside the unit circle",
    "lies on the unit circle",
)
AXIS = Boundary(
    0,
    lambda z: z.real,
    lambda z: -z.conjugate(),
    lambda f: f(Q.polynomial([0, -1])),
    "has a positive real part",
    "lies on the imaginary axis",
)


def limit_of(problem: Problem, boundary: Boundary, average: bool) -> FieldMatrix:
    field = problem.field
    field.require_embedding("limits")
    fixed = field.polynomial([-boundary.fixed, 1])
    if problem.is_solved or problem.start is not None:
        components = problem.spectrum.components
        _check(((c.factor, len(c.terms)) for c in components), field, boundary, average)
        return next(
            (c.terms[0][0] * 1 for c in components if c.factor == fixed), problem.spectrum.zero()
        )
    if (period := _period(problem.exact, boundary)) is None:
        _check(((f, sizes[0]) for f, sizes in problem.structure.blocks), field, boundary, average)
    elif period > 1 and not average:
        value = "-1" if period % 2 == 0 else f"exp(2*pi*i/{period})"
        raise _no_limit(value, f"{boundary.on}, since a closed class has period {period}", True)
    return _projection(problem, boundary.fixed)


def _no_limit(value: str, cause: str, has_average: bool = False) -> InputError:
    advice = ": average=True (--average) gives the limit of the means" * has_average
    return InputError(f"there is no limit, since the eigenvalue {value} {cause}{advice}")


def _check(
    blocks: Iterable[tuple[Polynomial, int]], field: BaseField, boundary: Boundary, average: bool
) -> None:
    """Given each factor with the size of its largest block."""
    oscillating = None
    for factor, size in blocks:
        for side, ball in _sides(factor, field, boundary):
            value = abridged(str(-factor[0]))
            if factor.degree() > 1:
                value = f"{short_decimal(ball)}, a root of {short_polynomial(factor)},"
            if side > 0:
                raise _no_limit(value, boundary.beyond)
            if side == 0 and size > 1:
                raise _no_limit(value, f"{boundary.on}, and has a block of size {size}")
            if side == 0 and not average and factor != field.polynomial([-boundary.fixed, 1]):
                oscillating = oscillating or value
    if oscillating:
        raise _no_limit(oscillating, boundary.on, True)


def _sides(factor: Polynomial, field: BaseField, boundary: Boundary) -> Iterator[tuple[int, Any]]:
    """A root on the boundary is its own mirror image, among the roots of a rational polynomial."""
    roots = roots_of(factor, field)
    whole = Roots(_rational(roots))
    mirrored = boundary.mirrored(whole.factor)
    is_symmetric = mirrored / mirrored.leading_coefficient() == whole.factor
    for k in range(factor.degree()):
        for bits in (64 << step for step in count()):
            ball = roots.balls(bits)[k]
            with precision(bits):
                distance, image = boundary.distance(ball), boundary.mirror(ball)
            if 0 not in distance:
                yield 1 if distance > 0 else -1, ball
                break
            near = (z for z in whole.balls(bits) if z.overlaps(ball) or z.overlaps(image))
            if is_symmetric and len(list(near)) == 1:
                yield 0, ball
                break


def _rational(roots: Roots) -> Polynomial:
    """The minimal polynomial over Q, which is the same for all of them."""
    field, factor = roots.field, roots.factor
    if field.is_prime:
        return factor
    companion = matrix_of(field, roots.degree, canonical_entries([Shape(factor.coeffs(), 1)]))
    norm = companion.restricted().charpoly()
    return norm // norm.gcd(norm.derivative())


def _period(matrix: ExactMatrix, boundary: Boundary) -> int | None:
    """For a Markov chain, whose powers are bounded: the longest period of a closed class, or 1.
    For one in continuous time, 1. For any other matrix, None."""
    if matrix.field != Q:
        return None
    n, whole, entries = matrix.n, matrix.denominator * boundary.fixed, list(matrix.entries)
    rates = entries.copy()
    if not boundary.fixed:
        del rates[:: n + 1]
    if min(rates, default=0) < 0:
        return None
    for lines in (
        [entries[i * n : (i + 1) * n] for i in range(n)],
        [entries[j::n] for j in range(n)],
    ):
        if max(map(sum, lines)) <= whole:
            return max(_closed_periods(lines, whole), default=1) if boundary.fixed else 1
    return None


def _closed_periods(rows: list[list[int]], whole: int) -> Iterator[int]:
    """A class is closed if all its states reach the same ones, and none loses any probability."""
    heads = [list(compress(count(), row)) for row in rows]
    reach = reachable(heads)
    for start, members in enumerate(reach):
        states = (
            [j for j in range(len(rows)) if members >> j & 1]
            if members & -members == 1 << start
            else []
        )
        if states and all(reach[j] == members and sum(rows[j]) == whole for j in states):
            depths, queue, period = {start: 0}, [start], 0
            for i in queue:
                for j in heads[i]:
                    if j not in depths:
                        depths[j] = depths[i] + 1
                        queue.append(j)
                    period = gcd(period, depths[i] + 1 - depths[j])
            yield period


def reachable(heads: list[list[int]]) -> list[int]:
    """For each node, the bits of those that a path of any length leads to. By Warshall's method."""
    reach = [sum(1 << j for j in row) | 1 << i for i, row in enumerate(heads)]
    for k in range(len(reach)):
        through, bit = reach[k], 1 << k
        reach = [own | through if own & bit else own for own in reach]
    return reach


def _projection(problem: Problem, value: int) -> FieldMatrix:
    """On the value's eigenspace, along all the others."""
    right, left = (problem.eigenspace(value, side) for side in (False, True))
    if right is None or left is None:
        return problem.field.matrix(problem.n, problem.n)
    left = left.transpose()
    try:
        return right * (left * right).solve(left)
    except ZeroDivisionError:
        raise fault("a limit's eigenvalue has a long block") from None
