"""Sage's `Matrix.jordan_form`, computed here over ZZ, QQ and GF(p)."""

from __future__ import annotations

from importlib import import_module
from math import prod
from typing import Any

from jordan_fast.fields.numbers.scalars import is_sage
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.errors import InputError

from ._eigenspaces import Eigenspace, eigenspaces

__all__ = ["jordan_form"]


def jordan_form(
    M: Any,  # noqa: N803
    transformation: bool = False,
    *,
    subdivide: bool = True,
    sparse: bool = False,
) -> Any:
    """J, or `(J, P)` with M = P·J·P⁻¹, in Sage's order of blocks and subdivided between them.

    They are over QQ or GF(p) if every eigenvalue is, and otherwise over the algebraic closure.
    """
    if not is_sage(M, "Matrix"):
        raise InputError(
            f"this takes a Sage matrix, not {type(M).__name__}: "
            "jordan_fast.jordan_form takes the other types"
        )
    exact = exact_matrix(M)
    n = exact.n
    if n < 2:
        # Sage keeps the ring of these, even if it is ZZ.
        J = M.__copy__()
        return (J, M.parent().identity_matrix().__copy__()) if transformation else J

    matrix = import_module("sage.matrix.constructor").matrix
    field = M.base_ring().fraction_field()
    spaces = list(eigenspaces(exact, transformation))
    splits = all(space.factor.degree() == 1 for space in spaces)
    ring = field if splits else field.algebraic_closure()
    spectrum = _spectrum(spaces, field, ring)

    J, starts, start = matrix(ring, n, n, sparse=sparse), [], 0
    for root, space in spectrum:
        for size in space.sizes:
            starts.append(start)
            for j in range(start, start + size):
                J[j, j] = root
                if j > start:
                    J[j - 1, j] = 1
            start += size
    if subdivide:
        J.subdivide(starts[1:], starts[1:])
    if not transformation:
        return J
    columns = [column for root, space in spectrum for column in _columns(space, root, field)]
    return J, matrix(ring, n, n, columns, sparse=sparse).transpose()


def _scalars(values: Any, field: Any) -> list[Any]:
    return [field(str(x)) for x in values]


def _factor(space: Eigenspace, field: Any) -> Any:
    return field["x"](_scalars(space.factor.coeffs(), field))


def _spectrum(spaces: list[Eigenspace], field: Any, ring: Any) -> list[tuple[Any, Eigenspace]]:
    """The eigenvalues in the order of `roots`, which depends on the ring and the multiplicities."""
    factors = [(_factor(space, field), space) for space in spaces]
    if ring is not field and not field.characteristic():
        # An exact test of which factor has a root is slow in QQbar, so each gives its own.
        found = [(r.n(128), r, space) for f, space in factors for r, _ in f.roots(ring)]
        ordered = import_module("sage.arith.misc").sort_complex_numbers_for_display(found)
        return [(root, space) for _, root, space in ordered]
    charpoly = field["x"](prod(f ** sum(space.sizes) for f, space in factors))
    if ring is field:
        by_root = {-f[0]: space for f, space in factors}
        return [(root, by_root[root]) for root, _ in charpoly.roots()]
    return [
        (root, next(space for f, space in factors if not f(root)))
        for root, _ in charpoly.roots(ring)
    ]


def _columns(space: Eigenspace, root: Any, field: Any) -> list[list[Any]]:
    if space.factor.degree() == 1:
        return [_scalars(vector[0], field) for vector in space.vectors]
    polynomial = field["x"]
    return [
        [polynomial(_scalars(entry, field))(root) for entry in zip(*vector, strict=True)]
        for vector in space.vectors
    ]
