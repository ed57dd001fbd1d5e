"""The form in which a dense matrix travels, once it has been validated."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from dataclasses import field as attribute
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.numbers.words import nonzeros, packed


@dataclass(frozen=True)
class ExactMatrix:
    """The matrix `entries / denominator`, of n rows, with `entries` in row order.

    They are as `BaseField.clear_denominators` gives them. They are held as words if they fit, and
    never changed. Only the arithmetic of `Matrix` sees one that is not square.
    """

    field: BaseField
    n: int
    columns: int
    entries: Sequence[int]
    denominator: int = 1
    labels: tuple[Any, ...] | None = attribute(default=None, compare=False)
    """The names of the rows, if the input had any."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "entries", packed(self.entries))

    @classmethod
    def of(cls, field: BaseField, matrix: FieldMatrix) -> ExactMatrix:
        if (cleared := field.cleared(matrix)) is None:
            field.check_clearing(entries := matrix.entries(), "the matrix")
            cleared = field.clear_denominators(entries)
        return cls(field, matrix.nrows(), matrix.ncols(), *cleared)

    @property
    def nonzeros(self) -> int:
        return nonzeros(self.entries)

    def dense(self) -> ExactMatrix:
        return self

    def in_field(self) -> FieldMatrix:
        return self.field.uncleared(self.n, self.columns, (self.entries, self.denominator))
