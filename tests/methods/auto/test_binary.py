"""GF(2) on bits, against the route that every other prime takes."""

import random
from types import SimpleNamespace

import flint
import pytest
from support import check_form, flint_matrix, hidden, irreducible, random_blocks, random_rows

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.bits import Bits, Span
from jordan_fast.linalg.bit_operator import BitOperator, total
from jordan_fast.methods import registry
from jordan_fast.methods.auto.binary import FEW_CHAINS, AutoOverBits
from jordan_fast.methods.faddeev.stacked import TIDY_SIZE

N = TIDY_SIZE + 1
X, ONE, QUADRATIC = (0, 1), (1, 1), (1, 1, 1)
SHAPES = {
    "zero": {X: [1] * N},
    "identity": {ONE: [1] * N},
    "one block": {ONE: [N]},
    "long and short": {X: [70, 2, *[1] * 60]},
    "many": {X: [3] * 20 + [1] * 9, ONE: [6, 6, 5, 5, 4, 4, 4, 4], QUADRATIC: [2] * 9 + [1] * 9},
    "twin": {irreducible(33, 2, random.Random(1)): [2, 1, 1]},
    **{f"seed {seed}": random_blocks(N + 21 * seed, 2, seed) for seed in range(4)},
}


@pytest.mark.parametrize("name", SHAPES)
def test_forms(name, spy, monkeypatch):
    monkeypatch.setattr(registry, "SPARSE_SIZE", 10**6)
    rows, calls = hidden(SHAPES[name], sweeps=4), spy(AutoOverBits, "candidates")
    for pseudo in (False, True):
        check_form(rows, jf.rational_jordan_form(rows, pseudo, modulus=2), SHAPES[name], 2, pseudo)
    assert len(calls) == 2


def test_every_question(spy):
    rows = hidden({X: [60, 3], QUADRATIC: [30, 3]}, sweeps=4)
    A, calls = flint_matrix(rows, 2), spy(AutoOverBits, "candidates")
    assert (jf.charpoly(A), jf.minpoly(A)) == (A.charpoly(), A.minpoly())
    assert jf.faddeev(A)[1][-2] == A + A**0 * A.charpoly()[N - 1]
    assert jf.is_similar(A, A.transpose())
    for function, kind in ((jf.frobenius_form, "frobenius"), (jf.jordan_form, "classical")):
        assert jf.verify(A, *function(A), kind=kind)
    S, nilpotent = jf.jordan_chevalley(A)
    assert (S + nilpotent, S * nilpotent, nilpotent**60) == (A, nilpotent * S, A * 0)
    assert len(calls) >= 7


def test_the_threshold(spy, either_layout):
    calls = spy(AutoOverBits, "candidates")
    for n in (TIDY_SIZE, N):
        check_form(random_rows(n), jf.rational_jordan_form(random_rows(n), modulus=2), None, 2)
    assert len(calls) == registry.understood()


@pytest.mark.parametrize(("count", "by_kernels"), [(FEW_CHAINS - 4, False), (FEW_CHAINS + 2, True)])
def test_many_chains_come_from_kernels(spy, count, by_kernels):
    blocks, calls = {X: [2] * count, ONE: [N]}, spy(AutoOverBits, "_by_kernels")
    rows = hidden(blocks, sweeps=4)
    check_form(rows, jf.rational_jordan_form(rows, modulus=2), blocks, 2)
    assert bool(calls) == by_kernels


@pytest.mark.parametrize("count", [0, 1, 127, 128])
@pytest.mark.parametrize(("rows", "columns"), [(1, 1), (63, 64), (64, 65), (131, 7)])
def test_products_of_bits(count, rows, columns):
    rng = random.Random(rows)
    entries = [[rng.getrandbits(1) for _ in range(columns)] for _ in range(rows)]
    packed = [sum(x << j for j, x in enumerate(row)) for row in entries]
    vectors = [rng.getrandbits(rows) for _ in range(count)]
    expected = [total(packed, [v >> i & 1 for i in range(rows)]) for v in vectors]
    matrix = Bits.from_rows(packed, columns)
    assert matrix.images(vectors) == matrix.transpose().transpose().images(vectors) == expected
    with pytest.raises(ValueError, match="does not fit"):
        matrix.images([1 << rows])


def test_a_span_gives_relations():
    span = Span(64)
    added = [span.add(x | 1 << 64 + j) for j, x in enumerate([3, 1 << 63, 1 << 63 | 3, 0, 2, 1])]
    assert (added, span.rank) == ([None, None, 0b111, 0b1000, None, 0b110001], 3)


def test_the_audit_of_bits():
    identity = flint.nmod_mat(3, 3, [1, 0, 0, 0, 1, 0, 0, 0, 1], 2)
    audit = BitOperator(exact_matrix([[1, 1, 0], [0, 1, 0], [0, 0, 1]], 2)).audit()
    J = [(0, 0, 1), (0, 1, 1), (1, 1, 1), (2, 2, 1)]
    assert audit.is_basis(identity, J, [[0, 2]])
    assert not audit.is_basis(identity, J[1:], [])
    singular = flint.nmod_mat([[1, 0, 1], [0, 1, 0], [0, 0, 0]], 2)
    assert audit.is_basis(singular, J, [])
    assert not audit.is_basis(singular, J, [[0, 2]])


def test_a_matrix_made_from_the_same_pseudo_random_numbers():
    n, rng, span, columns = 300, random.Random(0), Span(300), []
    while len(columns) < n:
        if span.add(column := rng.getrandbits(n)) is None:
            columns.append(column)
    P = flint.nmod_mat([[column >> i & 1 for column in columns] for i in range(n)], 2)
    J = flint.nmod_mat([[int(j == i + 1) * (j % 2) for j in range(n)] for i in range(n)], 2)
    assert jf.rational_jordan_form(P * J * P.inv()).J == J


@pytest.mark.parametrize("name", ["many", "twin"])
def test_units_serve_where_no_pseudo_random_vector_does(name, monkeypatch):
    monkeypatch.setattr(AutoOverBits, "_random", SimpleNamespace(getrandbits=lambda _: 0))
    rows = hidden(SHAPES[name], sweeps=4)
    check_form(rows, jf.rational_jordan_form(rows, modulus=2), SHAPES[name], 2)
