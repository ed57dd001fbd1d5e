"""One matrix over another, exactly."""

from __future__ import annotations

import flint

from jordan_fast.fields.field import Field, Matrix
from jordan_fast.runtime.memory import check_copies, check_memory, fits, integer_bytes

_COPIES = 4
"""Of the quotient's numerators, that FLINT holds while it lifts them and makes them fractions."""
_PRIME = (1 << 61) - 1


def right_quotient(top: Matrix, bottom: Matrix, field: Field, what: str) -> Matrix:
    """top·bottom⁻¹, for square matrices of which the second is nonsingular."""
    check_copies(bottom, 4, what)
    left, right = bottom.transpose(), top.transpose()
    if field.modulus is None:
        _check_size(left, right, what)
    return left.solve(right).transpose()


def _check_size(left: Matrix, right: Matrix, what: str) -> None:
    """Cramer's rule can be far above the truth. One column of the solution tells its digits."""
    n = left.nrows()
    bits = sum(max(left[i, j].height_bits() for j in {0, i, n - 1}) for i in range(n))
    if fits(4 * _COPIES * n * n * integer_bytes(bits)):
        return
    column = left.solve(right * flint.fmpq_mat(n, 1, list(range(1, n + 1))))
    numerators, denominator = column.numer_denom()
    bits = max(denominator.bit_length(), sum(x.bit_length() for x in numerators.entries()) // n)
    first, second = (flint.nmod_mat(matrix.numer_denom()[0], _PRIME) for matrix in (left, right))
    count = sum(map(bool, first.solve(second).entries())) if first.rank() == n else n * n
    check_memory(_COPIES * count * integer_bytes(bits), what)
