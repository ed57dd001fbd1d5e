"""The kernels' vectors as the columns of a python-flint matrix, and columns taken from one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import flint

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.runtime.memory import check_memory, integer_bytes

from .layout import understood
from .slices import integer_columns, word_columns
from .transfer import transfer_columns, transfer_ints, transfer_residues

Result = TypeVar("Result")


def integer_matrix(rows: int, columns: Iterable[Vector]) -> flint.fmpq_mat:
    vectors = list(columns)
    size = rows * sum(16 + integer_bytes(vector.bits) for vector in vectors)

    def copy(integers: flint.fmpz_mat) -> flint.fmpq_mat:
        check_memory(size, "the result")
        return flint.fmpq_mat(integers)

    check_memory(size, "the result")
    if understood():
        return transfer_columns(rows, vectors, copy)
    entries = [entry for vector in vectors for entry in vector.ints()]
    return copy(flint.fmpz_mat(len(vectors), rows, entries).transpose())


def from_ints(rows: int, columns: int, entries: Sequence[int]) -> Any:
    """An `fmpz_mat`."""
    check_memory(8 * rows * columns, "a copy of the matrix")
    if understood():
        return transfer_ints(rows, columns, entries)
    return flint.fmpz_mat(rows, columns, list(entries))


def from_residues(matrix: Residues, copy: Callable[[Any], Result]) -> Result:
    """`copy` of an `fmpz_mat` that has these residues, and that it must not keep."""
    check_memory(16 * matrix.rows * matrix.columns, "the result")
    if understood():
        return transfer_residues(matrix, copy)
    return copy(flint.fmpz_mat(matrix.rows, matrix.columns, matrix.ints()))


def numerator_columns(matrix: Any, indices: list[int], use: Callable[[Any], Result]) -> Result:
    """`use` of the `fmpz_mat` of these columns of an integral `fmpq_mat`."""
    if understood():
        return integer_columns(matrix, indices, use)
    entries = [matrix[i, j].p for i in range(matrix.nrows()) for j in indices]
    return use(flint.fmpz_mat(matrix.nrows(), len(indices), entries))


def residue_columns(matrix: Any, indices: list[int], make: Callable[..., Any]) -> Any:
    """These columns of a matrix over GF(p). `make` builds one from its shape and entries."""
    if understood() and isinstance(matrix, flint.nmod_mat):
        return word_columns(matrix, indices)
    rows = range(matrix.nrows())
    return make(len(rows), len(indices), [matrix[i, j] for i in rows for j in indices])
