"""The classical form by eigenvalue, for a system that has its own roots and its own order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from jordan_fast.api.forms import jordan_form
from jordan_fast.api.structure import jordan_structure
from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.dense import ExactMatrix


class Eigenspace(NamedTuple):
    """The generalized eigenspace of any one root α of `factor`."""

    factor: Polynomial
    sizes: tuple[int, ...]
    vectors: list[list[list[Any]]]
    """Its columns of P, if they were asked for. Each is Σ U_m·α^m, and is held as the U_m."""


def eigenspaces(matrix: ExactMatrix, with_vectors: bool) -> Iterator[Eigenspace]:
    if not with_vectors:
        for block in jordan_structure(matrix).blocks:
            yield Eigenspace(block.factor, block.sizes, [])
        return
    form = jordan_form(matrix)
    stored: Any = form.P._coefficients
    columns = iter(stored.transpose().tolist())
    for block in form.structure.blocks:
        degree = block.factor.degree()
        vectors = [[next(columns) for _ in range(degree)] for _ in range(sum(block.sizes))]
        yield Eigenspace(block.factor, block.sizes, vectors)
