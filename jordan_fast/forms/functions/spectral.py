"""The matrices (A − α)^j·E_α·X, of which every function of A, times X, is a combination.

E_α projects on the generalised eigenspace of α. One root stands for all those of its
irreducible factor.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.extension import power_sums
from jordan_fast.fields.field import Field, public
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory, fits, integer_bytes

Term: TypeAlias = tuple[FieldMatrix, ...]
"""The matrix Σ α^i·term[i], with as many coefficients as the degree of α."""


@dataclass(frozen=True)
class SpectralComponent:
    """`terms[j]` is (A − α)^j·E_α·X for a root α of `factor`. All later ones are zero."""

    field: BaseField
    factor: Polynomial
    terms: tuple[Term, ...]

    @property
    def degree(self) -> int:
        return int(self.factor.degree())

    @property
    def is_nilpotent(self) -> bool:
        """Whether α is 0."""
        return bool(self.factor[0] == 0)

    @cached_property
    def _power_sums(self) -> list[Scalar]:
        return power_sums(self.factor, 2 * self.degree - 1)

    def check_weights(self, first: int, step: int, what: str) -> None:
        """Refuse a sum of the terms, where the weight of term j has `first + j·step` bits."""
        rows, columns = self.terms[0][0].nrows(), self.terms[0][0].ncols()
        sizes = [2 * integer_bytes(first + j * step) for j in range(len(self.terms))]
        if not fits(rows * columns * sizes[-1]):
            last = {i: j for j, term in enumerate(self.terms) for i in support(term)}
            check_memory(sum(sizes[j] for j in last.values()), what)

    def sum_over_roots(self, weight: Polynomial, term: Term) -> FieldMatrix:
        """Σ weight(α)·term(α), for a weight of lower degree than the factor."""
        zero, pairs = self.field.scalar(0), list(enumerate(weight.coeffs()))
        sums = self._power_sums
        traces = [sum((c * sums[i + r] for r, c in pairs), zero) for i in range(self.degree)]
        return combination(term, traces)

    def times_root(self, term: Term) -> Term:
        top, f = term[-1], self.factor.coeffs()
        return (top * -f[0], *(term[i - 1] - top * f[i] for i in range(1, len(term))))

    def over_root(self, term: Term) -> Term:
        f = self.factor.coeffs()
        top = term[0] * (-1 / f[0])
        return (*(term[i] + top * f[i] for i in range(1, len(term))), top)


@dataclass(frozen=True)
class Spectrum:
    """The components that are not zero, in the canonical order, for an X of n rows."""

    field: BaseField
    n: int
    columns: int
    components: tuple[SpectralComponent, ...]

    def zero(self) -> FieldMatrix:
        return self.field.matrix(self.n, self.columns)

    def start(self) -> FieldMatrix:
        """Σ E_α·X, which is X."""
        one = self.field.polynomial([1])
        return sum((c.sum_over_roots(one, c.terms[0]) for c in self.components), self.zero())

    def first_rows(self, n: int) -> Spectrum:
        """The same sum for only so many rows. Its terms then no longer make chains."""
        if n == self.n:
            return self
        zero, components = self.field.matrix(n, self.columns), []
        for c in self.components:
            terms = [
                tuple(
                    self.field.matrix(n, self.columns, M.entries()[: n * self.columns])
                    for M in term
                )
                for term in c.terms
            ]
            while terms and all(zero == M for M in terms[-1]):
                terms.pop()
            components += [SpectralComponent(self.field, c.factor, tuple(terms))] * bool(terms)
        return Spectrum(self.field, n, self.columns, tuple(components))

    def dump(self) -> tuple[Any, ...]:
        dump = self.field.dump
        components = [
            (dump(c.factor.coeffs()), [[dump(M.entries()) for M in term] for term in c.terms])
            for c in self.components
        ]
        return public(self.field), self.n, self.columns, components

    @classmethod
    def load(cls, stored: Field, n: int, columns: int, dumped: list[Any]) -> Spectrum:
        field = stored._base

        def term(matrices: list[Any]) -> Term:
            return tuple(field.matrix(n, columns, field.load(M)) for M in matrices)

        components = (
            SpectralComponent(field, field.polynomial(field.load(factor)), tuple(map(term, terms)))
            for factor, terms in dumped
        )
        return cls(field, n, columns, tuple(components))


def combination(matrices: Sequence[FieldMatrix], weights: Iterable[Any]) -> FieldMatrix:
    products = (M * weight for M, weight in zip(matrices, weights, strict=True))
    return sum(products, next(products))


def support(matrices: Iterable[FieldMatrix]) -> set[int]:
    """The places at which one of the matrices is not zero."""
    return {i for M in matrices for i, entry in enumerate(M.entries()) if entry != 0}
