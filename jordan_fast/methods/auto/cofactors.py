"""Generators as cofactor(A)·y, where the cofactor of Q is the rest of the minimal polynomial.

For a longest chain, any y will do, and the generator is far smaller than an echelon vector. For a
shorter one of length k, y solves Q(A)^k·cofactor(A)·y = 0. That system has the rank of Q(A)^k on
the component, and `left_chains` has its equations.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache, partial

from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.integer_operator import IntegerOperator

from .invariants import InvariantFactors
from .left_chains import Correction, LeftChains


def cofactor_generators(
    invariants: InvariantFactors, counts: dict[int, int]
) -> dict[int, list[Vector]]:
    """Those of the first so many chains of each factor, by its place among the divisors."""
    operator, corrections = invariants.operator, _corrections(invariants, counts)
    units = cache(partial(Vector.unit, operator.n))
    wanted, weights = {}, {}
    for key, count in counts.items():
        shorter, vectors = corrections.get(key, []), invariants.vectors(count)
        support = sorted({j for correction in shorter for j in correction.places})
        limbs = sum(c.weights[-1].bit_length() // operator.multiplier.width for c in shorter)
        # The images of long vectors cost more than those of units, which the factors share.
        if len(invariants.divisors) > 1 and limbs * len(counts) > len(support):
            wanted[key], weights[key] = [*vectors, *map(units, support)], _rows(shorter, support)
        else:
            wanted[key] = vectors[: count - len(shorter)] + [c.applied() for c in shorter]
    found = cofactor_images(invariants, operator, wanted)
    for key, rows in weights.items():
        longest = counts[key] - len(rows)
        found[key][longest:] = operator.combine(rows, found[key][longest:])
    return found


def cofactor_images(
    invariants: InvariantFactors, operator: IntegerOperator, wanted: dict[int, list[Vector]]
) -> dict[int, list[Vector]]:
    """Of each factor's vectors. One Krylov sequence serves all the factors that want a vector."""
    cofactors, users = {key: invariants.cofactor(key) for key in wanted}, defaultdict(list)
    for key, vectors in wanted.items():
        for vector in vectors:
            users[vector].append(key)
    sizes = [max(len(cofactors[key]) for key in keys) for keys in users.values()]
    images = {}
    for sequence in operator.krylov(list(users), sizes):
        keys = users[sequence[0]]
        found = operator.combine([cofactors[key] for key in keys], sequence)
        images[sequence[0]] = dict(zip(keys, found, strict=True))
    return {key: [images[vector][key] for vector in vectors] for key, vectors in wanted.items()}


def _corrections(
    invariants: InvariantFactors, counts: dict[int, int]
) -> dict[int, list[Correction]]:
    """For the chains that are shorter than their factor's first."""
    lengths = {key: invariants.divisors[key][1][:count] for key, count in counts.items()}
    longer = {key: [k for k in ks if k > ks[-1]] for key, ks in lengths.items() if ks[0] > ks[-1]}
    if not longer:
        return {}
    wanted = {key: invariants.vectors(len(ks)) for key, ks in longer.items()}
    found = {}
    for key, left in cofactor_images(invariants, invariants.operator.dual, wanted).items():
        factor, ks = invariants.divisors[key][0], lengths[key]
        chains = LeftChains(invariants, factor, left, longer[key])
        found[key] = chains.corrections(ks, invariants.vectors(len(ks))[ks.count(ks[0]) :])
    return found


def _rows(corrections: list[Correction], support: list[int]) -> list[list[int]]:
    """Their weights on their own vectors, and then on the units of the support."""
    position = {j: i for i, j in enumerate(support, len(corrections))}
    rows = [[0] * (len(corrections) + len(support)) for _ in corrections]
    for i, (row, (_, places, weights)) in enumerate(zip(rows, corrections, strict=True)):
        row[i] = weights[-1]
        for j, value in zip(places, weights, strict=False):
            row[position[j]] = -value
    return rows
