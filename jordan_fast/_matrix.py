"""The one form in which a user's matrix travels, once it has been validated."""

from __future__ import annotations

from dataclasses import dataclass

import flint

from ._field import Field, Matrix


@dataclass(frozen=True)
class ExactMatrix:
    """The square matrix `entries / denominator`, with `entries` in row order.

    Entries are Python ints. Over Q the denominator is the least positive common one. Over GF(p)
    it is 1, and the entries lie in 0 … p−1. The list is never changed.
    """

    field: Field
    n: int
    entries: list[int]
    denominator: int = 1

    def to_flint(self) -> Matrix:
        if self.field.modulus is None:
            return flint.fmpq_mat(flint.fmpz_mat(self.n, self.n, self.entries)) / self.denominator
        return self.field._matrix(self.n, self.n, self.entries)
