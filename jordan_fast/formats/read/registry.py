"""A matrix from a file, in whichever format it is."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from flint import fmpq_mat

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.matrices.storage import Stored, labelled
from jordan_fast.fields.numbers.decimals import check_exponents
from jordan_fast.fields.numbers.rounding import warn_of_fractions
from jordan_fast.formats.objects.matrices import MAX_DENOMINATOR, rationalized, stored_matrix
from jordan_fast.formats.read.json.matrix import read_json_matrix
from jordan_fast.runtime.errors import InputError

from .archive import member_names
from .assemble import both_ways
from .causes import explained
from .decode import ZIP_MAGIC
from .detect import detect_format
from .dialects import translate
from .edge_list import read_edge_list
from .graph_file import read_adjacency_list, read_gml, read_graphml
from .latex import read_latex
from .literal import read_literal
from .long_edge_list import read_long_edge_list
from .matrix_market import read_matrix_market, read_sms
from .numpy_file import is_sparse_archive, read_numpy
from .plain import read_csv, read_plain, read_tsv
from .scipy_file import read_mat, read_sparse_npz
from .screen import screen
from .source import Source
from .workbook import read_workbook

_READERS: dict[str, Callable[[Source], Any]] = {
    "text": read_plain,
    "csv": read_csv,
    "tsv": read_tsv,
    "mtx": read_matrix_market,
    "edgelist": read_edge_list,
    "literal": read_literal,
    "latex": read_latex,
    "json": read_json_matrix,
    "sms": read_sms,
    "adjlist": read_adjacency_list,
    "gml": read_gml,
    "graphml": read_graphml,
}


def _read_arrays(source: Source) -> Any:
    data = source.binary or b""
    with source.naming_errors():
        is_sparse = data.startswith(ZIP_MAGIC) and is_sparse_archive(member_names(data))
    return read_sparse_npz(source) if is_sparse else read_numpy(source)


_BINARY_READERS: dict[str, Callable[[Source], Any]] = {
    "npy": _read_arrays,
    "npz": _read_arrays,
    "mat": read_mat,
    "xlsx": read_workbook,
}
FORMATS = (*_READERS, *_BINARY_READERS)


def read_matrix(path: str | os.PathLike[str], format: str | None = None) -> fmpq_mat:  # noqa: A002
    """The square matrix in a file, with every value exact.

    `format` is "text", "csv", "tsv", "mtx" (Matrix Market), "sms", "edgelist", "adjlist", "gml",
    "graphml", "literal", "latex", "json", "npy", "npz", "mat" or "xlsx", or None to detect it.
    The file may be gzipped.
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
    max_denominator: int = MAX_DENOMINATOR,
    undirected: bool = False,
) -> Stored:
    source.declared, source.undirected = field.names if field else (), undirected
    matrix = read_source(source, kind, warn=not rationalize)
    with source.naming_errors():
        if rationalize:
            matrix = rationalized(matrix, field, max_denominator)
        if undirected:
            matrix = stored_matrix(matrix, field=field if type(matrix) is list else None)
            matrix = both_ways(labelled(matrix, source.labels))
        return labelled(stored_matrix(matrix, field=field), source.labels)


def read_source(source: Source, kind: str | None = None, *, warn: bool = True) -> Any:
    """An `fmpq_mat`, or if it is sparse or not rational, anything else that `stored_matrix` takes.

    Without `warn` the caller will rationalize, so rounded decimals and floats both pass.
    """
    if kind is not None and kind not in FORMATS:
        raise InputError(f"unknown format {kind!r:.40}: choose one of {', '.join(FORMATS)}")
    source.any_float = not warn
    screen(source)
    try:
        matrix = _read(source, kind)
    except InputError as error:
        raise explained(source, error) from None
    if warn:
        warn_of_fractions(source.fractions, source.rounded)
    return matrix


def _read(source: Source, kind: str | None) -> Any:
    if kind not in ("json", "gml", "graphml"):
        translate(source)
    matrix = read_long_edge_list(source, bool(kind)) if kind in (None, "edgelist") else None
    if matrix is None:
        kind = kind or detect_format(source)
        if source.binary is not None and kind in _READERS:
            raise source.error(
                None, f"this is a NumPy file, a MAT-file or a zip archive, not {kind}"
            )
        with source.naming_errors():
            check_exponents(source.text)
        matrix = (_READERS | _BINARY_READERS)[kind](source)
    return matrix
