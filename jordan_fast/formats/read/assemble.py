"""The entries that a reader has found, as a matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress
from operator import countOf
from typing import Any, TypeAlias

from flint import fmpq_mat, fmpz_mat

from jordan_fast.fields.exact_matrix import ExactMatrix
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


def sparse_matrix(n: int, entries: dict[int, Rational]) -> fmpq_mat:
    """From the entries that are not zero, each under its place in row order."""
    if 4 * len(entries) > n * n:
        dense: list[Rational] = [0] * (n * n)
        for place, value in entries.items():
            dense[place] = value
        return dense_matrix(n, dense)
    matrix = fmpq_mat(n, n)
    for place, value in entries.items():
        matrix[divmod(place, n)] = value
    return matrix


def both_ways(matrix: ExactMatrix) -> ExactMatrix:
    """A graph's matrix, with the reverse of each edge added."""
    n, entries = matrix.n, list(matrix.entries)
    for place in compress(range(n * n), matrix.entries):
        i, j = divmod(place, n)
        if entries[j * n + i] not in (0, entries[place]):
            raise InputError(
                f"the edge between nodes {i + 1} and {j + 1} has another weight in each "
                "direction, so the graph is not undirected"
            )
        entries[j * n + i] = entries[place]
    return replace(matrix, entries=entries)
