"""The one form in which a user's matrix travels, once it has been validated."""

from __future__ import annotations

from dataclasses import dataclass

from .base import BaseField, FieldMatrix


@dataclass(frozen=True)
class ExactMatrix:
    """The matrix `entries / denominator`, of n rows, with `entries` in row order.

    They are as `BaseField.clear_denominators` gives them. The list is never changed. Only the
    arithmetic of `Matrix` sees one that is not square.
    """

    field: BaseField
    n: int
    columns: int
    entries: list[int]
    denominator: int = 1

    @classmethod
    def of(cls, field: BaseField, matrix: FieldMatrix) -> ExactMatrix:
        if (cleared := field.cleared(matrix)) is None:
            field.check_clearing(entries := matrix.entries(), "the matrix")
            cleared = field.clear_denominators(entries)
        return cls(field, matrix.nrows(), matrix.ncols(), *cleared)

    def in_field(self) -> FieldMatrix:
        return self.field.uncleared(self.n, self.columns, (self.entries, self.denominator))
