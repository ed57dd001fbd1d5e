"""Eigenvalues, inverses, functions, limits and forced equations, each against another route."""

import json
import math
import pickle
from fractions import Fraction

import flint
import numpy as np
import pytest
from support import flint_matrix, hidden, random_rows

import jordan_fast as jf
from jordan_fast.api import functions

sympy = pytest.importorskip("sympy")
linalg = pytest.importorskip("scipy.linalg")
t, x = sympy.symbols("t x")

MIXED = hidden({(-2, 1): [2, 1], (1, 1, 1): [2], (-2, 0, 0, 1): [1]})
LINKS = [
    [0, 1, 1 / 2, 0, 1 / 4, 1 / 2, 0],
    [1 / 5, 0, 1 / 2, 1 / 3, 0, 0, 0],
    [1 / 5, 0, 0, 1 / 3, 1 / 4, 0, 0],
    [1 / 5, 0, 0, 0, 1 / 4, 0, 0],
    [1 / 5, 0, 0, 1 / 3, 0, 1 / 2, 1],
    [0, 0, 0, 0, 1 / 4, 0, 0],
    [1 / 5, 0, 0, 0, 0, 0, 0],
]


def doubles(rows):
    return jf.matrix(rows).to_numpy()


def test_the_ranking_of_pages_typed_with_floats():
    with pytest.raises(jf.InputError, match="rationalize"):
        jf.eigenvectors(LINKS)
    A = jf.rationalize(LINKS)
    [[vector]] = [vectors for value, vectors in jf.eigenvectors(A) if value == 1]
    assert [v / vector.to_sympy()[6] * 19 for v in vector.to_sympy()] == [
        95,
        52,
        44,
        33,
        56,
        14,
        19,
    ]


def test_the_root_of_a_unipotent_matrix():
    A = [[1, 1, 1], [0, 1, 1], [0, 0, 1]]
    assert jf.sqrtm(A).to_sympy() ** 2 == sympy.Matrix(A)
    assert "[1, 1/2, 3/8]" in str(jf.sqrtm(A))


def test_eigenvectors_modulo_eleven():
    A = [[7, 10, 4, 1], [5, 1, 9, 7], [8, 9, 4, 9], [9, 8, 8, 5]]
    spaces = jf.eigenvectors(A, modulus=11)
    assert [(value.to_sympy(), len(vectors)) for value, vectors in spaces] == [
        (3, 1),
        (4, 1),
        (5, 2),
    ]
    for value, vectors in spaces:
        for v in (vector.to_sympy() for vector in vectors):
            assert any(v)
            assert not any((sympy.Matrix(A) * v - value.to_sympy() * v) % 11)


def test_a_singular_matrix_has_no_negative_power():
    closed, N = jf.power([[1, 1], [2, 2]]), sympy.Symbol("N", integer=True)
    assert closed.to_sympy(N).subs(N, 3).tolist() == [[9, 9], [18, 18]]
    for k in (sympy.Symbol("N", integer=True, negative=True), -1):
        with pytest.raises(jf.InputError, match="singular"):
            closed.to_sympy(k)


@pytest.mark.parametrize("rows", [[[0, 1, 0], [0, 0, 1], [-2, -3, -5]], MIXED])
def test_real_terms(rows):
    formula = jf.expm(rows).to_sympy(t, real=True)
    assert formula.has(sympy.cos)
    assert not formula.has(sympy.I)
    assert np.allclose(sympy.lambdify(t, formula)(0.25), linalg.expm(doubles(rows) / 4))


@pytest.mark.parametrize(
    ("rows", "force"),
    [
        ([[1, 4], [1, -2]], [2 - t, 5 * t]),
        ([[0, 1], [-4, 0]], [0, t * sympy.sin(2 * t)]),
        ([[2, 1], [0, 2]], [sympy.exp(2 * t), sympy.cos(t) ** 2 * sympy.exp(-t)]),
        ([[1, 0], [0, 1]], [sympy.sqrt(2) * sympy.sin(t), 1]),
    ],
)
@pytest.mark.parametrize("start", [None, [1, 2]])
def test_a_forced_equation(rows, force, start):
    y = jf.solve_ode(rows, start, forcing=force).to_sympy(t)
    residual = y.diff(t) - sympy.Matrix(rows) * y - sympy.Matrix(force)
    assert residual.applyfunc(lambda e: e.rewrite(sympy.exp).expand()).is_zero_matrix
    assert list(y.subs(t, 0).expand()) == (start or list(sympy.symbols("C1 C2")))


@pytest.mark.parametrize("force", [["1/t", 0], ["exp(t^2)", 0], [1]])
def test_a_force_that_is_not_taken(force):
    with pytest.raises(jf.InputError, match="forcing"):
        jf.solve_ode([[0, 1], [1, 0]], forcing=force)


def test_eigenvalues_are_in_the_order_of_the_form():
    values = [complex(value) for value, count in jf.eigenvalues(MIXED) for _ in range(count)]
    assert np.allclose(values, np.array(jf.jordan_form(MIXED).J).diagonal())


@pytest.mark.parametrize("form_of", [jf.jordan_form, jf.real_jordan_form])
def test_the_inverse_of_an_algebraic_basis(form_of):
    form = form_of(MIXED)
    with flint.ctx.workprec(200):
        product = form.P_inverse.to_acb(200) * form.P.to_acb(200)
    assert all(abs(product[i, j] - (i == j)) < 1e-30 for i in range(10) for j in range(10))


@pytest.mark.parametrize("field", ["Q", "GF(7)", "GF(4)", "Q(i)", "Q(s)"])
def test_inverses_and_negative_powers_over_each_field(field):
    A = jf.matrix([[1, 1, 0], [0, 1, 2], [1, 0, 1]], field=field)
    form = jf.rational_jordan_form(A)
    assert type(form.P_inverse) is type(form.P)
    assert form.P * form.J * form.P_inverse == A
    assert A**3 * jf.power(A).at(-3) == A**0


def test_functions_agree_with_scipy():
    A = doubles(MIXED)
    assert np.allclose(jf.matrix_function(MIXED, sympy.sin(x)).to_numpy(), linalg.sinm(A))
    root, logarithm = jf.sqrtm(MIXED).to_numpy(), jf.logm(MIXED).to_numpy()
    assert root.dtype == logarithm.dtype == float
    assert np.allclose(root @ root, A)
    assert np.allclose(linalg.expm(logarithm), A)
    assert min(np.linalg.eigvals(root).real) > 0


def test_a_negative_eigenvalue_has_the_argument_pi():
    assert jf.logm([[-1, 1], [0, -1]]).to_numpy().tolist() == [
        [math.pi * 1j, -1],
        [0, math.pi * 1j],
    ]
    assert jf.sqrtm([[-4, 0], [0, 0]]).to_numpy().tolist() == [[2j, 0], [0, 0]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: jf.sqrtm([[0, 1], [0, 0]]), "size 2 at the eigenvalue 0"),
        (lambda: jf.logm([[0]]), "no logarithm"),
        (lambda: jf.matrix_function([[0, -1], [1, 0]], 1 / (1 + x**2)), "no value"),
        (lambda: jf.power([[2]]).limit(), "2 lies outside"),
        (lambda: jf.power([[1, 1], [0, 1]]).limit(average=True), "block of size 2"),
        (lambda: jf.power([["3/5", "-4/5"], ["4/5", "3/5"]]).limit(), "on the unit circle"),
        (lambda: jf.power([[1 + Fraction(1, 10**80)]]).limit(), "outside"),
        (lambda: jf.expm([[0, 1], [-2, 0]]).limit(), "imaginary axis"),
    ],
)
def test_the_error_names_the_eigenvalue(call, message):
    with pytest.raises(jf.InputError, match=message):
        call()


def walk(n, stay):
    """On a cycle, which the last state leads into."""
    rows = [[Fraction(0)] * n for _ in range(n)]
    for i, row in enumerate(rows):
        row[i], row[(i + 1) % (n - 1)] = stay, 1 - stay
    return rows


@pytest.mark.parametrize("n", [4, 31, 251])
def test_the_limit_of_a_markov_chain(n):
    uniform = flint_matrix([[Fraction(1, n - 1)] * (n - 1) + [0]] * n)
    assert jf.power(walk(n, Fraction(1, 3))).limit() == uniform
    assert jf.power(walk(n, 0)).limit(average=True) == uniform
    assert jf.expm(flint_matrix(walk(n, 0)) - uniform**0).limit() == uniform
    assert (
        jf.power(flint_matrix(walk(n, Fraction(1, 2))).transpose()).limit() == uniform.transpose()
    )
    with pytest.raises(jf.InputError, match="average"):
        jf.power(walk(n, 0)).limit()


def test_a_large_matrix_needs_no_structure_for_these(spy):
    calls, rows = spy(functions, "structure_of"), random_rows(30)
    jf.power(walk(30, Fraction(1, 2))).limit()
    flows = jf.expm(rows).to_numpy([0.125, 0.25])
    assert np.allclose(flows[1], linalg.expm(np.array(rows) / 4))
    assert jf.power(rows).at(-2) == flint_matrix(rows).inv() ** 2
    assert (flows.shape, calls) == ((2, 30, 30), [])
    assert pickle.loads(pickle.dumps(jf.power(rows))).at(2) == flint_matrix(rows) ** 2


DAMPED = [[0, 1], [-2, -2]]


@pytest.mark.parametrize(
    ("command", "result"),
    [
        ("structure", lambda: jf.jordan_structure(DAMPED)),
        ("form --inverse", lambda: jf.rational_jordan_form(DAMPED)),
        ("form --kind real --inverse", lambda: jf.real_jordan_form(DAMPED)),
        ("eigenvalues", lambda: jf.eigenvalues(DAMPED)),
        ("eigenvectors", lambda: jf.eigenvectors(DAMPED)),
        ("chevalley", lambda: jf.jordan_chevalley(DAMPED)),
        ("cases", lambda: jf.jordan_cases(DAMPED)),
        ("exp", lambda: jf.expm(DAMPED)),
        ("exp --limit", lambda: flint_matrix([[0, 0], [0, 0]])),
        ("power --at -1", lambda: flint_matrix(DAMPED).inv()),
        ("ode --x0 1,0 --forcing 0,t", lambda: jf.solve_ode(DAMPED, [1, 0], forcing=[0, t])),
        ("sqrt", lambda: jf.sqrtm(DAMPED)),
        ("log", lambda: jf.logm(DAMPED)),
        ("function sin(x)", lambda: jf.matrix_function(DAMPED, sympy.sin)),
    ],
)
def test_a_command_and_its_saved_result(run, tmp_path, command, result):
    name, *options = command.split()
    assert run(name, json.dumps(DAMPED), *options)[::2] == (0, "")
    assert run(name, json.dumps(DAMPED), *options, "-o", tmp_path / "a.json") == (0, "", "")
    assert jf.load(tmp_path / "a.json") == result()


def test_numbers_on_the_command_line(run, tmp_path):
    assert run("log", "[[-1]]", "--numeric")[1].split() == ["0+3.14159265358979*i"]
    run("exp", "[[1]]", "--at", "-1,1", "-o", tmp_path / "a.json")
    assert np.allclose(jf.load(tmp_path / "a.json"), [[[1 / math.e]], [[math.e]]])


def test_a_batch_log_is_loaded(tmp_path):
    items = list(jf.batch({"a": DAMPED, "b": [[1, 2]]}, jobs=1, log=tmp_path / "log.jsonl"))
    assert [(i.name, i.status, i.result) for i in jf.load(tmp_path / "log.jsonl")] == [
        (i.name, i.status, i.result) for i in items
    ]


def test_an_ending_that_is_not_written(run, tmp_path):
    assert "not what .pdf promises" in run("form", "[[1]]", "-o", tmp_path / "hw.pdf")[2]


HOSTILE = ["<b>&", "$\\input{x}_%#", '"); quit; ("']


@pytest.fixture
def labelled(tmp_path):
    frame = pytest.importorskip("pandas").DataFrame(np.eye(3, dtype=int), HOSTILE, HOSTILE)
    frame.to_csv(tmp_path / "a.csv")
    return tmp_path / "a.csv"


@pytest.mark.parametrize("command", ["structure", "form", "chevalley", "exp", "eigenvectors"])
def test_labels_are_shown_and_stored(run, labelled, command):
    assert all(label in run(command, labelled)[1] for label in HOSTILE)
    assert json.loads(run(command, labelled, "--format", "json")[1])["labels"] == HOSTILE


@pytest.mark.parametrize("style", ["gp", "sage", "maple", "mathematica"])
def test_labels_are_strings_in_a_script(run, labelled, style):
    assert json.dumps(HOSTILE)[1:-1] in run("form", labelled, "--format", style)[1]


def test_labels_are_text_in_latex(run, labelled):
    assert r"\$\textbackslash{}input\{x\}\_\%\#" in run("form", labelled, "--format", "latex")[1]


def test_labels_are_never_html(labelled):
    A = jf.read(labelled)
    for result in (A, jf.jordan_structure(A), jf.jordan_form(A), jf.expm(A)):
        assert result.labels == tuple(HOSTILE)
        assert "<b>" not in (result._repr_latex_() if result is A else result._repr_html_() or "")


@pytest.mark.parametrize("t", [0, Fraction(50, 71), Fraction(1, 2**70), 1 + 2j])
@pytest.mark.parametrize(
    "blocks", [{(0, 1): [20, 9]}, {(-3, 1): [5] * 3, (2, 0, 1): [4, 3]}], ids=str
)
def test_numbers_of_a_large_matrix_need_no_formula(blocks, t, spy):
    """These have a norm far above their eigenvalues, and entries that cancel in every power."""
    rows, calls = hidden(blocks, sweeps=3), spy(functions, "structure_of")
    direct = jf.expm(rows).at(t, 80)
    assert not calls
    formula = jf.expm(rows)
    formula._problem.spectrum  # noqa: B018
    for x, y in zip(direct.entries(), formula.at(t, 200).entries(), strict=True):
        assert x.overlaps(y)
        assert x.is_zero() == y.is_zero()
        assert x.rel_accuracy_bits() >= 80


@pytest.mark.parametrize("n", [30, 210])
def test_the_limit_of_a_large_matrix_without_the_eigenvalue_one(n):
    rows = [[Fraction(int(j in (i, (i + 1) % n)), 3) for j in range(n)] for i in range(n)]
    assert jf.power(rows).limit() == flint_matrix(rows) * 0
