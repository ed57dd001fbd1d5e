"""The default method over GF(p): each route, threshold and retry, seen to run and to be right."""

import random
from math import prod

import pytest
from support import PRIMES, blocks_of, check_form, flint_matrix, hidden, irreducible, random_blocks

import jordan_fast as jf
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.methods import base
from jordan_fast.methods.auto import prime_field
from jordan_fast.methods.auto.prime_field import SURE_BITS, AutoOverPrimeField
from jordan_fast.methods.faddeev import few_columns, stacked
from jordan_fast.methods.faddeev.stacked import TIDY_SIZE

LARGE = 1048583


@pytest.fixture
def solve(spy, monkeypatch):
    """Checks a form, and counts the factors that each route served, and the adjugate's passes."""

    def from_relations(method):
        found = original(method)
        relations.extend(found)
        return found

    relations, original = [], AutoOverPrimeField._from_relations
    monkeypatch.setattr(AutoOverPrimeField, "_from_relations", from_relations)
    steps, by_adjugate = (
        spy(prime_field, "kernel_generators"),
        spy(prime_field, "adjugate_reductions"),
    )

    def checked(rows, p, blocks=None):
        del relations[:], steps[:], by_adjugate[:]
        check_form(rows, jf.rational_jordan_form(rows, modulus=p, threads=1), blocks, p)
        counts = {
            "relations": len(relations),
            "steps": len(steps),
            "by_adjugate": sum(len(call.result) for call in by_adjugate),
            "retries": len(by_adjugate[1:]),
        }
        return {route: count for route, count in counts.items() if count}

    checked.by_adjugate = by_adjugate
    return checked


@pytest.fixture
def force(monkeypatch):
    def choose(route):
        if route == "relations":
            monkeypatch.setattr(prime_field, "TIDY_SIZE", 0)
        elif route == "steps":
            monkeypatch.setattr(prime_field, "_by_kernels", lambda n, components, _: [*components])
        else:
            monkeypatch.setattr(prime_field, "_by_kernels", lambda *_: [])

    return choose


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("seed", range(6))
def test_the_two_methods_agree(solve, p, seed):
    blocks = random_blocks(1 + (5 if p < 2**64 else 2) * seed, p, seed)
    rows = hidden(blocks, seed, sweeps=seed)
    routes = solve(rows, p, blocks)
    assert "retries" not in routes or p < 2**SURE_BITS
    for question in (jf.jordan_structure, jf.charpoly, jf.minpoly):
        assert question(rows, modulus=p) == question(rows, modulus=p, method="faddeev")


@pytest.mark.parametrize("route", ["relations", "steps", "by_adjugate"])
@pytest.mark.parametrize("p", [LARGE, 2**61 - 1, 2**64 + 13])
@pytest.mark.parametrize("n", [1, 2, 3, 12, 40])
def test_each_route_alone(solve, force, route, p, n):
    force(route)
    blocks = random_blocks(n, p, seed=n)
    assert solve(hidden(blocks), p, blocks) == {route: len(blocks)}


@pytest.mark.parametrize("route", ["relations", "steps", "by_adjugate"])
@pytest.mark.parametrize("p", [2, 3, 5])
def test_each_route_in_the_least_fields(solve, force, route, p):
    force(route)
    served = factors = 0
    for seed in range(40):
        blocks = random_blocks(1 + seed % 20, p, seed)
        served += solve(hidden(blocks, seed, sweeps=seed % 3), p, blocks).get(route, 0)
        factors += len(blocks)
    # Here a relation is often not divisible, and the other routes take its factor.
    assert factors / 2 < served < factors if route == "relations" else served == factors


@pytest.mark.parametrize("n", [TIDY_SIZE, TIDY_SIZE + 1])
def test_relations_serve_once_generators_need_not_be_tidy(solve, n):
    blocks = random_blocks(n, LARGE, seed=1)
    routes = solve(hidden(blocks), LARGE, blocks)
    assert routes.get("relations", 0) == (len(blocks) if n > TIDY_SIZE else 0)
    assert "retries" not in routes


@pytest.mark.parametrize("n", [TIDY_SIZE, TIDY_SIZE + 1])
def test_the_adjugate_tidies_small_bases(solve, force, spy, monkeypatch, n):
    force("by_adjugate")
    monkeypatch.setattr(prime_field, "TIDY_SIZE", n)
    tidied, blocks = spy(stacked, "canonical"), {(1, 1): [n - 5, 5]}
    assert solve(hidden(blocks), LARGE, blocks) == {"by_adjugate": 1}
    assert bool(tidied) == (n == TIDY_SIZE)


def test_many_short_chains_go_to_kernels_and_long_ones_to_the_adjugate(solve):
    blocks = {(0, 1): [2] * 5 + [1] * 40, (1, 1): [9, 7]}
    assert solve(hidden(blocks), LARGE, blocks) == {"steps": 1, "by_adjugate": 1}


@pytest.mark.parametrize(
    ("p", "degree", "spare"),
    [(2, 1, 3), (2, SURE_BITS - 1, 1), (2, SURE_BITS, 0), (61, 1, 1), (67, 1, 0), (61, 2, 0)],
)
def test_small_fields_get_spare_columns(solve, force, p, degree, spare):
    force("by_adjugate")
    blocks = {irreducible(degree, p, random.Random(0)): [1]}
    solve(hidden(blocks), p, blocks)
    assert solve.by_adjugate[0].args[2][0].columns == 1 + spare


def in_the_basis_of_the_columns(rows, p):
    """The matrix that acts on the adjugate's pseudo-random columns as this one does on units."""
    n = len(rows)
    columns = [row.ints() for row in Residues.flag(Modulus(p), n, 0, n).split()]
    basis = flint_matrix(columns, p).transpose()
    return [list(map(int, row)) for row in (basis * flint_matrix(rows, p) * basis.inv()).tolist()]


def test_an_exponent_that_was_guessed_too_low(solve, force):
    # The reduction starts from the first of those columns, which here ends the chain.
    force("by_adjugate")
    blocks = {(0, 1): [2]}
    rows = in_the_basis_of_the_columns(hidden(blocks, sweeps=0), LARGE)
    assert solve(rows, LARGE, blocks) == {"by_adjugate": 1, "retries": 1}
    assert [call.args[2][0].exponent for call in solve.by_adjugate] == [1, 2]


def test_factors_that_only_skipped_columns_reach(solve):
    # At first a factor takes no more columns than it has chains, though others take more.
    diagonal = [0, 1, 2, 2, 3, 3, 3] + [0] * 93
    rows = [[x * (i == j) for j in range(100)] for i, x in enumerate(diagonal)]
    blocks = {(-x % LARGE, 1): [1] * diagonal.count(x) for x in range(4)}
    routes = solve(in_the_basis_of_the_columns(rows, LARGE), LARGE, blocks)
    assert routes == {"steps": 1, "by_adjugate": 3, "retries": 1}


@pytest.mark.parametrize("place", range(12))
def test_the_retry_skips_no_column(solve, force, monkeypatch, place):
    force("by_adjugate")
    monkeypatch.setattr(stacked, "BATCH_RESIDUES", 12 * 13 * 2)
    diagonal = [2] * 5 + [0] * 6
    diagonal.insert(place, 1)
    rows = [[x * (i == j) for j in range(12)] for i, x in enumerate(diagonal)]
    blocks = {(-x % LARGE, 1): [1] * diagonal.count(x) for x in range(3)}
    assert solve(in_the_basis_of_the_columns(rows, LARGE), LARGE, blocks)["by_adjugate"] == 3


@pytest.mark.parametrize(("room", "batches"), [(4, [4]), (3, [3, 1]), (0, [1] * 4)])
def test_columns_come_in_batches_that_fit(solve, force, spy, monkeypatch, room, batches):
    force("by_adjugate")
    monkeypatch.setattr(stacked, "BATCH_RESIDUES", room * 8 * 4)
    sequences, blocks = spy(few_columns, "krylov"), {(1, 1): [3, 2, 2, 1]}
    assert solve(hidden(blocks), LARGE, blocks) == {"by_adjugate": 1}
    assert [call.args[1].rows for call in sequences] == batches


@pytest.mark.parametrize(
    ("blocks", "unlucky", "chains"),
    [
        ({(1, 1): [3], (1, 0, 1): [2]}, False, False),
        ({(1, 1): [1], (2, 1): [1], (1, 0, 1): [1]}, True, False),
        ({(1, 1): [3]}, True, True),
        ({(1, 1): [2, 1]}, False, True),
    ],
)
def test_answers_that_need_no_chains(spy, blocks, unlucky, chains):
    proofs = spy(base.Method, "prove")
    rows = hidden(blocks)
    if unlucky:
        rows = in_the_basis_of_the_columns(hidden(blocks, sweeps=0), LARGE)
    assert jf.charpoly(rows, modulus=LARGE) == flint_matrix(rows, LARGE).charpoly()
    assert not proofs
    structure = jf.jordan_structure(rows, modulus=LARGE)
    assert blocks_of(structure) == blocks
    assert jf.minpoly(rows, modulus=LARGE) == prod(b.factor ** b.sizes[0] for b in structure.blocks)
    assert len(proofs) == 2 * chains
