"""Generators as cofactor(A)·y, where the cofactor of Q is the rest of the minimal polynomial.

For a longest chain, any y will do, and the generator is far smaller than an echelon vector. For a
shorter one of length k, y solves Q(A)^k·cofactor(A)·y = 0. That system has the rank of Q(A)^k on
the component. Its equations are a few Krylov sequences of the transpose, so no power is formed.
"""

from __future__ import annotations

from itertools import groupby

from jordan_fast._integer_space import IntegerSpace
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._echelon import rank_profile
from jordan_fast.kernels._integers import Vector, transpose
from jordan_fast.lifting._dixon import solve

from ._attempt import UnluckyError
from ._survey import Survey


class Projector:
    """All the factors draw on the same Krylov sequences, which the spaces keep."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._space = survey, survey.space
        self._units: dict[int, Vector] = {}
        self._sharing = 1

    def generators(self, counts: dict[int, int]) -> dict[int, list[Vector]]:
        """Those of the first so many chains of each factor, by its place in the outline."""
        space, survey, self._sharing = self._space, self._survey, len(counts)
        cofactors, longest = {}, {}
        for key in counts:
            factor, lengths = survey.outline[key]
            cofactors[key] = coefficients(survey.minpoly // space.polynomial(factor) ** lengths[0])
            longest[key] = lengths.count(lengths[0])
        found: dict[int, list[Vector]] = {key: [] for key in counts}
        vectors = survey.vectors(max(longest.values()))
        users = [[key for key in counts if longest[key] > i] for i in range(len(vectors))]
        sizes = [max(len(cofactors[key]) for key in keys) for keys in users]
        for keys, orbit in zip(users, space.krylov(vectors, sizes, keep=True), strict=True):
            images = space.combine([cofactors[key] for key in keys], orbit)
            for key, image in zip(keys, images, strict=True):
                found[key].append(image)
        for key, count in counts.items():
            if count > longest[key]:
                factor, lengths = survey.outline[key]
                vectors = survey.vectors(count)[longest[key] :]
                found[key] += self._shorter(factor, cofactors[key], lengths[:count], vectors)
        return found

    def _shorter(
        self, factor: list[int], cofactor: list[int], lengths: list[int], vectors: list[Vector]
    ) -> list[Vector]:
        """Each is its pseudo-random vector, corrected in as few coordinates as solve its system."""
        space, survey = self._space, self._survey
        equations, depths = self._equations(factor, cofactor, lengths)
        residues = Residues.stack([equation.residues(survey.modulus) for equation in equations])
        columns = transpose(equations)
        targets = space.combine([vector.ints() for vector in vectors], columns)
        solutions: list[tuple[list[int], list[int]]] = []
        for length, run in groupby(lengths[-len(vectors) :]):
            rows = [i for i, depth in enumerate(depths) if depth >= length]
            pivots = rank_profile(residues.take(rows))[1]
            if len(pivots) < len(rows):
                raise UnluckyError
            system = [columns[j].take(rows) for j in pivots]
            sides = [t.take(rows) for t in targets[len(solutions) :][: len(list(run))]]
            solutions += [(pivots, x) for x in solve(system, sides, survey.modulus, survey.margin)]
            survey.run.report("generators", len(solutions), len(vectors))
        return self._assemble(cofactor, vectors, solutions)

    def _equations(
        self, factor: list[int], cofactor: list[int], lengths: list[int]
    ) -> tuple[list[Vector], list[int]]:
        """Rows u·A^i·Q(A)^j·cofactor(A), and each one's j. Those with j ≥ k are k's system."""
        dual, shortest = self._space.dual, lengths[-1]
        longer = [length for length in lengths if length > shortest]
        heads = _project(dual, cofactor, self._survey.vectors(len(longer)), True)
        equations: list[Vector] = []
        depths: list[int] = []
        for depth in range(lengths[0]):
            heads = heads[: sum(length > depth for length in longer)]
            orbits = dual.krylov(heads, [len(factor) - 1] * len(heads))
            if depth >= shortest:
                equations += [vector for orbit in orbits for vector in orbit]
                depths += [depth] * (len(equations) - len(depths))
            if len(factor) == 2:
                heads = dual.evaluate(factor, heads)
            else:
                images = zip(orbits, dual.apply([orbit[-1] for orbit in orbits]), strict=True)
                heads = [dual.combine([factor], [*orbit, last])[0] for orbit, last in images]
        return equations, depths

    def _assemble(
        self,
        cofactor: list[int],
        vectors: list[Vector],
        solutions: list[tuple[list[int], list[int]]],
    ) -> list[Vector]:
        """The projections of d·v − Σ x_j·e_j, by way of those of the e_j if they are cheaper."""
        space = self._space
        support = sorted({j for pivots, _ in solutions for j in pivots})
        limbs = sum(x[-1].bit_length() // space.multiplier.width for _, x in solutions)
        if len(cofactor) == 1 or limbs * self._sharing <= len(support):
            corrected = []
            for vector, (pivots, x) in zip(vectors, solutions, strict=True):
                entries = [x[-1] * entry for entry in vector.ints()]
                for j, value in zip(pivots, x, strict=False):
                    entries[j] -= value
                corrected.append(Vector.from_ints(entries))
            return _project(space, cofactor, corrected, False)
        for j in support:
            if j not in self._units:
                self._units[j] = Vector.unit(space.n, j)
        images = _project(space, cofactor, [*(self._units[j] for j in support), *vectors], True)
        position = {j: i for i, j in enumerate(support)}
        rows = []
        for i, (pivots, x) in enumerate(solutions):
            rows.append([0] * len(support) + [0] * i + [x[-1]])
            for j, value in zip(pivots, x, strict=False):
                rows[-1][position[j]] = -value
        return space.combine(rows, images)


def _project(
    space: IntegerSpace, cofactor: list[int], vectors: list[Vector], keep: bool
) -> list[Vector]:
    if len(cofactor) == 1:
        return vectors
    orbits = space.krylov(vectors, [len(cofactor)] * len(vectors), keep=keep)
    return [space.combine([cofactor], orbit)[0] for orbit in orbits]
