"""Kernels and independence over the base field. A vector is a matrix of one column."""

from __future__ import annotations

from collections.abc import Sequence

from jordan_fast.fields.base import BaseField, FieldMatrix


def side_by_side(field: BaseField, vectors: Sequence[FieldMatrix]) -> FieldMatrix:
    """The matrix with these columns, of which there is at least one."""
    entries = [entry for vector in vectors for entry in vector.entries()]
    return field.matrix(len(vectors), vectors[0].nrows(), entries).transpose()


def _echelon(matrix: FieldMatrix) -> tuple[list[list[FieldMatrix]], list[int]]:
    """The nonzero rows of the reduced echelon form, and the column of each one's pivot."""
    reduced, rank = matrix.rref()
    rows = reduced.tolist()[:rank]
    return rows, [next(j for j, entry in enumerate(row) if entry != 0) for row in rows]


def kernel(field: BaseField, matrix: FieldMatrix) -> list[FieldMatrix]:
    """A basis, with one vector for each free variable."""
    n = matrix.ncols()
    rows, pivots = _echelon(matrix)
    basis = []
    for free in sorted(set(range(n)) - set(pivots)):
        vector = field.matrix(n, 1)
        vector[free, 0] = 1
        for row, pivot in zip(rows, pivots, strict=True):
            vector[pivot, 0] = -row[free]
        basis.append(field.primitive(vector))
    return basis


def outside(
    field: BaseField, known: list[FieldMatrix], candidates: list[FieldMatrix]
) -> list[FieldMatrix]:
    """The candidates that lie outside the span of `known` and of the candidates before them."""
    pivots = _echelon(side_by_side(field, known + candidates))[1]
    return [candidates[j - len(known)] for j in pivots if j >= len(known)]
