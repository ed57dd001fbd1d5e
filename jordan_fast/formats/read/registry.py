"""A matrix from a file, in whichever format it is."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from flint import fmpq_mat

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.matrices.storage import Stored
from jordan_fast.fields.numbers.decimals import check_exponents, warn_rounded
from jordan_fast.formats.objects.matrices import rationalized, stored_matrix
from jordan_fast.formats.read.json.matrix import read_json_matrix
from jordan_fast.runtime.errors import InputError

from .assemble import both_ways
from .detect import detect_format
from .edge_list import read_edge_list
from .latex import read_latex
from .literal import read_literal
from .long_edge_list import read_long_edge_list
from .matrix_market import read_matrix_market
from .numpy_file import read_numpy
from .plain import read_csv, read_plain, read_tsv
from .screen import screen
from .source import Source

_READERS: dict[str, Callable[[Source], Any]] = {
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
    matrix = read_source(source := Source.from_path(path), format)
    if isinstance(matrix, fmpq_mat):
        return matrix
    with source.naming_errors():
        if not (stored := stored_matrix(matrix)).field.is_prime:
            raise InputError(
                f"the entries lie in {stored.field}, and read_matrix gives only a rational matrix: "
                "use jordan_fast.read"
            )
        result: fmpq_mat = stored.in_field()
    return result


def read_exact(
    source: Source,
    kind: str | None,
    field: BaseField | None,
    *,
    rationalize: bool = False,
    undirected: bool = False,
) -> Stored:
    source.declared = field.names if field else ()
    matrix = read_source(source, kind, warn=not rationalize)
    with source.naming_errors():
        matrix = rationalized(matrix, field) if rationalize else matrix
        if undirected:
            matrix = both_ways(stored_matrix(matrix, field=field if type(matrix) is list else None))
        return stored_matrix(matrix, field=field)


def read_source(source: Source, kind: str | None = None, *, warn: bool = True) -> Any:
    """An `fmpq_mat`, or if it is sparse or not rational, anything else that `stored_matrix` takes.

    Without `warn` the caller will rationalize, so rounded decimals and floats both pass.
    """
    if kind is not None and kind not in FORMATS:
        raise InputError(f"unknown format {kind!r:.40}: choose one of {', '.join(FORMATS)}")
    screen(source)
    matrix = read_long_edge_list(source, bool(kind)) if kind in (None, "edgelist") else None
    if matrix is None:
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
