"""The structure, and the rational and pseudo-rational forms, from proved chains."""

from __future__ import annotations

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
    """`blocks` are the columns that the certificate made."""
    if space.matrix.denominator != 1:
        shapes = [(len(c.factor) - 1, length) for c in chains for length in c.lengths]
        blocks = [
            space.rescale(columns, column_degrees(*shape, pseudo))
            for columns, shape in zip(blocks, shapes, strict=True)
        ]
    basis = space.from_columns([column for columns in blocks for column in columns])
    structure, kind = structure_of(space, outline_of(chains)), "pseudo" if pseudo else "rational"
    return Form(basis, canonical_matrix(structure, kind), structure, kind)
