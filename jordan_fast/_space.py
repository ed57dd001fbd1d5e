"""A matrix acting exactly on vectors, with one interface for Q and GF(p).

Over Q the matrix is the integer multiple D·A, whose chains have the generators of A's. All its
polynomials are monic over Z, so no fraction appears until a result is written down.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeVar

from ._factoring_modular import irreducible_factors
from ._field import Matrix, Polynomial
from ._matrix import ExactMatrix
from .kernels._arithmetic import Residues
from .kernels._integers import Vector

V = TypeVar("V", Vector, Residues)


class Space(ABC, Generic[V]):
    """Vectors are false when zero. Polynomials pass as ascending integer coefficients."""

    def __init__(self, matrix: ExactMatrix) -> None:
        self.matrix, self.field, self.n = matrix, matrix.field, matrix.n
        self._orbits: dict[V, list[V]] = {}

    @abstractmethod
    def polynomial(self, coefficients: Sequence[int]) -> Polynomial:
        """The FLINT polynomial, over Z or GF(p)."""

    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        """The irreducible factors of a monic polynomial, with their multiplicities."""
        return [(coefficients(factor), power) for factor, power in irreducible_factors(polynomial)]

    @abstractmethod
    def in_field(self, polynomial: Sequence[int]) -> Polynomial:
        """The monic polynomial that is to the user's matrix what this one is to the space's."""

    @abstractmethod
    def vector(self, entries: list[int]) -> V: ...

    @abstractmethod
    def units(self) -> list[V]: ...

    @abstractmethod
    def apply(self, vectors: list[V]) -> list[V]:
        """A·v for each v."""

    def krylov(
        self,
        vectors: list[V],
        sizes: list[int],
        advance: Callable[[list[V]], list[V]] | None = None,
        keep: bool = False,
    ) -> list[list[V]]:
        """v, A·v, A²·v, … for each of some distinct vectors, as many as its size.

        `advance` may stand in for `apply`, to watch it. Sequences that are kept are not computed
        again, so the proof can use those from which a method found its polynomial.
        """
        find = self._orbits.setdefault if keep else self._orbits.get
        orbits = [find(vector, [vector]) for vector in vectors]
        advance = advance or self.apply
        wanted = list(zip(orbits, sizes, strict=True))
        while growing := [(orbit, k - len(orbit)) for orbit, k in wanted if len(orbit) < k]:
            steps = [[orbit[-1] for orbit, _ in growing]]
            for _ in range(min([missing for _, missing in growing])):
                steps.append(advance(steps[-1]))
            for (orbit, _), terms in zip(growing, zip(*steps[1:], strict=True), strict=True):
                orbit.extend(terms)
        return [orbit[:size] for orbit, size in zip(orbits, sizes, strict=True)]

    def forget(self) -> None:
        """Free the sequences that were kept."""
        self._orbits.clear()

    def evaluate(self, polynomial: list[int], vectors: list[V]) -> list[V]:
        """f(A)·v for each v, by Horner's rule, for a monic f."""
        results = vectors
        for coefficient in polynomial[-2::-1]:
            results = self.subtract(self.apply(results), vectors, [-coefficient] * len(vectors))
        return results

    @abstractmethod
    def subtract(self, xs: list[V], ys: list[V], multipliers: list[int]) -> list[V]:
        """x − m·y for each x, y and m."""

    @abstractmethod
    def combine(self, rows: list[list[int]], vectors: list[V]) -> list[V]:
        """Σ row[t]·vectors[t] for each row. A short row is padded with zeros."""

    @abstractmethod
    def independent(self, vectors: list[V]) -> bool: ...

    def primitive(self, vectors: list[V]) -> list[V]:
        """The vectors over their common content."""
        return vectors

    @abstractmethod
    def rescale(self, vectors: list[V], degrees: list[int]) -> list[V]:
        """From primitive vectors f(D·A)·v with these deg f, to a primitive multiple of f(A)·v."""

    @abstractmethod
    def from_columns(self, vectors: Iterable[V], degree: int = 0) -> Matrix:
        """The FLINT matrix over the field with these columns, over D^degree."""


def coefficients(polynomial: Polynomial) -> list[int]:
    return list(map(int, polynomial.coeffs()))
