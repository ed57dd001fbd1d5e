"""Which format a file is in. Where two readings are possible, it takes evidence to pick one."""

from __future__ import annotations

import re
from pathlib import PurePath

from ._cells import table
from ._edge_list import HEADER
from ._matrix_market import BANNER
from ._source import Source

_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")
_LITERAL = re.compile(
    r"""\s*+(?:[A-Za-z_]\w*+\s*+:?=\s*+)?
    (?:[\[{<$] | \(\s*+[(\[] | \\(?:begin|left|\[|\()
    | [\w.]*?(?:array|matrix|mat|MatrixForm)\s*+[(\[])""",
    re.VERBOSE | re.IGNORECASE,
)
_EDGE_SUFFIXES = (".edgelist", ".edges")

MIN_UNMARKED_EDGES = 10
"""Fewer pairs than this could be a matrix typed wrongly, and must not pass for a graph."""


def detect_format(source: Source) -> str:
    comments = list(source.preamble())
    if any(map(BANNER.match, comments)):
        return "mtx"
    _, first = next(source.lines(), (1, ""))
    if first.startswith(("[", "{")):
        return "literal"
    suffix = PurePath(source.name).suffix.lower()
    if suffix == ".mtx":
        return "mtx"
    marked = suffix in _EDGE_SUFFIXES or any(map(HEADER.fullmatch, [*comments, first]))
    pairs = _pairs(source)
    if not marked and (len(pairs) < MIN_UNMARKED_EDGES or min(map(min, pairs)) < 0):
        return "text"
    if _starts_with_counts(pairs):
        raise source.error(
            next(table(source))[0],
            "this may count the nodes and edges, or be an edge: remove it, or give "
            "--from edgelist (format='edgelist' in Python) to read it as an edge",
        )
    return "edgelist"


def _pairs(source: Source) -> list[tuple[int, int]]:
    """The lines, if each is two integers, and otherwise none."""
    pairs = []
    for _, cells in table(source):
        if cells[2:] == ["{}"]:
            cells.pop()
        if len(cells) != 2 or not all(map(_INTEGER.fullmatch, cells)):
            return []
        pairs.append((int(cells[0]), int(cells[1])))
    return pairs


def _starts_with_counts(pairs: list[tuple[int, int]]) -> bool:
    if len(pairs) < 2:
        return False
    (nodes, edges), *rest = pairs
    return edges == len(rest) and nodes >= max(map(max, rest))


def looks_like_literal(text: str) -> bool:
    """Whether a command-line argument that names no file is a matrix written out."""
    return bool(_LITERAL.match(text))
