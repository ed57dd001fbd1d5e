"""Plain text: a row on each line."""

from __future__ import annotations

from flint import fmpq_mat

from ._cells import table
from ._source import Source


def read_plain(source: Source) -> fmpq_mat:
    rows = [(line, source.numbers(cells, line)) for line, cells in table(source)]
    if not rows:
        raise source.error(None, "there is no matrix in it (the 0 x 0 matrix is written [])")
    width = len(rows[0][1])
    if width in (2, 3) and len(rows) > width and all(len(row) == width for _, row in rows):
        raise source.error(
            None,
            f"the matrix is {len(rows)} x {width}, and it must be square; if these lines are "
            "edges, give --from edgelist (format='edgelist' in Python)",
        )
    return source.dense_matrix(rows)
