"""What stands around a table's cells: Markdown's bars, empty columns, a size and a footer."""

from __future__ import annotations

import re
from collections.abc import Iterable

from jordan_fast.formats.objects.labels import counts_up

from .cells import CONSTANTS, Line, is_name, separator_of, split
from .dialects import check_titles
from .graph_header import COLUMNS
from .source import Source

_RULE = re.compile(r"(?=.*[|+])(?=.*[-=])[-=:|+ \t]++")
_FOOTER = re.compile(
    r'"?(?:sources?|notes?)\b *+:|\[[0-9]++ rows x [0-9]++ columns\]$', re.IGNORECASE
)
_SIZE = re.compile(r"([0-9]{1,5})(?:[ \t,;x×]++\1)?[ \t,;]*+")
_PARAMETER = re.compile(
    r"(?:[^\W\d]|alpha|beta|gamma|delta|eps|epsilon|eta|theta|kappa|lambda|lam|mu|nu|rho|sigma"
    r"|tau|phi|omega)_?[0-9]*+|.*[-+*^].*|.*/[0-9]++",
    re.IGNORECASE,
)
_MAX_TITLES = 10


def is_corner(source: Source, cell: str, columns: list[str]) -> bool:
    """Whether the first cell of a table names its index, and is no entry of a symmetric border."""
    if source.is_free or not is_name(cell, (*source.declared, *CONSTANTS)):
        return False
    return not _PARAMETER.fullmatch(cell) or all(map(is_name, columns))


def labelled_separator(source: Source) -> str | None:
    """The separator of a table whose first line labels its first and last rows, if this is one.

    Its labels may have anything in them, even what would begin a comment or a literal.
    """
    text = source.text
    top = re.match(r'((?:[,;\t"]|[^\W\d]).*)\n(.*)', text)
    if not top or (top[1].lstrip('"')[:1].isalpha() and COLUMNS.fullmatch(top[1])):
        return None
    last = text[text.rfind("\n", 0, len(text) - 2) + 1 :].strip("\n")
    for separator in (mark for mark in ",;\t" if mark in top[1]):
        corner, *columns = split(top[1], separator)
        ends = [split(line, separator)[0] for line in (top[2], last)]
        is_alike = len(set(columns)) == len(columns) > 1 and ends == [columns[0], columns[-1]]
        is_alike = is_alike and text.count("\n", 0, len(text) - 2) == len(columns)
        if is_alike and (not corner or is_corner(source, corner, columns)):
            source.has_comments = not any("#" in x or x.startswith("%") for x in columns)
            return separator
    return None


def joined(cells: Iterable[str]) -> str:
    """A line that `split` takes apart at semicolons."""
    return ";".join(
        '"' + x.replace('"', '""') + '"' if re.search("[;\"']", x) else x for x in cells
    )


def without_bars(source: Source, lines: list[Line]) -> list[Line] | None:
    """The lines of a Markdown table, parted by semicolons. None if this is no such table."""
    head = [line for _, line in lines[:_MAX_TITLES]]
    is_ruled = any("|" in x and (_RULE.fullmatch(x) or x[0] == x[-1] == "|") for x in head)
    if not is_ruled and not (head and all("|" in x and not re.search(r"[,;\s]", x) for x in head)):
        return None
    check_titles(source, [line for line in lines if "|" not in line[1]])
    rows = [(n, _bar_cells(x)) for n, x in lines if "|" in x and not _RULE.fullmatch(x)]
    # Above a rule, numbers that count the columns are their labels.
    if rows and len(rows) == len(rows[0][1]) + 1 and counts_up(rows[0][1]):
        del rows[0]
    return [(number, joined(cells)) for number, cells in rows if any(cells)]


def _bar_cells(line: str) -> list[str]:
    cells = re.split(r"(?<!\\)\|", line.removeprefix("|").removesuffix("|"))
    bare = (re.sub(r"^(\*\*|`|\$)(.+)\1$", r"\2", cell.strip()) for cell in cells)
    return [cell.replace("\\|", "|") for cell in bare]


def without_footer(source: Source, lines: list[Line]) -> list[Line]:
    end = len(lines)
    while end > 1 and _is_footer(lines[end - 1][1]):
        end -= 1
    check_titles(source, lines[end:])
    return lines[:end]


def _is_footer(line: str) -> bool:
    cells = split(line, separator_of(line) or "\t")
    return bool(_FOOTER.match(line)) and all(map(is_name, cells))


def without_empty_columns(lines: list[Line], separator: str | None) -> list[Line]:
    """A table need not start in a spreadsheet's first column, though its title may."""
    if separator is None or not lines[-1][1].startswith(separator):
        return lines
    indents = [len(line) - len(line.lstrip(separator)) for _, line in lines]
    start = 0
    while not indents[start] and len(split(lines[start][1], separator)) == 1:
        start += 1
    indent = min(indents[start:])
    return lines[:start] + [(number, line[indent:]) for number, line in lines[start:]]


def without_size(lines: list[Line], separator: str | None) -> list[Line]:
    """Without a line `n` or `n n` above n rows of n. Three lines of two may be edges."""
    n = len(split(lines[-1][1], separator))
    if not 1 < n < len(lines) or not (size := _SIZE.fullmatch(lines[-n - 1][1])):
        return lines
    titles = lines[: -n - 1]
    is_size = int(size[1]) == n and len(split(size[0], separator)) != n
    return titles + lines[-n:] if is_size and all(is_name(x) for _, x in titles) else lines
