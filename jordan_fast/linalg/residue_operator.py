"""A matrix over GF(p), acting on rows of residues."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.runtime.cached import cached_property

from .audit import ResidueAudit
from .operator import DenseOperator, coefficients


class ResidueOperator(DenseOperator[Residues]):
    field: PrimeField

    @cached_property
    def modulus(self) -> Modulus:
        return Modulus(self.field.characteristic)

    @cached_property
    def action(self) -> Residues:
        """The transpose, which acts on rows."""
        matrix = Residues.from_ints(self.modulus, self.n, self.n, self.matrix.entries)
        return matrix.transpose().packed()

    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        return [(coefficients(factor), power) for factor, power in self.field.factor(polynomial)]

    def vector(self, entries: Sequence[int]) -> Residues:
        return Residues.from_ints(self.modulus, 1, self.n, entries)

    def units(self) -> list[Residues]:
        return Residues.identity(self.modulus, self.n).split()

    def apply(self, vectors: list[Residues]) -> list[Residues]:
        return (Residues.stack(vectors) @ self.action).split()

    def subtract(
        self, xs: list[Residues], ys: list[Residues], multipliers: list[int]
    ) -> list[Residues]:
        return Residues.stack(xs).minus(Residues.stack(ys), multipliers).split()

    def combine(self, rows: list[list[int]], vectors: list[Residues]) -> list[Residues]:
        size = len(vectors)
        entries = list(chain.from_iterable(row + [0] * (size - len(row)) for row in rows))
        weights = Residues.from_ints(self.modulus, len(rows), size, entries)
        return (weights @ Residues.stack(vectors)).split()

    def independent(self, vectors: list[Residues]) -> bool:
        return len(rank_profile(Residues.stack(vectors))[0]) == len(vectors)

    def rescale(self, vectors: list[Residues], degrees: list[int]) -> list[Residues]:
        return vectors

    def from_columns(self, vectors: Iterable[Residues]) -> FieldMatrix:
        if not (columns := list(vectors)):
            return self.field.matrix(self.n, 0)
        return self.field.from_residues(Residues.stack(columns).transpose())

    def audit(self, scaled: bool = False) -> ResidueAudit:
        return self.audit_of(self.field.reduced(from_ints(self.n, self.n, self.matrix.entries)))

    def audit_of(self, matrix: FieldMatrix) -> ResidueAudit:
        return ResidueAudit(self.field, matrix)
