"""An exact check of a form, on python-flint alone.

It shares only the reading of input with the engine, so that one fault cannot be in both.
"""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

import flint

from ._coerce import exact_matrix
from ._errors import InputError
from ._field import Matrix, Polynomial, field_of

Blocks: TypeAlias = list[tuple[Polynomial, list[int]]]
"""Monic factors, each with the sizes of its blocks."""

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
    modulus: int | None = None,
    threads: int | None = None,
) -> bool:
    """Whether P is nonsingular, `A·P = P·J`, and J is a canonical form of the given kind.

    `kind` is "rational", "pseudo" or "frobenius", or None for any of them. The order of the
    blocks and the irreducibility of their factors are checked too. Nothing is left to chance.

    >>> verify([[2, 0], [1, 2]], [[0, 1], [1, 0]], [[2, 1], [0, 2]])
    True
    """
    if kind is not None and kind not in KINDS:
        raise InputError(f"unknown kind {kind!r:.40}: choose one of {', '.join(KINDS)}")
    count = _thread_count(threads)
    a, p, j = _in_one_field({"A": A, "P": P, "J": J}, modulus)
    if not a.nrows() == p.nrows() == j.nrows():
        return False
    with _flint_threads(count if a.nrows() >= _THREADED_DIMENSION else 1):
        kinds = KINDS if kind is None else (kind,)
        if all(_BLOCK_READERS[name](j) is None for name in kinds):
            return False
        if _modulus(a) is not None:
            return bool(a * p == p * j and p.rank() == p.nrows())
        # A common denominator of P changes neither its rank nor the equation.
        basis = p.numer_denom()[0]
        return _intertwines(a, basis, j) and _is_nonsingular(basis)


def canonical_blocks(j: Matrix, kind: str) -> Blocks | None:
    """The blocks of a python-flint matrix, or None if it is not a canonical form of this kind."""
    blocks = _BLOCK_READERS[kind](j)
    if blocks is None or kind != "frobenius":
        return blocks
    primary: dict[tuple[Any, ...], tuple[Polynomial, list[int]]] = {}
    for invariant, _ in reversed(blocks):
        for factor, power in invariant.factor()[1]:
            monic = factor / factor.leading_coefficient()
            primary.setdefault(_order(monic), (monic, []))[1].append(power)
    return [primary[key] for key in sorted(primary)]


def _thread_count(threads: Any) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if threads is None:
        return cores or 1
    if not hasattr(threads, "__index__") or operator.index(threads) < 1:
        raise InputError("threads must be a positive integer, or None for every core")
    return min(operator.index(threads), cores or 1)


@contextmanager
def _flint_threads(count: int) -> Iterator[None]:
    before = flint.ctx.threads
    if count != before:
        flint.ctx.threads = count
    try:
        yield
    finally:
        if count != before:
            flint.ctx.threads = before


def _modulus(matrix: Matrix) -> int | None:
    return int(matrix.modulus()) if hasattr(matrix, "modulus") else None


def _in_one_field(matrices: dict[str, Any], modulus: int | None) -> list[Matrix]:
    modulus = field_of(modulus).modulus
    read = {name: _as_flint(name, matrix, modulus) for name, matrix in matrices.items()}
    modulus = next(filter(None, map(_modulus, read.values())), None)
    return [_as_flint(name, matrix, modulus) for name, matrix in read.items()]


def _as_flint(name: str, matrix: Any, modulus: int | None) -> Matrix:
    """A matrix that already has its field's type is kept: converting a large P is slow."""
    try:
        if isinstance(matrix, flint.fmpz_mat):
            matrix = flint.fmpq_mat(matrix)
        if isinstance(matrix, flint.fmpq_mat | flint.nmod_mat | flint.fmpz_mod_mat):
            own = _modulus(matrix)
            fits = type(matrix) is type(field_of(own)._matrix(0, 0))
            if fits and modulus in (None, own) and matrix.nrows() == matrix.ncols():
                return matrix
        return exact_matrix(matrix, modulus).to_flint()
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _companions(j: Matrix) -> list[tuple[int, Polynomial]]:
    """The first row and the polynomial of each companion, supposing that J is made of them."""
    n, field = j.nrows(), field_of(_modulus(j))
    cuts = [i for i in range(n + 1) if i in (0, n) or j[i, i - 1] == 0]
    return [
        (start, field._polynomial([-j[i, stop - 1] for i in range(start, stop)] + [1]))
        for start, stop in pairwise(cuts)
    ]


def _is_form_of(j: Matrix, blocks: Blocks, pseudo: bool) -> bool:
    """Whether J equals, entry for entry, the matrix that these blocks define."""
    expected = field_of(_modulus(j))._matrix(j.nrows(), j.nrows())
    start = 0
    for factor, sizes in blocks:
        degree, column = factor.degree(), (-factor).coeffs()
        for step in (step for size in sizes for step in range(size)):
            for i in range(degree):
                expected[start + i, start + degree - 1] = column[i]
                if i:
                    expected[start + i, start + i - 1] = 1
                if step and not pseudo:
                    expected[start - degree + i, start + i] = 1
            if step and pseudo:
                expected[start - degree, start + degree - 1] = 1
            start += degree
    return bool(expected == j)


def _order(factor: Polynomial) -> tuple[Any, ...]:
    column = (-factor).coeffs()
    return len(column), *(column if isinstance(factor, flint.fmpq_poly) else map(int, column))


def _jordan_blocks(j: Matrix, pseudo: bool) -> Blocks | None:
    blocks: Blocks = []
    for start, factor in _companions(j):
        degree = factor.degree()
        if not blocks or blocks[-1][0] != factor:
            blocks.append((factor, [1]))
        elif j[start - degree, start + degree - 1 if pseudo else start] == 0:
            blocks[-1][1].append(1)
        else:
            blocks[-1][1][-1] += 1
    canonical = (
        _is_form_of(j, blocks, pseudo)
        and all(_order(f) < _order(g) for (f, _), (g, _) in pairwise(blocks))
        and all(sizes == sorted(sizes, reverse=True) for _, sizes in blocks)
        and all([power for _, power in f.factor()[1]] == [1] for f, _ in blocks)
    )
    return blocks if canonical else None


def _invariant_factors(j: Matrix) -> Blocks | None:
    blocks = [(factor, [1]) for _, factor in _companions(j)]
    canonical = _is_form_of(j, blocks, pseudo=False) and all(
        (g % f).is_zero() for (f, _), (g, _) in pairwise(blocks)
    )
    return blocks if canonical else None


_BLOCK_READERS: dict[str, Callable[[Matrix], Blocks | None]] = {
    "rational": partial(_jordan_blocks, pseudo=False),
    "pseudo": partial(_jordan_blocks, pseudo=True),
    "frobenius": _invariant_factors,
}
KINDS = tuple(_BLOCK_READERS)


def _intertwines(a: Matrix, p: Matrix, j: Matrix) -> bool:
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


def _column(matrix: Matrix, k: int) -> flint.fmpz_poly:
    return flint.fmpz_poly([matrix[i, k] for i in range(matrix.nrows())])


def _combine(weights: list[flint.fmpz], vectors: list[flint.fmpz_poly]) -> flint.fmpz_poly:
    total = flint.fmpz_poly()
    for weight, vector in zip(weights, vectors, strict=False):
        if weight:
            total += vector if weight == 1 else vector * weight
    return total


def _product(a: Matrix, p: Matrix) -> Matrix:
    n, weights = a.nrows(), a.tolist()
    if sum(sum(map(bool, row)) for row in weights) * _SPARSE >= n * n:
        return a * p
    rows = [flint.fmpz_poly([p[i, k] for k in range(n)]) for i in range(n)]
    product = flint.fmpz_mat(n, n)
    for i in range(n):
        for k, entry in enumerate(_combine(weights[i], rows).coeffs()):
            product[i, k] = entry
    return product


def _is_nonsingular(p: Matrix) -> bool:
    """Full rank modulo one prime is a proof. A lower rank is not, so the exact rank decides."""
    n = p.nrows()
    return any(flint.nmod_mat(p, prime).rank() == n for prime in _RANK_PRIMES) or p.rank() == n
