"""A few short rows times a large integer matrix, in FLINT's arithmetic.

FLINT's own product spends most of its time on getting from one entry to the next. So each row of
the matrix is packed into one integer, and a sum of multiples of those holds a row of the product.
"""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

import flint

from .layout import understood
from .slices import column_words, integer_columns, is_integral, packed_rows

PACKED_ENTRIES = 4096
"""A matrix of fewer entries is multiplied as it is."""

_BAND_WORDS = 1 << 16
"""Of the rows that are packed at one time, so that they stay in the cache."""


def left_product(left: list[list[int]], matrix: Any) -> list[list[Any]]:
    """The rows of left·matrix, for an `fmpq_mat`."""
    n, columns = matrix.nrows(), matrix.ncols()
    if not (understood() and is_integral(matrix)):
        return list((flint.fmpz_mat(left) * matrix).tolist())
    if n * columns < PACKED_ENTRIES:
        product = integer_columns(matrix, list(range(columns)), flint.fmpz_mat(left).__mul__)
        return list(product.tolist())
    words = column_words(matrix)
    room = (max(sum(map(abs, row)) for row in left).bit_length() + 2) // 64 + 1
    offsets = list(accumulate((8 * (size + room) for size in words), initial=0))
    band, total = max(8, 8 * _BAND_WORDS // offsets[-1]), flint.fmpz_mat(len(left), 1)
    for start in range(0, n, band):
        weights = flint.fmpz_mat([row[start : start + band] for row in left])
        total += packed_rows(matrix, start, min(start + band, n), words, room, weights.__mul__)
    # With half of each slot's range added, no slot is negative, and none borrows from the next.
    halves = b"".join(bytes(8 * (size + room) - 1) + b"\x80" for size in words)
    rows = []
    for row, packed in zip(left, total.entries(), strict=True):
        data = (int(packed) + int.from_bytes(halves, "little")).to_bytes(len(halves), "little")
        excess = sum(row) + (1 << 64 * room - 1)
        slots = (int.from_bytes(data[a:b], "little") for a, b in pairwise(offsets))
        rows.append([x - (excess << 64 * size) for x, size in zip(slots, words, strict=True)])
    return rows
