"""The block sizes of one factor Q of a sparse matrix, from the chains of Q(A) at 0."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.sparse import SparseMatrix
from jordan_fast.linalg.chains import Divisors
from jordan_fast.linalg.operator import integral_factor
from jordan_fast.linalg.sparse.kernel_chains import kernel_chains
from jordan_fast.linalg.sparse.operator import polynomial_at
from jordan_fast.linalg.sparse.residues import has_rank
from jordan_fast.runtime.run import Run

DenseRoute: TypeAlias = Callable[[ExactMatrix], Divisors]

LOW_DEGREE = 3
"""Up to this degree, Q(A) is still sparse."""

DENSE_SIZE = 96
"""Up to this size, the dense route is the faster."""

AFFORDABLE_SIZE = 1500
"""Up to this size the dense route is faster than Q(A), where the poles have not settled Q."""

MOST_VECTORS = 8
"""On each side of the poles. A factor of more blocks is eliminated."""


def eliminated_sizes(
    matrix: SparseMatrix, factor: Polynomial, run: Run, multiplicity: int = 0
) -> list[int]:
    """Descending. They are proved once they are known to add up to the factor's multiplicity."""
    integral, denominator = matrix.cleared()
    if (coefficients := integral_factor(matrix.field, factor, denominator)) is None:
        return []
    value = polynomial_at(integral, coefficients)
    # Chains that start from empty rows have the shortest generators.
    filled = np.count_nonzero(np.diff(value.starts)), len(np.unique(value.indices))
    value = value.transpose() if filled[0] > filled[1] else value
    # One block needs no chain, whose numbers can be long, if the multiplicity is known.
    rank = matrix.n - factor.degree()
    if multiplicity and min(filled) >= rank and has_rank(value, rank):
        return [multiplicity]
    # Each block of A is as many blocks of Q(A) as Q has roots.
    lengths = [chain.length for chain in reversed(kernel_chains(value, run))]
    return lengths[:: factor.degree()]


def unsettled_sizes(
    matrix: SparseMatrix, factors: list[Polynomial], dense: DenseRoute, run: Run
) -> list[list[int]]:
    """Those of factors of high degree, by whichever route is left."""
    if factors and matrix.n <= AFFORDABLE_SIZE:
        divisors = dense(matrix.dense())
        return [next((sizes for f, sizes in divisors if f == factor), []) for factor in factors]
    return [eliminated_sizes(matrix, factor, run) for factor in factors]
