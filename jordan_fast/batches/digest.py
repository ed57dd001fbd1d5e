"""What a log knows an item by: its values, not their spelling or storage.

Logs outlive releases, so none of this may change.
"""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.storage import Stored

if TYPE_CHECKING:
    from jordan_fast.fields.matrices.sparse import SparseMatrix

_LISTED_ROWS = 10_000
"""Up to this size every entry is hashed, zero or not, as a dense matrix's are."""


def digest_of(matrix: Stored, kind: str, method: str) -> str:
    digest = hashlib.sha256(f"{kind};{method};{matrix.field};".encode())
    if matrix.field.has_variables:
        digest.update(json.dumps(list(map(matrix.field.stored, matrix.dense().entries))).encode())
    elif isinstance(matrix, ExactMatrix):
        values = matrix.denominator, *matrix.entries
        try:
            digest.update(b"words;" + struct.pack(f"<{len(values)}q", *values))
        except struct.error:
            digest.update(b"hex;" + _hexadecimal(values))
    else:
        for piece in (_by_rows if matrix.n <= _LISTED_ROWS else _by_cells)(matrix):
            digest.update(piece)
    return digest.hexdigest()[:32]


def _hexadecimal(values: tuple[int, ...]) -> bytes:
    """It has no limit on its digits, and takes linear time."""
    return b"%x," * len(values) % values


def _by_rows(matrix: SparseMatrix) -> Iterator[bytes]:
    import numpy as np

    integral, denominator = matrix.cleared()
    values = integral.numerators
    are_words = (
        values.min(initial=0) >= -(1 << 63) and max(values.max(initial=0), denominator) < 1 << 63
    )
    yield b"words;" + struct.pack("<q", denominator) if are_words else b"hex;%x," % denominator
    for start, stop in pairwise(matrix.starts.tolist()):
        row = np.zeros(matrix.n, "<i8" if are_words else object)
        row[matrix.indices[start:stop]] = values[start:stop]
        yield row.tobytes() if are_words else _hexadecimal(tuple(row))


def _by_cells(matrix: SparseMatrix) -> Iterator[bytes]:
    yield b"cells;%x;" % matrix.n
    yield from (numbers.astype("<i4").tobytes() for numbers in (matrix.starts, matrix.indices))
    for values in (matrix.numerators, matrix.denominators):
        if values is not None and values.dtype == object:
            yield b"hex;" + _hexadecimal(tuple(values))
        elif values is not None:
            yield b"words;" + values.astype("<i8").tobytes()
