"""Either kind of storage, for code that must not import NumPy until it meets a sparse matrix."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias

from jordan_fast.fields.base import BaseField, Place
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import agreed_field

from .dense import ExactMatrix

if TYPE_CHECKING:
    from .sparse import SparseMatrix

Stored: TypeAlias = "ExactMatrix | SparseMatrix"

SMALL_ENTRIES = 1 << 14
"""A matrix of so few entries is held densely, whatever its input was."""


def to_sparse(matrix: Stored) -> SparseMatrix:
    from .sparse import as_sparse

    return as_sparse(matrix)


def labelled(matrix: Stored, labels: tuple[Any, ...] | None) -> Stored:
    """With these labels, or with its own if there are none."""
    return matrix if not labels or labels is matrix.labels else replace(matrix, labels=labels)


def entry_place(columns: int) -> Place:
    return lambda index: f"row {index // columns + 1}, column {index % columns + 1}"


def over(field: BaseField | None, matrix: Stored) -> Stored:
    """The same matrix over a field that holds its entries, or for one over Q their images."""
    if field is None or field == matrix.field:
        return matrix
    if matrix.field == Q and field.is_prime and not isinstance(matrix, ExactMatrix):
        return matrix.over(field)
    shape, place = (matrix.n, matrix.columns), entry_place(matrix.columns)
    if matrix.field != Q and matrix.field.characteristic != field.characteristic:
        agreed_field(field, matrix.field)
    dense = matrix.dense()
    if dense.field.is_prime:
        cleared = field.from_rationals((dense.entries, dense.denominator), place)
        return ExactMatrix(field, *shape, *cleared, labels=matrix.labels)
    from jordan_fast.fields.values import scalars_of

    field, scalars = scalars_of(dense.in_field().entries(), field, place)
    return labelled(ExactMatrix.of(field, field.matrix(*shape, scalars)), matrix.labels)


def over_one_field(matrices: list[Stored]) -> list[Stored] | None:
    """Over the field that theirs generate together, if there is one."""
    field: BaseField | None = matrices[0].field
    for matrix in matrices:
        if field is not None and matrix.field != field:
            from jordan_fast.fields.values import common_field

            field = common_field(field, matrix.field)
    return None if field is None else [over(field, matrix) for matrix in matrices]
