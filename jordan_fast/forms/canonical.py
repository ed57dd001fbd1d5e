"""J, which the structure determines."""

from __future__ import annotations

from jordan_fast.fields.field import Matrix, Polynomial

from .structure import JordanStructure


def _blocks(structure: JordanStructure, kind: str) -> list[tuple[Polynomial, int]]:
    """Each diagonal block of J, as a polynomial and how many of its companions the block has."""
    if kind == "frobenius":
        return [(factor, 1) for factor in structure.invariant_factors]
    return [(block.factor, size) for block in structure.blocks for size in block.sizes]


def block_widths(structure: JordanStructure, kind: str) -> list[int]:
    return [factor.degree() * size for factor, size in _blocks(structure, kind)]


def canonical_matrix(structure: JordanStructure, kind: str) -> Matrix:
    n, at = structure.n, 0
    matrix, one = structure.field._matrix(n, n), structure.field._scalar(1)
    for factor, size in _blocks(structure, kind):
        column = (-factor).coeffs()[:-1]
        degree = len(column)
        for step in range(size):
            for i, coefficient in enumerate(column, at):
                matrix[i, at + degree - 1] = coefficient
                if i > at:
                    matrix[i, i - 1] = one
                if step and kind == "rational":
                    matrix[i - degree, i] = one
            if step and kind == "pseudo":
                matrix[at - degree, at + degree - 1] = one
            at += degree
    return matrix
