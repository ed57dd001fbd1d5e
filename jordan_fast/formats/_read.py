"""A matrix from a file, in whichever format it is."""

from __future__ import annotations

import os
from collections.abc import Callable

from flint import fmpq_mat

from jordan_fast._decimals import warn_rounded
from jordan_fast._errors import InputError

from ._detect import detect_format
from ._edge_list import read_edge_list
from ._literal import read_literal
from ._matrix_market import read_matrix_market
from ._plain import read_plain
from ._source import Source

_READERS: dict[str, Callable[[Source], fmpq_mat]] = {
    "text": read_plain,
    "mtx": read_matrix_market,
    "edgelist": read_edge_list,
    "literal": read_literal,
}
FORMATS = tuple(_READERS)


def read_matrix(path: str | os.PathLike[str], format: str | None = None) -> fmpq_mat:  # noqa: A002
    """The square matrix in a file, with every value exact.

    `format` is "text", "mtx" (Matrix Market), "edgelist" or "literal", or None to detect it.
    """
    return read_source(Source.from_path(path), format)


def read_source(source: Source, kind: str | None = None, *, warn: bool = True) -> fmpq_mat:
    if kind is not None and kind not in FORMATS:
        raise InputError(f"unknown format {kind!r:.40}: choose one of {', '.join(FORMATS)}")
    matrix = _READERS[kind or detect_format(source)](source)
    if warn and source.rounded:
        warn_rounded(*source.rounded)
    return matrix
