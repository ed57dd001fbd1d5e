"""Proven sizes, in bits, of the polynomials of a sparse matrix over Q.

Each row has its own denominator d_i, so det(xI − A)·Π d_i has integer coefficients, and so has any
monic factor times that product.
"""

from __future__ import annotations

from math import lcm, log2

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix

_SLACK = 1 + 1e-9
"""For the rounding of the logarithms."""


class Sizes:
    def __init__(self, matrix: SparseMatrix) -> None:
        self._field, self.denominator = matrix.field, 1
        sides = [_Side(matrix), _Side(matrix.transpose())]
        side = min(sides, key=lambda side: side.hadamard + side.scale_bits)
        self.scale = _product(side.denominators)
        """The product of the denominators of the rows, or of the columns."""
        self.denominator = lcm(*set(side.denominators))
        self.charpoly_bits = _SLACK * (side.hadamard + side.scale_bits)
        """Of the characteristic polynomial times `scale`."""
        self._norm, self._radius = sides[0].norm, min(side.norm for side in sides)

    def root_bits(self, degree: int) -> float:
        """Of any monic factor of this degree times `scale`, from the size of its roots."""
        return _SLACK * (degree * float(np.logaddexp2(0, self._radius)) + log2(self.scale))

    def factor_bits(self, degree: int) -> float:
        return min(self.charpoly_bits, self.root_bits(degree))

    def value_bits(self, polynomial: Polynomial) -> float:
        """Of the numerators of f(A)·v, for entries of v up to 1."""
        step, degree = log2(self.denominator) + max(self._norm, 0), int(polynomial.degree())
        return _SLACK * (degree * step + self._field.height(polynomial) + log2(len(polynomial)))


class _Side:
    """By rows. On the unit circle, where it bounds every coefficient, det(xI − A) is at most the
    product of the lengths of its rows, whose diagonal entries are at most 1 + |a_ii|."""

    def __init__(self, matrix: SparseMatrix) -> None:
        sizes, n = _logarithms(matrix.numerators), matrix.n
        self.denominators: list[int] = []
        filled = np.flatnonzero(np.diff(matrix.starts))
        starts = matrix.starts[filled]
        if matrix.denominators is not None:
            sizes -= _logarithms(matrix.denominators)
            self.denominators = np.lcm.reduceat(matrix.denominators.astype(object), starts).tolist()
        self.scale_bits = sum(map(log2, self.denominators))
        self.norm = float(np.logaddexp2.reduceat(sizes, starts).max())
        on_diagonal, diagonal, others = (
            matrix.rows == matrix.indices,
            np.zeros(n),
            np.full(n, -np.inf),
        )
        diagonal[matrix.rows[on_diagonal]] = np.logaddexp2(0, sizes[on_diagonal])
        others[filled] = np.logaddexp2.reduceat(np.where(on_diagonal, -np.inf, 2 * sizes), starts)
        self.hadamard = float(np.logaddexp2(2 * diagonal, others).sum() / 2)


def _logarithms(values: Array) -> Array:
    if values.dtype == object:
        return np.array([log2(abs(x)) for x in values.tolist()])
    return np.log2(abs(values))


def _product(numbers: list[int]) -> int:
    if len(numbers) < 2:
        return numbers[0] if numbers else 1
    return _product(numbers[::2]) * _product(numbers[1::2])
