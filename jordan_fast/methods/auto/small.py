"""`method="auto"` on a small matrix over Q, where Python's steps would cost more than the work.

One compiled call guesses P. At this size the certificate is the claim itself: FLINT multiplies out
A·P = P·J on the very P and J that are returned, and finds that P is nonsingular.
"""

from __future__ import annotations

from array import array
from math import gcd
from typing import NamedTuple

import flint

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.rationals import Q
from jordan_fast.kernels.small.form import LARGEST_SIZE, small_form
from jordan_fast.linalg.audit import RANK_PRIME
from jordan_fast.linalg.canonical import Shape, canonical_entries, matrix_of
from jordan_fast.linalg.certificate import column_degrees
from jordan_fast.linalg.chains import Divisors, ElementaryDivisors
from jordan_fast.linalg.operator import coefficients


class SmallForm(NamedTuple):
    divisors: Divisors
    P: FieldMatrix
    J: FieldMatrix


def proved_small_form(matrix: ExactMatrix, pseudo: bool) -> SmallForm | None:
    """None if the matrix is too large, or the guess is wrong."""
    n, scale, kind = matrix.n, matrix.denominator, "pseudo" if pseudo else "rational"
    if not (0 < n <= LARGEST_SIZE and type(matrix.entries) is array):
        return None
    irreducible: list[list[int]] = []

    def factor(polynomial: list[int], prime: int) -> list[tuple[list[int], int]]:
        factors = _factors(polynomial, prime)
        irreducible.extend(f for f, _ in factors)
        return factors

    if (guess := small_form(matrix.entries, n, pseudo, factor)) is None:
        return None
    divisors, entries = guess
    if not _is_canonical(divisors, irreducible, n):
        return None
    if scale > 1:
        _rescale(entries, n, divisors, scale, pseudo)
    factors = [(_in_field(f, scale), lengths) for f, lengths in divisors]
    shapes = [Shape(f, length, kind) for f, lengths in factors for length in lengths]
    A, P = from_ints(n, n, matrix.entries), from_ints(n, n, entries)
    if scale > 1:
        J = matrix_of(Q, n, canonical_entries(shapes))
        is_basis = flint.fmpq_mat(A * P) == P * (J * scale)
    else:
        cells = [0] * (n * n)
        for i, j, value in canonical_entries(shapes):
            cells[i * n + j] = value
        J = from_ints(n, n, cells)
        is_basis, J = A * P == P * J, flint.fmpq_mat(J)
    if not (is_basis and (flint.nmod_mat(P, RANK_PRIME).rank() == n or P.det())):
        return None
    return SmallForm([(flint.fmpq_poly(f), ks) for f, ks in factors], flint.fmpq_mat(P), J)


def _factors(polynomial: list[int], prime: int) -> list[tuple[list[int], int]]:
    if prime and polynomial[-1] == 1 and flint.fmpz(prime).is_prime():
        local = flint.nmod_poly(polynomial, prime)
        if local.factor()[1] == [(local, 1)]:
            return [(polynomial, 1)]
    return [(coefficients(f), k) for f, k in flint.fmpz_poly(polynomial).factor()[1]]


def _is_canonical(divisors: ElementaryDivisors, irreducible: list[list[int]], n: int) -> bool:
    previous = Q.factor_key([])
    for factor, lengths in divisors:
        key, n = Q.factor_key(factor), n - (len(factor) - 1) * sum(lengths)
        is_factor = factor[-1] == 1 and (len(factor) == 2 or factor in irreducible)
        if not (is_factor and key > previous and lengths == sorted(lengths, reverse=True)):
            return False
        if lengths[-1] < 1:
            return False
        previous = key
    return n == 0


def _in_field(factor: list[int], scale: int) -> list[int] | list[flint.fmpq]:
    """What a factor of D·A is to A."""
    if scale == 1:
        return factor
    return [flint.fmpq(c, scale ** (len(factor) - 1 - i)) for i, c in enumerate(factor)]


def _rescale(
    entries: list[int], n: int, divisors: ElementaryDivisors, scale: int, pseudo: bool
) -> None:
    """From the columns of D·A to those of A, as `Operator.rescale` does."""
    start = 0
    for factor, lengths in divisors:
        for length in lengths:
            degrees = column_degrees(len(factor) - 1, length, pseudo)
            powers = [scale ** (max(degrees) - degree) for degree in degrees]
            columns = [[x * k for x in entries[j::n]] for j, k in enumerate(powers, start)]
            common = gcd(*(gcd(*column) for column in columns)) or 1
            for column in columns:
                entries[start::n] = [x // common for x in column]
                start += 1
