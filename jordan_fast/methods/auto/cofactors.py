"""Generators as cofactor(A)·y, where the cofactor of Q is the rest of the minimal polynomial.

For a longest chain, any y will do, and the generator is far smaller than an echelon vector. For a
shorter one of length k, y solves Q(A)^k·cofactor(A)·y = 0. That system has the rank of Q(A)^k on
the component, and `left_chains` has its equations.
"""

from __future__ import annotations

from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.integer_operator import IntegerOperator

from .invariants import InvariantFactors
from .left_chains import Correction, LeftChains


class CofactorMethod:
    """All the factors draw on the same Krylov sequences, which the operators keep."""

    def __init__(self, invariants: InvariantFactors) -> None:
        self._invariants, self._operator = invariants, invariants.operator
        self._units: dict[int, Vector] = {}
        self._sharing = 1
        self._cofactors: list[list[int]] = []
        """Of the factors that have shorter chains to find."""
        self._images: dict[tuple[IntegerOperator, Vector], list[Vector]] = {}

    def generators(self, counts: dict[int, int]) -> dict[int, list[Vector]]:
        """Those of the first so many chains of each factor, by its place among the divisors."""
        operator, invariants, self._sharing = self._operator, self._invariants, len(counts)
        cofactors = {key: invariants.cofactor(key) for key in counts}
        longest = {key: (ks := invariants.divisors[key][1]).count(ks[0]) for key in counts}
        found: dict[int, list[Vector]] = {key: [] for key in counts}
        vectors = invariants.vectors(max(longest.values()))
        users = [[key for key in counts if longest[key] > i] for i in range(len(vectors))]
        sizes = [max(len(cofactors[key]) for key in keys) for keys in users]
        for keys, sequence in zip(users, operator.krylov(vectors, sizes, keep=True), strict=True):
            images = operator.combine([cofactors[key] for key in keys], sequence)
            for key, image in zip(keys, images, strict=True):
                found[key].append(image)
        self._cofactors = [cofactors[key] for key, count in counts.items() if count > longest[key]]
        for key, count in counts.items():
            if count > longest[key]:
                factor, lengths = invariants.divisors[key]
                longer = [length for length in lengths if length > lengths[count - 1]]
                left = self._shared(operator.dual, cofactors[key], invariants.vectors(len(longer)))
                corrections = LeftChains(invariants, factor, left, longer).corrections(
                    lengths[:count], invariants.vectors(count)[longest[key] :]
                )
                found[key] += self._assemble(cofactors[key], corrections)
        return found

    def _assemble(self, cofactor: list[int], corrections: list[Correction]) -> list[Vector]:
        """Their images, by way of those of the unit vectors if that is cheaper."""
        operator = self._operator
        support = sorted({j for correction in corrections for j in correction.places})
        limbs = sum(c.weights[-1].bit_length() // operator.multiplier.width for c in corrections)
        if len(cofactor) == 1 or limbs * self._sharing <= len(support):
            corrected = [correction.applied() for correction in corrections]
            return [found for [found] in operator.images([cofactor], corrected)]
        for j in support:
            if j not in self._units:
                self._units[j] = Vector.unit(operator.n, j)
        vectors = [*(self._units[j] for j in support), *(c.vector for c in corrections)]
        position = {j: i for i, j in enumerate(support)}
        rows = []
        for i, (_, places, weights) in enumerate(corrections):
            rows.append([0] * len(support) + [0] * i + [weights[-1]])
            for j, value in zip(places, weights, strict=False):
                rows[-1][position[j]] = -value
        return operator.combine(rows, self._shared(operator, cofactor, vectors))

    def _shared(
        self, operator: IntegerOperator, cofactor: list[int], vectors: list[Vector]
    ) -> list[Vector]:
        """Their images. The other factors mostly want those of the same vectors, and one pass over
        a sequence serves them all."""
        new = [vector for vector in vectors if (operator, vector) not in self._images]
        images = operator.images(self._cofactors, new)
        self._images |= {(operator, v): found for v, found in zip(new, images, strict=True)}
        place = self._cofactors.index(cofactor)
        return [self._images[operator, vector][place] for vector in vectors]
