import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jordan_fast.kernels._arithmetic import Modulus
from jordan_fast.kernels._integers import Vector, transpose
from jordan_fast.kernels._products import Multiplier, combine, subtract
from jordan_fast.lifting._primes import prime

near_powers = st.builds(
    lambda sign, bits, offset: sign * (2**bits + offset),
    st.sampled_from([1, -1]),
    st.integers(0, 300),
    st.integers(-2, 2),
)
integers = st.one_of(near_powers, st.integers(-(2**200), 2**200), st.integers(-3, 3))
SIZES = [0, 1, 4, 20, 33, 38, 41, 47, 48, 53, 64, 200, 1500]


def random_matrix(rng, rows, columns, bits):
    return [[rng.randint(1 - 2**bits, 2**bits - 1) for _ in range(columns)] for _ in range(rows)]


def vectors(rows):
    return [Vector.from_ints(row) for row in rows]


def times(xs, rows):
    columns = list(zip(*rows, strict=True))
    return [[sum(a * b for a, b in zip(x, c, strict=True)) for c in columns] for x in xs]


@given(st.lists(integers, min_size=1, max_size=9))
def test_a_vector_holds_its_integers(entries):
    vector, bits = Vector.from_ints(entries), max(x.bit_length() for x in entries)
    assert vector.ints() == entries
    assert bool(vector) == any(entries)
    assert bits <= vector.bits <= bits + 2
    assert vector.largest().bit_length() >= bits - 2
    assert vector.residues(Modulus(prime(0))).ints() == [x % prime(0) for x in entries]
    assert [v.ints() for v in transpose([vector, vector])] == [[x, x] for x in entries]


@given(integers, integers, integers)
def test_subtract(x, y, multiplier):
    [result] = subtract(vectors([[x, 1]]), vectors([[y, -1]]), [multiplier])
    assert result.ints() == [x - multiplier * y, 1 + multiplier]


@pytest.mark.parametrize("matrix_bits", SIZES)
def test_products_at_every_size(instruction_set, matrix_bits):
    rng = random.Random(matrix_bits)
    rows = random_matrix(rng, 11, 19, matrix_bits)
    multiplier = Multiplier(vectors(rows))
    for bits in SIZES:
        xs = random_matrix(rng, 3, 11, bits)
        assert [v.ints() for v in multiplier.apply(vectors(xs))] == times(xs, rows)
        assert [v.ints() for v in combine(xs, vectors(rows))] == times(xs, rows)


def test_sparse_products_and_long_combinations():
    rng = random.Random(0)
    rows = [[rng.randint(-9, 9) * (rng.random() < 0.03) for _ in range(40)] for _ in range(230)]
    xs = random_matrix(rng, 5, 230, 2000)
    assert [v.ints() for v in Multiplier(vectors(rows)).apply(vectors(xs))] == times(xs, rows)
    growing = [random_matrix(rng, 1, 4, 3 * t)[0] for t in range(230)]
    assert [v.ints() for v in combine(xs, vectors(growing))] == times(xs, growing)
    assert combine([[7]], vectors(growing[::-1]))[0].ints() == [7 * x for x in growing[-1]]


@pytest.mark.parametrize("entry", [1, 2**20 - 1, 2**30 + 1])
def test_worst_limbs_at_the_largest_n_of_each_width(instruction_set, entry):
    def multiplier(n):
        return Multiplier(vectors([[entry, -entry]] * n))

    edges = [n for n in range(1, 260) if multiplier(n).width > multiplier(n + 1).width]
    assert edges
    for n in edges:
        width = multiplier(n).width
        assert n * entry * 2 ** (width - 1) > 0.9 * 2**52
        worst = sum((2 ** (width - 1) - 1) << (width * i) for i in range(4))
        [result] = multiplier(n).apply(vectors([[worst] * n]))
        assert result.ints() == [n * entry * worst, -n * entry * worst]


@pytest.mark.parametrize("n", [1, 2, 31, 63, 127, 255])
def test_worst_limbs_in_both_factors(instruction_set, n):
    width = Multiplier(vectors([[2**399]] * n)).width
    worst = sum((2 ** (width - 1) - 1) << (width * i) for i in range(400 // width))
    multiplier = Multiplier(vectors([[worst, 2**399]] * n))
    assert multiplier.width == width
    assert multiplier.apply(vectors([[worst] * n]))[0].ints() == [n * worst**2, n * worst << 399]
