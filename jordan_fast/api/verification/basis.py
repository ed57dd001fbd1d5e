"""An exact check of a form, on python-flint alone.

It shares only the reading of input and options with the engine, so one fault cannot be in both.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from functools import reduce
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.denominators import check_clearing, is_plainly_small
from jordan_fast.fields.field import Field, base_of, chosen_field
from jordan_fast.fields.matrices.matrix import Matrix, exposed
from jordan_fast.fields.rationals import Q
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.runtime.context import flint_threads
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import available_cores, thread_count

from .blocks import (
    ALGEBRAIC_KINDS,
    KINDS,
    Blocks,
    are_canonical,
    field_of,
    has_real_roots_only,
    is_canonical,
    root_action,
)
from .extensions import restricted
from .parameters import is_parametric_basis

_RANK_PRIMES = ((1 << 61) - 1, (1 << 60) - 93, (1 << 59) - 55)
_SPARSE = 16
"""With under one entry in this many nonzero, adding rows is faster than a matrix product."""
_THREADED_DIMENSION = 64
"""Below this, starting threads takes longer than the products."""


def verify(
    A: Any,
    P: Any,
    J: Any,
    *,
    kind: str | None = None,
    modulus: Any = None,
    field: Field | str | None = None,
    threads: int | None = None,
) -> bool:
    """Whether P is nonsingular, `A·P = P·J`, and J is a canonical form of the given kind.

    `kind` is "rational", "pseudo", "frobenius", "classical" or "real", or None for any of them.
    The order of the blocks and the irreducibility of their factors are checked too. Algebraic
    entries are checked modulo their factors. Nothing is left to chance.

    >>> verify([[2, 0], [1, 2]], [[0, 1], [1, 0]], [[2, 1], [0, 2]])
    True
    """
    if kind is not None and not (isinstance(kind, str) and kind in KINDS):
        raise InputError(f"unknown kind {kind!r:.40}: choose one of {', '.join(KINDS)}")
    count, base = thread_count(threads), chosen_field(modulus, field)
    basis, form = _lowered(P), _lowered(J)
    if _is_algebraic(basis) or _is_algebraic(form):
        return _verify_algebraic(A, P, J, kind, base, count)
    a, p, j = _in_one_field({"A": A, "P": basis, "J": form}, base)
    _require_meaning(kind, a)
    if not a.nrows() == p.nrows() == j.nrows():
        return False
    with _flint_threads(count, a):
        return is_canonical(j, kind) and _is_basis(a, p, j)


def verify_chains(
    A: Any, chains: FieldMatrix, blocks: Blocks, kind: str, threads: int | None = None
) -> bool:
    """Whether these are Jordan chains of A for a root of each factor, and give a nonsingular P.

    A vector Σ U_m·α^m is the columns U_0 … U_(d−1) of `chains`. The classical P is `chains` times
    a Vandermonde matrix of distinct roots for each vector, and the real P takes real and imaginary
    parts of conjugate columns. So each is nonsingular exactly when `chains` is.
    """
    count = thread_count(threads)
    a, u = _in_one_field({"A": A, "P": chains}, None)
    _require_meaning(kind, a)
    with _flint_threads(count, a):
        return (
            a.nrows() == u.nrows() == sum(f.degree() * sum(sizes) for f, sizes in blocks)
            and are_canonical(blocks, field_of(a))
            and _is_basis(a, u, root_action(blocks, field_of(a)))
        )


def _is_algebraic(matrix: Any) -> bool:
    return all(hasattr(matrix, name) for name in ("_structure", "_kind", "_coefficients"))


def _blocks(matrix: Any) -> Blocks:
    return [(factor, list(sizes)) for factor, sizes in matrix._structure.blocks]


def _lowered(matrix: Any) -> Any:
    """An `AlgebraicMatrix` as a python-flint one, if its entries are in the base field."""
    if _is_algebraic(matrix) and all(factor.degree() <= 2 for factor, _ in _blocks(matrix)):
        with suppress(InputError):
            return matrix.to_flint()
    return matrix


def _verify_algebraic(
    A: Any, P: Any, J: Any, kind: str | None, field: BaseField | None, threads: int
) -> bool:
    own = base_of(P if _is_algebraic(P) else J)
    a, *_ = _in_one_field({"A": A, "P": _stand_in(P), "J": _stand_in(J)}, field)
    _require_meaning(kind, a)
    if field_of(a) != own and not own.order and _is_algebraic(P):
        # A has an entry that P·J·P⁻¹ lacks, unless it merely names a larger field.
        try:
            [a] = _in_one_field({"A": exposed(field_of(a), a)}, own)
        except InputError:
            return False
    if not _is_algebraic(P):
        # With A and P over the base field, so is P⁻¹·A·P, but J is not.
        return False
    if P._is_inverse:
        raise InputError("P is the inverse of a form's basis: give that basis itself")
    if P._coefficients is None or (_is_algebraic(J) and J._coefficients is not None):
        raise InputError("P must be the basis of a form and J its matrix: are they swapped?")
    blocks = _blocks(P)
    if P._coefficients.nrows() != a.nrows():
        return False

    def stands_for(name: str | None) -> bool:
        is_either = name in ALGEBRAIC_KINDS and name != P._kind
        return name in (None, P._kind) or (is_either and has_real_roots_only(blocks, own))

    chains = exposed(own, P._coefficients)
    proved = verify_chains(exposed(field_of(a), a), chains, blocks, P._kind, threads)
    if _is_algebraic(J) and _blocks(J) == blocks and stands_for(J._kind):
        return proved and stands_for(kind)
    if proved:
        # P⁻¹·A·P is then the matrix that P was made for, and J is another.
        return False
    raise InputError("P is written in the roots of another form than J: give P and J of one form")


def _stand_in(matrix: Any) -> Any:
    """A matrix over the same base field."""
    return (
        exposed(base_of(matrix), base_of(matrix).matrix(0, 0)) if _is_algebraic(matrix) else matrix
    )


def _require_meaning(kind: str | None, a: FieldMatrix) -> None:
    if kind == "real" and not field_of(a).is_real:
        raise InputError(f"a real form has no meaning over {field_of(a)}")


def _is_basis(a: FieldMatrix, p: FieldMatrix, j: FieldMatrix) -> bool:
    """Whether `A·P = P·J` with P nonsingular."""
    if (field := field_of(p)).has_variables:
        return is_parametric_basis(a, p, j)
    if not field.is_prime:
        return _is_basis(*map(restricted, (a, p, j)))
    field.check_copies(p, 2 if field.characteristic else 3, "the check")
    if field.characteristic:
        return bool(a * p == p * j and p.rank() == p.nrows())
    for name, matrix in (("A", a), ("P", p)):
        if not is_plainly_small(matrix):
            check_clearing(_entries(matrix), name)
    # A common denominator of P changes neither its rank nor the equation.
    basis = p.numer_denom()[0]
    return _intertwines(a, basis, j) and _is_nonsingular(basis)


def _flint_threads(threads: int, a: FieldMatrix) -> AbstractContextManager[None]:
    return flint_threads(min(threads, available_cores()) if a.nrows() >= _THREADED_DIMENSION else 1)


def _in_one_field(matrices: dict[str, Any], field: BaseField | None) -> list[FieldMatrix]:
    """A field that one of them holds may name what the others' text uses."""
    named = (base_of(m) for m in matrices.values() if isinstance(m, Matrix) and base_of(m).names)
    own = next(named, None)
    read = {name: _in_field(name, matrix, field, own) for name, matrix in matrices.items()}
    fields = list(map(field_of, read.values()))
    if all(f.is_prime for f in fields):
        field = next((f for f in fields if f.characteristic), Q)
    else:
        from jordan_fast.fields.values import common_field

        field = reduce(lambda f, g: common_field(f, g) or (g if f == Q else f), fields)
    return [_in_field(name, exposed(field_of(m), m), field) for name, m in read.items()]


def _in_field(
    name: str, matrix: Any, field: BaseField | None, fallback: BaseField | None = None
) -> FieldMatrix:
    """A matrix that already has its field's type is kept: converting a large P is slow."""
    try:
        if isinstance(matrix, flint.fmpz_mat):
            matrix = flint.fmpq_mat(matrix)
        if isinstance(matrix, flint.fmpq_mat | flint.nmod_mat | flint.fmpz_mod_mat):
            own = field_of(matrix)
            fits = type(matrix) is type(own.matrix(0, 0))
            if fits and field in (None, own) and matrix.nrows() == matrix.ncols():
                return matrix
        if fallback is not None and (field is None or field == fallback.prime_field):
            with suppress(InputError):
                return exact_matrix(matrix, field=fallback).in_field()
        return exact_matrix(matrix, field=field).in_field()
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _intertwines(a: FieldMatrix, p: FieldMatrix, j: FieldMatrix) -> bool:
    """Whether `A·P = P·J` over Q, for an integer P.

    Vectors are held as polynomials, the one FLINT type that adds and scales a whole vector.
    """
    n = p.nrows()
    numerators, denominator = a.numer_denom()
    image = _product(numerators, p)
    columns = [_column(p, k) for k in range(n)]
    for k in range(n):
        weights = flint.fmpq_poly([j[i, k] for i in range(n)]) * denominator
        if _column(image, k) * weights.denom() != _combine(weights.numer().coeffs(), columns):
            return False
    return True


def _entries(matrix: FieldMatrix) -> Iterator[flint.fmpq]:
    """One at a time, since a list of them would be another copy."""
    return map(matrix.__getitem__, itertools.product(range(matrix.nrows()), repeat=2))


def _row(matrix: FieldMatrix, i: int) -> list[flint.fmpz]:
    return [matrix[i, k] for k in range(matrix.ncols())]


def _column(matrix: FieldMatrix, k: int) -> flint.fmpz_poly:
    return flint.fmpz_poly([matrix[i, k] for i in range(matrix.nrows())])


def _combine(weights: list[flint.fmpz], vectors: list[flint.fmpz_poly]) -> flint.fmpz_poly:
    total = flint.fmpz_poly()
    for weight, vector in zip(weights, vectors, strict=False):
        if weight:
            total += vector if weight == 1 else vector * weight
    return total


def _product(a: FieldMatrix, p: FieldMatrix) -> FieldMatrix:
    n = a.nrows()
    if sum(sum(map(bool, _row(a, i))) for i in range(n)) * _SPARSE >= n * n:
        return a * p
    rows = [flint.fmpz_poly(_row(p, i)) for i in range(n)]
    product = flint.fmpz_mat(n, n)
    for i in range(n):
        for k, entry in enumerate(_combine(_row(a, i), rows).coeffs()):
            product[i, k] = entry
    return product


def _is_nonsingular(p: FieldMatrix) -> bool:
    """Full rank modulo one prime is a proof. A lower rank is not, so the exact rank decides."""
    n = p.nrows()
    return any(flint.nmod_mat(p, prime).rank() == n for prime in _RANK_PRIMES) or p.rank() == n
