"""Sums of long vectors with long coefficients."""

import random

import flint
import pytest
from vectors import awkward, in_each_width

from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.arithmetic import Team
from jordan_fast.kernels.convolution import convolve
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg import integer_operator
from jordan_fast.linalg.integer_operator import CONVOLUTION_BITS, CONVOLUTION_TERMS, IntegerOperator


def check(rows, vectors, combine=convolve):
    padded = flint.fmpz_mat([row + [0] * (len(vectors) - len(row)) for row in rows])
    expected = padded * flint.fmpz_mat([vector.ints() for vector in vectors])
    assert [total.ints() for total in combine(rows, vectors)] == expected.tolist()


@pytest.mark.parametrize("n", [1, 13, 96, 97, 200])
@pytest.mark.parametrize("terms", [1, 32, 33, 70])
def test_a_growing_sequence(instruction_set, n, terms):
    rng = random.Random(n)
    vectors = [Vector.from_ints(awkward(n, 9 * t)) for t in range(terms)]
    shrinking = [rng.randint(-1, 1) * rng.getrandbits(7 * (terms - t)) for t in range(terms)]
    with Team(3):
        check([shrinking, shrinking[: terms // 2], [], [1] * terms], vectors)


@pytest.mark.parametrize("bits", [0, 1, 22, 23, 24, 183, 184, 185, 1104, 1105])
def test_vectors_of_every_width(instruction_set, bits):
    vectors = [*in_each_width(awkward(9, bits)), Vector.from_ints([2**bits, -(2**bits)] * 4 + [0])]
    check([awkward(5, bits), awkward(5, 300)], vectors)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_largest_pieces(instruction_set, sign):
    # A piece is largest where a limb ends just below its top, and both parts have one sign.
    coefficient = sum((2**22 - 1) << 23 * i for i in range(40))
    for width in range(14, 49):
        limb = sum(2**k for k in range(width - 1))
        entry = sum(limb << width * i for i in range(20))
        pieces = sum((2**22 - 1) << 23 * i for i in range(30))
        for vector in in_each_width([entry, pieces, -entry]):
            check([[sign * coefficient] * 64], [vector] * 64)


def test_what_does_not_fit_is_refused():
    with pytest.raises(ValueError, match="nothing"):
        convolve([[1]], [])
    with pytest.raises(ValueError, match="do not match"):
        convolve([[1, 1]], [Vector.unit(2, 0), Vector.unit(3, 0)])


@pytest.mark.parametrize("terms", [CONVOLUTION_TERMS - 1, CONVOLUTION_TERMS])
@pytest.mark.parametrize("bits", [CONVOLUTION_BITS, CONVOLUTION_BITS + 1])
def test_only_long_sums_of_long_factors_are_convolved(spy, terms, bits):
    calls, operator = spy(integer_operator, "convolve"), IntegerOperator(exact_matrix([[1]], None))
    check([[2**bits - 1] * terms], [Vector.from_ints([3**200])] * terms, operator.combine)
    assert bool(calls) == (terms == CONVOLUTION_TERMS and bits > CONVOLUTION_BITS)
