"""SymPy's methods that rest on a Jordan form, read off the chains instead.

Each gives None for a matrix or an option that is better left to SymPy.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from jordan_fast.api.functions import expm, logm, matrix_function, power
from jordan_fast.api.structure import jordan_structure
from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.extension import Extended
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.roots import roots_of
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from ._eigenspaces import Eigenspace, eigenspaces


def exact_or_none(M: Any) -> ExactMatrix | None:
    sympy = require("sympy", "sympy")
    if M.is_square and all(x.is_Rational for x in M.values()):
        return exact_matrix(M)
    with suppress(InputError):
        return None if M.has(sympy.Float) else exact_matrix(M)
    return None


def sympy_roots(factor: Polynomial, field: BaseField) -> list[Any]:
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


def _nonempty(M: Any) -> ExactMatrix | None:
    return exact_or_none(M) if M.is_square and M.rows else None


def _exp(M: Any) -> Any:
    """A factor that all the entries share, as the t of A·t, is the time."""
    sympy = require("sympy", "sympy")
    if not (M.is_square and M.rows) or M.has(sympy.Float):
        return None
    time, first = sympy.S.One, next(iter(M.values()), sympy.S.Zero)
    for shared in (
        first.as_coeff_Mul()[1],
        first.as_independent(*first.free_symbols, as_Add=False)[1],
    ):
        if (
            not shared.is_zero
            and all((x / shared).is_number for x in M.values())
            and exact_or_none(M / shared)
        ):
            time = shared
            break
    if (matrix := _nonempty(M / time)) is None:
        return None
    flow = expm(matrix)
    result = flow.to_sympy(time)
    if result.has(sympy.I) and all(x.is_real for x in M.values()):
        with suppress(InputError):
            result = flow.to_sympy(time, real=True)
    return type(M)(result)


def _log(M: Any, simplify: Any = True) -> Any:
    if (matrix := _nonempty(M)) is None:
        return None
    if any(factor[0] == 0 for factor, _ in jordan_structure(matrix).blocks):
        raise require("sympy.matrices.exceptions", "sympy").MatrixError(
            "Could not take logarithm or reciprocal for the given eigenvalue 0"
        )
    result = logm(matrix).to_sympy()
    return type(M)(simplify(result) if callable(simplify) else result)


def _power(M: Any, exponent: Any) -> Any:
    """A singular matrix has the powers that SymPy allows it."""
    sympy = require("sympy", "sympy")
    exponent = sympy.sympify(exponent)
    if (matrix := _nonempty(M)) is None or exponent.has(sympy.Float):
        return None
    longest = max(
        (sizes[0] for f, sizes in jordan_structure(matrix).blocks if f[0] == 0), default=0
    )
    if longest and not (exponent.is_nonnegative and (exponent.is_integer or longest == 1)):
        raise require("sympy.matrices.exceptions", "sympy").NonInvertibleMatrixError(
            "Non-invertible matrix can only be raised to a nonnegative integer"
        )
    if exponent.is_number and not exponent.is_Integer:
        return type(M)(matrix_function(matrix, lambda x: x**exponent).to_sympy())
    result = (
        power(matrix)
        ._symbolic(exponent)
        .replace(sympy.binomial, lambda *x: sympy.expand_func(sympy.binomial(*x)))
    )
    if longest == 1:
        result = result.subs(sympy.KroneckerDelta(exponent, 0), 0**exponent)
    return type(M)(result.applyfunc(sympy.powsimp) if matrix.field.parameters else result)


def _eigenvals(M: Any, error_when_incomplete: bool = True, **flags: Any) -> Any:
    if flags.keys() - {"simplify", "multiple", "rational"} or (matrix := _nonempty(M)) is None:
        return None
    simplify = flags.get("simplify") or (lambda x: x)
    simplify = simplify if callable(simplify) else require("sympy", "sympy").simplify
    values = {
        simplify(root): sum(space.sizes)
        for space in eigenspaces(matrix, False)
        for root in sympy_roots(space.factor, matrix.field)
    }
    return (
        [x for x, count in values.items() for _ in range(count)]
        if flags.get("multiple")
        else values
    )


def _eigenvects(
    M: Any, error_when_incomplete: bool = True, iszerofunc: Any = None, **flags: Any
) -> Any:
    if (
        iszerofunc
        or flags.keys() - {"simplify", "multiple", "chop"}
        or (matrix := _nonempty(M)) is None
    ):
        return None
    sympy, field, found = require("sympy", "sympy"), matrix.field, []

    def at(x: Extended, root: Any) -> Any:
        return sympy.Add(*(field.to_sympy(c) * root**k for k, c in enumerate(x.value.coeffs())))

    for space in eigenspaces(matrix, True):
        basis = _echelon_basis(space, field)
        for root in sympy_roots(space.factor, field):
            tidy = sympy.expand if space.factor.degree() == 2 and not field.parameters else sympy.S
            vectors = [type(M)([tidy(at(x, root)) for x in vector]) for vector in basis]
            if flags.get("simplify") and all(x.is_Rational for v in vectors for x in v):
                vectors = [v / sympy.gcd(list(v)) for v in vectors]
            found.append((root, sum(space.sizes), vectors))
    return sorted(found, key=lambda triple: sympy.default_sort_key(triple[0]))


def _echelon_basis(space: Eigenspace, field: BaseField) -> list[list[Extended]]:
    """As SymPy's `nullspace` gives them: each ends in a 1, where the others have 0."""
    starts = [sum(space.sizes[:k]) for k in range(len(space.sizes))]
    basis: dict[int, list[Extended]] = {}
    for start in starts:
        entries = zip(*space.vectors[start], strict=True)
        vector = [Extended(field.polynomial(entry), space.factor) for entry in entries]
        for last, other in basis.items():
            vector = [x - vector[last] * y for x, y in zip(vector, other, strict=True)]
        last = max(i for i, x in enumerate(vector) if x != 0)
        inverse = Extended(field.polynomial([1]), space.factor) / vector[last]
        vector = [x * inverse for x in vector]
        basis = {
            k: [x - v[last] * y for x, y in zip(v, vector, strict=True)] for k, v in basis.items()
        }
        basis[last] = vector
    return [basis[last] for last in sorted(basis)]


def _is_diagonalizable(M: Any, reals_only: bool = False, **options: Any) -> Any:
    if (matrix := _nonempty(M)) is None or (reals_only and not matrix.field.is_real):
        return None
    structure = jordan_structure(matrix)
    are_real = (roots_of(f, matrix.field).real_count == f.degree() for f, _ in structure.blocks)
    return structure.is_diagonalizable and (not reals_only or all(are_real))


METHODS: dict[str, Callable[..., Any]] = {
    "exp": _exp,
    "log": _log,
    "_matrix_pow_by_jordan_blocks": _power,
    "eigenvals": _eigenvals,
    "eigenvects": _eigenvects,
    "is_diagonalizable": _is_diagonalizable,
}
"""`diagonalize` calls `eigenvects`."""
