"""The one form in which a user's matrix travels, once it has been validated."""

from __future__ import annotations

from dataclasses import dataclass

import flint

from jordan_fast.runtime.memory import check_memory, fits, integer_bytes

from .field import Field, Matrix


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
        self._check_room()
        if self.field.modulus is None:
            return flint.fmpq_mat(flint.fmpz_mat(self.n, self.n, self.entries)) / self.denominator
        return self.field._matrix(self.n, self.n, self.entries)

    def _check_room(self) -> None:
        """The diagonal gives a first guess, and all is measured before anything is refused."""
        count = self.n**2
        size, copies = (32, 2) if self.field.modulus is None else (8, 1)
        guess = max(map(int.bit_length, [self.denominator, *self.entries[:: self.n + 1]]))
        if not fits(count * (size + copies * integer_bytes(guess))):
            digits = sum(integer_bytes(x.bit_length()) for x in self.entries)
            check_memory(count * size + copies * digits, "the matrix")
