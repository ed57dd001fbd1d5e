"""The layouts in which pandas writes a DataFrame as JSON."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, warn_caller
from jordan_fast.formats.objects.labels import agreed_labels, column_order
from jordan_fast.formats.read.graph_header import edge_columns
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError


def frame_rows(source: Source, data: Any) -> Any:
    """The rows, or None if this is none of those layouts. It sets the labels of the source."""
    if (found := _layout(source, data)) is None:
        return None
    index, columns, rows = found
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        return None
    if index != columns and edge_columns(list(map(str, columns))):
        raise InputError("the columns are those of a list of edges: save it as CSV")
    # What `reset_index` leaves: a first column that has the labels of the others.
    if rows and all(rows) and [row[0] for row in rows] == columns[1:]:
        index, columns, rows = columns[1:], columns[1:], [row[1:] for row in rows]
    if {len(columns), len(index or columns), *map(len, rows)} != {len(rows)}:
        raise InputError(f"the table is {len(rows)} x {len(columns)}, and it must be square")
    index, columns = list(map(str, index or columns)), list(map(str, columns))
    if (order := column_order(index, columns)) is not None:
        rows, columns = [[row[j] for j in order] for row in rows], index
    source.labels = agreed_labels(index, columns, source.name)
    return [[str(int(x)) if isinstance(x, bool) else x for x in row] for row in rows]


def _layout(source: Source, data: Any) -> tuple[list[Any] | None, list[Any], Any] | None:
    """The labels of the rows if there are any, those of the columns, and the rows."""
    if _are_objects(data):
        return None if isinstance(data[0].get("matrix"), list) else (None, *_records(data))
    if not isinstance(data, dict):
        return None
    if isinstance(data.get("columns"), list) and isinstance(data.get("index", []), list):
        return data.get("index"), data["columns"], data.get("data")
    if isinstance(data.get("schema"), dict) and _are_objects(data.get("data")):
        keys = data["schema"].get("primaryKey")
        key = str(keys[0]) if isinstance(keys, list) and keys else None
        index = [record.pop(key, None) for record in data["data"]]
        return index if key else None, *_records(data["data"])
    if not _are_objects(list(data.values())):
        return None
    index, columns = _records(list(data.values()))
    rows = [list(row) for row in zip(*columns, strict=True)]
    if rows != columns:
        warn_caller(
            f"{source.name}: the outer keys were taken for columns, as pandas writes them by "
            "default; if they are rows, this is the transpose: save with orient='split'"
        )
    return index, list(data), rows


def _are_objects(items: Any) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(x, dict) for x in items)


def _records(records: list[dict[str, Any]]) -> tuple[list[str], list[list[Any]]]:
    keys = list(records[0])
    for number, record in enumerate(records, 1):
        if odd := record.keys() ^ records[0].keys():
            raise InputError(
                f"only one of objects 1 and {number} has the key {quoted(min(odd))}: "
                "write 0 for zero"
            )
    return keys, [[record[key] for key in keys] for record in records]
