"""The structure, and the rational and pseudo-rational forms, from proved chains."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast.linalg.certificate import column_degrees
from jordan_fast.linalg.chains import Chains, ElementaryDivisors, elementary_divisors
from jordan_fast.linalg.operator import Operator

from .canonical import canonical_matrix
from .form import Form
from .structure import JordanBlocks, JordanStructure


def structure_of(operator: Operator[Any], divisors: ElementaryDivisors) -> JordanStructure:
    field = operator.field
    blocks = [
        JordanBlocks(operator.in_field(factor), tuple(sizes), field) for factor, sizes in divisors
    ]
    return JordanStructure(field, tuple(blocks))


def rational_form(
    operator: Operator[Any], chains: list[Chains], blocks: list[list[Any]], pseudo: bool
) -> Form:
    """`blocks` are the columns that the certificate made. They are emptied, to free memory."""
    shapes = [(len(c.factor) - 1, length) for c in chains for length in c.lengths]

    def columns() -> Iterator[Any]:
        for block, shape in zip(blocks, shapes, strict=True):
            whole = operator.matrix.denominator == 1
            yield from block if whole else operator.rescale(block, column_degrees(*shape, pseudo))
            block.clear()

    basis = operator.from_columns(columns())
    structure, kind = (
        structure_of(operator, elementary_divisors(chains)),
        "pseudo" if pseudo else "rational",
    )
    return Form(basis, canonical_matrix(structure, kind), structure, kind)
