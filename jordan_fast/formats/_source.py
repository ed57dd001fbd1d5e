"""Text being read, with what every reader needs: lines, numbers, and errors that say where."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from flint import fmpq_mat

from jordan_fast._decimals import Rational, parse_number
from jordan_fast._errors import InputError
from jordan_fast._limits import check_dimension

from ._decode import ARRAY_MAGICS, decode, unpack

# A `%` after a number is a percent sign, so it opens a comment only at the start of a line.
# A spreadsheet's error, such as #N/A, stands where a number was, so it is no comment either.
_COMMENT = re.compile(r"^%|(?:^|\s)#(?!N/A\b|DIV/0!|NAME\?|(?:NULL|NUM|REF|VALUE|SPILL|CALC)!)")
_SMALL_INTEGERS = re.compile(r"[+-]?[0-9]{1,600}+(?: [+-]?[0-9]{1,600}+)*+")


@dataclass
class Source:
    name: str
    text: str
    rounded: tuple[str, str] | None = None
    """The place and the text of the first number read that looks rounded."""
    binary: bytes | None = None
    """The bytes of a NumPy file, which has no text."""

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> Source:
        data = unpack(data, name)
        if data.startswith(ARRAY_MAGICS):
            return cls(name, "", binary=data)
        return cls(name, decode(data, name))

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Source:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a path must be a str or a Path, not {type(path).__name__}")
        name = os.fsdecode(path)
        try:
            data = Path(name).read_bytes()
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"{name}: cannot read the file: {reason}") from None
        return cls.from_bytes(data, name)

    @property
    def suffix(self) -> str:
        """The end of the name that may tell the format, such as .mtx for a.MTX.gz."""
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def place(self, line: int | None) -> str:
        return self.name if line is None else f"{self.name}, line {line}"

    def error(self, line: int | None, cause: object) -> InputError:
        return InputError(f"{self.place(line)}: {cause}")

    def preamble(self) -> Iterator[str]:
        """The comment lines above the data."""
        for line in re.finditer(r"\S.*", self.text):
            if line[0][0] not in "%#":
                return
            yield line[0]

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that hold data, with their numbers, without comments or outer spaces."""
        for number, raw in enumerate(self.text.split("\n"), 1):
            line = raw.strip()
            if ("#" in line or "%" in line) and (comment := _COMMENT.search(line)):
                line = line[: comment.start()].rstrip()
            if line:
                yield number, line

    def number(self, text: str, line: int) -> Rational:
        try:
            value, looks_rounded = parse_number(text)
        except InputError as error:
            raise self.error(line, error) from None
        if looks_rounded and self.rounded is None:
            self.rounded = self.place(line), text
        return value

    def numbers(self, cells: list[str], line: int) -> list[Rational]:
        joined = " ".join(cells)
        if joined.count(" ") == len(cells) - 1 and _SMALL_INTEGERS.fullmatch(joined):
            return list(map(int, cells))
        return [self.number(cell, line) for cell in cells]

    def check_shape(self, rows: int, columns: int, line: int | None) -> None:
        if rows != columns:
            raise self.error(line, f"the matrix is {rows} x {columns}, and it must be square")
        try:
            check_dimension(rows)
        except InputError as error:
            raise self.error(line, error) from None

    def dense_matrix(self, rows: list[tuple[int, list[Rational]]]) -> fmpq_mat:
        """The matrix of these rows, each given with the number of its line."""
        width = len(rows[0][1]) if rows else 0
        for index, (line, row) in enumerate(rows, 1):
            if len(row) != width:
                raise self.error(
                    line, f"row {index} has length {len(row)}, but row 1 has length {width}"
                )
        self.check_shape(len(rows), width, None)
        return fmpq_mat(width, width, [entry for _, row in rows for entry in row])


def sparse_matrix(n: int, entries: dict[tuple[int, int], Rational]) -> fmpq_mat:
    matrix = fmpq_mat(n, n)
    for position, value in entries.items():
        matrix[position] = value
    return matrix
