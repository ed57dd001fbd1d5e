"""GML and GraphML, which NetworkX parses, and NetworkX's lists of neighbours."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from jordan_fast.fields.numbers.decimals import small_integers, warn_caller
from jordan_fast.runtime.optional import require

from .assemble import summed_matrix, undirected
from .attributes import with_quoted_tuples
from .cells import common_separator, filled_lines, split
from .graph_header import read_header
from .source import Source


def read_gml(source: Source) -> Any:
    networkx = require("networkx", "graphs")
    graph = _parsed(source, "GML", lambda: networkx.parse_gml(source.text, label=None))
    return _adjacency(source, graph, [data.get("label", x) for x, data in graph.nodes(data=True)])


def read_graphml(source: Source) -> Any:
    networkx = require("networkx", "graphs")
    if "<!ENTITY" in source.text:
        raise source.error(None, "it declares XML entities, which can expand to any size")
    if len(re.findall(r"<(?:\w++:)?graph[\s>]", source.text)) > 1:
        raise source.error(None, "it has several graphs, or nested ones: save one")
    # The text is decoded already, whichever encoding it declares.
    text = re.sub(r"\A\s*+<\?xml[^>]*+>", "", source.text)
    graph = _parsed(source, "GraphML", lambda: networkx.parse_graphml(text))
    return _adjacency(source, graph, list(graph))


def _parsed(source: Source, kind: str, parse: Callable[[], Any]) -> Any:
    source.check_room(line_bytes=300, cell_bytes=200)
    with source.library_errors(kind):
        return parse()


def _adjacency(source: Source, graph: Any, labels: list[Any]) -> Any:
    rank = {node: k for k, node in enumerate(graph)}
    default = graph.graph.get("edge_default")
    default = default.get("weight", 1) if isinstance(default, dict) else 1
    edges = list(graph.edges(data=True))
    source.check_shape(len(rank), len(rank), None, len(edges))
    keys = {key for _, _, data in edges for key in data}
    if "weight" not in keys and (others := keys & {"value", "Weight"}):
        warn_caller(f"{source.name}: only 'weight' weights an edge, so {min(others)!r} was ignored")
    cells = []
    for u, v, data in edges:
        weight = data.get("weight", default)
        value = source.entry(str(int(weight) if isinstance(weight, bool) else weight), None)
        cells.append((rank[u], rank[v], value))
        if u != v and not graph.is_directed():
            cells.append((rank[v], rank[u], value))
    source.labels = tuple(x if isinstance(x, int) else str(x) for x in labels)
    return summed_matrix(source, len(rank), cells)


def read_adjacency_list(source: Source) -> Any:
    """Each line is a node, and then those that its edges lead to."""
    lines = [(number, with_quoted_tuples(line)) for number, line in filled_lines(source)]
    separator = common_separator(lines[:1])
    rows: list[list[Any]] = []
    for number, line in lines:
        if "{" in line:
            raise source.error(number, "a list of neighbours has no attributes: save an edge list")
        head, *others = split(line, separator)
        rows.append([head.removesuffix(":"), *filter(None, others)])
    if not rows:
        raise source.error(None, "there are no nodes in it")
    numbered = [small_integers(row) or [] for row in rows]
    rows = numbered if all(numbered) else rows
    nodes = list(dict.fromkeys([*(row[0] for row in rows), *(x for row in rows for x in row)]))
    source.labels = tuple(sorted(nodes) if all(numbered) else nodes)
    rank = {node: k for k, node in enumerate(source.labels)}
    cells = [(rank[row[0]], rank[node], 1) for row in rows for node in row[1:]]
    source.check_shape(len(rank), len(rank), None, len(cells))
    matrix = summed_matrix(source, len(rank), cells)
    return undirected(source, matrix) if read_header(source, []).is_undirected else matrix
