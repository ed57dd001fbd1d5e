"""The structure, and the rational and pseudo-rational forms, from proved chains."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast._certificate import column_degrees
from jordan_fast._chains import Chains, Outline, outline_of
from jordan_fast._space import Space
from jordan_fast._structure import JordanBlocks, JordanStructure

from ._canonical import canonical_matrix
from ._form import Form


def structure_of(space: Space[Any], outline: Outline) -> JordanStructure:
    field = space.field
    blocks = [
        JordanBlocks(space.in_field(factor), tuple(sizes), field) for factor, sizes in outline
    ]
    return JordanStructure(field, tuple(blocks))


def rational_form(
    space: Space[Any], chains: list[Chains], blocks: list[list[Any]], pseudo: bool
) -> Form:
    """`blocks` are the columns that the certificate made. They are emptied, to free memory."""
    shapes = [(len(c.factor) - 1, length) for c in chains for length in c.lengths]

    def columns() -> Iterator[Any]:
        for block, shape in zip(blocks, shapes, strict=True):
            whole = space.matrix.denominator == 1
            yield from block if whole else space.rescale(block, column_degrees(*shape, pseudo))
            block.clear()

    basis = space.from_columns(columns())
    structure, kind = structure_of(space, outline_of(chains)), "pseudo" if pseudo else "rational"
    return Form(basis, canonical_matrix(structure, kind), structure, kind)
