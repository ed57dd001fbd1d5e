"""Tables: plain text, CSV and TSV, with a row on each line, and perhaps a title and labels."""

from __future__ import annotations

import re

from flint import fmpq_mat

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.limits import MAX_DIMENSION

from .assemble import from_rows
from .cells import (
    Line,
    Row,
    check_filled,
    common_separator,
    filled_lines,
    is_name,
    is_numeric,
    separator_of,
    split,
    table,
    with_decimal_points,
)
from .source import Source

_AS_EDGES = "if these lines are edges, give --from edgelist (format='edgelist' in Python)"
_SERIAL_LABEL = re.compile(r".|.*[0-9]")


def read_csv(source: Source) -> fmpq_mat:
    lines = filled_lines(source)
    return read_plain(source, ";" if lines and separator_of(lines[-1][1]) == ";" else ",")


def read_tsv(source: Source) -> fmpq_mat:
    return read_plain(source, "\t")


def read_plain(source: Source, separator: str | None = None) -> fmpq_mat:
    lines = filled_lines(source)
    if not lines:
        raise source.error(None, "there is no matrix in it (the 0 x 0 matrix is written [])")
    separator = separator or common_separator(lines)
    last = split(lines[-1][1], separator)
    named = len(last) > 1 and is_name(last[0])
    start = _first_row(lines, separator, len(last), named)
    if (count := len(lines) - start) > MAX_DIMENSION:
        hint = f"; {_AS_EDGES}" if len(last) in (2, 3) else ""
        raise source.error(None, f"there are {count} rows, and the limit is {MAX_DIMENSION}{hint}")
    rows = list(table(source, lines[start:], separator))
    header = split(lines[start - 1][1], separator) if start else []
    if (named and all(is_name(cells[0]) for _, cells in rows)) or (
        start and _are_numbered(rows, header, lines[start - 1][1], separator)
    ):
        _check_labels(source, rows, header)
        rows = [(line, cells[1:]) for line, cells in rows]
    elif header and not header[0] and len(header) == len(last):
        raise source.error(
            lines[start - 1][0],
            "the first column has no label, so it may hold row labels or entries: name it, or "
            "remove it",
        )
    if len(rows) > len(last) and len(last) in (2, 3) and all(map(is_name, last[:2])):
        raise source.error(rows[0][0], f"these are names, not numbers; {_AS_EDGES}")
    rows = with_decimal_points(source, rows)
    values = [(line, source.numbers(cells, line)) for line, cells in rows]
    if any(len(cells) != len(rows) for _, cells in rows):
        _explain_shape(source, rows, lines[start - 1] if start else None)
    return from_rows(source, values)


def _first_row(lines: list[Line], separator: str | None, width: int, named: bool) -> int:
    """How many lines are titles and column labels."""
    for index, (_, line) in enumerate(lines):
        cells = split(line, separator)
        if not is_name(line):
            return index + _is_numeric_header(cells, lines[index + 1 :], separator)
        if len(cells) == width and (
            is_numeric(cells[0]) or (named and cells[0] and any(map(is_numeric, cells[1:])))
        ):
            return index
        # A word among numbers is a mistake in a row.
        if is_numeric(cells[0]) and 2 * sum(map(is_numeric, cells)) >= len(cells) > 2:
            return index
    return 0


def _is_numeric_header(cells: list[str], below: list[Line], separator: str | None) -> bool:
    """Whether this is the `,0,1,2` of pandas, and not a row that has lost its first entry."""
    labels = cells if cells[0] else cells[1:]
    if len(labels) != len(below) or not _count_up(labels):
        return False
    rows = [split(line, separator) for _, line in below]
    firsts = [row[0] for row in rows]
    return all(len(row) == len(labels) + 1 for row in rows) and (
        firsts == labels or all(map(is_name, firsts))
    )


def _count_up(labels: list[str]) -> bool:
    n = len(labels)
    return n > 1 and labels[0] in ("0", "1") and labels == _serial(int(labels[0]), n)


def _serial(first: int, count: int) -> list[str]:
    return list(map(str, range(first, first + count)))


def _are_numbered(rows: list[Row], header: list[str], line: str, separator: str | None) -> bool:
    """Whether the first column numbers the rows, under a line of column labels."""
    n = len(rows)
    if any(len(cells) != n + 1 for _, cells in rows) or len(header) not in (n, n + 1):
        return False
    if not header[0]:
        return len(header) == n + 1
    # Words parted by spaces may as well be a title, above a matrix that lacks a row.
    are_labels = separator or '"' in line or all(map(_SERIAL_LABEL.fullmatch, header[-n:]))
    return bool(are_labels) and _count_up([cells[0] for _, cells in rows])


def _check_labels(source: Source, rows: list[Row], header: list[str]) -> None:
    labels = [cells[0] for _, cells in rows]
    columns = header[-len(rows) :]
    if len(rows) == 1 and len(rows[0][1]) == 2 and columns != labels and header[:1] != [""]:
        raise source.error(rows[0][0], f"{quoted(labels[0])} is not a number")
    if columns != labels and sorted(columns) == sorted(labels):
        raise source.error(
            rows[0][0], "the rows have the columns' labels in another order: sort both alike"
        )


def _explain_shape(source: Source, rows: list[Row], skipped: Line | None) -> None:
    """Raise the likely cause of a table that is not square, if there is one."""
    raw = source.text.split("\n")
    for line, _ in rows:
        cells = raw[line - 1].split("\t")
        if len(cells) == len(rows) > 1:
            check_filled(source, line, cells)
    width = len(rows[0][1])
    if any(len(cells) != width for _, cells in rows):
        return
    cause = f"the matrix is {len(rows)} x {width}, and it must be square"
    if skipped:
        cause += f" (line {skipped[0]}, {quoted(skipped[1])}, was taken for a title or labels)"
    if width in (2, 3) and len(rows) > width:
        cause += f"; {_AS_EDGES}"
    elif len(rows) == width + 1 and _count_up(rows[0][1]):
        cause += f"; if line {rows[0][0]} numbers the columns, remove it"
    raise source.error(None, cause)
