"""NumPy's .npy and .npz files. Only arrays of numbers are read, so nothing is unpickled."""

from __future__ import annotations

import io
import re
import zlib
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.objects.matrices import exact_matrix, rationalize
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_unpacked
from jordan_fast.runtime.memory import check_memory

from .decode import NPY_MAGIC
from .source import Source

_MAX_HEADER = 10_000
# The header is a Python literal, so its quotes and spaces are the writer's choice, and the type is
# any name that `numpy.dtype` knows. C's long is left out, since its size is the platform's.
_NUMBER_TYPES = (
    r"[<>|=]?(?:b1|[iu][1248]|f[248]|c8|c16|[?bBhHiIqQefdFD])|bool|u?int(?:8|16|32|64)"
    r"|float(?:16|32|64)|complex(?:64|128)"
)
_TYPE = re.compile(rf"""['"]descr['"]\s*+:\s*+['"]({_NUMBER_TYPES})['"]""")
_ORDER = re.compile(r"""['"]fortran_order['"]\s*+:\s*+(True|False)""")
_SIZE = r"\s*+([0-9]{1,40})L?\s*+"
_SHAPE = re.compile(rf"""['"]shape['"]\s*+:\s*+\({_SIZE},{_SIZE},?\s*+\)""")
_ENTRY_BYTES = 40
"""An entry is held by NumPy, by Python and twice by FLINT."""


def read_numpy(source: Source, *, any_float: bool = False) -> Any:
    """With `any_float`, a float that looks rounded gives the value of its bits, not an error."""
    import numpy as np

    data = source.binary
    if data is None:
        raise source.error(None, "this is not a .npy or .npz file")
    with source.naming_errors():
        if not data.startswith(NPY_MAGIC):
            data = _member(data)
        dtype, fortran, shape, start = _header(data)
    source.check_shape(*shape, None)
    size = shape[0] * shape[1] * np.dtype(dtype).itemsize
    if len(data) - start != size:
        raise source.error(
            None, f"the header promises {size} bytes of entries, but {len(data) - start} follow"
        )
    with source.naming_errors():
        check_memory(_ENTRY_BYTES * shape[0] * shape[1], "reading it", "use more memory")
    array = np.frombuffer(memoryview(data)[start:], dtype).reshape(shape)
    array = array.T if fortran else array
    try:
        if any_float:
            return rationalize(array, exact=True)
        matrix = exact_matrix(array)
    except InputError as error:
        hint = " (--rationalize on the command line)" if "rationalize" in str(error) else ""
        raise source.error(None, f"{error}{hint}") from None
    return matrix.in_field() if matrix.field.is_prime else matrix


def _header(data: bytes) -> tuple[str, bool, tuple[int, int], int]:
    """The type, whether columns come first, the shape, and where the entries start."""
    if not data.startswith(NPY_MAGIC) or data[6:7] not in (b"\1", b"\2", b"\3"):
        raise InputError("this is not an array of .npy version 1, 2 or 3")
    start = 10 if data[6] == 1 else 12
    length = int.from_bytes(data[8:start], "little")
    text = data[start : start + min(length, _MAX_HEADER)].decode("latin-1")
    if len(text) != length or not (order := _ORDER.search(text)):
        raise InputError("the header of the array is damaged")
    if not (dtype := _TYPE.search(text)):
        raise InputError(
            "the array must hold integers, booleans, or real or complex floats of up to 64 bits "
            "(objects are "
            "never unpickled): save long integers and fractions as text"
        )
    if not (shape := _SHAPE.search(text)):
        raise InputError("the array must have two dimensions")
    return dtype[1], order[1] == "True", (int(shape[1]), int(shape[2])), start + length


def _member(data: bytes) -> bytes:
    """The archive's only array, or the one named `matrix`."""
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            info = archive.getinfo(_choose(archive.namelist()))
            check_unpacked(info.file_size)
            # The other methods of compression cannot be stopped at the stated size.
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError("the archive is not compressed as numpy.savez does it")
            with archive.open(info) as member:
                return member.read(info.file_size)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError("the zip archive is damaged or encrypted") from None


def _choose(names: list[str]) -> str:
    arrays = [name for name in names if name.endswith(".npy")]
    if not arrays:
        raise InputError("this is a zip archive or a spreadsheet: save the matrix as CSV")
    if len(arrays) == 1:
        return arrays[0]
    if arrays.count("matrix.npy") == 1:
        return "matrix.npy"
    if {"format.npy", "shape.npy", "data.npy"} <= set(arrays):
        raise InputError("this is a SciPy sparse matrix: save it with scipy.io.mmwrite")
    listed = quoted(", ".join(name.removesuffix(".npy") for name in arrays))
    raise InputError(f"there are {len(arrays)} arrays ({listed}): save one, or name one 'matrix'")
