"""Kernels, inverses, and the chains that a Hessenberg reduction finds."""

import random
from math import prod

import pytest
from support import PRIMES, flint_matrix, hidden, random_blocks, random_rows

from jordan_fast.fields.registry import from_spec
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.echelon import inverse, leading_inverses, nullspace
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.methods.auto.invariants import valuation

FIELDS = [2, 13, 2**26 - 5, 2**61 - 1, 2**64 + 13]


def residues(rows, p):
    return Residues.from_ints(Modulus(p), len(rows), len(rows[0]), [x for r in rows for x in r])


def rows_of(matrix):
    return [row.ints() for row in matrix.split()]


@pytest.mark.parametrize("p", FIELDS)
@pytest.mark.parametrize(
    ("rows", "inner", "columns"), [(1, 1, 1), (9, 4, 6), (6, 6, 30), (30, 9, 9), (150, 40, 50)]
)
def test_nullspace(p, rows, inner, columns):
    rng = random.Random(p)
    left, right = (
        flint_matrix([[rng.choice((0, rng.randrange(p))) for _ in range(b)] for _ in range(a)], p)
        for a, b in ((rows, inner), (inner, columns))
    )
    entries, rank = [list(map(int, row)) for row in (left * right).tolist()], (left * right).rank()
    matrix = residues(entries, p)
    independent, pivots, free, basis = nullspace(matrix)
    assert len(independent) == len(pivots) == rank
    assert sorted(pivots + free) == list(range(columns))
    assert flint_matrix([[entries[i][j] for j in pivots] for i in independent], p).rank() == rank
    assert not basis @ matrix.transpose()
    assert [[row[j] for j in free] for row in rows_of(basis)] == [
        [int(i == j) for j in free] for i in free
    ]


def test_the_nullspace_of_zero_is_everything():
    *indices, basis = nullspace(residues([[0, 0]] * 3, 5))
    assert indices == [[], [], [0, 1]]
    assert rows_of(basis) == [[1, 0], [0, 1]]


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("n", [1, 2, 25, 60])
def test_inverse(p, n):
    rows = hidden({(-1, 1): [n]}, sweeps=3)
    random.Random(n).shuffle(rows)
    matrix = residues(rows, p)
    assert (inverse(matrix) @ matrix).ints() == Residues.identity(matrix.modulus, n).ints()


def test_leading_inverses_share_their_pivots():
    rows = [[0, 2, 1, 4], [0, 4, 2, 1], [3, 1, 1, 1]]
    pivots, inverses = leading_inverses(residues(rows, 101), [1, 2, 2, 3])
    assert pivots == [1, 3, 0]
    for size, found in zip([1, 2, 2, 3], inverses, strict=True):
        minor = residues([[row[j] for j in pivots[:size]] for row in rows[:size]], 101)
        assert (found @ minor).ints() == Residues.identity(minor.modulus, size).ints()
    with pytest.raises(ValueError, match="sizes"):
        leading_inverses(residues(rows, 101), [2, 1])


def test_only_a_nonsingular_matrix_has_an_inverse():
    with pytest.raises(ZeroDivisionError):
        inverse(residues([[1, 2], [3, 13]], 7))
    with pytest.raises(ValueError, match="not square"):
        inverse(residues([[1, 2]], 7))


@pytest.mark.parametrize("p", FIELDS)
@pytest.mark.parametrize("n", [1, 2, 17, 33, 100, 200])
def test_the_krylov_basis_is_made_of_the_blocks_sequences(p, n):
    action = residues(hidden(random_blocks(n, p, seed=n), sweeps=n % 3), p)
    reduction = Hessenberg(action, relations=True)
    basis = reduction.vectors(Residues.identity(action.modulus, n))
    vectors, images, start = rows_of(basis), rows_of(basis @ action), 0
    assert flint_matrix(vectors, p).rank() == n
    assert [q.ints() for q in reduction.parts] == [q.ints() for q in Hessenberg(action).parts]
    for part in reduction.parts:
        stop = start + part.columns - 1
        assert images[start : stop - 1] == vectors[start + 1 : stop]
        start = stop


@pytest.mark.parametrize("p", FIELDS)
def test_divided_relations_generate_chains_or_are_refused(p):
    refused = found = 0
    for seed in range(25):
        blocks = random_blocks(1 + seed, p, seed)
        rows = hidden(blocks, seed)
        matrix, reduction = flint_matrix(rows, p), Hessenberg(residues(rows, p), relations=True)
        parts = [from_spec(p).polynomial(part.ints()) for part in reduction.parts]
        assert prod(parts) == matrix.charpoly()
        for factor, sizes in blocks.items():
            exponents = [valuation(part, from_spec(p).polynomial(factor), 99) for part in parts]
            coordinates = reduction.divided(residues([factor], p), exponents)
            if coordinates is None:
                refused += 1
                continue
            found += 1
            lengths = [k for k in exponents if k]
            assert sorted(lengths, reverse=True) == sizes
            step = sum((matrix**i * c for i, c in enumerate(factor)), matrix * 0)
            for length, row in zip(lengths, rows_of(reduction.vectors(coordinates)), strict=True):
                end = flint_matrix([row], p) * step ** (length - 1)
                assert (end.rank(), (end * step).rank()) == (1, 0)
    assert found
    assert bool(refused) == (p < 100)


def test_the_first_block_alone():
    action = residues(hidden({(-1, 1): [3, 2], (1, 0, 1): [1, 1]}), 1048583)
    [first] = Hessenberg(action, 5, True).parts
    assert first.ints() == Hessenberg(action).parts[0].ints()
    assert first.columns == 6


def test_relations_must_be_asked_for():
    action = residues(random_rows(3), 101)
    with pytest.raises(ValueError, match="no such relations"):
        Hessenberg(action).divided(residues([[0, 1]], 101), [1])
    with pytest.raises(ValueError, match="do not match"):
        Hessenberg(action).vectors(action)
