"""Either kind of storage, for code that must not import NumPy until it meets a sparse matrix."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from .dense import ExactMatrix

if TYPE_CHECKING:
    from .sparse import SparseMatrix

Stored: TypeAlias = "ExactMatrix | SparseMatrix"

SMALL_ENTRIES = 1 << 14
"""A matrix of so few entries is held densely, whatever its input was."""


def to_sparse(matrix: Stored) -> SparseMatrix:
    from .sparse import as_sparse

    return as_sparse(matrix)
