"""Sage's `Matrix.jordan_form`, computed here over its exact rings."""

from __future__ import annotations

from contextlib import suppress
from importlib import import_module
from math import prod
from typing import Any

from jordan_fast.fields.numbers.scalars import is_sage
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.errors import InputError

from ._eigenspaces import Eigenspace, eigenspaces
from ._sage_scalars import Convert, symbolic_roots, target

__all__ = ["jordan_form"]


def jordan_form(
    M: Any,
    transformation: bool = False,
    *,
    subdivide: bool = True,
    sparse: bool = False,
) -> Any:
    """J, or `(J, P)` with M = P·J·P⁻¹, in Sage's order of blocks and subdivided between them.

    They are over the fraction field of M's ring if every eigenvalue is, or else over its closure.
    """
    if not is_sage(M, "Matrix"):
        raise InputError(
            f"this takes a Sage matrix, not {type(M).__name__}: "
            "jordan_fast.jordan_form takes the other types"
        )
    if not (M.base_ring().is_exact() or hasattr(M.base_ring(), "var")):
        raise InputError(
            f"{M.base_ring()} is not exact: use change_ring, or jordan_fast.jordan_form"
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
    ring, convert = target(exact.field, field, splits)
    spectrum = _spectrum([(_factor(space, convert), space) for space in spaces], ring, splits)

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
    columns = [column for root, space in spectrum for column in _columns(space, root, convert)]
    return J, matrix(ring, n, n, columns, sparse=sparse).transpose()


def _factor(space: Eigenspace, convert: Convert) -> Any:
    return _polynomial(space.factor.coeffs(), convert)


def _polynomial(coefficients: Any, convert: Convert) -> Any:
    values = list(map(convert, coefficients))
    return values[0].parent()["indeterminate"](values)


def _spectrum(factors: list[tuple[Any, Eigenspace]], ring: Any, splits: bool) -> list[Any]:
    """The eigenvalues in the order of `roots`, which depends on the ring and the multiplicities."""
    if not ring.is_exact():
        return [(root, space) for f, space in factors for root in symbolic_roots(f)]
    if not splits and not ring.characteristic():
        # An exact test of which factor has a root is slow in QQbar, so each gives its own.
        found = [(r.n(128), r, space) for f, space in factors for r, _ in f.roots(ring)]
        ordered = import_module("sage.arith.misc").sort_complex_numbers_for_display(found)
        return [(root, space) for _, root, space in ordered]
    charpoly: Any = prod(f ** sum(space.sizes) for f, space in factors)
    if not splits:
        roots = charpoly.roots(ring)
        return [(root, next(space for f, space in factors if not f(root))) for root, _ in roots]
    spectrum = [(-f[0], space) for f, space in factors]
    # Without Singular, Sage cannot factor over every ring that it has.
    with suppress(ImportError, NotImplementedError):
        order = [root for root, _ in charpoly.roots()]
        spectrum.sort(key=lambda pair: order.index(pair[0]))
    return spectrum


def _columns(space: Eigenspace, root: Any, convert: Convert) -> list[list[Any]]:
    if space.factor.degree() == 1:
        return [list(map(convert, vector[0])) for vector in space.vectors]
    return [
        [_polynomial(entry, convert)(root) for entry in zip(*vector, strict=True)]
        for vector in space.vectors
    ]
