"""J, which the structure determines, and the audit of a P against it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.field import base_of
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.canonical import Shape, canonical_entries, matrix_of, socles
from jordan_fast.linalg.operator import DenseOperator

from .structure import JordanStructure


def shapes_of(structure: JordanStructure, kind: str) -> list[Shape]:
    if kind == "frobenius":
        return [Shape(factor.coeffs(), 1) for factor in structure.invariant_factors]
    factors = [(block.factor.coeffs(), block.sizes) for block in structure.blocks]
    return [Shape(factor, size, kind) for factor, sizes in factors for size in sizes]


def block_widths(structure: JordanStructure, kind: str) -> list[int]:
    return [(len(shape.factor) - 1) * shape.length for shape in shapes_of(structure, kind)]


def canonical_matrix(structure: JordanStructure, kind: str) -> FieldMatrix:
    return matrix_of(base_of(structure), structure.n, canonical_entries(shapes_of(structure, kind)))


def audited_basis(
    operator: DenseOperator[Any], columns: Iterable[Any], structure: JordanStructure, kind: str
) -> FieldMatrix:
    """The matrix of these columns, once FLINT has confirmed that it is a P of this form."""
    P = operator.from_columns(columns)
    if kind == "frobenius":
        groups = [list(range(operator.n))]
    else:
        groups = socles((block.factor.coeffs(), block.sizes) for block in structure.blocks)
    confirm(operator.audit().is_basis(P, canonical_entries(shapes_of(structure, kind)), groups))
    return P
