"""Which format a file is in. Where two readings are possible, it takes evidence to pick one."""

from __future__ import annotations

import re
from itertools import dropwhile

from .cells import Line, filled_lines, is_name, is_numeric, split
from .edge_list import HEADER, edge_lines, has_other_columns, header_end
from .latex import OPENING
from .literal import START, literal_start
from .matrix_market import BANNER
from .source import Source

_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")
_JSON_OBJECT = re.compile(r'\s*+\{\s*+"')
EDGE_SUFFIXES = (".edgelist", ".edges")

MIN_UNMARKED_EDGES = 10
"""Fewer pairs than this could be a matrix typed wrongly, and must not pass for a graph."""


def looks_like_literal(text: str) -> bool:
    """Whether a command-line argument that names no file is a matrix written out."""
    return bool(START.match(text) or OPENING.search(text))


def detect_format(source: Source) -> str:
    if source.binary is not None:
        return "npy"
    comments = list(source.preamble())
    if any(map(BANNER.match, comments)):
        return "mtx"
    lines = filled_lines(source)
    if _JSON_OBJECT.match(" ".join(line for _, line in lines[:2])):
        return "json"
    if "\\" in source.text and any(OPENING.search(line) for _, line in lines):
        return "latex"
    if literal_start(lines) is not None:
        return "literal"
    if source.suffix == ".mtx":
        return "mtx"
    end = header_end(lines)
    marked = end or source.suffix in EDGE_SUFFIXES or any(map(HEADER.fullmatch, comments))
    if not marked and (has_other_columns(lines) or _are_named_edges(lines)):
        return "edgelist"
    body = list(dropwhile(lambda line: is_name(line[1]), lines))
    pairs = _pairs(body)
    if not marked and (len(pairs) < MIN_UNMARKED_EDGES or min(map(min, pairs)) < 0):
        return "text"
    if not end and _starts_with_counts(pairs):
        raise source.error(
            body[0][0],
            "this may count the nodes and edges, or be an edge: remove it, or give "
            "--from edgelist (format='edgelist' in Python) to read it as an edge",
        )
    return "edgelist"


def _are_named_edges(lines: list[Line]) -> bool:
    if len(lines) < MIN_UNMARKED_EDGES or not is_name(lines[-1][1]):
        return False
    lines, separator = edge_lines(lines)
    rows = (split(line, separator) for _, line in lines[1:])
    return all(
        len(cells) in (2, 3) and all(map(is_name, cells[:2])) and all(map(is_numeric, cells[2:]))
        for cells in rows
    )


def _pairs(lines: list[Line]) -> list[tuple[int, int]]:
    """The lines, if each is two integers, and otherwise none."""
    pairs = []
    lines, separator = edge_lines(lines)
    for _, line in lines:
        cells = split(line, separator)
        if len(cells) != 2 or not all(map(_INTEGER.fullmatch, cells)):
            return []
        pairs.append((int(cells[0]), int(cells[1])))
    return pairs


def _starts_with_counts(pairs: list[tuple[int, int]]) -> bool:
    if len(pairs) < 2:
        return False
    (nodes, edges), *rest = pairs
    return edges == len(rest) and nodes >= max(map(max, rest))
