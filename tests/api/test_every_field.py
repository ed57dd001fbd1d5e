"""The whole interface, over every kind of field."""

import json
import pickle
import random

import numpy as np
import pytest
import scipy.linalg
import sympy
from every_field import ATOMS, NUMBER_FIELDS, hidden_matrix, literal, scrambled, typed
from support import SHARED, needs_shared, read_lines

import jordan_fast as jf

METHODS = ("auto", "faddeev", "kernels", "elementary", "smith")
KINDS = ("rational", "pseudo", "frobenius", "classical")


@pytest.fixture(params=ATOMS, ids=lambda name: name[:24])
def field(request):
    return request.param


def example(field, n, seed=0):
    return hidden_matrix(field, n, random.Random(f"{field}/{n}/{seed}"))


def test_a_field_is_made_from_its_own_text(field):
    F = jf.Field(field)
    assert jf.Field(str(F)) == F == pickle.loads(pickle.dumps(F))
    assert F.defining_polynomial.degree() == F.degree


@pytest.mark.parametrize(("method", "n"), [*((m, 4) for m in METHODS), ("auto", 9), ("faddeev", 7)])
def test_every_method_and_form(field, method, n):
    A, segre = example(field, n)
    structure = jf.jordan_structure(A, method=method)
    assert (structure.segre, structure.field) == (segre, jf.Field(field))
    assert jf.charpoly(A, method=method) == structure.charpoly
    assert jf.minpoly(A, method=method) == structure.minpoly
    for form in (
        jf.rational_jordan_form(A, method=method),
        jf.rational_jordan_form(A, True, method=method),
        jf.frobenius_form(A, method=method),
        jf.jordan_form(A, method=method),
    ):
        assert form.structure == structure
        assert jf.verify(A, *form, kind=form.kind)
        assert pickle.loads(pickle.dumps(form)) == form


def test_verify_refuses_what_is_wrong(field):
    A, _ = example(field, 4)
    P, J = jf.rational_jordan_form(A)
    one = A**0
    assert jf.matrix(P) @ J == A @ P
    assert not jf.verify(A + one, P, J)
    assert not jf.verify(A, 0 * one, J)
    a = ATOMS[field][0]
    reducible = jf.matrix([["0", f"-({a})"], ["1", f"1 + {a}"]], field=field)
    assert not jf.verify(reducible, reducible**0, reducible, kind="rational")
    assert jf.verify(reducible, reducible**0, reducible, kind="frobenius")


@pytest.mark.parametrize("n", [3, 6])
def test_similarity_and_the_decomposition(field, n):
    A, segre = example(field, n, 1)
    B = scrambled(A, field, random.Random(1))
    X = jf.matrix(jf.similarity_transform(A, B))
    assert X.inv() @ A @ X == B
    assert jf.is_similar(A, B)
    assert not jf.is_similar(A, B + B**0)
    parts = jf.jordan_chevalley(A)
    assert parts == jf.jordan_chevalley(A, method="newton") == pickle.loads(pickle.dumps(parts))
    S, N = map(jf.matrix, parts)
    assert (S + N, S @ N, N ** segre[0][0]) == (A, N @ S, 0 * A)
    assert jf.jordan_structure(S).is_diagonalizable
    assert sum((A**k * c for k, c in enumerate(parts.polynomial.coeffs())), 0 * A) == S
    assert jf.operator_semisimple_part([A], 0) == [parts.S]


def test_powers_chains_and_the_adjugate(field):
    A, _ = example(field, 4, 2)
    power = pickle.loads(pickle.dumps(jf.power(A)))
    assert [power.at(k) for k in (0, 1, 5)] == [A**0, A, A**5]
    polynomial, B = jf.faddeev(A)
    assert A @ B[0] == A**0 * -polynomial[0]
    for factor, sizes in jf.jordan_structure(A).blocks:
        P, J = chains = jf.jordan_chains(A, factor)
        assert (chains.sizes, A @ P) == (sizes, P @ J)


@pytest.mark.parametrize("method", METHODS[1:])
def test_steps_end_in_the_form(field, method):
    A, _ = example(field, 3, 3)
    steps = jf.explain(A, method)
    assert steps[-1].data["J"] == tuple(map(tuple, typed(jf.rational_jordan_form(A).J)))
    assert "\\begin" in steps.to_latex()


@pytest.mark.parametrize("field", NUMBER_FIELDS)
def test_numbers_agree_with_floating_point(field):
    A, _ = example(field, 4, 4)
    a = A.to_numpy()
    P, J = jf.jordan_form(A).to_numpy()
    assert np.allclose(a @ P, P @ J)
    expected = scipy.linalg.expm(a / 4)
    flow = jf.expm(A)
    assert np.allclose(np.array(flow.at("1/4").tolist(), complex), expected)
    assert np.allclose(np.array(flow.to_sympy(sympy.Rational(1, 4)).n(), complex), expected)
    solution = jf.solve_ode(A, [1, 0, 0, 0]).at("1/4")
    assert np.allclose(np.array(solution.entries(), complex), expected[:, 0])
    cube = jf.power(A).to_sympy().subs("k", 3).n()
    assert np.allclose(np.array(cube, complex), a @ a @ a)


def test_a_real_form_needs_a_real_field():
    A = [["sqrt(2)", -1, 1], [1, "sqrt(2)", 0], [0, 0, "sqrt(3)"]]
    P, J = form = jf.real_jordan_form(A)
    assert jf.verify(A, P, J, kind="real")
    root = sympy.sqrt(2)
    assert form.J.to_sympy() == sympy.diag(sympy.sqrt(3), sympy.Matrix([[root, 1], [-1, root]]))
    with pytest.raises(jf.InputError, match=r"no meaning over Q\(i\)"):
        jf.real_jordan_form([[1j]])


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_line_verifies_its_own_json(field, kind, run, tmp_path):
    A, _ = example(field, 4, 5)
    saved, options = tmp_path / "form.json", ("--field", field)
    assert run("form", literal(A), *options, "--kind", kind)[::2] == (0, "")
    assert run("form", literal(A), *options, "--kind", kind, "-o", saved) == (0, "", "")
    assert json.loads(saved.read_text())["schema"] == (1 if field in ("Q", "GF(5)") else 2)
    assert run("verify", literal(A), saved)[0] == 0
    assert run("verify", literal(A + A**0), saved)[0] == 1


def test_the_other_commands(field, run):
    A, _ = example(field, 3, 6)
    commands = [["structure"], ["chevalley"], ["power"], ["similar", literal(A.transpose())]]
    for command, *more in commands:
        for style in ("text", "json", "latex"):
            status, output, errors = run(
                command, literal(A), *more, "--field", field, "--format", style
            )
            assert (status, errors) == (0, "")
            assert style != "json" or jf.Field(json.loads(output)["field"]) == A.field


def test_a_batch_takes_every_field_and_resumes(tmp_path):
    matrices, log = {field: example(field, 3)[0] for field in ATOMS}, tmp_path / "log.jsonl"
    expected = list(map(jf.jordan_form, matrices.values()))
    for _ in range(2):
        items = jf.batch(matrices, kind="classical", jobs=1, log=log)
        assert [item.result for item in items] == expected
        assert len(read_lines(log)) == len(matrices)


@needs_shared
def test_the_public_questions():
    lines = read_lines(SHARED / "cases" / "wider.jsonl")
    for line in (line for line in lines if line["class"] in ("number-field", "finite-field")):
        A = sympy.Matrix(line["matrix"])
        form = jf.jordan_form(A, field=line.get("field"))
        assert sorted(map(list, form.structure.segre)) == sorted(line["segre"]), line["name"]
        assert jf.verify(A, *form)
        if "field" not in line:
            P, J = (np.array(M.n(), complex) for M in form.to_sympy())
            assert np.allclose(np.array(A.n(), complex) @ P, P @ J)
