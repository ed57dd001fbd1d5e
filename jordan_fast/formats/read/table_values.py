"""A table's cells as values: percentages, true and false, and margins of totals."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, warn_caller
from jordan_fast.formats.objects.labels import MARGIN

from .assemble import Rows
from .cells import TRUTH, Row, is_numeric, with_decimal_points
from .source import Source, with_julia_fractions

_PERCENTAGE = re.compile(r"([-+−–]?[0-9.,]++)\s?%")
_SHARE = re.compile(r"[01](?:[.,]0*+)?|0?[.,][0-9]++")


def table_values(source: Source, rows: list[Row]) -> Rows:
    if all(cell.lower() in TRUTH for _, cells in rows for cell in cells):
        return [(line, [TRUTH[cell.lower()] for cell in cells]) for line, cells in rows]
    if "%" in source.text:
        rows = _without_percentages(source, rows)
    if "//" in source.text:
        rows = [(line, list(map(with_julia_fractions, cells))) for line, cells in rows]
    return [
        (line, source.entries(cells, line)) for line, cells in with_decimal_points(source, rows)
    ]


def _without_percentages(source: Source, rows: list[Row]) -> list[Row]:
    if not any(cell.endswith("%") for _, cells in rows for cell in cells):
        return rows
    for line, cells in rows:
        for cell in cells:
            if is_numeric(cell) and not cell.endswith("%") and not _SHARE.fullmatch(cell):
                raise source.error(
                    line, f"{quoted(cell)} stands among percentages: give all entries a % or none"
                )
    return [(line, [hundredths(cell) for cell in cells]) for line, cells in rows]


def hundredths(cell: str) -> str:
    return f"{match[1]}e-2" if (match := _PERCENTAGE.fullmatch(cell)) else cell


def without_margins(source: Source, rows: Rows, labels: list[str], columns: list[str]) -> Rows:
    """Without a row or a column of totals, whose label is taken from its list too."""
    values = [row for _, row in rows]
    if len(rows) < 2 or len(set(map(len, values))) > 1 or len(values[0]) < 2:
        return rows
    if _begins_with_totals(values, labels, columns):
        del labels[0], columns[0]
        return [(line, row[1:]) for line, row in rows[1:]]
    has_row, has_column = (bool(x and MARGIN.fullmatch(x[-1])) for x in (labels, columns))
    has_row = has_row or (has_column and not labels and len(rows) == len(values[0]))
    if not has_row and not has_column:
        is_large = labels and len(rows) > 2 and values[-1][-1] != 0
        if is_large and _add_up(values) and _add_up(zip(*values, strict=True)):
            warn_caller(
                f"{source.place(rows[-1][0])}: the last row and column are the sums of the others: "
                "if they are totals, remove them"
            )
        return rows
    if (has_column and not _add_up(values)) or (has_row and not _add_up(zip(*values, strict=True))):
        raise source.error(
            rows[-1][0] if has_row else rows[0][0],
            f"{quoted((columns if has_column else labels)[-1])} looks like a margin of totals, but "
            "is not the sum of the rest: remove it, or rename it if it belongs to the matrix",
        )
    del labels[len(labels) - has_row :], columns[len(columns) - has_column :]
    return [(line, row[: len(row) - has_column]) for line, row in rows[: len(rows) - has_row]]


def _begins_with_totals(values: list[Sequence[Any]], labels: list[str], columns: list[str]) -> bool:
    if not all(x and MARGIN.fullmatch(x[0]) for x in (labels, columns)):
        return False
    return _add_up(row[::-1] for row in (*values, *zip(*values, strict=True)))


def _add_up(rows: Any) -> bool:
    def adds_up(row: Sequence[Any]) -> bool:
        return not any(isinstance(x, tuple) for x in row) and sum(row[:-1]) == row[-1]

    return all(map(adds_up, rows))
