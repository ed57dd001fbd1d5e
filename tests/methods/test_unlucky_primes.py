"""Matrices built against the engine's own first primes."""

from fractions import Fraction
from math import prod

import flint
import pytest
from support import check_form, flint_matrix, hidden, scramble

import jordan_fast as jf
from jordan_fast.linalg.lifting.primes import prime

UNLUCKY = {
    "first": prime(0),
    "second": prime(1),
    "first and third": prime(0) * prime(2),
    "first eight": prod(map(prime, range(8))),
    "first forty": prod(map(prime, range(40))),
}
pytestmark = [
    pytest.mark.parametrize("method", ["auto", "faddeev"]),
    pytest.mark.parametrize("m", UNLUCKY.values(), ids=UNLUCKY),
]


def check(rows, blocks, method):
    check_form(rows, jf.rational_jordan_form(rows, method=method), blocks)
    assert jf.charpoly(rows, method=method) == flint_matrix(rows).charpoly()
    assert jf.minpoly(rows, method=method) == flint_matrix(rows).minpoly()


def test_a_denominator_of_the_matrix(m, method):
    rows = [[Fraction(x, m) for x in row] for row in hidden({(-1, 1): [2, 1], (-2, 0, 1): [1]})]
    check(rows, {(Fraction(-1, m), 1): [2, 1], (Fraction(-2, m * m), 0, 1): [1]}, method)


def test_a_denominator_of_a_generator(m, method):
    # The eigenvector of 1 is (m, 1), whose echelon form is (1, 1/m).
    check([[0, m], [0, 1]], {(0, 1): [1], (-1, 1): [1]}, method)


def test_merged_eigenvalues(m, method):
    blocks = {(-1, 1): [2, 1], (-1 - m, 1): [2], (-3, 1): [1]}
    check(hidden(blocks), blocks, method)


def test_merged_factors_of_higher_degree(m, method):
    blocks = {(-2, 0, 1): [2], (-2 - m, 0, 1): [1, 1], (-m, 0, 1): [2, 1]}
    check(hidden(blocks), blocks, method)


def test_a_lowered_rank(m, method):
    rows = [[4, m, 0, 0], [0, 4, 1, 0], [0, 0, 4, 0], [0, 0, 0, 4]]
    check(rows, {(-4, 1): [3, 1]}, method)
    check(scramble(rows), {(-4, 1): [3, 1]}, method)


def test_a_matrix_that_vanishes(m, method):
    rows = [[m * x for x in row] for row in hidden({(-1, 1): [2], (0, 1): [2, 1]})]
    check(rows, {(-m, 1): [2], (0, 1): [2, 1]}, method)


def test_a_polynomial_that_looks_small(m, method):
    rows = [[0, 2 + m], [1, 0]]
    assert flint.fmpz_mat(rows).charpoly().coeffs()[0] % m == -2 % m
    check(rows, {(-2 - m, 0, 1): [1]}, method)


def test_a_generator_that_looks_small(m, method):
    check([[1, 0], [1 + m, 0]], {(0, 1): [1], (-1, 1): [1]}, method)


def test_a_basis_that_is_singular_modulo_the_primes(m, method):
    check([[0, 0, 1, 1], [0, 0, 1, 1 + m], [0] * 4, [0] * 4], {(0, 1): [2, 2]}, method)
