"""A matrix of which only the entries that are not zero are held, in NumPy's arrays.

Importing this module imports NumPy, which takes longer than a small call does. So others import it
only once they have a large matrix.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from jordan_fast.fields.base import BaseField, FieldMatrix, Scalar
from jordan_fast.fields.denominators import common_denominator
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIMENSION
from jordan_fast.runtime.memory import check_memory, integer_bytes

from .dense import ExactMatrix

Array: TypeAlias = Any
"""A flat NumPy array. One of integers is `int64` if they are below 2^62, and else of objects."""

INSTEAD = "ask for its structure, its polynomials or the chains of one eigenvalue instead"

_TERMS = 1 << 20
"""Of a product, that are held at one time before they are added."""


class RepeatedCellError(Exception):
    """Its argument is the place of the first triple whose cell an earlier one has."""


@dataclass(frozen=True, eq=False)
class SparseMatrix:
    """Row i has the entries `starts[i]` … `starts[i + 1]` − 1, in the order of their columns.

    Each is a numerator over a denominator of its own, in lowest terms: one for them all could be
    far longer than any. With None, all are 1.
    """

    field: BaseField
    n: int
    columns: int
    starts: Array
    indices: Array
    numerators: Array
    denominators: Array | None = None
    labels: tuple[Any, ...] | None = None
    """The names of the rows, if the input had any. Equality ignores them."""

    @property
    def nonzeros(self) -> int:
        return len(self.indices)

    @cached_property
    def rows(self) -> Array:
        """The row of each entry."""
        return np.repeat(np.arange(self.n, dtype=np.int32), np.diff(self.starts))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "rows"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An array may arrive as a view of a message, at an address that kernels cannot read."""
        for name, value in state.items():
            is_array = isinstance(value, np.ndarray)
            vars(self)[name] = np.require(value, requirements="A") if is_array else value

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseMatrix):
            return NotImplemented
        ours, theirs = self.__getstate__(), other.__getstate__()
        return all(np.array_equal(ours[name], theirs[name]) for name in ours if name != "labels")

    __hash__ = None  # type: ignore[assignment]

    def entry(self, i: int, j: int) -> Scalar:
        start, stop = self.starts[i : i + 2]
        k = start + np.searchsorted(self.indices[start:stop], j)
        if k == stop or self.indices[k] != j:
            return self.field.scalar(0)
        bottom = 1 if self.denominators is None else int(self.denominators[k])
        return self.field.scalar(int(self.numerators[k]), bottom)

    def scalars(self) -> list[Scalar]:
        bottoms = [] if self.denominators is None else [self.denominators.tolist()]
        return list(map(self.field.scalar, self.numerators.tolist(), *bottoms))

    def moved(self, shape: tuple[int, int], kept: Any, rows: Array, columns: Array) -> SparseMatrix:
        """The entries that `kept` indexes, in these distinct cells."""
        bottoms = None if self.denominators is None else self.denominators[kept]
        return _sorted(self.field, shape, rows, columns, self.numerators[kept], bottoms)

    def identity(self) -> SparseMatrix:
        return diagonal(self.field, self.n)

    def transpose(self) -> SparseMatrix:
        return self.moved((self.columns, self.n), slice(None), self.indices, self.rows)

    def take(self, rows: Array, columns: Array) -> SparseMatrix:
        """The submatrix of these distinct rows and columns, in the order given."""
        rows, columns = np.asarray(rows, np.intp), np.asarray(columns, np.intp)
        places = np.full(self.columns, -1, np.int32)
        places[columns] = np.arange(len(columns))
        owners, entries = self._entries_of(rows)
        inside = places[self.indices[entries]] >= 0
        kept = entries[inside]
        return self.moved(
            (len(rows), len(columns)), kept, owners[inside], places[self.indices[kept]]
        )

    def _entries_of(self, rows: Array) -> tuple[Array, Array]:
        """For all the entries of these rows in turn: which of the rows, and which entry."""
        sizes = self.starts[1:][rows] - self.starts[rows]
        owners = np.repeat(np.arange(len(rows), dtype=np.int32), sizes)
        return owners, np.arange(len(owners)) + (self.starts[rows] - np.cumsum(sizes) + sizes)[
            owners
        ]

    def over(self, field: BaseField) -> SparseMatrix:
        """The image of a matrix over Q."""
        values = self.numerators, self.denominators
        image = from_triples(field, (self.n, self.columns), self.rows, self.indices, *values)
        return replace(image, labels=self.labels)

    def cleared(self) -> tuple[SparseMatrix, int]:
        """Its multiple by the least common denominator, and that."""
        if self.denominators is None:
            return self, 1
        distinct, which = np.unique(self.denominators, return_inverse=True)
        common = common_denominator(distinct.tolist(), self.nonzeros, "the matrix")
        tops = times(self.numerators, integers([common // d for d in distinct.tolist()])[which])
        return SparseMatrix(
            self.field, self.n, self.columns, self.starts, self.indices, tops
        ), common

    def scaled(self, top: int, bottom: int = 1) -> SparseMatrix:
        bottoms = (
            np.ones(self.nonzeros, np.int64) if self.denominators is None else self.denominators
        )
        values = times(self.numerators, integers([top])), times(bottoms, integers([bottom]))
        return from_triples(self.field, (self.n, self.columns), self.rows, self.indices, *values)

    def __add__(self, other: SparseMatrix) -> SparseMatrix:
        (a, d), (b, e) = self.cleared(), other.cleared()
        tops = times(a.numerators, integers([e])), times(b.numerators, integers([d]))
        triples = map(np.concatenate, ((a.rows, b.rows), (a.indices, b.indices), tops))
        return _over(self.field, (self.n, self.columns), *summed(self.columns, *triples), d * e)

    def __matmul__(self, other: SparseMatrix) -> SparseMatrix:
        (a, d), (b, e) = self.cleared(), other.cleared()
        terms = np.concatenate([[0], np.cumsum(np.diff(b.starts)[a.indices], dtype=np.int64)])
        cuts = np.searchsorted(terms[a.starts], np.arange(0, terms[-1], _TERMS))
        size = 48 + integer_bytes(bits(a.numerators) + bits(b.numerators)) // 8
        parts, held = [], 0
        for start, stop in pairwise([*a.starts[np.unique([0, *cuts])].tolist(), a.nonzeros]):
            owners, entries = b._entries_of(a.indices[start:stop])
            products = times(a.numerators[start:stop][owners], b.numerators[entries])
            parts.append(
                summed(b.columns, a.rows[start:stop][owners], b.indices[entries], products)
            )
            held += len(parts[-1][0])
            # The rows so far show how many of the terms fall on one cell.
            foreseen = held * int(terms[-1]) // max(int(terms[stop]), 1)
            check_memory(size * foreseen, "a product of sparse matrices, with its fill-in,")
        rows, columns, tops = map(np.concatenate, zip(*parts, strict=True))
        return _over(self.field, (a.n, b.columns), rows, columns, tops, d * e)

    def dense(self) -> ExactMatrix:
        self.check_dense(16)
        integral, denominator = self.cleared()
        entries = np.zeros(self.n * self.columns, integral.numerators.dtype)
        entries[self.rows.astype(np.int64) * self.columns + self.indices] = integral.numerators
        held = entries.tolist() if entries.dtype == object else array("q", entries.tobytes())
        return ExactMatrix(self.field, self.n, self.columns, held, denominator, self.labels)

    def in_field(self) -> FieldMatrix:
        self.check_dense(self.field.entry_bytes)
        matrix = self.field.matrix(self.n, self.columns)
        for i, j, x in zip(self.rows.tolist(), self.indices.tolist(), self.scalars(), strict=True):
            matrix[i, j] = x
        return matrix

    def check_dense(self, entry_bytes: int) -> None:
        if self.n * self.columns > MAX_DIMENSION**2:
            raise InputError(
                f"the matrix has {max(self.n, self.columns)} rows, and the limit is "
                f"{MAX_DIMENSION} where it must be held densely: {INSTEAD}"
            )
        what = f"a matrix of {self.n} rows, held densely,"
        check_memory(entry_bytes * self.n * self.columns, what, INSTEAD)


def bits(values: Array) -> int:
    return max(int(values.max()), -int(values.min())).bit_length() if len(values) else 0


def integers(values: Any) -> Array:
    """From any sequence or array of them."""
    if not isinstance(values, np.ndarray):
        values = np.array(values, object)
    return values.astype(np.int64 if bits(values) <= 62 else object, copy=False)


def times(x: Array, y: Array) -> Array:
    return x * y if bits(x) + bits(y) <= 62 else x.astype(object) * y.astype(object)


def summed(width: int, rows: Array, columns: Array, values: Array) -> tuple[Array, Array, Array]:
    """Triples with one for each cell, which has the sum of those given for it."""
    places = rows.astype(np.int64) * width + columns
    order = np.argsort(places, kind="stable")
    firsts = np.flatnonzero(np.diff(places[order], prepend=-1))
    if len(firsts) == len(values):
        return rows, columns, values
    if bits(values) + len(values).bit_length() > 62:
        values = values.astype(object)
    return rows[order[firsts]], columns[order[firsts]], np.add.reduceat(values[order], firsts)


def from_triples(
    field: BaseField,
    shape: tuple[int, int],
    rows: Any,
    columns: Any,
    tops: Any,
    bottoms: Any = None,
) -> SparseMatrix:
    """From rational entries in distinct cells, in any order."""
    rows, columns = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    tops, bottoms = field.from_arrays(
        integers(tops),
        None if bottoms is None else integers(bottoms),
        lambda k: f"row {rows[k] + 1}, column {columns[k] + 1}",
    )
    return _sorted(field, shape, rows, columns, tops, bottoms)


def from_entries(
    field: BaseField, shape: tuple[int, int], entries: Iterable[tuple[int, int, Scalar]]
) -> SparseMatrix:
    """From scalars of the field, each after its row and its column."""
    rows, columns, values = zip(*entries, strict=True)
    return _over(field, shape, rows, columns, *field.clear_denominators(values))


def _over(
    field: BaseField, shape: tuple[int, int], rows: Array, columns: Array, tops: Array, bottom: int
) -> SparseMatrix:
    bottoms = None if bottom == 1 else np.repeat(integers([bottom]), len(tops))
    return from_triples(field, shape, rows, columns, tops, bottoms)


def _sorted(
    field: BaseField, shape: tuple[int, int], rows: Array, columns: Array, tops: Array, bottoms: Any
) -> SparseMatrix:
    places = rows.astype(np.int64) * shape[1] + columns
    order = np.argsort(places, kind="stable")
    if len(repeats := order[1:][np.diff(places[order]) == 0]):
        raise RepeatedCellError(int(repeats.min()))
    order = order[(tops != 0)[order]]
    starts = np.zeros(shape[0] + 1, np.int32)
    np.cumsum(np.bincount(rows[order], minlength=shape[0]), out=starts[1:])
    bottoms = None if bottoms is None or (bottoms[order] == 1).all() else integers(bottoms[order])
    indices = columns[order].astype(np.int32, copy=False)
    return SparseMatrix(field, *shape, starts, indices, integers(tops[order]), bottoms)


def diagonal(field: BaseField, n: int, value: int = 1) -> SparseMatrix:
    return from_triples(field, (n, n), np.arange(n), np.arange(n), np.repeat(integers([value]), n))


def as_sparse(matrix: ExactMatrix | SparseMatrix) -> SparseMatrix:
    if isinstance(matrix, SparseMatrix):
        return matrix
    entries = matrix.entries
    values = np.frombuffer(entries, np.int64) if isinstance(entries, array) else integers(entries)
    rows, columns = np.divmod(places := np.flatnonzero(values), max(matrix.columns, 1))
    shape = matrix.n, matrix.columns
    sparse = _over(matrix.field, shape, rows, columns, values[places], matrix.denominator)
    return replace(sparse, labels=matrix.labels)
