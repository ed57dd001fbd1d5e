"""Schmidt's route to the semisimple part, through a cyclic form. It factors nothing."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.linalg.quotient import right_quotient
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run

from .newton import newton_polynomial, radical


class CyclicForm(NamedTuple):
    """W and F with A·W = W·F. The columns of W are runs e, A·e, A²·e, … from unit vectors e."""

    basis: FieldMatrix
    form: FieldMatrix
    runs: list[range]
    charpoly: Polynomial


def cyclic_form(A: FieldMatrix, field: BaseField, run: Run) -> CyclicForm:
    """F is block upper triangular, with a companion matrix on its diagonal for each run."""
    n = A.nrows()
    # A row of the elimination is one polynomial, so that each step is one call of FLINT. Its terms
    # above x^n are a vector, and the others are that vector's coordinates in the columns of W.
    pivots: dict[int, Polynomial] = {}
    columns: list[FieldMatrix] = []
    runs, diagonal, form = [], [], field.matrix(n, n)
    for index in range(n):
        start, vector = len(columns), _units(field, n, [index])
        if start == n:
            break
        while True:
            count = len(columns)
            row = field.polynomial([int(j == count) for j in range(n + 1)] + vector.entries())
            while row.degree() in pivots:
                row -= pivots[row.degree()] * row[row.degree()]
            if row.degree() <= n:
                break
            pivots[row.degree()] = row * (1 / row[row.degree()])
            columns.append(vector)
            vector = A * vector
            run.report("cyclic form", len(columns), n)
        if count > start:
            runs.append(range(start, count))
            diagonal.append(field.polynomial(row.coeffs()[start:]))
            for j in range(start + 1, count):
                form[j, j - 1] = 1
            for i in range(count):
                form[i, count - 1] = -row[i]
    charpoly = prod(diagonal, start=field.polynomial([1]))
    return CyclicForm(_from_columns(field, columns), form, runs, charpoly)


def semisimple_by_newton(A: FieldMatrix, field: BaseField, run: Run) -> FieldMatrix:
    """S = W·s(F)·W⁻¹, proved."""
    n = A.nrows()
    basis, form, runs, p = cyclic_form(A, field, run)
    square_free = radical(p, field)
    if square_free == p:
        return A
    s, starts = newton_polynomial(p, field, run), _units(field, n, [r.start for r in runs])
    # s(F) commutes with F, so each of its columns but the first of a run is F times the last.
    columns = []
    for first, span in zip(_applied(s, form, starts).transpose().tolist(), runs, strict=True):
        columns.append(field.matrix(n, 1, first))
        for _ in span[1:]:
            columns.append(form * columns[-1])
            run.check_growth("semisimple part", len(columns), n)
    images = basis * _from_columns(field, columns)
    semisimple = right_quotient(images, basis, field, "the semisimple part")
    _prove(A, semisimple, square_free, basis * starts)
    return semisimple


def _prove(
    A: FieldMatrix, semisimple: FieldMatrix, square_free: Polynomial, generators: FieldMatrix
) -> None:
    """A matrix that commutes with A is zero if it is zero on vectors that generate the space."""
    zero, nilpotent, images = generators * 0, A - semisimple, generators
    for _ in range(A.nrows()):
        if (images := nilpotent * images) == zero:
            break
    commutes = A * semisimple == semisimple * A
    if not commutes or images != zero or _applied(square_free, semisimple, generators) != zero:
        raise fault("the decomposition is wrong")


def _applied(f: Polynomial, matrix: FieldMatrix, vectors: FieldMatrix) -> FieldMatrix:
    """f(matrix)·vectors."""
    value = vectors * 0
    for coefficient in reversed(f.coeffs()):
        value = matrix * value + vectors * coefficient
    return value


def _units(field: BaseField, n: int, indices: list[int]) -> FieldMatrix:
    return field.matrix(n, len(indices), [int(i == j) for i in range(n) for j in indices])


def _from_columns(field: BaseField, columns: list[FieldMatrix]) -> FieldMatrix:
    n = len(columns)
    return field.matrix(n, n, [x for column in columns for x in column.entries()]).transpose()
