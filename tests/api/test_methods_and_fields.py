"""One suite over every method and field."""

import json
import random
from fractions import Fraction

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from support import (
    CASES,
    PRIMES,
    SHARED,
    blocks_of,
    case,
    check_form,
    expected_blocks,
    flint_matrix,
    hidden,
    hidden_structures,
    needs_shared,
    random_blocks,
    random_rows,
    read_lines,
)

import jordan_fast as jf
from jordan_fast.api.structure import METHODS

every_method = pytest.mark.parametrize("method", METHODS)
engines = pytest.mark.parametrize("method", ["auto", "faddeev"])
both_forms = pytest.mark.parametrize("pseudo", [False, True])


@every_method
@both_forms
@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_known_cases(record, pseudo, method):
    rows, modulus = record["matrix"], record.get("modulus")
    form = jf.rational_jordan_form(rows, pseudo, modulus=modulus, method=method)
    check_form(rows, form, expected_blocks(record), modulus, pseudo)
    assert jf.verify(rows, *form, kind=form.kind, modulus=modulus)
    assert jf.jordan_structure(rows, modulus=modulus, method=method) == form.structure


@needs_shared
def test_the_kept_cases_are_all_the_shared_ones():
    paths = (SHARED / "cases" / name for name in ("papers.jsonl", "reports.jsonl"))
    records = [r for path in paths for r in read_lines(path)]
    assert {json.dumps([r["matrix"], r["blocks"]]) for r in records} == {
        json.dumps([r["matrix"], r["blocks"]]) for r in CASES
    }


@engines
@both_forms
@settings(max_examples=150)
@given(example=hidden_structures())
def test_hidden_structures(example, pseudo, method):
    rows, modulus, blocks = example
    form = jf.rational_jordan_form(rows, pseudo, modulus=modulus, method=method)
    check_form(rows, form, blocks, modulus, pseudo)


@engines
@pytest.mark.parametrize("modulus", [None, 2, 3, 1048583, 2**61 - 1])
@pytest.mark.parametrize("n", [40, 135])
def test_larger_hidden_structures(n, modulus, method):
    blocks = random_blocks(n, modulus, seed=n)
    rows = hidden(blocks, sweeps=4)
    check_form(rows, jf.rational_jordan_form(rows, modulus=modulus, method=method), blocks, modulus)


@engines
@both_forms
@pytest.mark.parametrize("seed", range(12))
def test_rational_entries(seed, pseudo, method):
    rng, scale = random.Random(seed), Fraction(2 + seed, 6)
    weights = [Fraction(rng.randint(1, 12), rng.randint(1, 12)) for _ in range(10)]
    blocks = random_blocks(10, None, seed)
    rows = [
        [scale * entry * weights[i] / weights[j] for j, entry in enumerate(row)]
        for i, row in enumerate(hidden(blocks, seed))
    ]
    scaled = {
        tuple(c * scale ** (len(factor) - 1 - i) for i, c in enumerate(factor)): sizes
        for factor, sizes in blocks.items()
    }
    check_form(rows, jf.rational_jordan_form(rows, pseudo, method=method), scaled, pseudo=pseudo)


@engines
@both_forms
@pytest.mark.parametrize("bits", [30, 45, 64, 300, 7000, 20000])
def test_large_entries(bits, pseudo, method):
    big = 3 ** int(bits / 1.585)
    blocks = {(-big, 1): [2, 1], (big + 1, 0, 1): [2]}
    rows = hidden(blocks)
    rows[0] = [a + big * b for a, b in zip(rows[0], rows[1], strict=True)]
    for row in rows:
        row[1] -= big * row[0]
    check_form(rows, jf.rational_jordan_form(rows, pseudo, method=method), blocks, pseudo=pseudo)


@engines
@needs_shared
@pytest.mark.parametrize("name", ["GD98_a.mtx", "GD06_theory.mtx", "gent113.mtx"])
def test_real_networks(name, method):
    record = next(r for r in read_lines(SHARED / "graphs/expected.jsonl") if r["file"] == name)
    matrix = jf.read_matrix(SHARED / "graphs" / name)
    form = jf.rational_jordan_form(matrix, method=method)
    assert blocks_of(form.structure) == expected_blocks(record)
    assert jf.verify(matrix, *form)


def test_the_papers_polynomial_and_forms():
    rows, x = case("faddeev-3.1.3")["matrix"], flint.fmpq_poly([0, 1])
    assert jf.charpoly(rows, method="faddeev") == (x - 2) ** 2 * (x**2 - 2) ** 2
    assert jf.minpoly(rows, method="faddeev") == (x - 2) * (x**2 - 2) ** 2
    # §3.1.3 prints the block of x² − 2 first. The canonical order puts it last.
    printed = [[0, 2, 0, 1], [1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 1, 0]]
    coupled = [[0, 2, 1, 0], [1, 0, 0, 1], [0, 0, 0, 2], [0, 0, 1, 0]]
    for pseudo, block in ((True, printed), (False, coupled)):
        P, J = jf.rational_jordan_form(rows, pseudo, method="faddeev")
        assert J.tolist() == [[2, 0, 0, 0, 0, 0], [0, 2, 0, 0, 0, 0]] + [[0, 0, *r] for r in block]
        assert P.transpose().tolist()[:2] == [[9, 0, -26, -25, 55, 53], [0, 9, -5, -1, 4, -4]]


@every_method
@pytest.mark.parametrize("modulus", [None, *PRIMES])
def test_polynomials_and_adjugate(modulus, method):
    rows = hidden(random_blocks(7, modulus, seed=5))
    if modulus is None:
        rows = [[Fraction(entry, 6) for entry in row] for row in rows]
    matrix = flint_matrix(rows, modulus)
    polynomial, B = jf.faddeev(matrix, method=method)
    assert polynomial == matrix.charpoly() == jf.charpoly(matrix, method=method)
    assert jf.minpoly(matrix, method=method) == matrix.minpoly()
    zero, identity = matrix * 0, matrix**0
    for k, coefficient in enumerate(polynomial.coeffs()):
        assert [zero, *B][k] - matrix * [*B, zero][k] == identity * coefficient


@every_method
@pytest.mark.parametrize("modulus", [None, 5, 2**89 - 1])
def test_the_empty_matrix(modulus, method):
    options = {"modulus": modulus, "method": method}
    P, J = jf.rational_jordan_form([], **options)
    assert (P.nrows(), P.ncols(), J.nrows()) == (0, 0, 0)
    assert jf.jordan_structure([], **options).blocks == ()
    assert jf.charpoly([], **options) == jf.minpoly([], **options) == 1
    assert jf.faddeev([], **options)[1] == []


@pytest.mark.parametrize(
    ("modulus", "matrix", "polynomial"),
    [
        (None, flint.fmpq_mat, flint.fmpq_poly),
        (2**64 - 59, flint.nmod_mat, flint.nmod_poly),
        (2**64 + 13, flint.fmpz_mod_mat, flint.fmpz_mod_poly),
    ],
)
def test_only_the_field_changes_a_type(modulus, matrix, polynomial):
    for rows in ([[1, 2], [3, 4]], np.array([[1, 2], [3, 4]]), flint.fmpz_mat([[1, 2], [3, 4]])):
        form = jf.rational_jordan_form(rows, modulus=modulus)
        assert type(form.P) is type(form.J) is matrix
        assert type(form.structure.blocks[0].factor) is polynomial
        assert type(jf.charpoly(rows, modulus=modulus)) is polynomial


@engines
def test_the_basis_does_not_depend_on_threads(method):
    rows = hidden(random_blocks(70, None, seed=3), sweeps=8)
    bases = [jf.rational_jordan_form(rows, method=method, threads=t).P for t in (1, 2, 5)]
    assert bases[0] == bases[1] == bases[2]


@engines
def test_the_basis_does_not_depend_on_the_processor(instruction_set, method):
    from jordan_fast.kernels.arithmetic import use_instruction_set

    rows = hidden(random_blocks(50, None, seed=4), sweeps=8)
    basis = jf.rational_jordan_form(rows, method=method).P
    use_instruction_set("portable")
    assert basis == jf.rational_jordan_form(rows, method=method).P


@engines
def test_progress(method, capsys):
    calls = []
    jf.rational_jordan_form(random_rows(12), method=method, progress=lambda *a: calls.append(a))
    assert all(isinstance(stage, str) and 0 <= done <= total for stage, done, total in calls)
    assert calls[-1] == ("proof", 12, 12)
    jf.rational_jordan_form(random_rows(12), method=method, progress=True)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "newton"}, "unknown method 'newton'"),
        ({"method": ["auto"]}, "unknown method"),
        ({"threads": 0}, "threads must be a positive integer"),
        ({"threads": 1.5}, "threads must be a positive integer"),
        ({"progress": "yes"}, "progress must be"),
        ({"modulus": 12}, "12 is not prime"),
        ({"modulus": 7.5}, "must be a prime integer"),
        ({"modulus": 2**1279 - 1}, "the limit is 1024"),
    ],
)
def test_bad_options(options, message):
    for call in (jf.rational_jordan_form, jf.jordan_structure, jf.charpoly, jf.minpoly, jf.faddeev):
        with pytest.raises(jf.InputError, match=message):
            call([[1]], **options)
