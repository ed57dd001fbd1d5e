"""The size of the largest entry of P."""

import math
from collections.abc import Iterable

from flint import fmpz_mat

from .support.baseline import jordan_basis
from .support.child import in_child
from .support.product import whole_form
from .support.workloads import FAMILIES, make

CUT_OFF_SECONDS = 60.0


def _bits(matrices: Iterable[fmpz_mat]) -> int:
    return max(int(entry.bit_length()) for matrix in matrices for entry in matrix.entries())


class Bits:
    params = (list(FAMILIES), [200])
    param_names = ("family", "n")
    timeout = 600

    def setup(self, family: str, n: int) -> None:
        self.rows = make(family, n)
        self.bits = _bits([whole_form(self.rows)[0].numer_denom()[0]])

    def track_bits(self, family: str, n: int) -> int:
        """The target on `triangular` is 1200, a fifth of what the baseline finds in minutes."""
        return self.bits

    def track_share_of_allowance(self, family: str, n: int) -> float:
        """Our bits over twice the baseline's plus 16. The target is at most 1."""
        try:
            theirs = in_child(lambda: _bits(jordan_basis(self.rows)), CUT_OFF_SECONDS)
        except TimeoutError:
            print(f"{self.bits} bits; the baseline was cut off")
            return math.nan
        print(f"{self.bits} bits; the baseline has {theirs}")
        return self.bits / (2 * theirs + 16)

    track_bits.unit = "bits"  # type: ignore[attr-defined]
    track_share_of_allowance.unit = "share"  # type: ignore[attr-defined]
