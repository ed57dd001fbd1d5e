"""The Matrix Market exchange format, with every value read exactly."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from flint import fmpq_mat

from jordan_fast._decimals import Rational, quoted

from ._source import Source, sparse_matrix

BANNER = re.compile(r"%+\s*MatrixMarket\b(.*)", re.IGNORECASE)

_Lines: TypeAlias = Iterator[tuple[int, list[str]]]
_Entries: TypeAlias = Iterator[tuple[int, int, int, Rational]]
"""Line number, row, column and value."""

_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
"""What an entry is multiplied by to give its mirror image, or 0 if it has none."""
_INTEGER_FIELDS = ("integer", "unsigned-integer")
_FIELDS = (*_INTEGER_FIELDS, "real", "double", "pattern")
_COUNT = re.compile(r"\+?[0-9]{1,40}")


def read_matrix_market(source: Source) -> fmpq_mat:
    layout, field, mirror = _read_banner(source)
    lines = ((number, line.split()) for number, line in source.lines())
    size_line, cells = next(lines, (None, []))
    names = "rows columns entries" if layout == "coordinate" else "rows columns"
    if len(cells) != len(names.split()) or not all(map(_COUNT.fullmatch, cells)):
        raise source.error(size_line, f"the size line must be '{names}'")
    n, columns, *stated = map(int, cells)
    source.check_shape(n, columns, size_line)
    if layout == "coordinate":
        entries = _coordinates(source, _exactly(source, lines, stated[0]), n, field == "pattern")
    else:
        count = n * (n + mirror) // 2 if mirror else n * n
        entries = _array(source, _exactly(source, lines, count), n, mirror)
    values: dict[tuple[int, int], Rational] = {}
    for line, i, j, value in entries:
        if field in _INTEGER_FIELDS and not isinstance(value, int):
            raise source.error(line, "the banner says integer, but this value is not one")
        if mirror < 0 and i == j and value:
            raise source.error(line, "the diagonal of a skew-symmetric matrix must be zero")
        # Some programs add repeated entries and others keep the last, so neither is safe.
        if (i, j) in values:
            twin = ", counting mirror images" if mirror and i != j else ""
            raise source.error(line, f"entry ({i + 1}, {j + 1}) is given twice{twin}: give it once")
        values[i, j] = value
        if mirror:
            values[j, i] = mirror * value
    return sparse_matrix(n, values)


def _read_banner(source: Source) -> tuple[str, str, int]:
    banner = next(filter(None, map(BANNER.match, source.preamble())), None)
    line = source.text.count("\n", 0, source.text.index(banner[0])) + 1 if banner else 1
    words = banner[1].lower().split() if banner else []
    if len(words) != 4 or words[0] != "matrix":
        raise source.error(
            line, "expected a banner such as '%%MatrixMarket matrix coordinate integer general'"
        )
    _, layout, field, symmetry = words
    if field == "complex":
        raise source.error(line, "complex entries are not supported yet")
    for word, known in ((layout, ("coordinate", "array")), (field, _FIELDS), (symmetry, _MIRROR)):
        if word not in known:
            raise source.error(line, f"{quoted(word)} is not one of {', '.join(known)}")
    if field == "pattern" and (layout == "array" or _MIRROR[symmetry] < 0):
        raise source.error(line, "a pattern matrix can be neither an array nor skew-symmetric")
    return layout, field, _MIRROR[symmetry]


def _exactly(source: Source, lines: _Lines, count: int) -> _Lines:
    seen = 0
    for seen, (line, cells) in enumerate(lines, 1):
        if seen > count:
            raise source.error(line, f"there are more entries than the {count} of the size line")
        yield line, cells
    if seen < count:
        raise source.error(None, f"the file ends after {seen} of its {count} entries")


def _coordinates(source: Source, lines: _Lines, n: int, pattern: bool) -> _Entries:
    names = "row column" if pattern else "row column value"
    for line, cells in lines:
        if len(cells) != (2 if pattern else 3):
            raise source.error(line, f"by the banner, an entry must be '{names}'")
        for cell in cells[:2]:
            if not _COUNT.fullmatch(cell) or not 1 <= int(cell) <= n:
                raise source.error(line, f"the index {quoted(cell)} is not one of 1 to {n}")
        value = 1 if pattern else source.number(cells[2], line)
        yield line, int(cells[0]) - 1, int(cells[1]) - 1, value


def _array(source: Source, lines: _Lines, n: int, mirror: int) -> _Entries:
    """Values run down the columns, over the lower triangle if there is a symmetry."""
    positions = ((i, j) for j in range(n) for i in range(j + (mirror < 0) if mirror else 0, n))
    for line, cells in lines:
        if len(cells) != 1:
            raise source.error(line, "an array must have one value on each line")
        yield line, *next(positions), source.number(cells[0], line)
