"""What the lines above an edge list say: its columns, and whether its edges have a direction."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from .cells import Line, is_name
from .source import Source

_TAILS = r"source|src|from|origin|(?:from|source)[_ ]?(?:node|id|nodeid|state)"
_HEADS = r"target|dst|dest|destination|to|(?:to|target)[_ ]?(?:node|id|nodeid|state)"
_INDEX = r"(?:[_ ]?(?:index|idx|ind|id))?"
_WEIGHTS = (
    r"weights?|values?|val|prob|probability|rate|count|freq|frequency|cost|capacity|flow|distance"
    r"|strength|amount|entry|data"
)
_TRIPLETS = (
    rf"(?:rows?{_INDEX}\W++col(?:umn)?s?{_INDEX}(?:\W++(?:{_WEIGHTS}|[vwx]))?"
    rf"|i\W++j\W++(?:{_WEIGHTS}|[vwx]|a_?ij))"
)
TRIPLETS = re.compile(rf"\W*+{_TRIPLETS}\W*+", re.IGNORECASE)
COLUMNS = re.compile(
    rf"\W*+(?:(?:{_TAILS})\W++(?:{_HEADS})(?:\W++(?:{_WEIGHTS}|[wpn]))?|{_TRIPLETS}"
    rf"|(?:u\W++v|node_?1\W++node_?2)\W++(?:{_WEIGHTS})|node_?1\W++node_?2"
    r"|level_0\W++level_1\W++0)\W*+",
    re.IGNORECASE,
)
"""A line or a comment that names the columns of an edge list."""
OTHER_COLUMNS = re.compile(
    rf"(?:^|\W)(?:(?:{_TAILS}|{_HEADS})\W++(?:{_TAILS}|{_HEADS})|col(?:umn)?\W++row|row\W++col(?:umn)?)\b",
    re.IGNORECASE,
)
PERHAPS_EDGES = re.compile(
    rf"\W*+(?:\w++\W++\w++\W++(?:{_WEIGHTS})|(?:node|vertex)\W++neighbou?r.*)\W*+", re.IGNORECASE
)
"""A header that may as well label the columns of a matrix."""
_MAY_BE_TRIPLETS = re.compile(r"(?:r,c|i,j|u,v),[kvwx]", re.IGNORECASE)
KONECT = re.compile(r"%\s*+(sym|asym|bip)(?:\s++(\w*(?:weighted|signed)|positive|dynamic))?\s*+")
_UNDIRECTED = re.compile(r"\b(not |non-?)?undirected\b(\W{1,4}(?:false|no|0)\b)?", re.IGNORECASE)
_DIRECTED = re.compile(r"\b(not |non-?)?directed\b(\W{1,4}(?:false|no|0)\b)?", re.IGNORECASE)
_MAX_TITLE_LINES = 10


class Header(NamedTuple):
    is_undirected: bool
    is_konect: bool
    """A fourth column is then a time."""
    is_multigraph: bool
    has_indices: bool
    """Whether the nodes are called rows and columns, so that none may be left out."""


def header_end(lines: list[Line]) -> int:
    """How many lines there are down to the one that names the columns, or 0 if none does."""
    for index, (_, line) in enumerate(lines[:_MAX_TITLE_LINES]):
        if COLUMNS.fullmatch(line):
            return index + 1
        if not is_name(line):
            break
    return 0


def edge_columns(header: list[str]) -> list[int] | None:
    """Where the source, the target and the weight are, among other columns.

    Beside the two ends there must be a `weight`, as in NetworkX, or nothing but a row's number.
    """
    named = [k for k, cell in enumerate(header) if cell]
    if COLUMNS.fullmatch(",".join(header)):
        return named
    found = [
        [k for k in named if re.fullmatch(pattern, header[k], re.IGNORECASE)]
        for pattern in (_TAILS, _HEADS, "weight")
    ]
    return [places[0] for places in found] if set(map(len, found)) == {1} else None


def may_be_triplets(columns: list[str]) -> bool:
    """Whether a table with these labels on its columns alone could be a list of entries."""
    return bool(_MAY_BE_TRIPLETS.fullmatch(",".join(columns)))


def marks_edges(comments: Iterable[str]) -> bool:
    return any(COLUMNS.fullmatch(line) or KONECT.fullmatch(line) for line in comments)


def directions(lines: Iterable[str]) -> set[bool]:
    """Has True if a line calls the graph undirected, and False if one calls it directed."""
    return {
        says != any(match.groups())
        for line in lines
        for says, pattern in ((True, _UNDIRECTED), (False, _DIRECTED))
        for match in pattern.finditer(line)
    }


def read_header(source: Source, titles: list[Line]) -> Header:
    lines = [*islice(source.preamble(), 1000), *(line for _, line in titles)]
    if konect := next(filter(None, map(KONECT.fullmatch, lines)), None):
        if konect[1] == "bip" or konect[2] == "dynamic":
            raise source.error(
                None, f"'{konect[0].strip()}' marks a graph that has no one square matrix"
            )
        is_multigraph = konect[2] is not None and konect[2].startswith(("positive", "multi"))
        return Header(konect[1] == "sym", True, is_multigraph, False)
    said = directions(lines) | {True for x in lines if x.strip("#% ").lower() == "symmetric"}
    if len(said) > 1 and not source.undirected:
        raise source.error(
            None,
            "the header calls the graph both directed and undirected: remove the wrong word, or "
            "give --undirected (undirected=True in Python)",
        )
    return Header(True in said, False, False, any(map(TRIPLETS.fullmatch, lines)))
