"""SymPy's `Matrix.jordan_form`, computed here for matrices with exact entries."""

from __future__ import annotations

from contextlib import suppress
from functools import wraps
from typing import Any

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from ._eigenspaces import eigenspaces
from ._sympy_methods import METHODS, exact_or_none, sympy_roots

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
    if (matrix := exact_or_none(M)) is None:
        return _sympys_method()(M, calc_transform, chop=chop)
    field, spaces = matrix.field, eigenspaces(matrix, calc_transform)
    spectrum = [(root, space) for space in spaces for root in sympy_roots(space.factor, field)]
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
    """Route methods of every SymPy matrix class to this package. A second call does nothing.

    They are `jordan_form`, `exp`, `log`, powers, `eigenvals`, `eigenvects`, `diagonalize` and
    `is_diagonalizable`.
    """
    base = require("sympy", "sympy").MatrixBase
    for name, own in (METHODS | {"jordan_form": _method}).items():
        if getattr(base, name) is _sympys_method(name):
            setattr(base, name, _routed(getattr(base, name), own))


def _method(M: Any, calc_transform: bool = True, **options: Any) -> Any:
    return None if options.keys() - {"chop"} else jordan_form(M, calc_transform, **options)


def _routed(original: Any, own: Any) -> Any:
    """Where `own` gives None, or does not take the matrix, SymPy's method answers."""

    @wraps(original)
    def method(*arguments: Any, **options: Any) -> Any:
        with suppress(InputError):
            if (result := own(*arguments, **options)) is not None:
                return result
        return original(*arguments, **options)

    # Kept on the method and not in this module, so that a reload of the module does not lose it.
    vars(method)["_jordan_fast_replaces"] = original
    return method


def uninstall() -> None:
    """Give SymPy its own methods back. Without `install`, this does nothing."""
    for name in (*METHODS, "jordan_form"):
        setattr(require("sympy", "sympy").MatrixBase, name, _sympys_method(name))


def _sympys_method(name: str = "jordan_form") -> Any:
    method = getattr(require("sympy", "sympy").MatrixBase, name)
    return getattr(method, "_jordan_fast_replaces", method)
