"""The door at which the initial value of a differential equation is validated."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.numbers.scalars import Summands, scalar_field
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension

from .entries import exact_entries
from .foreign import foreign_matrix
from .matrices import is_array, is_sequence, plain_array


def initial_value(x0: Any, n: int, field: BaseField) -> ExactMatrix:
    """A vector of n entries as a column, or a matrix of n rows, over the field if that holds it."""
    rows = _foreign_rows(x0, field) or _listed(x0)
    if rows is None:
        raise InputError(f"x0 must be a sequence of {n} numbers, not {type(x0).__name__}")
    if len(rows) != n:
        raise InputError(f"x0 has length {len(rows)}, but the matrix is {n} x {n}")
    table = [[row] if (cells := _listed(row)) is None else cells for row in rows]
    width = len(table[0]) if n else 1
    for i, row in enumerate(table, 1):
        if not row or len(row) != width:
            raise InputError(
                f"x0, row {i} has length {len(row)}: give one number a row, or rows of one length"
            )

    def place(index: int) -> str:
        i, j = divmod(index, width)
        return f"x0, entry {i + 1}" if width == 1 else f"x0, row {i + 1}, column {j + 1}"

    entries = [entry for row in table for entry in row]
    for index, entry in enumerate(entries):
        if own := scalar_field(entry):
            raise InputError(
                f"{place(index)}: a residue modulo {own.characteristic} has no meaning over {field}"
            )
    try:
        own, cleared = exact_entries(list(entries), field, place)
    except InputError:
        own, cleared = exact_entries(entries, None, place)
    return ExactMatrix(own, n, width, *cleared)


def _foreign_rows(x0: Any, field: BaseField) -> list[list[Any]] | None:
    if getattr(x0, "ndim", None) == 1 and hasattr(x0, "tocoo"):
        x0 = x0.reshape((x0.shape[0], 1))
    if (matrix := foreign_matrix(x0)) is None:
        return None
    if matrix.field and matrix.field.characteristic:
        raise InputError(f"x0 is over {matrix.field}, and has a meaning only over {field}")
    check_dimension(max(matrix.rows, matrix.columns))
    entries, width = matrix.entries(), matrix.columns
    return [entries[i * width : (i + 1) * width] for i in range(matrix.rows)]


def _listed(value: Any) -> Sequence[Any] | None:
    if is_array(value) and value.ndim:
        # `tolist` would widen a narrow float, which has a stricter rule than a double.
        return list(plain_array(value))
    if hasattr(value, "tolist") and not isinstance(value, numbers.Number):
        value = value.tolist()
    return value if is_sequence(value) and not isinstance(value, Summands) else None
