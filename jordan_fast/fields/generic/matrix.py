"""Matrices over any field, with the names that python-flint gives its own. They are private:
users hold them inside a `Matrix`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import add, mul, sub
from typing import Any, Self

from jordan_fast.fields.base import BaseField, Polynomial, Scalar


class ScalarMatrix:
    """Held as a list of scalars in row order. A subclass may hold them in bulk instead."""

    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self, field: BaseField, rows: int, columns: int, entries: Sequence[Any] | None = None
    ) -> None:
        self.field, self._rows, self._columns = field, rows, columns
        zero = field.scalar(0)
        self._entries = (
            [zero] * (rows * columns) if entries is None else [zero + x for x in entries]
        )

    def nrows(self) -> int:
        return self._rows

    def ncols(self) -> int:
        return self._columns

    def entries(self) -> list[Scalar]:
        return list(self._entries)

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._entries[place[0] * self._columns + place[1]]

    def __setitem__(self, place: tuple[int, int], value: Any) -> None:
        self._entries[place[0] * self._columns + place[1]] = self.field.scalar(value)

    def tolist(self) -> list[list[Scalar]]:
        entries, width = self.entries(), self._columns
        return [entries[i * width : (i + 1) * width] for i in range(self._rows)]

    def _like(self, rows: int, columns: int, entries: Sequence[Any]) -> Self:
        return type(self)(self.field, rows, columns, entries)

    def _of_rows(self, rows: Sequence[Sequence[Scalar]], columns: int) -> Self:
        return self._like(len(rows), columns, [x for row in rows for x in row])

    def transpose(self) -> Self:
        entries, width = self.entries(), self._columns
        return self._of_rows([entries[j::width] for j in range(width)], self._rows)

    def columns(self, indices: list[int]) -> Self:
        return self._of_rows([[row[j] for j in indices] for row in self.tolist()], len(indices))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ScalarMatrix):
            return NotImplemented
        return self._columns == other._columns and self.tolist() == other.tolist()

    def _paired(self, other: Self, combine: Any) -> Self:
        entries = list(map(combine, self.entries(), other.entries()))
        return self._like(self._rows, self._columns, entries)

    def __add__(self, other: Self) -> Self:
        return self._paired(other, add)

    def __sub__(self, other: Self) -> Self:
        return self._paired(other, sub)

    def __neg__(self) -> Self:
        return self * -1

    def __mul__(self, other: Any) -> Self:
        if not isinstance(other, ScalarMatrix):
            return self._like(self._rows, self._columns, [x * other for x in self.entries()])
        columns, dot = other.transpose().tolist(), self._dot
        rows = [[dot(row, column) for column in columns] for row in self.tolist()]
        return self._of_rows(rows, other._columns)

    def _dot(self, xs: Sequence[Scalar], ys: Sequence[Scalar]) -> Scalar:
        return sum(map(mul, xs, ys), self.field.scalar(0))

    def __pow__(self, k: int) -> Self:
        result: Self = self.field.identity(self._rows)
        for _ in range(k):
            result = result * self
        return result

    def rref(self) -> tuple[Self, int]:
        """The reduced echelon form, and the rank."""
        rows, rank = self.tolist(), 0
        for j in range(self._columns):
            if not (filled := [i for i in range(rank, self._rows) if rows[i][j] != 0]):
                continue
            # A short pivot keeps the other entries short.
            at = min(filled, key=lambda i: self.field.scalar_bytes(rows[i][j]))
            inverse = 1 / rows[at][j]
            pivots, rows[at] = [x * inverse for x in rows[at][j:]], rows[rank]
            rows[rank] = [self.field.scalar(0)] * j + pivots
            for i, row in enumerate(rows):
                if i != rank and (multiple := row[j]) != 0:
                    row[j:] = [x - multiple * y for x, y in zip(row[j:], pivots, strict=True)]
            rank += 1
        return self._of_rows(rows, self._columns), rank

    def rank(self) -> int:
        return self.rref()[1]

    def has_independent_columns(self) -> bool:
        return self.rank() == self._columns

    def solve(self, right: Self) -> Self:
        n = self._rows
        both = [a + b for a, b in zip(self.tolist(), right.tolist(), strict=True)]
        rows = self._of_rows(both, n + right._columns).rref()[0].tolist()
        if n and rows[-1][n - 1] == 0:
            raise ZeroDivisionError("the matrix is singular")
        return self._of_rows([row[n:] for row in rows], right._columns)

    def inv(self) -> Self:
        return self.solve(self.field.identity(self._rows))

    def charpoly(self) -> Polynomial:
        return self.field.polynomial(berkowitz(self.tolist(), self._dot, self.field.scalar(1)))

    def det(self) -> Scalar:
        return self.charpoly()[0] * (-1) ** self._rows


def berkowitz(rows: list[list[Any]], dot: Callable[[Any, Any], Any], one: Any) -> list[Any]:
    """The characteristic polynomial's ascending coefficients. It divides by nothing."""
    descending = [one]
    for k, row in enumerate(rows):
        vector, series = [above[k] for above in rows[:k]], [one, -row[k]]
        for step in range(k):
            vector = [dot(above, vector) for above in rows[:k]] if step else vector
            series.append(-dot(row, vector))
        descending = [dot(descending, series[i::-1]) for i in range(k + 2)]
    return descending[::-1]
