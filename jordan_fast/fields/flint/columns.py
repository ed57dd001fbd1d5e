"""The kernels' vectors as the columns of a python-flint matrix."""

from __future__ import annotations

from collections.abc import Iterable

import flint

from jordan_fast.fields.field import Field, Matrix
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector
from jordan_fast.runtime.memory import check_memory, integer_bytes

from .layout import understood
from .transfer import transfer_columns, transfer_residues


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


def residue_matrix(field: Field, rows: int, columns: Iterable[Residues]) -> Matrix:
    vectors = list(columns)
    if not vectors:
        return field._matrix(rows, 0)
    matrix = Residues.stack(vectors).transpose()
    if understood():
        return transfer_residues(matrix, field._reduced)
    return field._matrix(rows, len(vectors), matrix.ints())
