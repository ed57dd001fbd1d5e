"""Lines split into cells, for the formats that are tables."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator
from typing import TypeAlias

from jordan_fast.fields.numbers.decimals import quoted

from .source import Source

Line: TypeAlias = tuple[int, str]
Row: TypeAlias = tuple[int, list[str]]

_PADDING = ",; \t"
_THOUSANDS_MARK = re.compile(r",0[0-9]{2}")
_THOUSANDS = re.compile(r"(?<![\w.])[0-9]{1,3},0[0-9]{2}(?![0-9])")
_QUOTED = r'"(?:[^"]|"")*+"'
_SPACED_CELL = re.compile(rf"{_QUOTED}(?!\S)|\S+")
_WORD = re.compile(r"(?<![\w.#])[^\W\d]\w*")
CONSTANTS = ("i", "I", "pi", "Pi", "π")
_CONSTANT = "|".join(CONSTANTS)
_FORMULA_WORD = re.compile(
    r"\b(?i:sqrt|cbrt|exp|sin|cos|root|root_of|complex)(?=[(\[])|\b[eE](?=\^|\*\*)"
    rf"|(?:(?<=[-+−*/^(])|(?<=[-+−*/] ))(?:{_CONSTANT})\b|\b(?:{_CONSTANT})(?=[-+−*/^]| [-+−*/] )"
)
_IMAGINARY = re.compile(r"[0-9.][ij]\b")
_LONE_OPERATOR = re.compile(r"\S [-+−*] ")
_MISSING = frozenset(("nan", "na", "n/a", "inf", "infinity", "null", "none", "true", "false"))
TRUTH = {"true": 1, "false": 0}
_NUMERIC = re.compile(r"[-+−–]?[.,]?[0-9][-+−0-9.,/eEdD]*+(?: ?%)?")
_DECIMAL_COMMA = re.compile(r"[-+−]?[0-9]*+,[0-9]++(?:[eE][-+−]?[0-9]+)?")
_GROUPED = re.compile(r"[-+−]?[1-9][0-9]{0,2},[0-9]{3}")


def filled_lines(source: Source) -> list[Line]:
    """The lines of data, without those that a spreadsheet writes for an empty row."""
    source.check_room(line_bytes=300, cell_bytes=40)
    return [(number, line) for number, line in source.lines() if line.strip(_PADDING + '"')]


def separator_of(line: str) -> str | None:
    """A semicolon, a comma, or None for white space."""
    line = (re.sub(_QUOTED, "x", line) if '"' in line else line).rstrip(_PADDING)
    if ";" in line:
        return ";"
    return "," if "," in line and "\t" not in line.replace(",\t", ",") else None


def common_separator(lines: list[Line]) -> str | None:
    """That of the first line, unless it is a title, whose punctuation means nothing."""
    first, last = (lines[0][1], lines[-1][1]) if lines else ("", "")
    separator = separator_of(last if is_name(first) else first)
    if separator or "\t" not in last:
        return separator
    # Between tabs, a name or a formula may have spaces in it.
    is_spaced = is_name(last) or any(_LONE_OPERATOR.search(x) for _, x in lines if not is_name(x))
    return "\t" if is_spaced else None


def split(line: str, separator: str | None) -> list[str]:
    """The cells of a line, without quotes, outer spaces or the empty cells at its end."""
    line = line.rstrip(_PADDING)
    if '"' not in line and "'" not in line:
        return list(map(str.strip, line.split(separator))) if separator else line.split()
    if separator is None:
        cells = _SPACED_CELL.findall(line)
    else:
        cell = rf"(?:^|{separator})( *+{_QUOTED} *+(?={separator}|$)|[^{separator}]*+)"
        cells = re.findall(cell, " " + line)
    cells = [_unquoted(cell.strip()) for cell in cells]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def table(source: Source, lines: list[Line], separator: str | None) -> Iterator[Row]:
    """The cells of each line, none of them empty.

    One separator serves the whole file, so that a comma cannot part two entries on one line and be
    a decimal mark on another.
    """
    for number, line in lines:
        if separator == "," and (group := _thousands(line)):
            raise source.error(
                number, f"{quoted(group[0])} may be one number or two: write it without the comma"
            )
        cells = split(line, separator)
        check_filled(source, number, cells)
        if separator is None and "," in line and "\t" not in line and '"' not in line:
            for cell in cells:
                if "," in cell:
                    raise _ambiguous(source, number, cell)
        yield number, cells


def check_filled(source: Source, line: int, cells: list[str]) -> None:
    if "" in cells:
        raise source.error(line, f"cell {cells.index('') + 1} is empty: write 0 for zero")


def with_decimal_points(source: Source, rows: list[Row]) -> list[Row]:
    """Rows of numbers with their decimal commas made points, if that is all the commas can be."""
    commas = [(n, c) for n, cells in rows if "," in "".join(cells) for c in cells if "," in c]
    if not commas:
        return rows
    for number, cell in commas:
        if not _DECIMAL_COMMA.fullmatch(cell):
            raise _ambiguous(source, number, cell)
    # Either mark may group thousands if both occur, and so may a comma before three digits.
    if all(_GROUPED.fullmatch(cell) for _, cell in commas) or any(
        "." in cell for _, cells in rows for cell in cells
    ):
        raise _ambiguous(source, *commas[0])
    return [(number, [cell.replace(",", ".") for cell in cells]) for number, cells in rows]


def is_numeric(cell: str) -> bool:
    """Whether a cell is meant as a number, be it well formed or not."""
    return bool(_NUMERIC.fullmatch(cell))


def is_name(text: str, known: Container[str] = ()) -> bool:
    """Whether it has a word that is not known, nor part of a formula, nor a missing value."""
    lower = text.lower()
    has_no_letter = text.isascii() and lower == text.upper() and "_" not in text
    if has_no_letter or text.startswith("#") or lower in _MISSING:
        return False
    words = (word[0] for word in _WORD.finditer(_FORMULA_WORD.sub("0", text)))
    return any(word.lower() not in _MISSING and word not in known for word in words)


def is_formula(cell: str, known: Container[str]) -> bool:
    """Whether a cell has words or an imaginary part, and all of them belong to a number."""
    has_part = _IMAGINARY.search(cell) or any(
        w[0].lower() not in _MISSING for w in _WORD.finditer(cell)
    )
    return bool(has_part) and not cell.startswith("#") and not is_name(cell, known)


def _thousands(line: str) -> re.Match[str] | None:
    # The first search is far quicker, since it starts with a fixed character.
    return _THOUSANDS_MARK.search(line) and _THOUSANDS.search(re.sub(_QUOTED, "x", line))


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] in "\"'"
    return cell[1:-1].strip().replace(2 * cell[0], cell[0]) if is_quoted else cell


def _ambiguous(source: Source, line: int, cell: str) -> Exception:
    return source.error(
        line,
        f"the comma in {quoted(cell)} is ambiguous: write decimals with a point, leave out "
        "thousands marks, and use one separator throughout",
    )
