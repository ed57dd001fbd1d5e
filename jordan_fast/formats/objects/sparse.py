"""Sparse input, which stays sparse. Importing this module imports NumPy."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.matrices.sparse import SparseMatrix, from_triples, integers, summed
from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.fields.numbers.floats import intended_value
from jordan_fast.fields.rationals import Q
from jordan_fast.runtime.limits import check_sparse_size
from jordan_fast.runtime.memory import check_memory

from .entries import exact_fractions

ENTRY_BYTES = 64
"""While a matrix is sorted."""


def from_cells(
    shape: tuple[int, int],
    rows: Any,
    columns: Any,
    values: list[Any],
    field: BaseField | None = None,
    read_float: Callable[[Any], Rational] = intended_value,
    warn: bool = True,
) -> SparseMatrix:
    """From a user's numbers in distinct cells. The list is used up."""
    check_memory(ENTRY_BYTES * len(values), "the sparse matrix", "use more memory")
    field, denominators = exact_fractions(
        values, field, lambda k: f"row {rows[k] + 1}, column {columns[k] + 1}", read_float, warn
    )
    bottoms = [denominators.get(k, 1) for k in range(len(values))] if denominators else None
    return from_triples(field, shape, rows, columns, values, bottoms)


def from_scipy(
    A: Any, field: BaseField | None, read_float: Callable[[Any], Rational], warn: bool = True
) -> SparseMatrix:
    """SciPy would add repeated cells in their own type, which wraps or rounds."""
    shape = int(A.shape[0]), int(A.shape[1])
    check_sparse_size(max(shape), A.nnz if A.format != "dia" else 0)
    check_memory(ENTRY_BYTES * A.nnz, "the sparse matrix", "use more memory")
    triples = A.tocoo()
    rows, columns, data = triples.row, triples.col, triples.data
    check_sparse_size(0, len(data))
    if data.dtype.kind in "biu":
        rows, columns, tops = summed(
            shape[1],
            rows,
            columns,
            integers(data.astype(np.int64) if data.dtype.kind == "b" else data),
        )
        # To SciPy, a cell that is true twice is true.
        tops = np.minimum(tops, 1) if data.dtype.kind == "b" else tops
        return from_triples(field or Q, shape, rows, columns, tops)
    # Each distinct float is read once, as NumPy's own: `tolist` would widen a narrow one.
    distinct, first, which = np.unique(data, return_index=True, return_inverse=True)
    values = list(distinct)
    _, denominators = exact_fractions(
        values,
        Q,
        lambda k: f"row {rows[first[k]] + 1}, column {columns[first[k]] + 1}",
        read_float,
        warn,
    )
    bottoms = [denominators.get(k, 1) for k in range(len(values))]
    count = len(values)
    row, common = from_triples(
        Q, (1, count), np.zeros(count), np.arange(count), values, bottoms
    ).cleared()
    numerators = np.zeros(count, row.numerators.dtype)
    numerators[row.indices] = row.numerators
    matrix = from_triples(Q, shape, *summed(shape[1], rows, columns, numerators[which]))
    return matrix.scaled(1, common).over(field or Q)
