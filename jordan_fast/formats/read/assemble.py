"""The entries that a reader has found, as a matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, combinations
from operator import countOf
from typing import Any, TypeAlias

from flint import fmpq_mat, fmpz_mat

from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.storage import SMALL_ENTRIES, Stored, labelled, to_sparse
from jordan_fast.formats.objects.matrices import stored_matrix
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension
from jordan_fast.runtime.memory import check_memory

from .source import Entry, Source

Rows: TypeAlias = list[tuple[int, Sequence[Entry]]]
"""Each row, with the number of its line."""


def from_rows(source: Source, rows: Rows) -> Any:
    width = len(rows[0][1]) if rows else 0
    for index, (line, row) in enumerate(rows, 1):
        if len(row) != width:
            raise source.error(
                line, f"row {index} has length {len(row)}, but row 1 has length {width}"
            )
    source.check_shape(len(rows), width, None)
    return dense_matrix(width, list(chain.from_iterable(row for _, row in rows)))


def dense_matrix(n: int, entries: list[Any]) -> Any:
    """From entries in row order. If there is a formula among them, they stay a list of rows."""
    # `fmpq_mat` would make an object of each integer first.
    if countOf(map(type, entries), int) == len(entries):
        return fmpq_mat(fmpz_mat(n, n, entries))
    if _has_formula(entries):
        return [entries[i : i + n] for i in range(0, n * n, n)]
    return fmpq_mat(n, n, entries)


def _has_formula(entries: list[Any]) -> bool:
    return any(issubclass(kind, tuple) for kind in set(map(type, entries)))


def sparse_matrix(
    n: int,
    rows: Sequence[int],
    columns: Sequence[int],
    values: list[Any],
    repeated: Callable[[int], Exception],
) -> Any:
    """From each entry's row, column and value. `repeated` is the error for a cell given twice."""
    if _has_formula(values):
        check_dimension(n)
        check_memory(16 * n * n, "a matrix that is not rational, held densely,", "use more memory")
    elif n * n > SMALL_ENTRIES:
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


def from_places(n: int, entries: dict[int, Entry]) -> Any:
    """From the entries that are not zero, each under its place in row order."""
    rows, columns = [place // n for place in entries], [place % n for place in entries]
    return sparse_matrix(n, rows, columns, list(entries.values()), AssertionError)


def summed_matrix(source: Source, n: int, cells: Iterable[tuple[int, int, Entry]]) -> Any:
    """From rows, columns and values, where those given for one cell add up."""
    entries: dict[int, Entry] = {}
    for i, j, value in cells:
        if (before := entries.get(i * n + j)) is None:
            entries[i * n + j] = value
        elif _has_formula([before, value]):
            raise source.error(None, f"entry ({i + 1}, {j + 1}) is a sum of formulas: give it once")
        else:
            entries[i * n + j] = before + value
    return from_places(n, entries)


def undirected(source: Source, matrix: Any) -> Any:
    """What a reader found, with the reverse of each edge added, and still in a reader's form."""
    if isinstance(matrix, list):
        for i, j in combinations(range(len(matrix)), 2):
            there, back = matrix[i][j], matrix[j][i]
            if there != 0 and back not in (0, there):
                raise source.error(None, _directed(i, j, source.labels))
            matrix[i][j] = matrix[j][i] = back if there == 0 else there
        return matrix
    with source.naming_errors():
        whole = both_ways(labelled(stored_matrix(matrix), source.labels))
    return whole.in_field() if isinstance(whole, ExactMatrix) else whole


def both_ways(matrix: Stored) -> Stored:
    """A graph's matrix, with the reverse of each edge added."""
    if not matrix.field.is_prime:
        return labelled(_dense_both_ways(matrix.dense()), matrix.labels)
    import numpy as np

    edges = to_sparse(matrix)
    rows, columns, n = edges.rows, edges.indices, edges.n
    places = rows.astype(np.int64) * n + columns
    alone = np.flatnonzero(~np.isin(columns.astype(np.int64) * n + rows, places))
    whole = edges + edges.moved((n, n), alone, columns[alone], rows[alone])
    if (differences := whole + whole.transpose().scaled(-1)).nonzeros:
        raise _directed(differences.rows[0], differences.indices[0], matrix.labels)
    return labelled(whole if n * n > SMALL_ENTRIES else whole.dense(), matrix.labels)


def _dense_both_ways(matrix: ExactMatrix) -> ExactMatrix:
    whole = matrix.in_field()
    for i, j in combinations(range(matrix.n), 2):
        there, back = whole[i, j], whole[j, i]
        if there != 0 and back not in (0, there):
            raise _directed(i, j, matrix.labels)
        whole[i, j] = whole[j, i] = back if there == 0 else there
    return ExactMatrix.of(matrix.field, whole)


def _directed(i: int, j: int, labels: tuple[Any, ...] | None) -> InputError:
    u, v = (f"{labels[k]!r:.40}" if labels else k + 1 for k in (i, j))
    return InputError(
        f"the edge between nodes {u} and {v} has another weight in each direction, so the "
        "graph is not undirected"
    )
