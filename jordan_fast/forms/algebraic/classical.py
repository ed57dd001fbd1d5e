"""The classical and the real Jordan form, with one root for each factor and no splitting field."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.convert import double, near_one
from jordan_fast.forms.canonical import audited_basis
from jordan_fast.forms.form import FormBase
from jordan_fast.forms.rational import proved_structure
from jordan_fast.linalg.certificate import Proof
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.storage import reduction

from .matrix import AlgebraicMatrix


@dataclass(frozen=True, repr=False, eq=False)
class AlgebraicForm(FormBase[AlgebraicMatrix]):
    """`AlgebraicMatrix`es P and J, with A·P = P·J proved. It unpacks to `P, J`."""

    def _basis(self) -> FieldMatrix:
        return self.P._coefficients

    def _inverse(self) -> AlgebraicMatrix:
        return self.P._inverse()

    def to_sympy(self) -> tuple[Any, Any]:
        return self.P.to_sympy(), self.J.to_sympy()

    def to_numpy(self) -> tuple[Any, Any]:
        """P and J to double precision, with each chain scaled by a power of two.

        They are complex only if the field is, or if a classical form has such an eigenvalue.
        """
        import numpy as np

        basis, jordan, columns = self.P._balls(60), self.J._balls(60), self.P._columns
        starts = [j for j, c in enumerate(columns) if c.step == 0 and c.part != "imag"]
        with precision(64):
            for start, stop in pairwise([*starts, self.n]):
                chain = near_one([x for column in basis[start:stop] for x in column])
                basis[start:stop] = [chain[k : k + self.n] for k in range(0, len(chain), self.n)]
        real = all(x.imag.is_zero() for column in jordan for x in column) and base_of(self).is_real
        arrays = [
            np.array([[_double(x) for x in column] for column in matrix], dtype=complex)
            for matrix in (basis, jordan)
        ]
        P, J = ((a.real if real else a).reshape(self.n, self.n).T.copy() for a in arrays)
        return P, J

    def _latex(self) -> str | None:
        return self.P._shown(rf"P = {self.P._latex()}, \quad J = {self.J._latex()}")

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("algebraic form", self.P)

    @classmethod
    def _from_state(cls, basis: AlgebraicMatrix) -> AlgebraicForm:
        jordan = AlgebraicMatrix(basis._structure, basis._kind, None)
        jordan._roots = basis._roots  # so that they are isolated once
        return cls(basis, jordan, basis._structure, basis._kind)


def _double(ball: Any) -> complex:
    return double(
        ball, "this form, even with its chains rescaled,", "use .P.to_acb() and .J.to_acb()"
    )


def algebraic_form(operator: DenseOperator[Any], proof: Proof, kind: str) -> AlgebraicForm:
    """From the proof of the rational form."""
    columns = []
    for (factor, length, _), block in zip(proof.shapes, proof.columns, strict=True):
        degree = len(factor) - 1
        vectors = block if degree == 1 else _over_a_root(operator, factor, block[::degree])
        # The root and the matrix of the operator are both D times the user's.
        degrees = [length + degree - 2 - j - m for j in range(length) for m in range(degree)]
        columns += operator.rescale(vectors, degrees)
    structure = proved_structure(operator, proof)
    coefficients = audited_basis(operator, columns, structure, "classical")
    return AlgebraicForm._from_state(AlgebraicMatrix(structure, kind, coefficients))


def _over_a_root(
    operator: DenseOperator[Any], factor: list[int], cyclic_vectors: list[Any]
) -> list[Any]:
    """The coefficients U_(j,m) of a chain u_j = Σ U_(j,m)·α^m, with (A − α)·u_j = u_(j−1).

    In the rational form's basis, u_j is Q(x)/(x − α) on companion j, whose first column is the
    j-th cyclic vector. Modulo Q(α), the relation reads
    U_(j,m−1) = A·U_(j,m) − U_(j−1,m) + q_m·U_(j,d−1). That makes all the coefficients, and the one
    for m = 0 checks them. They are a unimodular change of the proved columns, so the chains of all
    the roots together are a basis.
    """
    layers = [cyclic_vectors]
    for coefficient in factor[-2::-1]:
        current = layers[-1]
        images = operator.step(current, cyclic_vectors, [-coefficient] * len(cyclic_vectors))
        if len(cyclic_vectors) > 1:
            images[1:] = operator.subtract(
                images[1:], current[:-1], [1] * (len(cyclic_vectors) - 1)
            )
        layers.append(images)
    if any(layers.pop()):
        raise fault("a chain does not close")
    return [layer[j] for j in range(len(cyclic_vectors)) for layer in reversed(layers)]
