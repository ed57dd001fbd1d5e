"""The matrices of SciPy, SymPy, Sage, mpmath and NetworkX, as a shape, a field and cells.

No library is imported here: whoever holds one of its matrices has loaded it already.
"""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.numbers.scalars import Summands, is_sage, sage_modulus
from jordan_fast.fields.registry import modulo
from jordan_fast.runtime.errors import InputError

_Cell = tuple[tuple[int, int], Any]


class ForeignMatrix(NamedTuple):
    rows: int
    columns: int
    field: BaseField | None
    """None for rational entries, and for entries that each bring their own."""
    cells: Callable[[], Iterable[_Cell]]
    """Lazy, so that the shape can be refused before anything of its size is made."""
    is_sparse: bool = True
    labels: tuple[Any, ...] | None = None

    def entries(self) -> list[Any]:
        """In row order, and not yet validated."""
        entries: list[Any] = [0] * (self.rows * self.columns)
        for (i, j), value in self.cells():
            entries[i * self.columns + j] = value
        return entries


def foreign_matrix(A: Any) -> ForeignMatrix | None:
    """None if A is a matrix of none of these libraries."""
    sparse, sympy = sys.modules.get("scipy.sparse"), sys.modules.get("sympy")
    if sparse is not None and sparse.issparse(A):
        if A.ndim != 2:
            raise InputError(f"the array has the shape {A.shape}, and it must be n x n")
        return ForeignMatrix(int(A.shape[0]), int(A.shape[1]), None, partial(_scipy_cells, A))
    if sympy is not None:
        if isinstance(A, sympy.MatrixBase):
            return ForeignMatrix(int(A.rows), int(A.cols), None, partial(_sympy_cells, A))
        if isinstance(A, sympy.polys.matrices.DomainMatrix):
            field = modulo(A.domain.mod) if A.domain.is_FiniteField else None
            return ForeignMatrix(A.shape[0], A.shape[1], field, partial(_domain_cells, A))
    if is_sage(A, "Matrix"):
        field = sage_field(A.base_ring())
        return ForeignMatrix(
            int(A.nrows()), int(A.ncols()), field, partial(_sage_cells, A), A.is_sparse()
        )
    if _is(A, "mpmath.matrices.matrices", "_matrix"):
        return ForeignMatrix(A.rows, A.cols, None, partial(_mpmath_cells, A), False)
    if _is(A, "networkx", "Graph"):
        return ForeignMatrix(len(A), len(A), None, partial(_graph_cells, A), labels=tuple(A))
    return None


def _is(A: object, module: str, name: str) -> bool:
    return isinstance(A, getattr(sys.modules.get(module), name, ()))


def sage_field(ring: Any) -> BaseField | None:
    """The field that a Sage ring brings. With None, it is the one that the entries generate."""
    for module, name in (("integer_ring", "ZZ"), ("rational_field", "QQ")):
        if ring is getattr(sys.modules.get(f"sage.rings.{module}"), name, None):
            return None
    if (modulus := sage_modulus(ring)) is not None:
        return modulo(modulus)
    from jordan_fast.fields.expressions.foreign import sage_extension

    return sage_extension(ring)


def _scipy_cells(A: Any) -> Iterator[_Cell]:
    # SciPy would add repeated cells in their own type, which wraps or rounds.
    triples = A.tocoo()
    kind = triples.dtype.kind
    places = zip(triples.row.tolist(), triples.col.tolist(), strict=True)
    cells: dict[tuple[int, int], Any] = {}
    # `tolist` would widen a narrow float, which has a stricter rule than a double.
    values = triples.data.tolist() if kind in "biu" else triples.data
    for place, value in zip(places, values, strict=True):
        if kind == "b":
            # To SciPy, a cell that is true twice is true.
            cells[place] = cells.get(place, 0) | value
        elif kind in "iu":
            cells[place] = cells.get(place, 0) + value
        else:
            cells.setdefault(place, Summands()).append(value)
    yield from cells.items()


def _mpmath_cells(A: Any) -> Iterator[_Cell]:
    for i, row in enumerate(A.tolist()):
        yield from (((i, j), value) for j, value in enumerate(row))


def _graph_cells(graph: Any) -> Iterator[_Cell]:
    """An edge without a weight has 1, and parallel edges add up."""
    rank, is_multigraph = {node: k for k, node in enumerate(graph)}, graph.is_multigraph()
    for u, neighbours in graph.adjacency():
        for v, data in neighbours.items():
            weights = [x.get("weight", 1) for x in (data.values() if is_multigraph else [data])]
            yield (rank[u], rank[v]), Summands(weights) if weights[1:] else weights[0]


def _sympy_cells(A: Any) -> Iterator[_Cell]:
    for place, value in A.todok().items():
        yield place, int(value) if getattr(value, "is_Integer", False) else value


def _domain_cells(A: Any) -> Iterator[_Cell]:
    domain = A.domain
    convert = int if domain.is_ZZ or domain.is_FiniteField else domain.to_sympy
    for place, value in A.to_dok().items():
        yield place, convert(value)


def _sage_cells(A: Any) -> Iterator[_Cell]:
    for place, value in A.dict().items():
        yield place, int(value) if isinstance(value, numbers.Integral) else value
