"""The entries of the canonical matrices, and where their socles lie."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from jordan_fast.fields.base import BaseField, FieldMatrix

Entry: TypeAlias = tuple[int, int, Any]
"""A row, a column, and the value there."""


class Shape(NamedTuple):
    """One diagonal block: so many companions of a monic factor, coupled as its kind says.

    A "classical" block has the transposed companions. It acts on the coefficients of a chain that
    is written in the powers of a root.
    """

    factor: list[Any]
    """Ascending coefficients."""
    length: int
    kind: str = "rational"


def canonical_entries(shapes: Iterable[Shape]) -> Iterator[Entry]:
    """Those that may be other than zero."""
    at = 0
    for factor, length, kind in shapes:
        degree, column = len(factor) - 1, [-c for c in factor[:-1]]
        for step in range(length):
            last = at + degree - 1
            for i, value in enumerate(column, at):
                yield (last, i, value) if kind == "classical" else (i, last, value)
                if i > at:
                    yield (i - 1, i, 1) if kind == "classical" else (i, i - 1, 1)
                if step and kind != "pseudo":
                    yield i - degree, i, 1
            if step and kind == "pseudo":
                yield at - degree, last, 1
            at += degree


def matrix_of(field: BaseField, n: int, entries: Iterable[Entry]) -> FieldMatrix:
    matrix = field.matrix(n, n)
    for i, j, value in entries:
        matrix[i, j] = value
    return matrix


def socles(divisors: Iterable[tuple[Sequence[Any], Sequence[int]]]) -> list[list[int]]:
    """For each factor Q, columns of P that are independent only if all of its columns are.

    The first companion of each block spans its part of the socle, the kernel of Q(A). For a factor
    of one block, one nonzero column is enough, since Q is irreducible.
    """
    groups, at = [], 0
    for factor, lengths in divisors:
        degree = len(factor) - 1
        group: list[int] = []
        for length in lengths:
            group += range(at, at + (degree if len(lengths) > 1 else 1))
            at += degree * length
        groups.append(group)
    return groups
