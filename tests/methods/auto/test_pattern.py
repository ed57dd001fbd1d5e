"""Triangular, banded and Hessenberg matrices."""

import random
from fractions import Fraction
from math import comb

import pytest
from support import blocks_of, check_form, flint_matrix

import jordan_fast as jf
from jordan_fast.kernels.substitution import Substitution
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.methods.auto import pattern, rationals
from jordan_fast.methods.auto.pattern import LEAST_SIZE, MOST_RANKS, Pattern

N = LEAST_SIZE


def built(entry, n=N, seed=0):
    order = random.Random(seed).sample(range(n), n)
    return [[entry(i, j) for j in order] for i in order]


def triangular(diagonal, seed=0):
    rng = random.Random(seed)
    return built(lambda i, j: diagonal[i] if i == j else rng.randint(1, 9) * (i < j), len(diagonal))


SIMPLE = {
    "bidiagonal": built(lambda i, j: 2**i * (i == j) + (j == i + 1)),
    "tridiagonal": built(lambda i, j: i * (j == i - 1) + (N - 1 - i) * (j == i + 1)),
    "dilation": built(lambda i, j: comb(j, i) << i, 3 * N),
    "dense": triangular([7**i for i in range(N)]),
    "rates": built(lambda i, j: Fraction(j + 1, 10**j) * ((i == j + 1) - (i == j))),
    "sparse": built(lambda i, j: i * (i == j) + (j == i + 1) * (i % 20 > 0), 200),
    "diagonal": built(lambda i, j: i * (i == j)),
}


@pytest.mark.parametrize("name", SIMPLE)
def test_substitution_gives_every_eigenvector(spy, name):
    calls, rows = spy(Pattern, "eigenvectors"), SIMPLE[name]
    check_form(rows, jf.rational_jordan_form(rows))
    assert [len(call.result) for call in calls] == [len(rows)]
    assert jf.charpoly(rows) == flint_matrix(rows).charpoly() == jf.minpoly(rows)


def test_a_smaller_matrix_is_not_looked_at(spy):
    calls, rows = spy(pattern, "Substitution"), triangular([7**i for i in range(N - 1)])
    check_form(rows, jf.rational_jordan_form(rows))
    assert not calls


def test_tiny_eigenvectors_of_a_dense_triangle_come_from_a_prime(spy):
    calls, rows = spy(Pattern, "eigenvectors"), built(lambda i, j: i * (i == j) + (i < j))
    check_form(rows, jf.rational_jordan_form(rows))
    assert [call.result for call in calls] == [{}]


def test_two_free_choices_are_too_many():
    ring = [int((i - j) % 6 in (1, 5)) for i in range(6) for j in range(6)]
    assert Substitution(ring, 6).eigenvector(2) is None
    assert Substitution([0, 1, 4, 0], 2).eigenvector(2) == [1, 2]


@pytest.mark.parametrize("repeated", [0, MOST_RANKS, MOST_RANKS + 1])
def test_single_blocks_need_no_chains(spy, repeated):
    proofs = spy(rationals, "chains")
    rows = triangular([*range(repeated), *range(N - repeated)])
    structure = jf.jordan_structure(rows)
    assert bool(proofs) == (repeated > MOST_RANKS)
    assert structure == jf.rational_jordan_form(rows).structure
    assert all(len(block.sizes) == 1 for block in structure.blocks)


def test_several_blocks_are_not_taken_for_one():
    rows = built(lambda i, j: int(j == i + 2))
    assert blocks_of(jf.jordan_structure(rows)) == {(0, 1): [N // 2, N // 2]}


def test_a_diagonal_that_the_first_prime_merges():
    rows = triangular([prime(0), *range(N - 1)])
    check_form(rows, jf.rational_jordan_form(rows))
    assert jf.minpoly(rows) == flint_matrix(rows).charpoly()
