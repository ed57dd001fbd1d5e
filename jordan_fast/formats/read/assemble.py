"""The entries that a reader has found, as a matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from operator import countOf
from typing import Any, TypeAlias

from flint import fmpq_mat, fmpz_mat

from jordan_fast.fields.matrices.storage import SMALL_ENTRIES, Stored, to_sparse
from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.runtime.errors import InputError

from .source import Source

Rows: TypeAlias = list[tuple[int, Sequence[Rational]]]
"""Each row, with the number of its line."""


def from_rows(source: Source, rows: Rows) -> fmpq_mat:
    width = len(rows[0][1]) if rows else 0
    for index, (line, row) in enumerate(rows, 1):
        if len(row) != width:
            raise source.error(
                line, f"row {index} has length {len(row)}, but row 1 has length {width}"
            )
    source.check_shape(len(rows), width, None)
    return dense_matrix(width, list(chain.from_iterable(row for _, row in rows)))


def dense_matrix(n: int, entries: list[Any]) -> fmpq_mat:
    """From entries in row order."""
    # `fmpq_mat` would make an object of each integer first.
    if countOf(map(type, entries), int) == len(entries):
        return fmpq_mat(fmpz_mat(n, n, entries))
    return fmpq_mat(n, n, entries)


def sparse_matrix(
    n: int,
    rows: Sequence[int],
    columns: Sequence[int],
    values: list[Any],
    repeated: Callable[[int], Exception],
) -> Any:
    """From each entry's row, column and value. `repeated` is the error for a cell given twice."""
    if n * n > SMALL_ENTRIES:
        from jordan_fast.fields.matrices.sparse import RepeatedCellError
        from jordan_fast.formats.objects.sparse import from_cells

        try:
            return from_cells((n, n), rows, columns, values)
        except RepeatedCellError as error:
            raise repeated(*error.args) from None
    entries: list[Any] = [None] * (n * n)
    for k, (i, j, value) in enumerate(zip(rows, columns, values, strict=True)):
        if entries[i * n + j] is not None:
            raise repeated(k)
        entries[i * n + j] = value
    return dense_matrix(n, [0 if value is None else value for value in entries])


def from_places(n: int, entries: dict[int, Rational]) -> Any:
    """From the entries that are not zero, each under its place in row order."""
    rows, columns = [place // n for place in entries], [place % n for place in entries]
    return sparse_matrix(n, rows, columns, list(entries.values()), AssertionError)


def both_ways(matrix: Stored) -> Stored:
    """A graph's matrix, with the reverse of each edge added."""
    import numpy as np

    edges = to_sparse(matrix)
    rows, columns, n = edges.rows, edges.indices, edges.n
    places = rows.astype(np.int64) * n + columns
    alone = np.flatnonzero(~np.isin(columns.astype(np.int64) * n + rows, places))
    whole = edges + edges.moved((n, n), alone, columns[alone], rows[alone])
    if (differences := whole + whole.transpose().scaled(-1)).nonzeros:
        raise InputError(
            f"the edge between nodes {differences.rows[0] + 1} and {differences.indices[0] + 1} "
            "has another weight in each direction, so the graph is not undirected"
        )
    return whole if n * n > SMALL_ENTRIES else whole.dense()
