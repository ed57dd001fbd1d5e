"""The graph that has an edge i → j for each entry (i, j) of a matrix.

Only what a proof needs of a search is checked: that its sets are closed under the edges.
"""

from __future__ import annotations

import numpy as np

from jordan_fast.fields.matrices.sparse import Array, SparseMatrix
from jordan_fast.kernels.sparse.graphs import reachable, strong_components
from jordan_fast.linalg.audit import confirm


def components(matrix: SparseMatrix) -> Array:
    """A label for each node, from 0 up, in whose order the matrix is block triangular."""
    labels = _labels(matrix.starts, matrix.indices)
    confirm(bool((labels[matrix.rows] >= labels[matrix.indices]).all()))
    return labels


def pieces(matrix: SparseMatrix) -> Array:
    """A label for each node, in whose order the matrix is block diagonal."""
    tails, heads = (
        np.concatenate(x) for x in ((matrix.rows, matrix.indices), (matrix.indices, matrix.rows))
    )
    starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=matrix.n))])
    labels = _labels(starts.astype(np.int32), heads[np.argsort(tails, kind="stable")])
    confirm(bool((labels[tails] == labels[heads]).all()))
    return labels


def _labels(starts: Array, indices: Array) -> Array:
    labels = np.frombuffer(strong_components(starts, indices), np.int32)
    confirm(len(labels) == len(starts) - 1 and bool(np.bincount(labels).all()))
    return labels


def descendants(matrix: SparseMatrix, nodes: Array) -> Array:
    """Whether a path leads to each node from one of these."""
    seen = (
        np.frombuffer(reachable(matrix.starts, matrix.indices, nodes.astype(np.int32)), np.int8)
        != 0
    )
    confirm(bool(seen[nodes].all() and (seen[matrix.indices] >= seen[matrix.rows]).all()))
    return seen
