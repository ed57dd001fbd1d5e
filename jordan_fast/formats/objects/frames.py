"""A pandas DataFrame, as an array and its labels."""

from __future__ import annotations

import sys
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, warn_caller

from .labels import MARGIN, agreed_labels, column_order

_EDGE_COLUMNS = (["source", "target"], ["from", "to"], ["row", "col"])


def is_frame(A: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(A, pandas.DataFrame)


def frame_parts(frame: Any) -> tuple[Any, tuple[Any, ...] | None]:
    """An array of NumPy or SciPy, with its columns in the order of its rows, and their labels."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if len(rows) != len(columns) or not rows:
        return _array(frame), None
    if (order := column_order(rows, columns)) is not None:
        frame, columns = frame.iloc[:, order], rows
    if rows[1:] and MARGIN.fullmatch(last := str(rows[-1])):
        warn_caller(f"the DataFrame's last row, {quoted(last)}, may hold totals: if so, drop it")
    if rows != columns and [str(x).lower() for x in columns[:2]] in _EDGE_COLUMNS:
        warn_caller("the DataFrame was read as a matrix: if its rows are edges, give a graph")
    return _array(frame), agreed_labels(rows, columns, "the DataFrame")


def _array(frame: Any) -> Any:
    numpy, types = sys.modules["numpy"], set(frame.dtypes)
    if len(types) == 1:
        (only,) = types
        if isinstance(only, numpy.dtype):
            return frame.to_numpy()
        if isinstance(only, sys.modules["pandas"].SparseDtype) and only.fill_value == 0:
            return frame.sparse.to_coo()
    # One type for all the columns would round long integers, and widen narrow floats.
    entries = numpy.empty(frame.shape, object)
    for j, (_, column) in enumerate(frame.items()):
        entries[:, j] = numpy.fromiter(column.array, object, len(column))
    return entries
