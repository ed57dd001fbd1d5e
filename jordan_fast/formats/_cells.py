"""Lines split into cells, for the formats that are tables."""

from __future__ import annotations

import re
from collections.abc import Iterator

from jordan_fast._decimals import quoted

from ._source import Source

_THOUSANDS = re.compile(r"(?<![0-9.])[0-9]{1,3},0[0-9]{2}(?![0-9])")


def table(source: Source) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line of data, with its number.

    The first line fixes the separator for the whole file, so that a comma cannot part two entries
    on one line and be a decimal mark on another.
    """
    separator: str | None = None
    first = True
    for number, line in source.lines():
        if not line.strip(",; \t"):
            continue
        if first:
            separator, first = _separator(line), False
        if separator == "," and (group := _THOUSANDS.search(line)):
            raise source.error(
                number, f"{quoted(group[0])} may be one number or two: write it without the comma"
            )
        if '"' in line:
            _refuse_commas(source, number, line.split('"')[1::2])
        cells = line.rstrip(",; \t").split(separator)
        if separator or '"' in line:
            cells = [_unquoted(cell.strip()) for cell in cells]
        if "" in cells:
            raise source.error(number, f"cell {cells.index('') + 1} is empty: write 0 for zero")
        if separator != "," and "," in line:
            _refuse_commas(source, number, cells)
        yield number, cells


def _separator(line: str) -> str | None:
    """A semicolon, a comma, or None for white space."""
    line = line.rstrip(",; \t")
    if ";" in line:
        return ";"
    return "," if "," in line and "\t" not in line.replace(",\t", ",") else None


def _unquoted(cell: str) -> str:
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _refuse_commas(source: Source, line: int, cells: list[str]) -> None:
    for cell in cells:
        if "," in cell:
            raise source.error(
                line,
                f"the comma in {quoted(cell)} is ambiguous: write decimals with a point, leave out "
                "thousands marks, and use one separator throughout",
            )
