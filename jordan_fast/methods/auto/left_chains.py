"""Chains of the transpose, as the equations for the generators of a factor's shorter chains.

Their rows are w·A^i·Q(A)^j, for pseudo-random vectors w that a power of Q annihilates. If those of
depth j ≥ k all vanish on a vector, so does Q(A)^k on that vector's part in Q's component. No power
of the matrix is formed.
"""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from jordan_fast.kernels.echelon import leading_inverses
from jordan_fast.kernels.integers import Vector, take, transpose
from jordan_fast.kernels.products import Multiplier
from jordan_fast.linalg.lifting.dixon import solve
from jordan_fast.linalg.lifting.primes import residue_rows

from .attempt import Attempt, UnluckyError


class Correction(NamedTuple):
    """The solution d·v − Σ x_j·e_j, which changes a vector v in as few coordinates as it can."""

    vector: Vector
    places: list[int]
    weights: list[int]
    """The x_j, and then d."""

    def applied(self) -> Vector:
        entries = [self.weights[-1] * entry for entry in self.vector.ints()]
        for j, value in zip(self.places, self.weights, strict=False):
            entries[j] -= value
        return Vector.from_ints(entries)


class LeftChains:
    def __init__(
        self, attempt: Attempt, factor: list[int], cyclic_vectors: list[Vector], depths: list[int]
    ) -> None:
        """Each chain is followed to its depth. Those descend."""
        self._attempt, dual = attempt, attempt.operator.dual
        self.layers: list[list[list[Vector]]] = []
        """For each j and each chain, the deg Q rows."""
        for depth in range(depths[0]):
            cyclic_vectors = cyclic_vectors[: sum(k > depth for k in depths)]
            if len(factor) == 2:
                self.layers.append([[vector] for vector in cyclic_vectors])
                cyclic_vectors = dual.evaluate(factor, cyclic_vectors)
                continue
            sequences = dual.krylov(cyclic_vectors, [len(factor)] * len(cyclic_vectors))
            self.layers.append([sequence[:-1] for sequence in sequences])
            cyclic_vectors = [dual.combine([factor], sequence)[0] for sequence in sequences]
        self.are_closed = not any(cyclic_vectors)
        """Whether Q(A) takes the last layer to 0."""

    def corrections(
        self, lengths: list[int], vectors: list[Vector], check: bool = False
    ) -> list[Correction]:
        """For the last of these lengths, from a pseudo-random vector for each.

        With `check`, each is proved to vanish on all the rows that are as deep as its length.
        """
        attempt, rows = self._attempt, list[Vector]()
        # From the deepest rows up, so that each length's system starts the next one.
        equations: list[int] = []
        ends: dict[int, tuple[int, int]] = {}
        for depth in reversed(range(lengths[-1], lengths[0])):
            layer, longer = self.layers[depth], sum(k > depth for k in lengths)
            equations += range(len(rows), len(rows) + longer * len(layer[0]))
            rows += [row for chain in layer for row in chain]
            ends[depth] = len(equations), len(rows)
        columns = transpose(rows)
        targets = Multiplier(columns, max(v.bits for v in vectors), False).apply(vectors)
        pairs = zip(lengths[-len(vectors) :], targets, strict=True)
        groups = {k: [t for _, t in run] for k, run in groupby(pairs, key=itemgetter(0))}
        residues = residue_rows((rows[i] for i in equations), attempt.modulus)
        try:
            pivots, inverses = leading_inverses(residues, [ends[k][0] for k in groups])
        except ZeroDivisionError:
            raise UnluckyError from None

        solutions: list[tuple[list[int], list[int]]] = []
        for (length, group), inverse in zip(groups.items(), inverses, strict=True):
            size, depth = ends[length]
            known = [columns[j] for j in pivots[:size]] + group
            system, reciprocal = take(known, equations[:size]), inverse.transpose()
            found = solve(system[:size], system[size:], attempt.modulus, attempt.margin, reciprocal)
            if check:
                weights = [[*x[:-1], *[0] * i, -x[-1]] for i, x in enumerate(found)]
                if any(attempt.operator.combine(weights, take(known, list(range(depth))))):
                    raise UnluckyError
            solutions += [(pivots[:size], x) for x in found]
            attempt.run.report("generators", len(solutions), len(vectors))
        return [Correction(v, *found) for v, found in zip(vectors, solutions, strict=True)]
