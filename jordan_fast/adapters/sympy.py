"""SymPy's `Matrix.jordan_form`, computed here for matrices with exact entries."""

from __future__ import annotations

from contextlib import suppress
from functools import wraps
from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.roots import roots_of
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from ._eigenspaces import eigenspaces

__all__ = ["install", "jordan_form", "uninstall"]


def jordan_form(M: Any, calc_transform: bool = True, *, chop: Any = False) -> Any:
    """`(P, J)` with M = P·J·P⁻¹, or J alone, in the class of M and in SymPy's order of blocks.

    A matrix that is not square, or has a float or a function that jordan-fast does not take, is
    left to SymPy, and only then does `chop` matter. Eigenvalues that SymPy cannot write in radicals
    are `CRootOf`, or roots of a polynomial whose coefficients are not rational.

    >>> from sympy import Matrix
    >>> jordan_form(Matrix([[3, 1], [-1, 1]]), calc_transform=False)
    Matrix([
    [2, 1],
    [0, 2]])
    """
    sympy = require("sympy", "sympy")
    if not isinstance(M, sympy.MatrixBase):
        raise InputError(
            f"this takes a SymPy Matrix, not {type(M).__name__}: "
            "jordan_fast.jordan_form takes the other types"
        )
    if (matrix := _exact(M)) is None:
        return _sympys_method()(M, calc_transform, chop=chop)
    field, spaces = matrix.field, eigenspaces(matrix, calc_transform)
    spectrum = [(root, space) for space in spaces for root in _roots(space.factor, field)]
    spectrum.sort(key=lambda pair: sympy.default_sort_key(pair[0]))
    n, start = M.rows, 0
    jordan, basis = {}, {}
    for root, space in spectrum:
        powers = [root**m for m in range(space.factor.degree())] if calc_transform else []
        for j, vector in enumerate(space.vectors, start):
            for i, coefficients in enumerate(zip(*vector, strict=True)):
                terms = zip(coefficients, powers, strict=True)
                basis[i, j] = sympy.Add(*(field.to_sympy(c) * x for c, x in terms if c))
        for size in space.sizes:
            jordan.update({(j, j): root for j in range(start, start + size)})
            jordan.update({(j - 1, j): sympy.S.One for j in range(start + 1, start + size)})
            start += size
    J = type(M)(sympy.SparseMatrix(n, n, jordan))
    return (type(M)(sympy.SparseMatrix(n, n, basis)), J) if calc_transform else J


def install() -> None:
    """Make `jordan_form` of every SymPy matrix class use this one. A second call does nothing."""
    base = require("sympy", "sympy").MatrixBase
    original = base.jordan_form
    if original is not _sympys_method():
        return

    @wraps(original)
    def method(self: Any, calc_transform: bool = True, **options: Any) -> Any:
        if options.keys() - {"chop"}:
            return original(self, calc_transform, **options)
        return jordan_form(self, calc_transform, **options)

    # Kept on the method and not in this module, so that a reload of the module does not lose it.
    vars(method)["_jordan_fast_replaces"] = original
    base.jordan_form = method


def uninstall() -> None:
    """Give SymPy its own method back. Without `install`, this does nothing."""
    require("sympy", "sympy").MatrixBase.jordan_form = _sympys_method()


def _sympys_method() -> Any:
    method = require("sympy", "sympy").MatrixBase.jordan_form
    return getattr(method, "_jordan_fast_replaces", method)


def _exact(M: Any) -> ExactMatrix | None:
    sympy = require("sympy", "sympy")
    if M.is_square and all(x.is_Rational for x in M.values()):
        return exact_matrix(M)
    with suppress(InputError):
        return None if M.has(sympy.Float) else exact_matrix(M)
    return None


def _roots(factor: Polynomial, field: BaseField) -> list[Any]:
    """Those of a rational polynomial are written as `Matrix.eigenvals` writes them."""
    sympy, degree = require("sympy", "sympy"), factor.degree()
    coefficients = [field.to_sympy(c) for c in reversed(factor.coeffs())]
    if degree == 1:
        return [field.to_sympy(-factor[0])]
    if not all(c.is_Rational for c in coefficients):
        return list(roots_of(factor, field).symbols)
    polynomial = sympy.PurePoly(coefficients, sympy.Symbol("x"))
    radicals = list(sympy.roots(polynomial))
    if len(radicals) == degree:
        return radicals
    return [sympy.CRootOf(polynomial, i, radicals=False) for i in range(degree)]
