"""Generators as cofactor(A)·y, where the cofactor of Q is the rest of the minimal polynomial.

For a longest chain, any y will do, and the generator is far smaller than an echelon vector. For a
shorter one of length k, y solves Q(A)^k·cofactor(A)·y = 0. That system has the rank of Q(A)^k on
the component. Its equations are a few Krylov sequences of the transpose, so no power is formed.
"""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.kernels.integers import Vector, take, transpose
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.dixon import solve
from jordan_fast.linalg.operator import coefficients

from .attempt import UnluckyError
from .invariants import InvariantFactors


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
        cofactors, longest = {}, {}
        for key in counts:
            factor, lengths = invariants.divisors[key]
            cofactors[key] = coefficients(
                invariants.minpoly // operator.polynomial(factor) ** lengths[0]
            )
            longest[key] = lengths.count(lengths[0])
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
                vectors = invariants.vectors(count)[longest[key] :]
                found[key] += self._shorter(factor, cofactors[key], lengths[:count], vectors)
        return found

    def _shorter(
        self, factor: list[int], cofactor: list[int], lengths: list[int], vectors: list[Vector]
    ) -> list[Vector]:
        """Each is its pseudo-random vector, corrected in as few coordinates as solve its system."""
        operator, invariants = self._operator, self._invariants
        equations, depths = self._equations(factor, cofactor, lengths)
        residues = Residues.stack([equation.residues(invariants.modulus) for equation in equations])
        columns = transpose(equations)
        targets = operator.combine([vector.ints() for vector in vectors], columns)
        pairs = zip(lengths[-len(vectors) :], targets, strict=True)
        groups = [(k, [t for _, t in run]) for k, run in groupby(pairs, key=itemgetter(0))]

        def solved(group: tuple[int, list[Vector]]) -> list[tuple[list[int], list[int]]]:
            rows = [i for i, depth in enumerate(depths) if depth >= group[0]]
            pivots = rank_profile(residues.take(rows))[1]
            if len(pivots) < len(rows):
                raise UnluckyError
            system = take([columns[j] for j in pivots], rows)
            found = solve(system, take(group[1], rows), invariants.modulus, invariants.margin)
            return [(pivots, x) for x in found]

        solutions: list[tuple[list[int], list[int]]] = []
        # The largest systems go first, so that the threads end together.
        for found in invariants.run.map(solved, groups[::-1], 20.0 * len(equations) ** 3):
            solutions[:0] = found
            invariants.run.report("generators", len(solutions), len(vectors))
        return self._assemble(cofactor, vectors, solutions)

    def _equations(
        self, factor: list[int], cofactor: list[int], lengths: list[int]
    ) -> tuple[list[Vector], list[int]]:
        """Rows u·A^i·Q(A)^j·cofactor(A), and each one's j. Those with j ≥ k are k's system."""
        dual, shortest = self._operator.dual, lengths[-1]
        longer = [length for length in lengths if length > shortest]
        cyclic_vectors = self._shared(dual, cofactor, self._invariants.vectors(len(longer)))
        equations: list[Vector] = []
        depths: list[int] = []
        for depth in range(lengths[0]):
            cyclic_vectors = cyclic_vectors[: sum(length > depth for length in longer)]
            sequences = dual.krylov(cyclic_vectors, [len(factor) - 1] * len(cyclic_vectors))
            if depth >= shortest:
                equations += [vector for sequence in sequences for vector in sequence]
                depths += [depth] * (len(equations) - len(depths))
            if len(factor) == 2:
                cyclic_vectors = dual.evaluate(factor, cyclic_vectors)
            else:
                images = zip(
                    sequences, dual.apply([sequence[-1] for sequence in sequences]), strict=True
                )
                cyclic_vectors = [
                    dual.combine([factor], [*sequence, last])[0] for sequence, last in images
                ]
        return equations, depths

    def _assemble(
        self,
        cofactor: list[int],
        vectors: list[Vector],
        solutions: list[tuple[list[int], list[int]]],
    ) -> list[Vector]:
        """The images of d·v − Σ x_j·e_j, by way of those of the e_j if they are cheaper."""
        operator = self._operator
        support = sorted({j for pivots, _ in solutions for j in pivots})
        limbs = sum(x[-1].bit_length() // operator.multiplier.width for _, x in solutions)
        if len(cofactor) == 1 or limbs * self._sharing <= len(support):
            corrected = []
            for vector, (pivots, x) in zip(vectors, solutions, strict=True):
                entries = [x[-1] * entry for entry in vector.ints()]
                for j, value in zip(pivots, x, strict=False):
                    entries[j] -= value
                corrected.append(Vector.from_ints(entries))
            return [found for [found] in _applied(operator, [cofactor], corrected)]
        for j in support:
            if j not in self._units:
                self._units[j] = Vector.unit(operator.n, j)
        images = self._shared(operator, cofactor, [*(self._units[j] for j in support), *vectors])
        position = {j: i for i, j in enumerate(support)}
        rows = []
        for i, (pivots, x) in enumerate(solutions):
            rows.append([0] * len(support) + [0] * i + [x[-1]])
            for j, value in zip(pivots, x, strict=False):
                rows[-1][position[j]] = -value
        return operator.combine(rows, images)

    def _shared(
        self, operator: IntegerOperator, cofactor: list[int], vectors: list[Vector]
    ) -> list[Vector]:
        """Their images. The other factors mostly want those of the same vectors, and one pass over
        a sequence serves them all."""
        new = [vector for vector in vectors if (operator, vector) not in self._images]
        images = _applied(operator, self._cofactors, new)
        self._images |= {(operator, v): found for v, found in zip(new, images, strict=True)}
        place = self._cofactors.index(cofactor)
        return [self._images[operator, vector][place] for vector in vectors]


def _applied(
    operator: IntegerOperator, cofactors: list[list[int]], vectors: list[Vector]
) -> list[list[Vector]]:
    sequences = operator.krylov(vectors, [max(map(len, cofactors))] * len(vectors))
    return [operator.combine(cofactors, sequence) for sequence in sequences]
