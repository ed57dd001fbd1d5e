"""The polynomial of a block sequence, and the structures that it proves without a long chain."""

import random
from fractions import Fraction

import pytest
from support import block_route, blocks_of, flint_matrix, hidden, irreducible, random_rows

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.methods.auto import rationals
from jordan_fast.methods.auto.block_krylov import BLOCK, LEAST_SIZE, BlockKrylov
from jordan_fast.runtime.run import Run

HIGH = irreducible(13, None, random.Random(0))


def route(rows):
    return BlockKrylov(IntegerOperator(exact_matrix(rows)), Run())


@pytest.mark.parametrize("size", [1, 9, 2**12, 2**25])
@pytest.mark.parametrize("n", [1, BLOCK - 1, BLOCK, BLOCK + 1, 5 * BLOCK, 125])
def test_the_polynomial(n, size, instruction_set):
    rows = random_rows(n, 1, size)
    assert route(rows).charpoly() == flint_matrix(rows).charpoly().numer()


def test_the_bound_holds_where_it_is_nearly_met():
    signs = [
        [(-1) ** (i & j).bit_count() * 500 + (i == j) * i for j in range(64)] for i in range(64)
    ]
    charpoly, (_, _, bits) = flint_matrix(signs).charpoly().numer(), route(signs)._power()
    assert charpoly.height_bits() - 1 < bits < charpoly.height_bits() + 8
    assert route(signs).charpoly() == charpoly


def test_too_many_invariant_factors_give_none():
    assert route(hidden({(-1, 1): [2] * (BLOCK + 1)}, sweeps=4)).charpoly() is None


@pytest.mark.parametrize("denominator", [1, 3])
@pytest.mark.parametrize(
    "blocks",
    [
        {HIGH: [1], (0, 1): [9]},
        {HIGH: [2]},
        {(0, 1): [20, 3, 1], (-2, 1): [7, 7], (1, 0, 1): [4, 2]},
        {HIGH: [1, 1], (5, 1): [3]},
    ],
    ids=range(4),
)
def test_structures(blocks, denominator, spy):
    integers = hidden(blocks, sweeps=4)
    rows = [[Fraction(x, denominator) for x in row] for row in integers]
    expected, proofs = jf.rational_jordan_form(rows).structure, spy(rationals, "chains")
    with block_route():
        assert blocks_of(jf.jordan_structure(integers)) == blocks
        assert jf.jordan_structure(rows) == expected
        assert (jf.charpoly(rows), jf.minpoly(rows)) == (expected.charpoly, expected.minpoly)
    assert not proofs


def test_blocks_that_the_prime_parts_are_not_believed(spy):
    rows = [[prime(0) if (i, j) == (2, 3) else int(j == i + 1) for j in range(9)] for i in range(9)]
    calls = spy(rationals, "nearly_cyclic_divisors")
    with block_route():
        assert blocks_of(jf.jordan_structure(rows)) == {(0, 1): [9]}
    assert calls[0].error


@pytest.mark.parametrize(("n", "taken"), [(LEAST_SIZE - 1, False), (LEAST_SIZE, True)])
def test_the_threshold(n, taken):
    assert route(random_rows(n)).is_faster_than(n) == taken
    assert not route(random_rows(n)).is_faster_than(n // 4)
