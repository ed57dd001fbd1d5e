"""Kernels and independence over the base field. A vector is a matrix of one column."""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from jordan_fast.fields.field import Field, Matrix


def side_by_side(field: Field, vectors: Sequence[Matrix]) -> Matrix:
    """The matrix with these columns, of which there is at least one."""
    entries = [entry for vector in vectors for entry in vector.entries()]
    return field._matrix(len(vectors), vectors[0].nrows(), entries).transpose()


def primitive(field: Field, vector: Matrix) -> Matrix:
    """Over Q, the positive multiple of a nonzero vector whose entries are coprime integers."""
    if field.modulus is not None:
        return vector
    numerators = field._dump(vector.entries())[0]
    return field._matrix(len(numerators), 1, numerators) / gcd(*numerators)


def _echelon(matrix: Matrix) -> tuple[list[list[Matrix]], list[int]]:
    """The nonzero rows of the reduced echelon form, and the column of each one's pivot."""
    reduced, rank = matrix.rref()
    rows = reduced.tolist()[:rank]
    return rows, [next(j for j, entry in enumerate(row) if entry != 0) for row in rows]


def kernel(field: Field, matrix: Matrix) -> list[Matrix]:
    """A basis, with one vector for each free variable."""
    n = matrix.ncols()
    rows, pivots = _echelon(matrix)
    basis = []
    for free in sorted(set(range(n)) - set(pivots)):
        vector = field._matrix(n, 1)
        vector[free, 0] = 1
        for row, pivot in zip(rows, pivots, strict=True):
            vector[pivot, 0] = -row[free]
        basis.append(primitive(field, vector))
    return basis


def outside(field: Field, known: list[Matrix], candidates: list[Matrix]) -> list[Matrix]:
    """The candidates that lie outside the span of `known` and of the candidates before them."""
    pivots = _echelon(side_by_side(field, known + candidates))[1]
    return [candidates[j - len(known)] for j in pivots if j >= len(known)]
