"""The structure, and the rational and pseudo-rational forms, from proved chains."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast.fields.field import public
from jordan_fast.linalg.certificate import Proof, column_degrees
from jordan_fast.linalg.chains import ElementaryDivisors
from jordan_fast.linalg.operator import Operator

from .canonical import audited_basis, canonical_matrix
from .form import Form
from .structure import JordanBlocks, JordanStructure


def structure_of(operator: Operator[Any], divisors: ElementaryDivisors) -> JordanStructure:
    field = public(operator.field)
    blocks = [
        JordanBlocks(operator.in_field(factor), tuple(sizes), field) for factor, sizes in divisors
    ]
    return JordanStructure(field, tuple(blocks))


def rational_form(operator: Operator[Any], proof: Proof, pseudo: bool) -> Form:
    """The proof's columns are emptied, to free memory."""

    def columns() -> Iterator[Any]:
        for block, (factor, length, _) in zip(proof.columns, proof.shapes, strict=True):
            if operator.matrix.denominator == 1:
                yield from block
            else:
                yield from operator.rescale(block, column_degrees(len(factor) - 1, length, pseudo))
            block.clear()

    structure, kind = structure_of(operator, proof.divisors), "pseudo" if pseudo else "rational"
    basis = audited_basis(operator, columns(), structure, kind)
    return Form(basis, canonical_matrix(structure, kind), structure, kind)
