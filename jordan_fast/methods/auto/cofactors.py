"""Generators as cofactor(A)·y, where the cofactor of Q is the rest of the minimal polynomial.

For a longest chain, any y will do, and the generator is far smaller than an echelon vector. For a
shorter one of length k, y solves Q(A)^k·cofactor(A)·y = 0. That system has the rank of Q(A)^k on
the component. Its equations are a few Krylov sequences of the transpose, so no power is formed.
"""

from __future__ import annotations

from itertools import groupby

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.kernels.integers import Vector, transpose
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
        solutions: list[tuple[list[int], list[int]]] = []
        for length, run in groupby(lengths[-len(vectors) :]):
            rows = [i for i, depth in enumerate(depths) if depth >= length]
            pivots = rank_profile(residues.take(rows))[1]
            if len(pivots) < len(rows):
                raise UnluckyError
            system = [columns[j].take(rows) for j in pivots]
            sides = [t.take(rows) for t in targets[len(solutions) :][: len(list(run))]]
            solutions += [
                (pivots, x) for x in solve(system, sides, invariants.modulus, invariants.margin)
            ]
            invariants.run.report("generators", len(solutions), len(vectors))
        return self._assemble(cofactor, vectors, solutions)

    def _equations(
        self, factor: list[int], cofactor: list[int], lengths: list[int]
    ) -> tuple[list[Vector], list[int]]:
        """Rows u·A^i·Q(A)^j·cofactor(A), and each one's j. Those with j ≥ k are k's system."""
        dual, shortest = self._operator.dual, lengths[-1]
        longer = [length for length in lengths if length > shortest]
        cyclic_vectors = _applied(dual, cofactor, self._invariants.vectors(len(longer)), True)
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
            return _applied(operator, cofactor, corrected, False)
        for j in support:
            if j not in self._units:
                self._units[j] = Vector.unit(operator.n, j)
        images = _applied(operator, cofactor, [*(self._units[j] for j in support), *vectors], True)
        position = {j: i for i, j in enumerate(support)}
        rows = []
        for i, (pivots, x) in enumerate(solutions):
            rows.append([0] * len(support) + [0] * i + [x[-1]])
            for j, value in zip(pivots, x, strict=False):
                rows[-1][position[j]] = -value
        return operator.combine(rows, images)


def _applied(
    operator: IntegerOperator, cofactor: list[int], vectors: list[Vector], keep: bool
) -> list[Vector]:
    if len(cofactor) == 1:
        return vectors
    sequences = operator.krylov(vectors, [len(cofactor)] * len(vectors), keep=keep)
    return [operator.combine([cofactor], sequence)[0] for sequence in sequences]
