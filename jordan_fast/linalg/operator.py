"""A matrix acting exactly on vectors, with one interface for all fields.

Over Q the matrix is the integer multiple D·A, whose chains have the generators of A's. All its
polynomials are monic over Z, so no fraction appears until a result is written down.
Beyond Q and GF(p), the "integers" are the field's own scalars.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeAlias, TypeVar

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.factoring.primes import random_words
from jordan_fast.fields.matrices.dense import ExactMatrix

from .audit import Audit, confirm
from .chains import Divisors, ElementaryDivisors

V = TypeVar("V")
Check: TypeAlias = Callable[[Audit, Callable[[list[V]], FieldMatrix]], bool]


class Operator(ABC, Generic[V]):
    """Vectors are false when zero. Polynomials pass as ascending integer coefficients."""

    def __init__(self, field: BaseField, n: int, denominator: int) -> None:
        self.field, self.n, self.denominator = field, n, denominator
        self._sequences: dict[V, list[V]] = {}

    def polynomial(self, coefficients: Sequence[int]) -> Polynomial:
        """One whose coefficients are integers of the field."""
        return self.field.integer_polynomial(coefficients)

    def coefficients(self, polynomial: Polynomial) -> list[int]:
        """The reverse."""
        return self.field.integers(polynomial)

    def in_field(self, polynomial: Sequence[int]) -> Polynomial:
        """The monic polynomial that is to the user's matrix what this one is to the operator's."""
        result = self.field.polynomial(polynomial)
        if self.denominator == 1:
            return result
        stretched = result(self.field.polynomial([0, self.denominator]))
        return stretched / stretched.leading_coefficient()

    def divisors_in_field(self, divisors: ElementaryDivisors) -> Divisors:
        return [(self.in_field(factor), sizes) for factor, sizes in divisors]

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
        find = self._sequences.setdefault if keep else self._sequences.get
        sequences = [find(vector, [vector]) for vector in vectors]
        advance = advance or self.apply
        wanted = list(zip(sequences, sizes, strict=True))
        while growing := [
            (sequence, k - len(sequence)) for sequence, k in wanted if len(sequence) < k
        ]:
            steps = [[sequence[-1] for sequence, _ in growing]]
            for _ in range(min([missing for _, missing in growing])):
                steps.append(advance(steps[-1]))
            for (sequence, _), terms in zip(growing, zip(*steps[1:], strict=True), strict=True):
                sequence.extend(terms)
        return [sequence[:size] for sequence, size in zip(sequences, sizes, strict=True)]

    def forget(self) -> None:
        """Free the sequences that were kept."""
        self._sequences.clear()

    def evaluate(self, polynomial: list[int], vectors: list[V]) -> list[V]:
        """f(A)·v for each v, by Horner's rule, for a monic f."""
        results = vectors
        for coefficient in polynomial[-2::-1]:
            results = self.step(results, vectors, [-coefficient] * len(vectors))
        return results

    def step(self, xs: list[V], ys: list[V], multipliers: list[int]) -> list[V]:
        """A·x − m·y for each x, y and m."""
        return self.subtract(self.apply(xs), ys, multipliers)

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


class DenseOperator(Operator[V]):
    """One that has all n² entries at hand, and whose vectors can be the columns of a whole P."""

    def __init__(self, matrix: ExactMatrix) -> None:
        super().__init__(matrix.field, matrix.n, matrix.denominator)
        self.matrix = matrix

    @abstractmethod
    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        """The irreducible factors of a monic polynomial, with their multiplicities."""

    @abstractmethod
    def vector(self, entries: Sequence[int]) -> V: ...

    @abstractmethod
    def units(self) -> list[V]: ...

    @abstractmethod
    def from_columns(self, vectors: Iterable[V]) -> FieldMatrix:
        """The matrix over the field with these columns."""

    @abstractmethod
    def audit(self, scaled: bool = False) -> Audit:
        """Of the user's matrix, or if `scaled` of this operator's."""

    @abstractmethod
    def audit_of(self, matrix: FieldMatrix) -> Audit:
        """Of another matrix over the field."""

    def confirm(self, check: Check[V]) -> None:
        """Raise unless vectors of this operator pass a check, given an audit and their matrix."""
        confirm(check(self.audit(scaled=True), self.from_columns))

    def check_products(self) -> None:
        """Raise if `apply` is at fault, which no number of retries would mend."""
        vectors = [self.vector([word >> 32 for word in random_words(self.n)])]

        def check(audit: Audit, matrix: Callable[[list[V]], FieldMatrix]) -> bool:
            rows, images = audit.products(matrix(vectors + self.apply(vectors)))
            return all(rows[i, 1] == images[i, 0] for i in range(rows.nrows()))

        self.confirm(check)


def coefficients(polynomial: Polynomial) -> list[int]:
    return list(map(int, polynomial.coeffs()))


def integral_factor(field: BaseField, factor: Polynomial, denominator: int) -> list[int] | None:
    """What a monic factor of A is to D·A. None if that is not integral, and so is no factor."""
    scaled = [c * denominator ** (factor.degree() - i) for i, c in enumerate(factor.coeffs())]
    numerators, left = field.clear_denominators(scaled)
    return list(numerators) if left == 1 else None
