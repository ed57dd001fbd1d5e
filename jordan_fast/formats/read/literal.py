"""Literals of Python, NumPy, SymPy, Sage, PARI/GP, Maple, Mathematica, MATLAB and their like."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.read.json.matrix import integer_rows

from .assemble import Rows, from_places, from_rows
from .brackets import Atom, Group, Node, parse, unexpected
from .cells import Line, is_name, is_numeric
from .dialects import check_titles
from .r_calls import RReader, is_r_call
from .source import Entry, Source, with_julia_fractions

_ASSIGNMENT = re.compile(r"\s*+(?:[A-Za-z_]\w*+(?:\[[0-9]+\])?\s*+:?=\s*+)?")
_CALLS = (
    r"array|asarray|mat|(?:Immutable|Mutable)?(?:Dense|Sparse)?Matrix|MatrixForm|fmp[zq]_mat"
    r"|structure|[rc]bind"
)
_CONSTRUCTOR = re.compile(rf"(?:\w++\.)*+(?:{_CALLS})", re.IGNORECASE)
START = re.compile(
    rf"{_ASSIGNMENT.pattern}(?:[\[{{<⎡]|\(\s*+(?:[(\[]|$)|{_CONSTRUCTOR.pattern}\s*+[(\[])",
    re.IGNORECASE,
)
"""How a literal begins."""

_TALL_BRACKETS = str.maketrans("⎡⎢⎣⎤⎥⎦", "[[[]]]")
_TRAILER = re.compile(r"//\s*+MatrixForm\s*+[;:]?$|;;?$|:;$|[:$]$")
_SYMPY_INTEGER = re.compile(r"\b(?:(?:sympy|sp)\.)?(?:S|Integer)\((-?[0-9]++)\)(?= *+/)")
_THOUSANDS = re.compile(r"0[0-9]{2}")
_SMALL_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,600}")
_EIGHT_PLACES = re.compile(r"\.[0-9]{8}(?![0-9])")
_FRACTIONS = frozenset(("Fraction", "Rational", "mpq", "fmpq"))
_SCALAR = re.compile(
    r"Fraction|Rational|Integer|Decimal|S|f?mp[zq]|u?int(?:8|16|32|64)|float64|complex128"
)
_RINGS = frozenset(("ZZ", "QQ", "QQbar", "AA", "SR"))
# Any other option may change the matrix, as Maple's `shape = symmetric` and `scan` do.
_OPTION = re.compile(
    r"dtype=\W*(?:\w+\.)?(?:u?int\d*|float\d*|complex\d*|object)\W*|sparse=(?:True|False)|shape=\[\]"
    r"|datatype=(?:anything|integer|rational)|storage=rectangular|order=(?:Fortran|C)_order"
)


class _Sparse(NamedTuple):
    n: int
    entries: dict[int, Entry]


def literal_start(lines: list[Line]) -> int | None:
    """The index of the line on which a literal begins, below any title."""
    for index, (_, line) in enumerate(lines):
        if START.match(line):
            # A title such as "Matrix (draft)" may stand above a table.
            is_closed = re.search(r"[\])}>⎦]", lines[-1][1])
            return index if is_closed or not is_name(line) else None
        if not is_name(line) or re.search(r"[\[{&]", line):
            break
    return None


def read_literal(source: Source) -> Any:
    source.check_room(line_bytes=150, cell_bytes=40)
    if (plain := integer_rows(source)) is not None:
        return plain
    source.check_room(line_bytes=250, cell_bytes=150)
    top = parse(source, _bare_lines(source))
    if not top.items:
        raise source.error(None, "there is no matrix in it (the 0 x 0 matrix is written [])")
    reader = _Reader(source)
    if len(top.items) == 1 and top.marks == [""]:
        found = reader.matrix(top.items[0])
        return from_places(*found) if isinstance(found, _Sparse) else from_rows(source, found)
    # Sage and PARI/GP print each row in brackets of its own, and SymPy has blank ones between.
    rows = [item for item in top.items if isinstance(item, Group) and item.text == "["]
    is_stacked = len(rows) == len(top.items) and set(top.marks) == {"\n", ""}
    if not is_stacked or any(isinstance(item, Group) for item in rows[0].items):
        extra = top.items[1] if top.items[1:] else Atom(top.marks[0], top.line)
        raise unexpected(source, extra, "nothing after the matrix")
    return from_rows(source, reader.stacked([row for row in rows if row.items]))


def _bare_lines(source: Source) -> list[Line]:
    """The lines without a title, an assignment, MATLAB's comments or a final semicolon."""
    lines = list(source.lines())
    check_titles(source, lines[: (start := literal_start(lines) or 0)])
    lines = [
        (number, _SYMPY_INTEGER.sub(r"(\1)", line) if ")" in line else line)
        for number, line in lines[start:]
    ]
    lines = [
        (number, re.sub(r";\s*+%.*", ";", line).translate(_TALL_BRACKETS)) for number, line in lines
    ]
    for number, line in lines:
        if "..." in line or "…" in line:
            raise source.error(
                number,
                "'...' stands for entries that were left out, or joins lines: write the whole "
                "matrix, with numpy.save or numpy.savetxt for an array",
            )
    if lines:
        lines[0] = lines[0][0], _ASSIGNMENT.sub("", lines[0][1], count=1)
        lines[-1] = lines[-1][0], _TRAILER.sub("", lines[-1][1])
    # PARI/GP's 0 x 0 matrix.
    return [(number, "[]" if line == "[;]" else line) for number, line in lines]


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._is_numpy = False
        self._is_julia = False

    def matrix(self, node: Node) -> Rows | _Sparse:
        if isinstance(node, Atom) or (node.name and not _CONSTRUCTOR.fullmatch(node.name)):
            raise unexpected(self._source, node, "'['")
        if is_r_call(node):
            return RReader(self._source, self._number).rows(node)
        if node.name:
            return self._call(node)
        if node.opener == "<":
            return self._maple(node)
        if not any(isinstance(item, Group) and not item.name for item in node.items):
            return self._flat(node)
        if self._has_commas(node):
            for item in node.items:
                if isinstance(item, Group) and not self._has_commas(item):
                    raise unexpected(self._source, item.items[1], "','")
        else:
            self._is_numpy = True
            # MATLAB joins [[1 2] [3 4]] side by side, and NumPy starts a line for each row.
            if " " in node.marks and any(
                isinstance(x, Group) and "," in x.marks for x in node.items
            ):
                raise unexpected(self._source, node.items[1], "','")
        return [self.row(item) for item in node.items]

    def stacked(self, rows: list[Group]) -> Rows:
        # Nemo prints its matrices so too.
        self._is_julia = all("," not in row.marks for row in rows)
        return [self.row(row) for row in rows]

    def row(self, node: Node) -> tuple[int, list[Entry]]:
        if isinstance(node, Atom) or node.name or node.opener == "<":
            raise unexpected(self._source, node, "'['")
        self._has_commas(node)
        return node.line, list(map(self._number, node.items))

    def _has_commas(self, group: Group) -> bool:
        """Whether commas part the items, and not white space. Anything else is an error."""
        marks = set(group.marks) - {""}
        if marks - {","} and marks - {" ", "\n"}:
            raise self._source.error(
                group.line, "part the entries, and the rows, by commas or by spaces throughout"
            )
        return marks <= {","}

    def _flat(self, group: Group) -> Rows:
        """`[1, 2; 3, 4]`. Without semicolons, each line is a row."""
        end = ";" if ";" in group.marks else "\n"
        self._is_julia = "," not in group.marks and len(group.items) > 1
        rows: list[Group] = []
        starts_row = True
        for item, mark in zip(group.items, group.marks, strict=True):
            if starts_row:
                rows.append(Group("", "[", item.line))
            starts_row = mark == end
            rows[-1].items.append(item)
            rows[-1].marks.append("" if starts_row else mark)
        return [self.row(row) for row in rows]

    def _maple(self, group: Group) -> Rows:
        """`<<1, 3> | <2, 4>>` by columns, `<<1 | 2>, <3 | 4>>` by rows, or `<1, 2; 3, 4>`."""
        parts = [item for item in group.items if isinstance(item, Group) and item.text == "<"]
        if not parts:
            return self._flat(group)
        outer = set(group.marks) - {""}
        inner = {mark for part in parts for mark in part.marks} - {""}
        by_columns = outer <= {"|"} and inner <= {","}
        if len(parts) < len(group.items) or not (by_columns or (outer <= {","} and inner <= {"|"})):
            raise self._source.error(group.line, "write <<1, 3> | <2, 4>> or <<1 | 2>, <3 | 4>>")
        rows: Rows = [(part.line, list(map(self._number, part.items))) for part in parts]
        if not by_columns:
            return rows
        if len({len(column) for _, column in rows}) > 1:
            raise self._source.error(group.line, "the columns differ in length")
        return [(group.line, list(row)) for row in zip(*(c for _, c in rows), strict=True)]

    def _call(self, call: Group) -> Rows | _Sparse:
        """`name([ring,] [rows, [columns,]] entries [, option=value ...])`."""
        self._is_numpy = call.name.endswith("array")
        arguments, integral = self._arguments(call)
        if arguments[1:] and arguments[0].text in _RINGS:
            arguments.pop(0)
        if not arguments:
            raise unexpected(self._source, call, "entries")
        # Maxima and Giac give each row as an argument.
        if call.name == "matrix" and arguments[1:] and all(x.text == "[" for x in arguments):
            return [self.row(row) for row in arguments]
        *counts, data = arguments
        sizes = list(map(self._size, counts))
        if call.name == "Mat" and isinstance(data, Atom) and not sizes:
            return [(data.line, [self._number(data)])]
        # PARI/GP makes columns or rows of a vector of vectors, depending on their type.
        nested = isinstance(data, Group) and any(isinstance(x, Group) for x in data.items)
        if len(sizes) > 2 or (call.name == "Mat" and nested):
            raise unexpected(self._source, data, "'[1, 2; 3, 4]'")
        rows = self._sized(data, sizes[0], sizes[-1]) if sizes else self.matrix(data)
        parts = [rows.entries.values()] if isinstance(rows, _Sparse) else [row for _, row in rows]
        if integral and not all(isinstance(x, int) for part in parts for x in part):
            raise self._source.error(call.line, "the type is an integer, but an entry is not one")
        return rows

    def _arguments(self, call: Group) -> tuple[list[Node], bool]:
        """The positional arguments, and whether an option asks for integers."""
        if set(call.marks) - {",", "=", ""} or call.marks[-1:] == ["="]:
            raise self._source.error(call.line, "part the arguments by commas")
        arguments, integral = [], False
        pairs = zip(call.items, call.marks, strict=True)
        for item, mark in pairs:
            if mark != "=":
                arguments.append(item)
                continue
            value = next(pairs)[0]
            is_empty = isinstance(value, Group) and not value.items
            option = f"{item.text}={'[]' if is_empty else value.text}"
            if not _OPTION.fullmatch(option):
                raise self._source.error(item.line, f"the option {quoted(option)} is not supported")
            integral = integral or "int" in option
        return arguments, integral

    def _size(self, node: Node) -> int:
        if not re.fullmatch(r"[0-9]{1,40}", node.text):
            raise self._source.error(
                node.line,
                f"{quoted(node.text)} is not ZZ, QQ or a size; for another field, leave the ring "
                "out and give --modulus or --field (modulus= or field= in Python)",
            )
        return int(node.text)

    def _sized(self, data: Node, n: int, columns: int) -> Rows | _Sparse:
        self._source.check_shape(n, columns, data.line)
        if isinstance(data, Group) and "=" in data.marks:
            return self._indexed(data, n)
        rows = self.matrix(data)
        if isinstance(rows, list) and len(rows) == 1 and len(entries := rows[0][1]) == n * n > 0:
            return [(data.line, entries[i : i + n]) for i in range(0, n * n, n)]
        if (rows.n if isinstance(rows, _Sparse) else len(rows)) != n:
            raise self._source.error(data.line, f"the entries do not fill {n} rows of {n}")
        return rows

    def _indexed(self, table: Group, n: int) -> _Sparse:
        """`{(1, 2) = 5, ...}`, as Maple's lprint writes it. Entries left out are zero."""
        marks = table.marks
        if len(marks) % 2 or set(marks[::2]) != {"="} or set(marks[1::2]) - {",", ""}:
            raise self._source.error(table.line, "write each entry as (row, column) = value")
        entries: dict[int, Entry] = {}
        for key, value in zip(table.items[::2], table.items[1::2], strict=True):
            index = [x - 1 for x in self.row(key)[1] if isinstance(x, int) and 1 <= x <= n]
            is_pair = isinstance(key, Group) and len(key.items) == len(index) == 2
            if not is_pair or (place := index[0] * n + index[1]) in entries:
                raise self._source.error(key.line, f"an index is repeated, or not within 1 to {n}")
            entries[place] = self._number(value)
        return _Sparse(n, entries)

    def _number(self, node: Node) -> Entry:
        text = node.text if isinstance(node, Atom) else self._wrapped(node)
        if _SMALL_INTEGER.fullmatch(text):
            return int(text)
        if self._is_julia:
            text = with_julia_fractions(text)
        if _THOUSANDS.fullmatch(text):
            raise self._source.error(
                node.line, f"{quoted(text)} looks like part of a number: leave out thousands marks"
            )
        if is_quoted := len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
            text = text[1:-1]
        # NumPy rounds to eight places when it prints, short of what draws the usual warning.
        if self._is_numpy and self._source.rounded is None and _EIGHT_PLACES.search(text):
            self._source.rounded = self._source.place(node.line), text
        if "^" in text or "`" in text:
            # Mathematica's marks of precision and of an exponent.
            text = re.sub(r"`[0-9.]*+", "", text).replace("*^", "e")
        return self._source.entry(text, node.line, is_free=not is_quoted)

    def _wrapped(self, call: Group) -> str:
        """The number in such as `Fraction(1, 2)` or `np.int64(3)`, or the text of a function."""
        name = call.name.rpartition(".")[2]
        parts = [item.text for item in call.items if isinstance(item, Atom)]
        if len(parts) == len(call.items):
            if name in _FRACTIONS and call.marks == [",", ""] and all(map(is_numeric, parts)):
                return "/".join(parts)
            is_cast = "int" in name.lower() or name.endswith("z")
            is_whole = len(parts) == 1 and re.fullmatch(r"[-+\"'0-9eE]++", parts[0])
            if len(parts) == 1 and _SCALAR.fullmatch(name) and (is_whole or not is_cast):
                return parts[0]
        if name and not _SCALAR.fullmatch(name) and not _CONSTRUCTOR.fullmatch(name):
            return call.written
        raise unexpected(self._source, call, "a number")
