"""One matrix over another, exactly."""

from __future__ import annotations

from jordan_fast.fields.base import BaseField, FieldMatrix


def right_quotient(
    top: FieldMatrix, bottom: FieldMatrix, field: BaseField, what: str
) -> FieldMatrix:
    """top·bottom⁻¹, for square matrices of which the second is nonsingular."""
    field.check_copies(bottom, 4, what)
    left, right = bottom.transpose(), top.transpose()
    field.check_solving(left, right, what)
    return left.solve(right).transpose()
