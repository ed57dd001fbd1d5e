"""The sparse route, against the dense one and against structures that are known."""

import json
import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from networks import adjacency, paths, random_map, reducible, road_map, sparse_route
from support import blocks_of, check_form, hidden, jordan_rows

import jordan_fast as jf
from jordan_fast.methods import registry
from jordan_fast.methods.sparse import component, poles, structure, wiedemann

NETWORKS = Path("/work/shared/networks")
QUINTIC = (-1, -1, 0, 0, 0, 1)
SEPTIC = (1, 0, 2, 0, 0, 0, 0, 1)
LEVELS = pytest.mark.parametrize("level", [0, 1, 2])


def by_dense_route(function, A, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(registry, "SPARSE_SIZE", 10**9)
        return function(A, **options)


@LEVELS
@pytest.mark.parametrize("modulus", [None, 2, 3, 65521, 2**31 - 1, 2**63 + 29, 2**89 - 1])
def test_every_answer_is_the_dense_one(modulus, level):
    for seed in range(2 if modulus else 8):
        rows = reducible(random.Random(f"{modulus} {level} {seed}"))
        expected = jf.jordan_structure(rows, modulus=modulus)
        with sparse_route(level):
            assert jf.jordan_structure(rows, modulus=modulus) == expected, seed
            assert jf.charpoly(rows, modulus=modulus) == expected.charpoly, seed
            assert jf.minpoly(rows, modulus=modulus) == expected.minpoly, seed
            form = jf.rational_jordan_form(rows, modulus=modulus)
        check_form(rows, form, blocks_of(expected), modulus)


@LEVELS
@pytest.mark.parametrize(
    "blocks",
    [
        {(0, 1): [4, 2, 2, 1], (-1, 1): [3, 1], (1, 0, 1): [2, 1]},
        {(Fraction(-1, 3), 1): [3, 2], (Fraction(2, 7), 0, 1): [2, 2], (3**40, 1): [2, 1]},
        {QUINTIC: [2, 2, 1], (2, 1): [1]},
        {QUINTIC: [3, 1, 1]},
        {(1, 1, 0, 0, 1): [1] * 9},
    ],
)
@pytest.mark.parametrize("sweeps", [0, 1, 3])
def test_a_known_structure(blocks, sweeps, level):
    rows = hidden(blocks, sweeps=sweeps)
    with sparse_route(level):
        assert blocks_of(jf.jordan_structure(rows)) == blocks


@pytest.mark.parametrize("modulus", [None, 3])
@pytest.mark.parametrize("sizes", [[2], [2, 1], [2, 2], [3, 1, 1], [4, 3, 2]], ids=str)
def test_a_factor_of_high_degree_that_components_share(sizes, modulus, spy):
    rows = [[*row, 0] for row in jordan_rows({SEPTIC: sizes})]
    rows.append([1] * len(rows) + [0])
    asked = spy(poles.Poles, "orders")
    with sparse_route(2):
        found = jf.jordan_structure(rows, modulus=modulus)
        form = jf.rational_jordan_form(rows, modulus=modulus)
    assert found == form.structure
    check_form(rows, form, {(0, 1): [1], SEPTIC: sizes}, modulus)
    assert asked


@pytest.mark.parametrize("kind", ["rational", "frobenius", "classical"])
def test_a_whole_form_of_a_large_matrix(kind, spy):
    A, routes = adjacency(210, *random_map(210, seed=1)), spy(registry, "sparse_route")
    name = {"rational": "rational_jordan_form", "frobenius": "frobenius_form"}
    form = getattr(jf, name.get(kind, "jordan_form"))(A)
    assert routes
    assert jf.verify(A, *form, kind=kind)
    assert form.structure == by_dense_route(jf.jordan_structure, A)


@pytest.mark.parametrize("modulus", [None, 2, 2**61 - 1])
def test_a_large_strong_component(modulus, spy):
    A, calls = adjacency(256, *road_map(16)), spy(component, "wiedemann_for")
    found = jf.jordan_structure(A, modulus=modulus)
    assert calls
    assert found == by_dense_route(jf.jordan_structure, A, modulus=modulus)


def test_similarity_is_more_than_the_polynomials():
    a, b = paths([3, 2, 2] * 40), paths([3, 3, 1] * 40)
    assert (jf.charpoly(a), jf.minpoly(a)) == (jf.charpoly(b), jf.minpoly(b))
    assert not jf.is_similar(a, b)
    assert jf.is_similar(a, paths([2] * 80 + [3] * 40).T)


def test_more_rows_than_a_dense_matrix_may_have():
    found = jf.jordan_structure(paths([5000, *[3] * 2000, *[1] * 1000]))
    assert blocks_of(found) == {(0, 1): [5000, *[3] * 2000, *[1] * 1000]}


@pytest.mark.parametrize(
    ("n", "entries", "is_sparse"),
    [(199, 200, False), (200, 200, True), (200, 2500, True), (200, 2501, False)],
)
def test_the_route_depends_on_the_entries_and_not_on_their_storage(n, entries, is_sparse, spy):
    cells = [(i, i + k) for k in range(1, n) for i in range(n - k)][: entries - 1]
    A, routes = adjacency(n, *zip(*cells, (0, n - 1), strict=True)), spy(registry, "sparse_route")
    for given in (A, A.toarray().tolist()):
        assert blocks_of(jf.jordan_structure(given, modulus=101)) == {(0, 1): [n]}
    assert len(routes) == 2 * is_sparse


def test_progress_names_its_stages():
    reports = []
    jf.jordan_structure(adjacency(256, *road_map(16)), progress=lambda *r: reports.append(r))
    stages = {stage for stage, _, _ in reports}
    assert stages >= {"components", "primes", "factoring", "shared factors"}
    assert [r for r in reports if not 0 <= r[1] <= r[2]] == []


def test_what_is_past_the_limits_is_refused_before_any_work(spy):
    started = spy(structure.Decomposition, "__init__")
    with pytest.raises(jf.InputError, match=r"1000001 rows.*limit for a sparse one is 1000000"):
        jf.jordan_structure(adjacency(10**6 + 1, [0], [1]))
    with pytest.raises(jf.InputError, match=r"held densely.*chains of one eigenvalue"):
        jf.rational_jordan_form(adjacency(10_001, [0], [1]))
    assert started == []


@pytest.mark.parametrize("name", ["cora.edgelist", "berlin-mitte.edgelist"])
def test_a_real_network(name):
    if not (NETWORKS / name).exists():
        pytest.skip("the networks are absent")
    records = map(json.loads, (NETWORKS / "expected.jsonl").read_text().splitlines())
    [record] = (record for record in records if record["name"] == name)
    found = jf.jordan_structure(jf.read(NETWORKS / name))
    assert found.n == record["n"]
    for value, counts in record["sizes"].items():
        assert Counter(blocks_of(found).get((-int(value), 1), [])) == dict(counts)


def torus(k, steps):
    cells = [(a, b) for a in range(k) for b in range(k)]
    return [[int(((c - a) % k, (d - b) % k) in steps) for c, d in cells] for a, b in cells]


@pytest.mark.parametrize(
    ("steps", "guessed"),
    [
        ({(0, 1), (1, 0), (0, 16), (16, 0)}, True),
        ({(0, k) for k in range(1, 17)} | {(k, 0) for k in range(1, 17)}, False),
    ],
    ids=["few neighbours", "many neighbours"],
)
def test_many_repeated_factors_send_a_small_component_to_the_dense_route(
    steps, guessed, spy, monkeypatch
):
    rows, guesses = torus(17, steps), spy(wiedemann.OverRationals, "guess")
    dense = spy(registry, "_dense")
    monkeypatch.setattr(registry, "SPARSE_SHARE", 1)
    found = jf.jordan_structure(rows)
    assert (bool(guesses), len(dense)) == (guessed, 1)
    assert found.charpoly == jf.matrix(rows).to_flint().charpoly()
