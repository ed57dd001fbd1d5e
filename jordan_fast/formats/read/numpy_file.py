"""NumPy's .npy and .npz files. Only arrays of numbers are read, so nothing is unpickled."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from typing import Any

from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.objects.matrices import binary_matrix, stored_matrix
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import check_memory

from .archive import member_names, members
from .decode import MAT_MAGIC, NPY_MAGIC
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
_SIZE = r"\s*+[0-9]{1,40}L?\s*+"
_SHAPE = re.compile(rf"""['"]shape['"]\s*+:\s*+\(({_SIZE}(?:,{_SIZE}){{1,2}}),?\s*+\)""")
_ENTRY_BYTES = 40
"""An entry is held by NumPy, by Python and twice by FLINT."""


def read_numpy(source: Source) -> Any:
    data = source.binary
    if data is None or data.startswith(MAT_MAGIC):
        raise source.error(None, "this is not a .npy or .npz file")
    with source.naming_errors():
        if not data.startswith(NPY_MAGIC):
            (data,) = members(data, [_choose(member_names(data))])
        shape = _header(data)[2]
        if len(shape) != 2:
            hint = "; batch takes a stack of matrices" if len(shape) == 3 else ""
            raise InputError(f"the array must have two dimensions{hint}")
    source.check_shape(shape[0], shape[1], None)
    with source.naming_errors():
        check_memory(_ENTRY_BYTES * shape[0] * shape[1], "reading it", "use more memory")
        array = _array(data)
    return from_array(source, array)


def from_array(source: Source, array: Any) -> Any:
    """An array of NumPy or SciPy, in the form that readers give."""
    try:
        matrix = binary_matrix(array) if source.any_float else stored_matrix(array)
    except InputError as error:
        hint = " (--rationalize on the command line)" if "rationalize" in str(error) else ""
        raise source.error(None, f"{error}{hint}") from None
    return (
        matrix.in_field() if matrix.field.is_prime and isinstance(matrix, ExactMatrix) else matrix
    )


def is_sparse_archive(names: list[str]) -> bool:
    return {"format.npy", "shape.npy", "data.npy"} <= set(names)


def stack_in(data: bytes) -> Any:
    """The array of a .npy file, if it is sound and has three dimensions and some entries."""
    with suppress(InputError):
        if len(shape := _header(data)[2]) == 3 and all(shape):
            return _array(data)
    return None


def _array(data: bytes) -> Any:
    import numpy as np

    dtype, fortran, shape, start = _header(data)
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if len(data) - start != size:
        raise InputError(
            f"the header promises {size} bytes of entries, but {len(data) - start} follow"
        )
    return np.frombuffer(memoryview(data)[start:], dtype).reshape(
        shape, order="F" if fortran else "C"
    )


def _header(data: bytes) -> tuple[str, bool, tuple[int, ...], int]:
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
    sizes = tuple(map(int, re.findall("[0-9]+", shape[1])))
    return dtype[1], order[1] == "True", sizes, start + length


def _choose(names: list[str]) -> str:
    arrays = [name for name in names if name.endswith(".npy")]
    if not arrays:
        raise InputError("this is a zip archive or a spreadsheet: save the matrix as .xlsx or CSV")
    if len(arrays) == 1:
        return arrays[0]
    if arrays.count("matrix.npy") == 1:
        return "matrix.npy"
    listed = quoted(", ".join(name.removesuffix(".npy") for name in arrays))
    raise InputError(
        f"there are {len(arrays)} arrays ({listed}): save one, name one 'matrix', or use batch"
    )
