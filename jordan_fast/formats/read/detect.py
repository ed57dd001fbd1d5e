"""Which format a file is in. Where two readings are possible, it takes evidence to pick one."""

from __future__ import annotations

import re
from itertools import dropwhile

from jordan_fast.fields.numbers.decimals import quoted

from .archive import member_names
from .attributes import EDGE
from .cells import (
    CONSTANTS,
    Line,
    common_separator,
    filled_lines,
    is_name,
    is_numeric,
    separator_of,
    split,
)
from .decode import MAT_MAGIC, ZIP_MAGIC
from .dialects import HEAD, translate
from .edge_list import edge_lines, has_other_columns
from .graph_header import KONECT, PERHAPS_EDGES, directions, header_end, marks_edges
from .latex import OPENING
from .layout import labelled_separator, without_bars
from .literal import START, literal_start
from .matrix_market import BANNER, SMS
from .source import Source

_INTEGER = re.compile(r"[+-]?[0-9]{1,40}")
_JSON_OBJECT = re.compile(r'\s*+(?:\[\s*+)?\{\s*+"(?:[^"\\]|\\.)*+"\s*+(?::|$)')
_SIGNATURES = {
    "graphml": r"\A\s*+<[^\0]*?(?<=<)graphml\b",
    "gml": r"(?m)^\s*+graph\s*+\[(?=\s*+[A-Za-z\]#])",
}
_NEIGHBOURS = re.compile(r"# GMT \w{3} \w{3} .*|\W++(?i:adjacency list)\W*+")
"""The comment of NetworkX, or of a person, above lists of neighbours."""
_SNAP_COUNTS = re.compile(r"# Nodes: ([0-9]{1,40}),? Edges: [0-9]++")
_LIST = re.compile(r"(?i)(?!.*matri).*\b(?:(?:adj(?:acency)?|edge)[- _]?list|triplets)\b")
EDGE_SUFFIXES = (".edgelist", ".edges")

MIN_UNMARKED_EDGES = 10
"""Fewer pairs than this could be a matrix typed wrongly, and must not pass for a graph."""


def looks_like_literal(text: str) -> bool:
    """Whether a command-line argument that names no file is a matrix written out."""
    translate(source := Source("", text))
    return bool(START.match(source.text) or OPENING.search(text))


def detect_format(source: Source) -> str:
    if source.binary is not None:
        return _binary_format(source, source.binary)
    for kind, signature in _SIGNATURES.items():
        if re.search(signature, source.text[:HEAD]):
            return kind
    if source.suffix not in EDGE_SUFFIXES and labelled_separator(source):
        return "text"
    comments = list(source.preamble())
    if any(map(BANNER.match, comments)):
        return "mtx"
    lines = filled_lines(source)
    if _JSON_OBJECT.match(" ".join(line for _, line in lines[:3])):
        return "json"
    if source.suffix == ".sms" or _is_sms(source, lines):
        return "sms"
    if is_adjacency_list(source, comments):
        return "adjlist"
    if lines and all(EDGE.fullmatch(line) for _, line in lines[-2:]):
        return "edgelist"
    if "\\" in source.text and any(OPENING.search(line) for _, line in lines):
        return "latex"
    if literal_start(lines) is not None:
        return "literal"
    if source.suffix == ".mtx":
        return "mtx"
    lines = without_bars(source, lines) or lines
    if source.suffix not in EDGE_SUFFIXES and _has_labels_twice(lines):
        return "text"
    end = header_end(lines)
    marked = end or source.suffix in EDGE_SUFFIXES or marks_edges(comments)
    marked = marked or _is_called_a_graph(source, comments, lines)
    if not marked and (has_other_columns(lines) or _are_named_edges(lines)):
        return "edgelist"
    if not marked:
        _check_three_columns(source, lines)
    body = list(dropwhile(lambda line: is_name(line[1]), lines))
    pairs = _pairs(body)
    if not marked and (len(pairs) < MIN_UNMARKED_EDGES or min(map(min, pairs)) < 0):
        _check_no_list(source, comments, lines)
        return "text"
    if not end and not any(map(KONECT.fullmatch, comments)) and _starts_with_counts(pairs):
        raise source.error(
            body[0][0],
            "this may count the nodes and edges, or be an edge: remove it, or give "
            "--from edgelist (format='edgelist' in Python) to read it as an edge",
        )
    return "edgelist"


def has_edge_header(source: Source) -> bool:
    lines = filled_lines(source)
    is_named = header_end(lines) or has_other_columns(lines)
    return bool(is_named) and not _has_labels_twice(lines)


def _has_labels_twice(lines: list[Line]) -> bool:
    """Whether the rows begin with the labels of the columns, be they `source` and `target`."""
    separator = common_separator(lines)
    n = len(split(lines[-1][1], separator)) - 1 if lines else 0
    # pandas prints the name of the index on a line of its own.
    if n < 2 or len(lines) not in (n + 1, n + 2) or not is_name(lines[0][1]):
        return False
    return split(lines[0][1], separator)[-n:] == [split(x, separator)[0] for _, x in lines[-n:]]


def _check_no_list(source: Source, comments: list[str], lines: list[Line]) -> None:
    """A list of edges or of neighbours may happen to be square."""
    titles = [*comments[:10], *(line for _, line in lines[:1])]
    if not (title := next((x for x in titles if _LIST.match(x[:200])), None)):
        return
    rows = [split(line, separator_of(line)) for _, line in lines if not is_name(line)]
    # Rows that repeat a first cell list no neighbours, and rows of more than three are no edges.
    if rows and (len(rows[0]) <= 3 or len({row[0] for row in rows}) == len(rows)):
        raise source.error(
            None,
            f"{quoted(title)} speaks of a list, which could also be read as a table: give --from "
            "edgelist, --from adjlist or --from text (format= in Python)",
        )


def is_adjacency_list(source: Source, comments: list[str]) -> bool:
    return source.suffix == ".adjlist" or any(map(_NEIGHBOURS.fullmatch, comments))


def _is_sms(source: Source, lines: list[Line]) -> bool:
    if not lines or not SMS.fullmatch(lines[0][1]):
        return False
    # Three lines are a matrix too, if the letter can be an entry.
    letter = lines[0][1][-1]
    is_entry = source.is_free or letter in (*source.declared, *CONSTANTS)
    return len(lines) != 3 or (not is_entry and lines[-1][1].split() == ["0"] * 3)


def _binary_format(source: Source, data: bytes) -> str:
    if data.startswith(MAT_MAGIC):
        return "mat"
    with source.naming_errors():
        return (
            "xlsx"
            if data.startswith(ZIP_MAGIC) and "xl/workbook.xml" in member_names(data)
            else "npy"
        )


def _is_called_a_graph(source: Source, comments: list[str], lines: list[Line]) -> bool:
    """Whether the header gives a graph's direction or size, above lines that are no matrix."""
    said = directions([*comments, *(line for _, line in lines[:1])])
    counts = next(filter(None, map(_SNAP_COUNTS.fullmatch, comments)), None)
    if not said and not counts:
        return False
    body = [line for _, line in dropwhile(lambda line: is_name(line[1]), lines)]
    rows = [split(line, separator_of(line)) for line in body[:4]]
    if not rows or {len(row) for row in rows} not in ({2}, {3}):
        return False
    if counts and int(counts[1]) != len(rows[0]):
        return True
    if (
        len(rows) == len(rows[0])
        and said == {True}
        and rows != [list(x) for x in zip(*rows, strict=True)]
    ):
        raise source.error(
            None,
            "the header says undirected, but as a matrix this is not symmetric: give --from "
            "edgelist or --from text (format= in Python)",
        )
    return len(rows) > len(rows[0]) and not any("." in cell for row in rows for cell in row[:2])


def _check_three_columns(source: Source, lines: list[Line]) -> None:
    """Three lines of two ids and a value are square by chance, if their header suggests so."""
    if len(lines) < 4 or not PERHAPS_EDGES.fullmatch(lines[-4][1]):
        return
    rows = [split(line, separator_of(line)) for _, line in lines[-3:]]
    if all(len(row) == 3 and row[0].isdigit() and row[1].isdigit() for row in rows):
        raise source.error(
            lines[-4][0],
            "by this header, the lines may be edges or the rows of a matrix: give --from edgelist "
            "or --from text (format= in Python)",
        )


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
