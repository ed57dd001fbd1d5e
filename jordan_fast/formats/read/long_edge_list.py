"""A long edge list of plain integers, read by NumPy without an object for each line.

Whatever is unusual in a file is left to `edge_list`, which also gives every error about a line.
"""

from __future__ import annotations

import re
from typing import Any

from jordan_fast.fields.rationals import Q

from .assemble import undirected
from .cells import separator_of
from .detect import EDGE_SUFFIXES, is_adjacency_list
from .edge_list import check_indices, warn_repeats
from .graph_header import header_end, marks_edges, read_header
from .matrix_market import BANNER
from .source import Source

LONG_TEXT = 1 << 16
"""A shorter one is read before NumPy could load."""

_ID = r"(?:0|[1-9][0-9]{0,17})"
_WEIGHT = r"-?(?:0|[1-9][0-9]{0,17})(?:[./][0-9]{1,18})?(?:[eE][-+]?[0-9]{1,2})?"


def read_long_edge_list(source: Source, is_named: bool) -> Any:
    """The matrix, or None. Unless the format `is_named`, it needs the evidence of `detect`."""
    comments = list(source.preamble()) if len(source.text) > LONG_TEXT else None
    if comments is None or source.suffix == ".mtx" or any(map(BANNER.match, comments)):
        return None
    if not is_named and is_adjacency_list(source, comments):
        return None
    numbers, lines = next(source.blocks(), ([], []))
    skipped = header_end(list(zip(numbers, lines, strict=True)))
    if skipped > 1 or len(lines) <= skipped:
        return None
    is_marked = skipped or is_named or source.suffix in EDGE_SUFFIXES or marks_edges(comments)
    separator = separator_of(lines[skipped])
    width = len(lines[skipped].split(separator))
    if width != 2 and not (width == 3 and is_marked):
        return None
    gap = r"[ \t]++" if separator is None else f" *+{separator} *+"
    pattern = re.compile(rf"(?:{gap.join([_ID, _ID, _WEIGHT][:width])}\n)*+")
    source.check_room(line_bytes=80, cell_bytes=0)
    header = read_header(source, list(zip(numbers, lines[:skipped], strict=False)))
    is_sure = is_named or bool(skipped) or header.is_konect
    matrix = None if header.is_multigraph else _read(source, pattern, width, skipped, is_sure)
    if matrix is None:
        return None
    check_indices(source, header)
    return undirected(source, matrix) if header.is_undirected else matrix


def _read(source: Source, pattern: re.Pattern[str], width: int, skipped: int, is_sure: bool) -> Any:
    import numpy as np

    from jordan_fast.fields.matrices.sparse import RepeatedCellError, from_triples, integers

    ends, weights = [], []
    spellings: dict[str, int] = {}
    values: list[Any] = []
    for numbers, lines in source.blocks():
        text = "".join(f"{line}\n" for line in lines[skipped:])
        if not pattern.fullmatch(text):
            return None
        cells = text.replace(",", " ").replace(";", " ").split()
        if width == 3:
            for line, cell in zip(numbers[skipped:], cells[2::3], strict=True):
                if cell not in spellings:
                    spellings[cell] = len(values)
                    values.append(Q.scalar(source.number(cell, line)))
            weights.append(np.fromiter(map(spellings.__getitem__, cells[2::3]), np.int32))
            del cells[2::3]
        ends.append(np.fromiter(map(int, cells), np.int64, len(cells)))
        skipped = 0
    ids = np.concatenate(ends)
    del ends
    # The first line may count the nodes and the edges.
    if not is_sure and width == 2 and ids[1] == len(ids) // 2 - 1:
        return None
    nodes = np.unique(ids)
    n, ranks = len(nodes), np.searchsorted(nodes, ids)
    source.check_shape(n, n, None, len(ids) // 2)
    source.labels = tuple(nodes.tolist())
    if width == 2:
        rows, columns = np.divmod(np.unique(ranks[::2] * n + ranks[1::2]), n)
        warn_repeats(source, len(ids) // 2 - len(rows))
        return from_triples(Q, (n, n), rows, columns, np.ones(len(rows), np.int64))
    which = np.concatenate(weights)
    tops, bottoms = (integers([int(getattr(x, part)) for x in values])[which] for part in "pq")
    try:
        return from_triples(Q, (n, n), ranks[::2], ranks[1::2], tops, bottoms)
    except RepeatedCellError:
        return None
