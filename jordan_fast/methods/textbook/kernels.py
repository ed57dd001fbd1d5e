"""The method of kernels: the spaces E^k = ker Q(A)^k give a diagram of boxes, filled from below."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.linalg.chains import ElementaryDivisors
from jordan_fast.linalg.subspaces import kernel, outside
from jordan_fast.runtime.cached import cached_property

from .base import FieldChains, Textbook
from .kernels_notes import KernelsNotes


class Kernels(Textbook):
    @cached_property
    def factors(self) -> list[tuple[Polynomial, int]]:
        return self.factored(self.a.charpoly())

    def divisors(self) -> ElementaryDivisors:
        """From the dimensions alone. They are exact ranks, so no chains are needed as proof."""
        divisors = []
        for factor, multiplicity in self._each_factor():
            lengths = [1]
            if multiplicity > 1:
                powers = self._powers(self.at(factor), factor.degree() * multiplicity)
                lengths = _heights(_widths([dimension for _, dimension in powers], factor))
            divisors.append((self.for_operator(factor), lengths))
        return divisors

    def solve(self) -> list[FieldChains]:
        notes = None if self.notes is None else KernelsNotes(self.notes, self.field)
        if notes:
            notes.factors(self.a, self.factors)
        found = [self._chains(factor, power, notes) for factor, power in self._each_factor()]
        if notes:
            notes.chains()
        return found

    def _each_factor(self) -> Iterator[tuple[Polynomial, int]]:
        self.run.report("kernels", 0, len(self.factors))
        for done, pair in enumerate(self.factors, 1):
            yield pair
            self.run.report("kernels", done, len(self.factors))

    def _powers(self, shifted: FieldMatrix, target: int) -> list[tuple[FieldMatrix, int]]:
        """The powers of Q(A) with their kernels' dimensions, until that reaches the target."""
        powers = [(shifted, self.n - shifted.rank())]
        while powers[-1][1] < target:
            self.run.check_growth("powers", powers[-1][1], target)
            self.field.check_copies(powers[-1][0], 3, "the next power")
            power = powers[-1][0] * shifted
            powers.append((power, self.n - power.rank()))
        return powers

    def _chains(
        self, factor: Polynomial, multiplicity: int, notes: KernelsNotes | None
    ) -> FieldChains:
        shifted = self.at(factor)
        powers = [power for power, _ in self._powers(shifted, factor.degree() * multiplicity)]
        bases = [kernel(self.field, power) for power in powers]
        widths = _widths([len(basis) for basis in bases], factor)
        lengths = _heights(widths)
        if notes and multiplicity == factor.degree() == 1:
            notes.simple(factor, shifted, bases[0][0])
            notes = None  # a single eigenvector needs no diagram
        if notes:
            notes.spaces(factor, multiplicity, powers, bases)
            notes.diagram(widths, lengths)
        row: list[FieldMatrix] = []
        generators: list[FieldMatrix] = []
        for k in range(len(widths), 0, -1):
            row = [shifted * vector for vector in row]
            smaller = bases[k - 2] if k > 1 else []
            new = self._new_vectors(bases[k - 1], smaller, row, widths[k - 1], factor.degree())
            if notes:
                notes.row(k, row, new)
            row = row + new
            generators += new
        return FieldChains(factor, lengths, [vector.entries() for vector in generators])

    def _new_vectors(
        self,
        basis: list[FieldMatrix],
        smaller: list[FieldMatrix],
        row: list[FieldMatrix],
        width: int,
        degree: int,
    ) -> list[FieldMatrix]:
        """Vectors of the basis that bring the row to its width.

        Each lies outside the span of the smaller space and of A^i·w, for the w before it.
        """
        if len(row) == width:
            return []
        # A chain's entries grow from those of its generator, so small vectors are tried first.
        candidates = sorted(basis, key=self._size)
        known = smaller + [image for vector in row for image in self._krylov(vector, degree)]
        if degree == 1:
            return outside(self.field, known, candidates)
        new: list[FieldMatrix] = []
        while len(row) + len(new) < width:
            if new:
                known += self._krylov(new[-1], degree)
            chosen, *candidates = outside(self.field, known, candidates)
            new.append(chosen)
        return new

    def _krylov(self, vector: FieldMatrix, degree: int) -> list[FieldMatrix]:
        sequence = [self.field.primitive(vector)]
        while len(sequence) < degree:
            sequence.append(self.field.primitive(self.a * sequence[-1]))
        return sequence

    def _size(self, vector: FieldMatrix) -> int:
        if not self.field.is_prime:
            return sum(self.field.scalar_bytes(x) for x in vector.entries() if x != 0)
        return sum(map(abs, self.field.clear_denominators(vector.entries())[0]))


def _widths(dimensions: list[int], factor: Polynomial) -> list[int]:
    """The number of boxes in each row of the diagram."""
    return [(upper - lower) // factor.degree() for lower, upper in pairwise([0, *dimensions])]


def _heights(widths: list[int]) -> list[int]:
    """The number of boxes in each column."""
    return [sum(width > column for width in widths) for column in range(widths[0])]
