"""A matrix from a file, in whichever format it is."""

from __future__ import annotations

import os
from collections.abc import Callable

from flint import fmpq_mat

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.exact_matrix import ExactMatrix
from jordan_fast.fields.numbers.decimals import check_exponents, warn_rounded
from jordan_fast.formats.objects.matrices import exact_matrix, rationalize
from jordan_fast.formats.read.json.matrix import read_json_matrix
from jordan_fast.runtime.errors import InputError

from .assemble import both_ways
from .detect import detect_format
from .edge_list import read_edge_list
from .latex import read_latex
from .literal import read_literal
from .matrix_market import read_matrix_market
from .numpy_file import read_numpy
from .plain import read_csv, read_plain, read_tsv
from .screen import screen
from .source import Source

_READERS: dict[str, Callable[[Source], fmpq_mat]] = {
    "text": read_plain,
    "csv": read_csv,
    "tsv": read_tsv,
    "mtx": read_matrix_market,
    "edgelist": read_edge_list,
    "literal": read_literal,
    "latex": read_latex,
    "json": read_json_matrix,
}
_ARRAY_FORMATS = ("npy", "npz")
FORMATS = (*_READERS, *_ARRAY_FORMATS)


def read_matrix(path: str | os.PathLike[str], format: str | None = None) -> fmpq_mat:  # noqa: A002
    """The square matrix in a file, with every value exact.

    `format` is "text", "csv", "tsv", "mtx" (Matrix Market), "edgelist", "literal", "latex",
    "json", "npy" or "npz", or None to detect it. The file may be gzipped.
    """
    return read_source(Source.from_path(path), format)


def read_exact(
    source: Source,
    kind: str | None,
    field: BaseField | None,
    *,
    rationalized: bool = False,
    undirected: bool = False,
) -> ExactMatrix:
    matrix = read_source(source, kind, warn=not rationalized)
    with source.naming_errors():
        matrix = rationalize(matrix) if rationalized else matrix
        return exact_matrix(both_ways(exact_matrix(matrix)) if undirected else matrix, field=field)


def read_source(source: Source, kind: str | None = None, *, warn: bool = True) -> fmpq_mat:
    """Without `warn` the caller will rationalize, so rounded decimals and floats both pass."""
    if kind is not None and kind not in FORMATS:
        raise InputError(f"unknown format {kind!r:.40}: choose one of {', '.join(FORMATS)}")
    screen(source)
    kind = kind or detect_format(source)
    if kind in _ARRAY_FORMATS:
        return read_numpy(source, any_float=not warn)
    if source.binary is not None:
        raise source.error(None, f"this is a NumPy file or a zip archive, not {kind}")
    with source.naming_errors():
        check_exponents(source.text)
    matrix = _READERS[kind](source)
    if warn and source.rounded:
        warn_rounded(*source.rounded)
    return matrix
