"""The operator over GF(p^k). Vectors are independent when all their multiples are, over GF(p)."""

from __future__ import annotations

from itertools import chain
from typing import Any

from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import nullspace, rank_profile
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.runtime.cached import cached_property

from .extension import ExtensionOperator, Parts, Row


class FiniteFieldOperator(ExtensionOperator):
    @cached_property
    def _modulus(self) -> Modulus:
        return Modulus(self.field.characteristic)

    def _prime_operator(self, matrix: ExactMatrix) -> ResidueOperator:
        operator = ResidueOperator(matrix)
        operator.modulus = self._modulus
        return operator

    def _weights(self, rows: list[list[int]]) -> Residues:
        return Residues.from_ints(self._modulus, len(rows), len(rows[0]), list(chain(*rows)))

    def _mixer(self, rows: list[list[int]]) -> Any:
        weights = self._weights(rows)
        return lambda parts: (weights @ Residues.stack(parts)).split()

    @cached_property
    def _reduction(self) -> Residues:
        return self._weights(self._multiplication(self._powers[u] for u in self._actions)[0])

    def apply(self, vectors: list[Parts]) -> list[Parts]:
        """All of them are reduced by one product."""
        if not (count := len(vectors)):
            return []
        rows = Residues.stack([v.parts[w] for w in range(self.degree) for v in vectors])
        actions: Any = self._actions.values()
        images = Residues.stack([rows @ operator.action for operator in actions])
        reduced = self._reduction @ images.reshaped(self._reduction.columns, count * self.n)
        parts = reduced.reshaped(self.degree * count, self.n).split()
        return [Parts(parts[k::count]) for k in range(count)]

    @cached_property
    def _all_powers(self) -> Residues:
        return self._weights([row for x in self._powers for row in self._multiplication([x])[0]])

    def _restricted(self, vectors: list[Parts]) -> Residues:
        """Row k·d + u has all the coordinates of a^u times vector k."""
        blocks = [self._all_powers @ Residues.stack(v.parts) for v in vectors]
        return Residues.stack(blocks).reshaped(len(vectors) * self.degree, self.degree * self.n)

    def profile(self, vectors: list[Parts]) -> list[int]:
        rows = rank_profile(self._restricted(vectors))[0]
        return [row // self.degree for row in rows[:: self.degree]]

    def _relations(self, basis: list[Parts], targets: list[Parts]) -> tuple[list[int], Residues]:
        """The rows that depend on earlier ones, and how. Each target is the row of its own."""
        last = Residues.stack([part for v in targets for part in v.parts])
        last = last.reshaped(len(targets), self.degree * self.n)
        rows = Residues.stack([self._restricted(basis), last]) if basis else last
        return nullspace(rows.transpose())[2:]

    def _row(self, relation: Residues, count: int) -> Row:
        p = self.field.characteristic
        return Row(self.field, [-x % p for x in relation.ints()[: count * self.degree]], 1)

    def coordinates(self, basis: list[Parts], targets: list[Parts]) -> list[Any]:
        free, relations = self._relations(basis, targets)
        if len(free) != len(targets):
            raise RefutedError("a vector lies outside the span")
        return [self._row(relation, len(basis)) for relation in relations.split()]

    def annihilator(self, vector: Parts) -> Any:
        """One elimination gives both the degree and the coefficients."""
        for size in self._trial_sizes():
            [sequence] = self.krylov([vector], [size], keep=True)
            free, relations = self._relations(sequence[:-1], sequence[-1:])
            if free:
                row = self._row(relations.take([0]), free[0] // self.degree)
                return self.field.polynomial([*(-c for c in row), 1])
        raise RefutedError("a Krylov sequence does not end")
