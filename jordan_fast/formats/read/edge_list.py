"""Edge lists: a line `u v` sets `A[u][v] = 1`, and `u v w` sets it to w.

Integer ids are sorted. Names keep the order in which they first occur, which no code page changes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from jordan_fast.fields.numbers.decimals import quoted, small_integers, warn_caller

from .assemble import from_places, sparse_matrix, summed_matrix, undirected
from .attributes import with_plain_weight, with_quoted_tuples
from .cells import (
    Line,
    Row,
    common_separator,
    filled_lines,
    is_name,
    is_numeric,
    separator_of,
    split,
    table,
    with_decimal_points,
)
from .graph_header import (
    COLUMNS,
    OTHER_COLUMNS,
    Header,
    edge_columns,
    header_end,
    marks_edges,
    read_header,
)
from .layout import joined, without_bars
from .source import Entry, Source
from .table_values import hundredths

# `numpy.savetxt` writes even an id with a point and an exponent.
_NODE = re.compile(r"[+-]?[0-9]{1,40}(?:\.[0-9]{0,40})?(?:[eE][+-]?[0-9]{1,2})?")


class _Edges(NamedTuple):
    """By columns: a list for each edge would keep the garbage collector busy."""

    lines: list[int]
    tails: list[str]
    heads: list[str]
    weights: list[str]
    """Empty if the edges have none."""

    def ends(self) -> Iterator[tuple[int, str, str]]:
        """Each edge's line, tail and head."""
        return zip(self.lines, self.tails, self.heads, strict=True)


def has_other_columns(lines: list[Line]) -> bool:
    """Whether the first line names a source and a target, but in another order or among others."""
    if not lines or not is_name(lines[0][1]):
        return False
    first, last = (split(line, separator_of(lines[-1][1])) for _, line in (lines[0], lines[-1]))
    return len(first) == len(last) and bool(
        OTHER_COLUMNS.search(lines[0][1]) or edge_columns(first)
    )


def edge_lines(lines: list[Line]) -> tuple[list[Line], str | None]:
    """The lines with NetworkX's attributes made a plain weight, and their separator."""
    lines = [(n, with_plain_weight(line) if line[-1] == "}" else line) for n, line in lines]
    if lines and lines[-1][1][0] == "(":
        lines = [(n, with_quoted_tuples(line)) for n, line in lines]
    return lines, common_separator(lines)


def _named_columns(source: Source, lines: list[Line]) -> list[Line]:
    """Only the source, the target and the weight, if the first line names them."""
    separator = common_separator(lines)
    header = split(lines[0][1], separator) if lines else []
    places = edge_columns(header)
    if not places or places == list(range(len(header))):
        return lines
    rows = [(number, split(line, separator)) for number, line in lines]
    if len(rows[-1][1]) < len(header) and COLUMNS.fullmatch(lines[0][1]):
        return lines
    for number, cells in rows:
        if not max(places) < len(cells) <= len(header):
            raise source.error(number, f"there are {len(cells)} cells under {len(header)} labels")
    # Gephi gives each edge a type.
    others = {x.lower() for _, cells in rows for k, x in enumerate(cells) if k not in places}
    if {"directed", "undirected"} <= others:
        raise source.error(None, "some edges are directed and some are not: give one kind")
    title = [(lines[0][0], "undirected")] if "undirected" in others else []
    return title + [(number, joined(cells[k] for k in places)) for number, cells in rows]


def read_edge_list(source: Source) -> Any:
    lines = filled_lines(source)
    # NetworkX writes an edge twice only if the graph has it twice.
    is_networkx = bool(lines) and lines[-1][1].endswith("}")
    lines, separator = edge_lines(_named_columns(source, without_bars(source, lines) or lines))
    start = _first_edge(source, lines, separator)
    header = read_header(source, lines[:start])
    rows = table(source, lines[start:], separator)
    edges = _edges(source, ((n, cells[:3]) for n, cells in rows) if header.is_konect else rows)
    columns = split(lines[start - 1][1], separator) if start == header_end(lines) > 0 else []
    if len(columns) == 3 and not edges.weights and lines[start][1].endswith((",", ";")):
        raise source.error(edges.lines[0], "the weight is empty: write it, or remove its column")
    if is_name(edges.tails[0]) or edges.tails[0].startswith("("):
        rank = _rank_names(source, edges, separator, start > 0 or marks_edges(source.preamble()))
    else:
        rank = _rank_ids(source, edges)
    n = max(rank.values()) + 1
    source.check_shape(n, n, None, len(edges.lines))
    check_indices(source, header)
    if is_networkx or header.is_multigraph:
        weights = _weights(source, edges) if edges.weights else [1] * len(edges.lines)
        cells = [(rank[u], rank[v], w) for (_, u, v), w in zip(edges.ends(), weights, strict=True)]
        if header.is_konect and header.is_undirected:
            cells = [(min(i, j), max(i, j), w) for i, j, w in cells]
        matrix = summed_matrix(source, n, cells)
    else:
        matrix = _simple_graph(source, edges, rank, n)
    return undirected(source, matrix) if header.is_undirected else matrix


def check_indices(source: Source, header: Header) -> None:
    """Rows and columns keep their numbers, so a gap among them leaves the size in doubt."""
    if header.has_indices and isinstance((nodes := source.labels or (0,))[0], int):
        if nodes[0] not in (0, 1) or nodes[-1] - nodes[0] >= len(nodes):
            raise source.error(
                None,
                "these are rows, columns and values, but some index never occurs, so the size is "
                "not known: save it as Matrix Market, or give that index a 0 on the diagonal",
            )
        source.labels = None


def warn_repeats(source: Source, count: int) -> None:
    if count:
        warn_caller(
            f"{source.name}: an edge that is listed again counts once ({count} in all); to count "
            "parallel edges, give their number as a weight"
        )


def _simple_graph(source: Source, edges: _Edges, rank: dict[str, int], n: int) -> Any:
    if not edges.weights:
        places = {rank[u] * n + rank[v]: 1 for _, u, v in edges.ends()}
        warn_repeats(source, len(edges.lines) - len(places))
        return from_places(n, places)

    def repeated(k: int) -> Exception:
        edge = f"{edges.tails[k]:.40} {edges.heads[k]:.40}"
        return source.error(edges.lines[k], f"the edge {edge} has a second weight: list it once")

    rows, columns = ([rank[node] for node in nodes] for nodes in (edges.tails, edges.heads))
    return sparse_matrix(n, rows, columns, list(_weights(source, edges)), repeated)


def _edges(source: Source, rows: Iterable[Row]) -> _Edges:
    edges = _Edges([], [], [], [])
    for line, cells in rows:
        if len(cells) not in (2, 3):
            raise source.error(
                line, f"an edge must be written 'u v' or 'u v weight', not in {len(cells)} cells"
            )
        if edges.lines and (len(cells) == 3) != bool(edges.weights):
            raise source.error(line, "some edges have a weight and some do not: give all or none")
        edges.lines.append(line)
        edges.tails.append(cells[0])
        edges.heads.append(cells[1])
        edges.weights.extend(cells[2:])
    if not edges.lines:
        raise source.error(None, "there are no edges in it")
    return edges


def _weights(source: Source, edges: _Edges) -> Iterable[Entry]:
    if integers := small_integers(edges.weights):
        return integers
    texts = list(map(hundredths, edges.weights)) if "%" in source.text else edges.weights
    if any("," in text for text in texts):
        rows = [(line, [text]) for line, text in zip(edges.lines, texts, strict=True)]
        texts = [text for _, [text] in with_decimal_points(source, rows)]
    return map(source.entry, texts, edges.lines)


def _first_edge(source: Source, lines: list[Line], separator: str | None) -> int:
    """How many lines are titles and column labels."""
    if not lines:
        return 0
    last = split(lines[-1][1], separator)
    named = bool(last) and is_name(last[0])
    end = header_end(lines)
    # In a flow network, `source target` may be an edge like those above it.
    above = (split(line, separator) for _, line in lines[: max(end - 1, 0)])
    if end and not (named and any(len(cells) == len(last) for cells in above)):
        return end
    for index, (number, line) in enumerate(lines):
        cells = split(line, separator)
        if not is_name(line) or is_numeric(cells[0]):
            return index
        if len(cells) == len(last) and any(map(is_numeric, cells)):
            return index
        if len(cells) == len(last) and OTHER_COLUMNS.search(line):
            raise source.error(
                number, "the columns must be source, target and, if there is a third, weight"
            )
        if named and (index or len(last) != 3 or len(cells) != 3):
            return index
    return 0


def _rank_ids(source: Source, edges: _Edges) -> dict[str, int]:
    ids: dict[str, int] = {}
    for line, u, v in edges.ends():
        for text in (u, v):
            if text in ids:
                continue
            plain = text.replace("\N{MINUS SIGN}", "-")
            if not _NODE.fullmatch(plain) or not isinstance(node := source.number(text, line), int):
                raise _mixed(source, line, text, "an integer id of up to 40 digits")
            ids[text] = node
    order = {node: i for i, node in enumerate(sorted(set(ids.values())))}
    source.labels = tuple(order)
    return {text: order[node] for text, node in ids.items()}


def _rank_names(
    source: Source, edges: _Edges, separator: str | None, has_header: bool
) -> dict[str, int]:
    rank: dict[str, int] = {}
    raw = source.text.split("\n")
    for line, u, v in edges.ends():
        if separator and re.search(r"\s#", raw[line - 1]):
            raise source.error(line, "'#' may start a comment or be part of a name: remove it")
        for text in (u, v):
            if text not in rank:
                if is_numeric(text) or text.startswith("#"):
                    raise _mixed(source, line, text, "a name")
                rank[text] = len(rank)
    rest = {*edges.tails[1:], *edges.heads[1:]}
    is_isolated = rest and rest.isdisjoint((edges.tails[0], edges.heads[0]))
    if not has_header and edges.weights[:1] in ([], ["0"]) and is_isolated:
        raise source.error(
            edges.lines[0],
            "these names occur nowhere else, so they may be column labels or an edge: remove "
            "the line, or put '# source target' above it",
        )
    source.labels = tuple(rank)
    return rank


def _mixed(source: Source, line: int, text: str, wanted: str) -> Exception:
    return source.error(
        line,
        f"the node {quoted(text)} is not {wanted}: use integers for all nodes or names for all, "
        "and start a comment with #",
    )
