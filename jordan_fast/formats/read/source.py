"""Text being read, with what every reader needs: lines, numbers, and errors that say where."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any, TypeAlias

from flint import fmpq

from jordan_fast.fields.numbers.decimals import Rational, parse_number, small_integers
from jordan_fast.fields.numbers.rounding import MAX_SPELLINGS, Sighting
from jordan_fast.runtime.errors import InputError, NotRationalError
from jordan_fast.runtime.limits import check_dimension, check_file_size, check_sparse_size
from jordan_fast.runtime.memory import capacity, check_memory

from .decode import BINARY_MAGICS, decode, unpack

# A `%` after a number is a percent sign, so it opens a comment only at the start of a line.
# A spreadsheet's error, such as #N/A, stands where a number was, so it is no comment either.
_COMMENT = re.compile(r"^%|(?:^|\s)#(?!N/A\b|DIV/0!|NAME\?|(?:NULL|NUM|REF|VALUE|SPILL|CALC)!)")
Entry: TypeAlias = Any
"""A rational number, or a `Formula`."""

_JULIA_FRACTION = re.compile(r"-?[0-9]++//[0-9]++")
_BLOCK = 1 << 16
_ENTRY_BYTES = 16
"""Of an `fmpq_mat`, be the entry zero or not."""
_AS_SPACES = str.maketrans(",;&|[](){}<>", " " * 12)


@dataclass
class Source:
    name: str
    text: str
    rounded: tuple[str, str] | None = None
    """The place and the text of the first number read that looks rounded."""
    binary: bytes | None = None
    """The bytes of a NumPy file, a workbook or a MAT-file, which has no text."""
    declared: tuple[str, ...] = ()
    """The names that the field gives to its generator and its parameters."""
    is_free: bool = False
    """Whether any other name in an entry is a parameter too."""
    has_comments: bool = True
    any_float: bool = False
    """Whether a float that looks rounded gives the value of its bits, and not an error."""
    undirected: bool = False
    """Whether the user has said that each edge counts both ways."""
    labels: tuple[Any, ...] | None = None
    """The names of the rows, once a reader has found any."""
    fractions: dict[str, Sighting] = field(default_factory=dict)
    """Each spelling of a number that is not whole."""

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> Source:
        data = unpack(data, name)
        if data.startswith(BINARY_MAGICS):
            return cls(name, "", binary=data)
        return cls(name, decode(data, name))

    @classmethod
    def from_path(cls, path: str | os.PathLike[str]) -> Source:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a path must be a str or a Path, not {type(path).__name__}")
        name = os.fsdecode(path)
        try:
            check_file_size(Path(name).stat().st_size)
            data = Path(name).read_bytes()
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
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

    @contextmanager
    def naming_errors(self, line: int | None = None) -> Iterator[None]:
        """Put the place before the message of an error from code that does not know it."""
        try:
            yield
        except InputError as error:
            raise self.error(line, error) from None

    @contextmanager
    def library_errors(self, kind: str) -> Iterator[None]:
        """The same for another library's parser, which may raise anything at a damaged file."""
        with self.naming_errors():
            try:
                yield
            except InputError:
                raise
            except Exception as error:
                cause = " ".join(str(error).split())[:200] or type(error).__name__
                raise InputError(f"this cannot be read as {kind}: {cause}") from None

    def check_room(self, *, line_bytes: int, cell_bytes: int) -> None:
        """Refuse a text that a reader cannot hold, at this much for each line and each cell."""
        most = len(self.text) * (line_bytes + cell_bytes) // 2
        if len(self.text) > _BLOCK and most > capacity():
            lines, cells = self._census
            with self.naming_errors():
                check_memory(
                    lines * line_bytes + cells * cell_bytes, "reading it", "use more memory"
                )

    @cached_property
    def _census(self) -> tuple[int, int]:
        """About how many lines are not empty, and how many cells there are."""
        lines = cells = 0
        # Samples keep a refusal quick.
        stride = max(1, len(self.text) // (_BLOCK << 6))
        for start in range(0, len(self.text), stride << 10):
            sample = self.text[start : start + (1 << 10)]
            lines += max(0, sum(map(bool, sample.split("\n"))) - 1)
            cells += max(0, len(sample.translate(_AS_SPACES).split()) - 1)
        return lines * stride, cells * stride

    def preamble(self) -> Iterator[str]:
        """The comment lines above the data."""
        for line in re.finditer(r"\S.*", self.text):
            if line[0][0] not in "%#":
                return
            yield line[0]

    def lines(self) -> Iterator[tuple[int, str]]:
        """The lines that hold data, with their numbers, without comments or outer spaces."""
        for numbers, lines in self.blocks():
            yield from zip(numbers, lines, strict=True)

    def blocks(self) -> Iterator[tuple[Sequence[int], list[str]]]:
        """The same lines, many at a time, with their numbers apart."""
        text, start, first = self.text, 0, 1
        while start < len(text):
            end = text.find("\n", start + _BLOCK)
            block = text[start : end if end >= 0 else None]
            numbers: Sequence[int] = range(first, first + block.count("\n") + 1)
            start, first = start + len(block) + 1, first + len(numbers)
            if block.isspace():
                continue
            lines = list(map(str.strip, block.split("\n")))
            if self.has_comments and ("#" in block or "%" in block):
                lines = list(map(_without_comment, lines))
            if not all(lines):
                numbers, lines = list(compress(numbers, lines)), list(filter(None, lines))
            if lines:
                yield numbers, lines

    def number(self, text: str, line: int) -> Rational:
        """Where the format allows no formula."""
        value: Rational = self._read(parse_number, text, line)
        return value

    def entry(self, text: str, line: int | None, is_free: bool = False) -> Entry:
        return self._read(lambda text: self.parsed(text, is_free), text, line)

    def parsed(self, text: str, is_free: bool = False) -> tuple[Entry, bool]:
        """An entry, and whether it looks rounded. The caller names the place of an error."""
        try:
            return parse_number(text)
        except NotRationalError:
            from jordan_fast.fields.expressions.syntax import parse_entry

            return parse_entry(text, self.declared, is_free or self.is_free)

    def _read(self, parse: Callable[[str], tuple[Any, bool]], text: str, line: int | None) -> Any:
        try:
            value, looks_rounded = parse(text)
        except InputError as error:
            raise self.error(line, error) from None
        if looks_rounded and self.rounded is None:
            self.rounded = self.place(line), text
        if self.is_new_fraction(value, text):
            self.fractions[text] = self.place(line), value
        return value

    def is_new_fraction(self, value: Entry, text: str) -> bool:
        seen = self.fractions
        return type(value) is fmpq and len(seen) < MAX_SPELLINGS and text not in seen

    def entries(self, cells: list[str], line: int) -> Sequence[Entry]:
        return small_integers(cells) or [self.entry(cell, line) for cell in cells]

    def check_shape(
        self, rows: int, columns: int, line: int | None, entries: int | None = None
    ) -> None:
        """With a count of its entries, the matrix is a sparse one."""
        if rows != columns:
            raise self.error(line, f"the matrix is {rows} x {columns}, and it must be square")
        with self.naming_errors(line):
            if entries is not None:
                check_sparse_size(rows, entries)
                return
            check_dimension(rows)
            check_memory(_ENTRY_BYTES * rows * rows, f"a matrix of {rows} rows", "use more memory")


def with_julia_fractions(text: str) -> str:
    """Julia's 1//2 as 1/2, for where the text cannot be Python, in which that is 0."""
    return text.replace("//", "/") if _JULIA_FRACTION.fullmatch(text) else text


def _without_comment(line: str) -> str:
    is_markdown = line[:1] == line[-1:] == "|"
    if ("#" in line or "%" in line) and not is_markdown and (comment := _COMMENT.search(line)):
        return line[: comment.start()].rstrip()
    return line
