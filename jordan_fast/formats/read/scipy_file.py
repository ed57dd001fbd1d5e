"""SciPy's sparse .npz files and MATLAB's MAT-files, which SciPy reads."""

from __future__ import annotations

import io
import struct
import zlib
from inspect import signature
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_unpacked
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.optional import require

from .archive import check_archive
from .decode import MAT_MAGIC
from .numpy_file import from_array
from .source import Source

_MAT_HEADER = 128
_COMPRESSED = 15
_NUMERIC = ("double", "single", "logical", "sparse", "int", "uint")


def read_sparse_npz(source: Source) -> Any:
    sparse, data = require("scipy.sparse", "scipy"), source.binary or b""
    with source.library_errors("a sparse matrix of SciPy"):
        check_memory(2 * check_archive(data), "reading it", "use more memory")
        matrix = sparse.load_npz(io.BytesIO(data))
    return _from_sparse(source, matrix)


def read_mat(source: Source) -> Any:
    data = source.binary or b""
    if not data.startswith(MAT_MAGIC):
        raise source.error(None, "this is not a MAT-file of version 5 to 7")
    scipy_io = require("scipy.io", "scipy")
    with source.library_errors("a MAT-file"):
        check_memory(2 * _unpacked_size(data), "reading it", "use more memory")
        name, shape, kind = _choose(scipy_io.whosmat(io.BytesIO(data)))
    source.check_shape(*shape, None, 0 if kind in ("sparse", "logical") else None)
    # A SciPy that has this option warns if it is left to its default.
    options = {"spmatrix": False} if "spmatrix" in signature(scipy_io.loadmat).parameters else {}
    with source.library_errors("a MAT-file"):
        matrix = scipy_io.loadmat(io.BytesIO(data), variable_names=[name], **options)[name]
    return _from_sparse(source, matrix) if hasattr(matrix, "tocoo") else from_array(source, matrix)


def _from_sparse(source: Source, matrix: Any) -> Any:
    if matrix.ndim != 2:
        raise source.error(None, "the array must have two dimensions")
    source.check_shape(int(matrix.shape[0]), int(matrix.shape[1]), None, matrix.data.size)
    with source.library_errors("a sparse matrix"):
        if matrix.dtype.kind not in "biufc":
            raise InputError("the array must hold numbers")
        # SciPy trusts the indices of a compressed format, unless it is asked to check them.
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
        matrix = matrix.tocoo()
    return from_array(source, matrix)


def _unpacked_size(data: bytes) -> int:
    """Each variable may be compressed, and SciPy would expand it to any size."""
    order = "<" if data[_MAT_HEADER - 2 : _MAT_HEADER] == b"IM" else ">"
    start, size = _MAT_HEADER, 0
    while start < len(data):
        kind, length = struct.unpack_from(f"{order}II", data, start)
        packed, start = data[start + 8 : start + 8 + length], start + 8 + length
        stream = zlib.decompressobj()
        while kind == _COMPRESSED and packed and not stream.eof:
            check_unpacked(size := size + len(stream.decompress(packed, 1 << 22)))
            packed = stream.unconsumed_tail
    return size + len(data)


def _choose(variables: list[Any]) -> tuple[str, tuple[int, int], str]:
    """The one named `matrix`, or else the only matrix among scalars, vectors and text."""
    arrays = [x for x in variables if x[2].startswith(_NUMERIC) and len(x[1]) == 2]
    found = (
        [x for x in arrays if x[0] == "matrix"] or [x for x in arrays if min(x[1]) > 1] or arrays
    )
    if not found:
        raise InputError("no variable is an array of numbers with two dimensions: save one")
    if len(found) > 1:
        names = quoted(", ".join(x[0] for x in found))
        raise InputError(f"there are {len(found)} arrays ({names}): save one, or name one 'matrix'")
    name, (rows, columns), kind = found[0]
    return name, (int(rows), int(columns)), kind
