import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from vectors import awkward, in_each_width

from jordan_fast.kernels.arithmetic import Modulus, Team
from jordan_fast.kernels.combinations import combine, subtract
from jordan_fast.kernels.folding import folded
from jordan_fast.kernels.integers import Vector, transpose
from jordan_fast.kernels.products import Multiplier
from jordan_fast.kernels.projections import project
from jordan_fast.linalg.lifting.primes import prime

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


@pytest.mark.parametrize("limbs", [*range(1, 19), 33])
def test_sparse_products_of_any_number_of_limbs(instruction_set, limbs):
    rng = random.Random(limbs)
    rows = [[rng.randint(-9, 9) * (rng.random() < 0.05) for _ in range(131)] for _ in range(70)]
    multiplier = Multiplier(vectors(rows))
    assert multiplier.sparse
    xs = [*random_matrix(rng, 1, 70, limbs * multiplier.width - 9), [0] * 70]
    assert [v.ints() for v in multiplier.apply(vectors(xs))] == times(xs, rows)


@pytest.mark.parametrize("n", [1, 7, 8, 9, 300])
@pytest.mark.parametrize("count", [1, 8, 25])
def test_projections(instruction_set, n, count):
    rng = random.Random(n)
    weights = [[4] * n, *([rng.randint(-4, 4) for _ in range(n)] for _ in range(count - 1))]
    terms = [[0] * n, [1] * n, awkward(n, 900), awkward(n, 100)]
    terms += [[sum((2 ** (w - 1) - 1) << w * i for i in range(5))] * n for w in (48, 44, 31, 14)]
    expected = [x for row in times(weights, list(zip(*terms, strict=True))) for x in row]
    for last in in_each_width(terms[-1]):
        assert project(vectors(weights), [*vectors(terms[:-1]), last]).ints() == expected


def test_projections_that_do_not_fit_are_refused():
    for weights, terms in (([[5]], [[1]]), ([[1, 1]], [[1]]), ([[1]], [[1, 2], [1]])):
        with pytest.raises(ValueError, match="do not match"):
            project(vectors(weights), vectors(terms))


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


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("zeros", [0, 0.95], ids=["dense", "sparse"])
@pytest.mark.parametrize(("count", "bits"), [(1, 0), (1, 900), (3, 100), (3, 900), (90, 200)])
def test_a_product_less_multiples(instruction_set, threads, zeros, count, bits):
    rng = random.Random(count)
    rows = [[x * (rng.random() >= zeros) for x in row] for row in random_matrix(rng, 40, 150, 9)]
    multiplier = Multiplier(vectors(rows))
    xs, ys = random_matrix(rng, count, 40, bits), random_matrix(rng, count, 150, 300)
    ms = [rng.randint(-3, 3) for _ in xs]
    with Team(threads):
        found = multiplier.apply(vectors(xs), vectors(ys), ms)
    assert [v.ints() for v in found] == [
        [a - m * b for a, b in zip(image, y, strict=True)]
        for image, y, m in zip(times(xs, rows), ys, ms, strict=True)
    ]


def test_the_largest_multiple_that_has_room(instruction_set):
    multiplier = Multiplier(vectors([[1]] * 600))
    most = max(m for m in range(2000) if multiplier.has_room_for(m))
    worst = sum((2 ** (multiplier.width - 1) - 1) << (multiplier.width * i) for i in range(4))
    xs, ys = vectors([[worst] * 600]), vectors([[worst]])
    assert multiplier.apply(xs, ys, [-most])[0].ints() == [(600 + most) * worst]
    with pytest.raises(ValueError, match="too large"):
        multiplier.apply(xs, ys, [most + 1])


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("bits", [0, 40, 48 * 32, 48 * 70])
def test_folding_keeps_the_residues(instruction_set, threads, bits):
    rng, primes = random.Random(bits), [2, 2**24 - 3, *map(prime, range(7))]
    halves = sum((2**47 - 2**23 - 1) << 48 * i for i in range(bits // 48))
    entries = [0] * 100 + [halves, -halves] + random_matrix(rng, 1, 200, bits)[0]
    with Team(threads):
        found = folded(Vector.from_ints(entries), primes)
    for p, short in zip(primes, found, strict=True):
        assert short.bits <= 24
        assert [x % p for x in short.ints()] == [x % p for x in entries]
