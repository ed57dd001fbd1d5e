"""Literals such as `[[1, 2], [3, "1/2"]]`. They are parsed, never evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator

from flint import fmpq_mat

from jordan_fast._decimals import Rational, quoted

from ._source import Source

_TOKEN = re.compile(r"""[\[\],]|"[^"]*+"|'[^']*+'|[^\s\[\],][^\[\],]*+""")
_THOUSANDS = re.compile(r"0[0-9]{2}")
_END = ""


def read_literal(source: Source) -> fmpq_mat:
    parser = _Parser(source)
    rows = [(parser.line, [parser.number() for _ in parser.items()]) for _ in parser.items()]
    if parser.token != _END:
        raise parser.unexpected("nothing after the last ']'")
    return source.dense_matrix(rows)


class _Parser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._tokens: Iterator[tuple[int, str]] = (
            (number, token.rstrip())
            for number, line in source.lines()
            for token in _TOKEN.findall(line)
        )
        self.line, self.token = 1, _END
        self._advance()

    def items(self) -> Iterator[None]:
        """Pass over a bracketed list, pausing at each item for the caller to read it."""
        if self.token != "[":
            raise self.unexpected("'['")
        self._advance()
        while self.token != "]":
            yield
            if self.token == ",":
                self._advance()
            elif self.token != "]":
                raise self.unexpected("',' or ']'")
        self._advance()

    def number(self) -> Rational:
        text = self.token
        if text in ("[", ",", _END):
            raise self.unexpected("a number")
        if _THOUSANDS.fullmatch(text):
            raise self._source.error(
                self.line, f"{quoted(text)} looks like part of a number: leave out thousands marks"
            )
        if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":
            text = text[1:-1]
        value = self._source.number(text, self.line)
        self._advance()
        return value

    def unexpected(self, wanted: str) -> Exception:
        found = "the end" if self.token == _END else quoted(self.token)
        return self._source.error(
            self.line, f"expected {wanted} but found {found}: write a matrix as [[1, 2], [3, 4]]"
        )

    def _advance(self) -> None:
        self.line, self.token = next(self._tokens, (self.line, _END))
