"""Zeros that products skip, division by a word, and columns that are plainly independent."""

import random
from math import gcd

import flint
import pytest

from jordan_fast.fields.flint.layout import understood
from jordan_fast.fields.flint.slices import entangled_columns
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.combinations import common_divisor, divided
from jordan_fast.kernels.integers import Vector, take
from jordan_fast.kernels.products import Multiplier


def product(xs, rows):
    return [list(map(int, row)) for row in (flint.fmpz_mat(xs) * flint.fmpz_mat(rows)).tolist()]


@pytest.mark.parametrize("bits", [3, 45, 400])
def test_a_sparse_matrix_of_several_limbs(bits, instruction_set):
    rng, n = random.Random(bits), 70
    rows = [[rng.getrandbits(bits) * (rng.random() < 0.03) for _ in range(n)] for _ in range(n)]
    xs = [[-rng.getrandbits(size) for _ in range(n)] for size in (1, 60, 900)]
    multiplier = Multiplier(list(map(Vector.from_ints, rows)))
    assert multiplier.sparse
    assert [y.ints() for y in multiplier.apply(list(map(Vector.from_ints, xs)))] == product(
        xs, rows
    )


@pytest.mark.parametrize(("start", "stop"), [(0, 0), (0, 1), (599, 600), (10, 590), (300, 600)])
def test_rows_that_start_or_end_with_zeros(start, stop, instruction_set):
    rng, modulus = random.Random(start), Modulus(65521)
    xs = [[rng.randrange(65521) * (start <= j < stop) for j in range(600)] for _ in range(5)]
    rows = [[rng.randrange(65521) for _ in range(13)] for _ in range(600)]
    left, right = (
        Residues.from_ints(modulus, len(m), len(m[0]), [x for row in m for x in row])
        for m in (xs, rows)
    )
    assert (left @ right.packed()).ints() == [x % 65521 for row in product(xs, rows) for x in row]


@pytest.mark.parametrize("terms", [15, 16, 1024, 1025, 2100])
@pytest.mark.parametrize("p", [2**61 - 1, 2**64 - 59])
def test_the_largest_sums_of_words(p, terms, instruction_set):
    left, right = (
        Residues.from_ints(Modulus(p), *shape, [p - 1] * (shape[0] * shape[1]))
        for shape in ((2, terms), (terms, 267))
    )
    assert (left @ right).ints() == [terms] * (2 * 267)


@pytest.mark.parametrize("divisor", [1, 6, 2**31 + 11, 2**62 - 57])
def test_division_by_a_word(divisor):
    rng = random.Random(divisor)
    entries = [0, *(sign * rng.getrandbits(bits) for bits in (1, 47, 48, 500) for sign in (1, -1))]
    multiples = Vector.from_ints([divisor * x for x in entries])
    assert divided(multiples, divisor).ints() == entries
    assert common_divisor(multiples, divisor) == divisor
    assert common_divisor(Vector.from_ints([*multiples.ints(), 4]), divisor) == gcd(4, divisor)


def test_some_entries():
    vector = Vector.from_ints([2**200, -5, 0])
    assert [(v.ints(), v.bits) for v in take([vector], [2, 1])] == [([0, -5], 3)]
    with pytest.raises(IndexError):
        take([vector], [3])


@pytest.mark.skipif(not understood(), reason="python-flint's layout is unknown")
def test_only_independent_columns_are_dropped():
    rng = random.Random(0)
    for _ in range(300):
        rows = [[int(rng.random() < 0.3) for _ in range(5)] for _ in range(6)]
        left = entangled_columns(flint.fmpq_mat(rows), list(range(5)))
        rank = flint.fmpz_mat([[row[j] for j in left] for row in rows]).rank()
        assert flint.fmpz_mat(rows).rank() == rank + 5 - len(left)
        assert all(sum(row[j] for j in left) != 1 for row in rows)
