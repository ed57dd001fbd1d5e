"""The chains of one irreducible factor f, from vectors that a power of f annihilates.

List the vectors A^i·f(A)^m·y with m descending, and keep the earliest independent ones. Those of
each y that are kept are its lowest k levels, so f(A)^k·y is a combination of vectors of level k or
more. The same combination k levels lower, taken from y, leaves a generator of length k.
"""

from __future__ import annotations

from collections import Counter
from typing import Any

from jordan_fast.fields.base import Polynomial
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.chains import Chains

from .operator import GenericOperator


def primary_chains(
    operator: GenericOperator[Any], polynomial: Polynomial, exponent: int, vectors: list[Any]
) -> Chains:
    """Of the subspace that the vectors generate. f^exponent takes them all to zero."""
    factor, degree = list(polynomial.coeffs()), polynomial.degree()
    vectors = [v for v in vectors if v]
    if len(vectors) < 2 and exponent == 1:
        return Chains(factor, [1] * len(vectors), vectors)
    vectors = [operator.primitive([v])[0] for v in vectors]
    levels = _levels(operator, factor, exponent, vectors)
    listed = [
        (m, y, i) for m in reversed(range(len(levels))) for y in levels[m] for i in range(degree)
    ]
    if len(vectors) > 1:
        listed = [listed[k] for k in operator.profile([levels[m][y][i] for m, y, i in listed])]
    lengths = Counter(y for _, y, i in listed if i == 0)
    if len(listed) != degree * lengths.total() or any(m >= lengths[y] for m, y, _ in listed):
        raise RefutedError("a prime is unlucky")

    generators = {y: vectors[y] for y in lengths}
    for k in sorted(set(lengths.values()) - {len(levels)}):
        if unclosed := [y for y in lengths if lengths[y] == k and y in levels[k]]:
            above = [(m, y, i) for m, y, i in listed if m >= k]
            rows = operator.coordinates(
                [levels[m][y][i] for m, y, i in above], [levels[k][y][0] for y in unclosed]
            )
            excess = operator.combine(rows, [levels[m - k][y][i] for m, y, i in above])
            closed = operator.subtract([vectors[y] for y in unclosed], excess, [1] * len(excess))
            generators |= {
                y: operator.primitive([v])[0] for y, v in zip(unclosed, closed, strict=True)
            }
    order = sorted(lengths, key=lambda y: -lengths[y])
    return Chains(factor, [lengths[y] for y in order], [generators[y] for y in order])


def _levels(
    operator: GenericOperator[Any], factor: list[Any], exponent: int, vectors: list[Any]
) -> list[dict[int, list[Any]]]:
    """Level m has A^i·f(A)^m·y for i below the degree, under the place of each y that it spares."""
    levels, current, degree = (
        list[dict[int, list[Any]]](),
        dict(enumerate(vectors)),
        len(factor) - 1,
    )
    row = operator.prepared([factor])
    while current:
        is_last = len(levels) + 1 == exponent
        sequences = operator.krylov(list(current.values()), [degree + (not is_last)] * len(current))
        levels.append({y: s[:degree] for y, s in zip(current, sequences, strict=True)})
        if is_last:
            break
        if degree == 1:
            tops, bottoms = ([s[k] for s in sequences] for k in (1, 0))
            images = operator.subtract(tops, bottoms, [-factor[0]] * len(tops))
        else:
            images = [operator.combine(row, sequence)[0] for sequence in sequences]
        current = {y: image for y, image in zip(current, images, strict=True) if image}
    return levels
