"""The Matrix Market exchange format, and LinBox's SMS, with every value read exactly."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, TypeAlias

from jordan_fast.fields.numbers.decimals import Rational, quoted, small_integers

from .assemble import dense_matrix, sparse_matrix, summed_matrix
from .source import Source

BANNER = re.compile(r"%+\s*MatrixMarket\b(.*)", re.IGNORECASE)
SMS = re.compile(r"([0-9]{1,40})\s++([0-9]{1,40})\s++[MIRQ]", re.IGNORECASE)

_Blocks: TypeAlias = Iterator[tuple[Sequence[int], list[str]]]
"""Lines and their numbers, many at a time: a file has a line for every entry."""

_SIGNS = {"general": (0, 0), "symmetric": (1, 1), "hermitian": (1, -1), "skew-symmetric": (-1, -1)}
"""What an entry's two parts are multiplied by to give its mirror image, or 0 if it has none."""
_INTEGER_FIELDS = ("integer", "unsigned-integer")
_FIELDS = (*_INTEGER_FIELDS, "real", "double", "complex", "pattern")
_PARTS = {"pattern": "", "complex": "real imaginary"}
_COUNT = re.compile(r"\+?[0-9]{1,40}")


def read_matrix_market(source: Source) -> Any:
    layout, field, symmetry = _read_banner(source)
    mirror = _SIGNS[symmetry][0]
    blocks = source.blocks()
    numbers, lines = next(blocks, ([], []))
    size_line, cells = (numbers[0], lines[0].split()) if lines else (None, [])
    names = "rows columns entries" if layout == "coordinate" else "rows columns"
    if len(cells) != len(names.split()) or not all(map(_COUNT.fullmatch, cells)):
        raise source.error(size_line, f"the size line must be '{names}'")
    n, columns, *stated = map(int, cells)
    source.check_shape(n, columns, size_line, *stated)
    blocks = chain([(numbers[1:], lines[1:])], blocks)
    if layout == "coordinate":
        source.check_room(line_bytes=0, cell_bytes=35)
        return _coordinates(source, _exactly(source, blocks, stated[0]), n, field, symmetry)
    count = n * (n + mirror) // 2 if mirror else n * n
    source.check_room(line_bytes=0, cell_bytes=40)
    return _array(source, _exactly(source, blocks, count), n, field, symmetry)


def read_sms(source: Source) -> Any:
    """A line `rows columns M`, entries as in Matrix Market's coordinates, and a line `0 0 0`."""
    source.check_room(line_bytes=100, cell_bytes=35)
    lines = list(source.lines())
    if not lines or not (size := SMS.fullmatch(lines[0][1])):
        raise source.error(
            lines[0][0] if lines else None, "the first line must be 'rows columns M'"
        )
    if lines[-1][1].split() != ["0"] * 3:
        raise source.error(lines[-1][0], "the last line must be '0 0 0': the file is cut short")
    source.check_shape(n := int(size[1]), int(size[2]), lines[0][0], len(lines) - 2)
    block = [number for number, _ in lines[1:-1]], [line for _, line in lines[1:-1]]
    return _coordinates(source, iter([block] if block[0] else []), n, "real", "general")


def _read_banner(source: Source) -> tuple[str, str, str]:
    banner = next(filter(None, map(BANNER.match, source.preamble())), None)
    line = source.text.count("\n", 0, source.text.index(banner[0])) + 1 if banner else 1
    words = banner[1].lower().split() if banner else []
    if len(words) != 4 or words[0] != "matrix":
        raise source.error(
            line, "expected a banner such as '%%MatrixMarket matrix coordinate integer general'"
        )
    _, layout, field, symmetry = words
    for word, known in ((layout, ("coordinate", "array")), (field, _FIELDS), (symmetry, _SIGNS)):
        if word not in known:
            raise source.error(line, f"{quoted(word)} is not one of {', '.join(known)}")
    if field == "pattern" and (layout == "array" or _SIGNS[symmetry][0] < 0):
        raise source.error(line, "a pattern matrix can be neither an array nor skew-symmetric")
    return layout, field, symmetry


def _exactly(source: Source, blocks: _Blocks, count: int) -> _Blocks:
    left = count
    for numbers, lines in blocks:
        if lines and left:
            yield numbers[:left], lines[:left]
        if len(lines) > left:
            raise source.error(
                numbers[left], f"there are more entries than the {count} of the size line"
            )
        left -= len(lines)
    if left:
        raise source.error(None, f"the file ends after {count - left} of its {count} entries")


def _coordinates(source: Source, blocks: _Blocks, n: int, field: str, symmetry: str) -> Any:
    names, mirror = f"row column {_PARTS.get(field, 'value')}".strip(), _SIGNS[symmetry][0]
    rule = f"by the banner, an entry must be '{names}'"
    rows, columns, lines_of = array("i"), array("i"), array("q")
    values: list[Any] = []
    for numbers, lines in blocks:
        cells = _columns(source, numbers, lines, len(names.split()), rule)
        i, j = ([k - 1 for k in _indices(source, numbers, column, n)] for column in cells[:2])
        given = _entries(source, numbers, cells[2:], field) if cells[2:] else [1] * len(lines)
        if mirror:
            entries = zip(numbers, i, j, given, strict=True)
            numbers, i, j, given = _mirrored(source, entries, symmetry)  # noqa: PLW2901
        for whole, part in ((lines_of, numbers), (rows, i), (columns, j)):
            whole.extend(part)
        values += given

    with suppress(_RepeatedError):
        return sparse_matrix(n, rows, columns, _formulas(list(values), field), _RepeatedError)
    if mirror:
        _check_one_triangle(source, zip(lines_of, rows, columns, strict=True))
    if field != "complex":
        return summed_matrix(source, n, zip(rows, columns, values, strict=True))
    sums: dict[tuple[int, int], tuple[Any, Any]] = {}
    for row, column, (real, imaginary) in zip(rows, columns, values, strict=True):
        before = sums.get((row, column), (0, 0))
        sums[row, column] = before[0] + real, before[1] + imaginary
    totals = zip(sums, _formulas(list(sums.values()), field), strict=True)
    return summed_matrix(source, n, ((*cell, value) for cell, value in totals))


class _RepeatedError(Exception):
    """A cell is given twice, and so its values add up, as they do in SciPy."""


def _check_one_triangle(source: Source, entries: Iterable[tuple[int, int, int]]) -> None:
    """A pair given on both sides of the diagonal may be meant once or twice."""
    given, previous = set(), None
    for line, i, j in entries:
        # An entry's mirror image follows it, with the same line.
        if line != previous:
            if i != j and (j, i) in given:
                raise source.error(
                    line,
                    f"entry ({i + 1}, {j + 1}) is given twice, counting mirror images: give one "
                    "triangle, or call the matrix general",
                )
            given.add((i, j))
        previous = line


def _mirrored(source: Source, entries: Iterable[tuple[int, int, int, Any]], symmetry: str) -> Any:
    """The lines, rows, columns and values, with each entry followed by its mirror image."""
    both = []
    for line, i, j, value in entries:
        if i == j:
            _check_diagonal(source, line, value, symmetry)
        both += [(line, i, j, value), (line, j, i, _image(value, symmetry))][: 1 + (i != j)]
    return zip(*both, strict=True)


def _image(value: Any, symmetry: str) -> Any:
    real, imaginary = _SIGNS[symmetry]
    return (real * value[0], imaginary * value[1]) if type(value) is tuple else real * value


def _check_diagonal(source: Source, line: int | None, value: Any, symmetry: str) -> None:
    if _image(value, symmetry) != value:
        wanted = "real" if symmetry == "hermitian" else "zero"
        raise source.error(line, f"the diagonal of a {symmetry} matrix must be {wanted}")


def _array(source: Source, blocks: _Blocks, n: int, field: str, symmetry: str) -> Any:
    """Values run down the columns, over the lower triangle if there is a symmetry."""
    values: list[Any] = []
    mirror, width = _SIGNS[symmetry][0], 1 + (field == "complex")
    rule = f"an array must have {'two parts of ' * (width - 1)}one value on each line"
    for numbers, lines in blocks:
        values += _entries(source, numbers, _columns(source, numbers, lines, width, rule), field)
    entries: list[Any] = [0] * (n * n)
    start = 0
    for j in range(n):
        top = j + (mirror < 0) if mirror else 0
        column = values[start : start + n - top]
        start += n - top
        entries[top * n + j :: n] = column
        if mirror:
            _check_diagonal(source, None, entries[j * n + j], symmetry)
            entries[j * n + top : (j + 1) * n] = [_image(value, symmetry) for value in column]
    return dense_matrix(n, _formulas(entries, field))


def _entries(source: Source, numbers: Sequence[int], parts: list[list[str]], field: str) -> Any:
    """A complex one is the pair of its parts."""
    values = [_values(source, numbers, cells, field) for cells in parts]
    return list(zip(*values, strict=True)) if values[1:] else values[0]


def _formulas(values: list[Any], field: str) -> list[Any]:
    if field != "complex":
        return values
    from jordan_fast.fields.expressions.tree import Formula, gaussian

    return [x and (Formula(gaussian(*x), f"{x[0]} {x[1]}") if x[1] else x[0]) for x in values]


def _columns(
    source: Source, numbers: Sequence[int], lines: list[str], width: int, rule: str
) -> list[list[str]]:
    if set(map(len, map(str.split, lines))) != {width}:
        index = next(i for i, line in enumerate(lines) if len(line.split()) != width)
        raise source.error(numbers[index], rule)
    cells = " ".join(lines).split()
    return [cells[k::width] for k in range(width)]


def _indices(source: Source, numbers: Sequence[int], cells: list[str], n: int) -> list[int]:
    indices = small_integers(cells)
    if indices and min(indices) >= 1 and max(indices) <= n:
        return indices
    line, cell = next(
        (line, cell)
        for line, cell in zip(numbers, cells, strict=True)
        if not _COUNT.fullmatch(cell) or not 1 <= int(cell) <= n
    )
    raise source.error(line, f"the index {quoted(cell)} is not one of 1 to {n}")


def _values(
    source: Source, numbers: Sequence[int], cells: list[str], field: str
) -> Sequence[Rational]:
    if integers := small_integers(cells):
        return integers
    values = list(map(source.number, cells, numbers))
    if field in _INTEGER_FIELDS:
        for line, value in zip(numbers, values, strict=True):
            if not isinstance(value, int):
                raise source.error(line, "the banner says integer, but this value is not one")
    return values
