"""The elementary divisors of one strong component."""

from __future__ import annotations

from math import prod

from jordan_fast.fields.matrices.sparse import SparseMatrix
from jordan_fast.linalg.chains import Divisors
from jordan_fast.runtime.run import Run

from .blocks import (
    AFFORDABLE_SIZE,
    DENSE_SIZE,
    LOW_DEGREE,
    MOST_VECTORS,
    DenseRoute,
    eliminated_sizes,
    unsettled_sizes,
)
from .poles import Poles, are_fixed
from .wiedemann import Wiedemann, wiedemann_for

ATTEMPTS = 3
"""After so many, the dense route takes over."""

TINY_SIZE = 12
"""Up to this size, FLINT's characteristic polynomial takes less time than a call of a kernel."""

DENSE_SHARE = 6
"""With more than one entry in so many, the dense route is the faster."""

FILL = 16
"""With more entries a row, elimination fills the matrix. That is dear if the kernels are large, as
they are where the minimal polynomial has less than one in so many of the degrees."""

REPEATED_SHARE = 8
"""The dense route wins if one row in so many belongs to further blocks of less likely factors."""

LIKELY_ROOTS = 3
"""So many of the simplest eigenvalues are tried for blocks, before the poles are asked."""


def component_divisors(matrix: SparseMatrix, dense: DenseRoute, run: Run) -> Divisors:
    field, n = matrix.field, matrix.n
    if n <= TINY_SIZE or matrix.nonzeros == n:
        if matrix.nonzeros == n and _is_cycle(matrix):
            charpoly = field.polynomial([-prod(matrix.scalars()), *[0] * (n - 1), 1])
            return [(factor, [power]) for factor, power in field.factor(charpoly)]
        if n <= TINY_SIZE:
            factors = field.factor(matrix.in_field().charpoly())
            if all(power == 1 for _, power in factors):
                return [(factor, [1]) for factor, _ in factors]
    if n > DENSE_SIZE and DENSE_SHARE * matrix.nonzeros <= n * n:
        wiedemann = wiedemann_for(matrix, run)
        for attempt in range(ATTEMPTS):
            if (divisors := _divisors(wiedemann, attempt, dense)) is None:
                break
            if _size(divisors) == n and wiedemann.proves(divisors):
                return divisors
    return dense(matrix.dense())


def _is_cycle(matrix: SparseMatrix) -> bool:
    successors, node = matrix.indices.tolist(), 0
    if matrix.rows.tolist() != list(range(matrix.n)):
        return False
    return all((node := successors[node]) for _ in range(matrix.n - 1)) and not successors[node]


def _size(divisors: Divisors) -> int:
    return sum(factor.degree() * sum(sizes) for factor, sizes in divisors)


def _divisors(wiedemann: Wiedemann, attempt: int, dense: DenseRoute) -> Divisors | None:
    """Each factor of a guess at the minimal polynomial. Where it has several blocks, it is proved
    to have at least those. They are sought until they fill the matrix. None if the dense route is
    the faster, as it is for a small matrix of many repeated factors."""
    matrix, field, run = wiedemann.matrix, wiedemann.field, wiedemann.run
    is_small = matrix.n <= AFFORDABLE_SIZE
    if is_small and FILL * matrix.n < matrix.nonzeros and wiedemann.seems_below(matrix.n // FILL):
        return None
    minpoly = wiedemann.guess(attempt)
    run.report("factoring", 0, 1)
    with run.factoring(minpoly.degree()):
        divisors = [(factor, [power]) for factor, power in field.factor(minpoly)]
    divisors.sort(key=lambda pair: (pair[0].degree(), pair[0][0] != 0, field.height(pair[0])))
    settled = 0
    for factor, sizes in divisors[:LIKELY_ROOTS]:
        if _size(divisors) < matrix.n and factor.degree() == 1:
            _raise_to(sizes, eliminated_sizes(matrix, factor, run))
            settled += 1
    if is_small and REPEATED_SHARE * (matrix.n - _size(divisors)) > matrix.n:
        return None
    pending = divisors[settled:]
    for count in (2, MOST_VECTORS):
        if _size(divisors) >= matrix.n or not pending:
            break
        poles, by_poles, unsettled, left = Poles(wiedemann, minpoly, count), [], [], []
        for factor, sizes in pending:
            orders = poles.orders(factor, sizes[0])
            if len(orders) < 2:
                left.append((factor, sizes))
            elif factor.degree() <= LOW_DEGREE:
                _raise_to(sizes, eliminated_sizes(matrix, factor, run))
            elif count < MOST_VECTORS:
                left.append((factor, sizes))
            elif len(orders) < count and are_fixed(orders) and orders[0] == sizes[0]:
                by_poles.append((sizes, orders))
            else:
                unsettled.append((factor, sizes))
        found = unsettled_sizes(matrix, [factor for factor, _ in unsettled], dense, run)
        for (_, sizes), new in zip(unsettled, found, strict=True):
            _raise_to(sizes, new)
        if by_poles and wiedemann.annihilates(minpoly, poles.seeds):
            for sizes, orders in by_poles:
                _raise_to(sizes, orders)
        pending = left
    return divisors


def _raise_to(sizes: list[int], found: list[int]) -> None:
    """One block is left to the sequences, which prove it without a count."""
    if len(found) > 1:
        sizes[:] = found
