"""Tables: plain text, CSV and TSV, with a row on each line, and perhaps a title and labels."""

from __future__ import annotations

import re
import warnings
from collections.abc import Container
from contextlib import suppress
from functools import partial
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, warn_caller
from jordan_fast.formats.objects.labels import MARGIN, agreed_labels, counts_up
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIMENSION

from .assemble import Rows, from_rows
from .cells import (
    CONSTANTS,
    TRUTH,
    Line,
    Row,
    check_filled,
    common_separator,
    filled_lines,
    is_formula,
    is_name,
    is_numeric,
    separator_of,
    split,
    table,
)
from .dialects import check_titles
from .graph_header import may_be_triplets
from .layout import (
    is_corner,
    labelled_separator,
    without_bars,
    without_empty_columns,
    without_footer,
    without_size,
)
from .source import Source
from .table_values import table_values, without_margins

_AS_EDGES = "if these lines are edges, give --from edgelist (format='edgelist' in Python)"
_SERIAL_LABEL = re.compile(r".|.*[0-9]")


def read_csv(source: Source) -> Any:
    lines = filled_lines(source)
    return read_plain(source, ";" if lines and separator_of(lines[-1][1]) == ";" else ",")


def read_tsv(source: Source) -> Any:
    return read_plain(source, "\t")


def read_plain(source: Source, separator: str | None = None) -> Any:
    separator = labelled_separator(source) or separator
    lines = without_footer(source, filled_lines(source))
    if (barred := without_bars(source, lines)) is not None:
        lines, separator = barred, ";"
    if not lines:
        raise source.error(None, "there is no matrix in it (the 0 x 0 matrix is written [])")
    separator = separator or common_separator(lines)
    lines = without_size(without_empty_columns(lines, separator), separator)
    if (start := _labelled_alike(source, lines, separator)) is not None:
        return _labelled_table(source, lines, separator, *start)
    read = partial(_table, source, lines, separator)
    if source.is_free and (matrix := _with_any_names(source, lines, separator)) is not None:
        return matrix
    if not any(word in source.text for word in CONSTANTS):
        return read(source.declared)
    try:
        labelled = read(source.declared)
    except InputError as error:
        try:
            return read((*source.declared, *CONSTANTS))
        except InputError:
            raise error from None
    labels = source.labels
    with suppress(InputError):
        if (size := _size(read((*source.declared, *CONSTANTS)))) != _size(labelled):
            warnings.warn(
                f"{source.name}: i, I or pi was taken for a label, though as a number it gives a "
                f"{size} x {size} matrix: for that, write 1*i or 1*pi",
                stacklevel=1,
            )
    source.labels = labels
    return labelled


class _Every:
    def __contains__(self, word: object) -> bool:
        return True


def _with_any_names(source: Source, lines: list[Line], separator: str | None) -> Any:
    """Where every name may be a parameter, a table has labels only if its rows and its columns have
    the same ones, or if it is not square with them as entries."""
    header, *rows = (split(line, separator) for _, line in lines)
    if (
        rows[1:]
        and header[-len(rows) :] == [row[0] for row in rows]
        and all(map(is_name, header[1:]))
    ):
        return None
    for start in (0, 1):
        with suppress(InputError):
            return _table(source, lines[start:] or lines, separator, _Every())
    return None


def _size(matrix: Any) -> int:
    return len(matrix) if isinstance(matrix, list) else int(matrix.nrows())


def _table(source: Source, lines: list[Line], separator: str | None, known: Container[str]) -> Any:
    """The words that are `known` stand for numbers, and any other may be a label."""
    last = split(lines[-1][1], separator)
    named = len(last) > 1 and is_name(last[0], known)
    start = _first_row(lines, separator, len(last), named, known)
    if (count := len(lines) - start) > MAX_DIMENSION:
        hint = f"; {_AS_EDGES}" if len(last) in (2, 3) else ""
        raise source.error(None, f"there are {count} rows, and the limit is {MAX_DIMENSION}{hint}")
    if not start and separator and lines[0][1].startswith(separator):
        raise source.error(
            lines[0][0],
            "cell 1 is empty: write 0 for zero, or if this line labels the columns, give the rows "
            "the same labels",
        )
    rows = list(table(source, lines[start:], separator))
    header, has_labels = split(lines[start - 1][1], separator) if start else [], start > 0
    labels: list[str] = []
    if (named and all(is_name(cells[0], known) for _, cells in rows)) or (
        start and _are_numbered(rows, header, lines[start - 1][1], separator)
    ):
        _check_single(source, rows, header)
        labels, rows = [cells[0] for _, cells in rows], [(line, cells[1:]) for line, cells in rows]
        has_labels = True
    elif header and not header[0] and len(header) == len(last):
        raise source.error(
            lines[start - 1][0],
            "the first column has no label, so it may hold row labels or entries: name it, or "
            "remove it",
        )
    if len(rows) > len(last) and len(last) in (2, 3) and all(map(is_name, last[:2])):
        raise source.error(rows[0][0], f"these are names, not numbers; {_AS_EDGES}")
    width = len(rows[0][1])
    columns = header[-width:] if _are_columns(header, width, labels, separator) else []
    check_titles(source, lines[: start - bool(columns)])
    values = without_margins(source, table_values(source, rows), labels, columns)
    if any(len(cells) != len(values) for _, cells in values):
        kept = [
            (line, cells[: len(row)]) for (line, cells), (_, row) in zip(rows, values, strict=False)
        ]
        _explain_shape(source, kept, lines[start - 1] if start else None, has_labels)
    return _with_labels(source, values, labels, columns)


def _are_columns(header: list[str], width: int, labels: list[str], separator: str | None) -> bool:
    """Whether the line above the rows labels the columns, and is no title."""
    if not width or len(header) not in (width, width + bool(labels)):
        return False
    columns = header[-width:]
    if not header[0] or not set(labels).isdisjoint(columns):
        return True
    if counts_up(columns) or (labels and (separator or MARGIN.fullmatch(columns[-1]))):
        return True
    are_words = all(map(is_name, columns)) and len(set(columns)) == width > 1
    return are_words and bool(separator or all(map(_SERIAL_LABEL.fullmatch, columns)))


def _with_labels(source: Source, rows: Rows, labels: list[str], columns: list[str]) -> Any:
    matrix = from_rows(source, rows)
    source.labels = tuple(labels or columns) or None
    ends = (x for _, row in rows for x in row[:2])
    if not labels and may_be_triplets(columns) and all(type(x) is int and x >= 0 for x in ends):
        warn_caller(f"{source.name}: this was read as a matrix with labels on top; {_AS_EDGES}")
    if labels and len(columns) == len(labels):
        with source.naming_errors(rows[0][0]):
            source.labels = agreed_labels(labels, columns, source.name)
    return matrix


def _labelled_alike(
    source: Source, lines: list[Line], separator: str | None
) -> tuple[int, int] | None:
    """The indices of the header and of the first row, if the rows begin with the header's cells.

    Labels are then known for what they are, though they look like numbers, dates or formulas.
    """
    n = len(split(lines[-1][1], separator)) - 1
    first = len(lines) - n
    if n < 1 or first < 1:
        return None
    # pandas prints the name of the index on a line of its own.
    index = first - 1 - (first > 1 and len(split(lines[first - 1][1], separator)) == 1 < n)
    header = split(lines[index][1], separator)
    corner, columns = header[:-n], header[-n:]
    if len(columns) < n or len(set(columns)) < n or not all(is_name(x) for _, x in lines[:index]):
        return None
    is_blank = corner == [""] or (not corner and n > 1)
    is_named = n > 1 and corner and is_corner(source, corner[0], columns)
    if not is_blank and not (is_named and not (separator and corner[1:])):
        return None
    labels = {split(line, separator)[0] for _, line in lines[first:]}
    # Labels that agree only in part are found too, so that the refusal can say so.
    is_alike = labels == set(columns) or (is_blank and 2 * len(labels.intersection(columns)) > n)
    return (index, first) if is_alike else None


def _labelled_table(
    source: Source, lines: list[Line], separator: str | None, header: int, first: int
) -> Any:
    check_titles(source, lines[:header])
    rows = list(table(source, lines[first:], separator))
    labels, columns = (
        [cells[0] for _, cells in rows],
        split(lines[header][1], separator)[-len(rows) :],
    )
    values = table_values(source, [(line, cells[1:]) for line, cells in rows])
    return _with_labels(source, without_margins(source, values, labels, columns), labels, columns)


def _first_row(
    lines: list[Line], separator: str | None, width: int, named: bool, known: Container[str]
) -> int:
    """How many lines are titles and column labels."""

    def is_entry(cell: str) -> bool:
        is_plain = is_numeric(cell) or cell.lower() in TRUTH
        return is_plain or cell in known or is_formula(cell, known)

    for index, (_, line) in enumerate(lines):
        cells = split(line, separator)
        if not is_name(line, known):
            if line.endswith("*"):
                continue
            return index + _is_numeric_header(cells, lines[index + 1 :], separator)
        if len(cells) == width and (
            is_entry(cells[0]) or (named and cells[0] and any(map(is_entry, cells[1:])))
        ):
            return index
        # A word among numbers is a mistake in a row.
        if is_numeric(cells[0]) and 2 * sum(map(is_numeric, cells)) >= len(cells) > 2:
            return index
    return 0


def _is_numeric_header(cells: list[str], below: list[Line], separator: str | None) -> bool:
    """Whether this is the `,0,1,2` of pandas, and not a row that has lost its first entry."""
    labels = cells if cells[0] else cells[1:]
    if len(labels) != len(below) or not counts_up(labels):
        return False
    rows = [split(line, separator) for _, line in below]
    firsts = [row[0] for row in rows]
    return all(len(row) == len(labels) + 1 for row in rows) and (
        firsts == labels or all(map(is_name, firsts))
    )


def _are_numbered(rows: list[Row], header: list[str], line: str, separator: str | None) -> bool:
    """Whether the first column numbers the rows, under a line of column labels."""
    n = len(rows)
    if any(len(cells) != n + 1 for _, cells in rows) or len(header) not in (n, n + 1):
        return False
    if not header[0]:
        return len(header) == n + 1
    # Words parted by spaces may as well be a title, above a matrix that lacks a row.
    are_labels = separator or '"' in line or all(map(_SERIAL_LABEL.fullmatch, header[-n:]))
    return bool(are_labels) and counts_up([cells[0] for _, cells in rows])


def _check_single(source: Source, rows: list[Row], header: list[str]) -> None:
    """One word beside one number is more likely a mistake than a label."""
    (line, cells), *others = rows
    if not others and len(cells) == 2 and header[-1:] != cells[:1] and header[:1] != [""]:
        raise source.error(line, f"{quoted(cells[0])} is not a number")


def _explain_shape(source: Source, rows: list[Row], skipped: Line | None, has_labels: bool) -> None:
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
    if len(rows) == width + 1 and counts_up(rows[0][1]):
        cause += f"; if line {rows[0][0]} numbers the columns, remove it"
    elif width == len(rows) + 1 and counts_up([cells[0] for _, cells in rows]):
        cause += "; if the first column numbers the rows, remove it"
    if width in (2, 3) and len(rows) > width:
        cause += f"; {_AS_EDGES}"
    elif has_labels:
        cause += "; if a label is a parameter or a generator, name it in `field` (--field)"
    raise source.error(None, cause)
