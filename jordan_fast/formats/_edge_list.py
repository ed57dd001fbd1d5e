"""Edge lists: a line `u v` sets `A[u][v] = 1`, and `u v w` sets it to w. Nodes are sorted by id."""

from __future__ import annotations

import re

from flint import fmpq_mat

from jordan_fast._decimals import Rational, quoted

from ._cells import table
from ._source import Source, sparse_matrix

HEADER = re.compile(
    r"[#%\s\"]*+(?:source\W+target|src\W+dst|from\W+to|FromNodeId\W+ToNodeId)(?:\W+weight)?\W*",
    re.IGNORECASE,
)
"""A line that names the columns of an edge list."""

# `numpy.savetxt` writes even an id with a point and an exponent.
_NODE = re.compile(r"[+-]?[0-9]{1,40}(?:\.[0-9]{0,40})?(?:[eE][+-]?[0-9]{1,2})?")


def read_edge_list(source: Source) -> fmpq_mat:
    edges: dict[tuple[int, int], Rational] = {}
    width = 0
    for index, (line, cells) in enumerate(table(source)):
        if index == 0 and HEADER.fullmatch(" ".join(cells)):
            continue
        # NetworkX writes this after an edge that has no attributes.
        if cells[-1] == "{}":
            cells.pop()
        if len(cells) not in (2, 3):
            raise source.error(line, "an edge must be written 'u v' or 'u v weight'")
        width = width or len(cells)
        if len(cells) != width:
            raise source.error(line, "some edges have a weight and some do not: give all or none")
        edge = _node(source, cells[0], line), _node(source, cells[1], line)
        if width == 3 and edge in edges:
            raise source.error(
                line, f"the edge {edge[0]} {edge[1]} has a second weight: list it once"
            )
        edges[edge] = source.number(cells[2], line) if width == 3 else 1
    if not edges:
        raise source.error(None, "there are no edges in it")
    rank = {node: i for i, node in enumerate(sorted({node for edge in edges for node in edge}))}
    source.check_shape(len(rank), len(rank), None)
    return sparse_matrix(len(rank), {(rank[u], rank[v]): w for (u, v), w in edges.items()})


def _node(source: Source, text: str, line: int) -> int:
    if not _NODE.fullmatch(text) or not isinstance(node := source.number(text, line), int):
        raise source.error(
            line, f"the node {quoted(text)} is not an integer id (start a comment with #)"
        )
    return node
