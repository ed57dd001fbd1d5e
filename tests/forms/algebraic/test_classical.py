import pickle
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from support import (
    CASES,
    SHARED,
    case,
    flint_matrix,
    hidden,
    hidden_structures,
    jordan_rows,
    needs_shared,
    random_rows,
)

import jordan_fast as jf
from jordan_fast.runtime.context import precision

RATIONAL_CASES = [record for record in CASES if "modulus" not in record]
both_kinds = pytest.mark.parametrize("form_of", [jf.jordan_form, jf.real_jordan_form])
every_case = pytest.mark.parametrize("record", RATIONAL_CASES, ids=lambda record: record["name"])


def assert_close(rows, P, J):
    a = np.array([[float(Fraction(str(x))) for x in row] for row in rows])
    assert np.isfinite(P).all()
    assert (abs(a @ P - P @ J) <= 1e-14 * (abs(a) @ abs(P) + abs(P) @ abs(J))).all()


@settings(max_examples=80)
@given(hidden_structures(largest=10))
def test_each_column_satisfies_its_relation_modulo_its_factor(example):
    rows, modulus, _ = example
    a, n = flint_matrix(rows, modulus), len(rows)
    P, J = jf.jordan_form(a)
    for j in range(n):
        for i in range(n):
            left = sum(P[k, j].polynomial * a[i, k] for k in range(n))
            right = sum(P[i, k].polynomial * J[k, j].polynomial for k in range(n) if J[k, j] != 0)
            assert (left - right) % P[i, j].factor == 0
        assert any(P[i, j] != 0 for i in range(n))


@both_kinds
@every_case
def test_balls_prove_the_cases(record, form_of):
    P, J = (matrix.to_acb(300) for matrix in form_of(record["matrix"]))
    with precision(400):
        residual = flint.acb_mat(flint_matrix(record["matrix"])) * P - P * J
        assert all(0 in x and x.rad() < 1e-25 for x in residual.entries())
        assert 0 not in P.det()
    assert form_of is jf.jordan_form or all(x.imag.is_zero() for x in P.entries() + J.entries())


@both_kinds
@every_case
def test_sympy_has_the_same_values(record, form_of):
    for matrix in form_of(record["matrix"]):
        exact, balls = matrix.to_sympy(), matrix.to_acb()
        assert form_of is jf.jordan_form or not exact.has(sympy.I)
        values = {root: root.eval_approx(60) for root in exact.atoms(sympy.CRootOf)}
        for entry, ball in zip(exact.xreplace(values), balls.entries(), strict=True):
            assert complex(entry) == pytest.approx(complex(ball), rel=1e-12, abs=1e-30)


@pytest.mark.parametrize(
    "factor", [(5, 0, 5, 0, 1), (1, -1, 0, 0, 0, 1), (-2, 0, 0, 0, 0, 0, 1), (11, -14, 11, -4, 1)]
)
def test_the_order_of_roots(factor):
    # The first and the last have two pairs with one real part.
    form = jf.jordan_form(jordan_rows({factor: [1]}))
    expected = sorted(
        np.roots(factor[::-1]),
        key=lambda z: (abs(z.imag) > 1e-9, round(z.real, 9), round(abs(z.imag), 9), z.imag),
    )
    assert np.allclose(np.diag(form.to_numpy()[1]), expected)
    assert np.allclose([complex(x.n(12)) for x in form.J.to_sympy().diagonal()], expected)


def test_a_defective_complex_pair():
    rows = case("report-02")["matrix"]
    real = jf.real_jordan_form(rows)
    assert real.J.to_flint() == flint_matrix(rows)
    assert flint_matrix(rows) * real.P.to_flint() == real.P.to_flint() * real.J.to_flint()
    P, J = jf.jordan_form(rows).to_sympy()
    assert list(J.diagonal()) == [2 - 4 * sympy.I] * 2 + [2 + 4 * sympy.I] * 2
    assert (sympy.Matrix(rows) * P - P * J).expand().is_zero_matrix
    entry = real.J[1, 0]
    assert (entry.part, entry.root_index, entry.factor.coeffs()) == ("imag", 1, [20, -4, 1])
    assert entry == -4
    assert float(entry) == -4.0


def test_rational_eigenvalues_give_flint_matrices():
    rows = case("report-32")["matrix"]
    form = jf.jordan_form(rows)
    assert type(form.P) is type(form.J) is jf.AlgebraicMatrix
    assert (form.P.to_flint(), form.J.to_flint()) == tuple(jf.rational_jordan_form(rows))
    with pytest.raises(jf.InputError, match=r"root of x\^2 - 2"):
        jf.jordan_form([[0, 2], [1, 0]]).J.to_flint()


@both_kinds
@pytest.mark.parametrize(
    "rows",
    [random_rows(40), hidden({(-2, 0, 1): [3, 1], (1, 1, 0, 1): [2]}), case("report-17")["matrix"]],
)
def test_to_numpy(rows, form_of):
    P, J = form_of(rows).to_numpy()
    assert_close(rows, P, J)
    assert (P.dtype == float) == (form_of is jf.real_jordan_form)
    assert np.linalg.matrix_rank(P) == len(rows)


@needs_shared
def test_to_numpy_on_a_network():
    matrix = jf.read_matrix(SHARED / "graphs/hartford_drug.edgelist")
    assert_close(matrix.tolist(), *jf.jordan_form(matrix).to_numpy())


def test_over_a_prime_field():
    form = jf.jordan_form(case("report-25")["matrix"], modulus=13)
    assert [form.J[i, i].root_index for i in range(2)] == [0, 1]
    assert str(form.J[1, 1]) == "x at root 1 of x^2 + 6"
    for conversion in (form.to_sympy, form.to_numpy, form.P.to_acb, form.J[0, 0].to_acb):
        with pytest.raises(jf.InputError, match=r"GF\(13\)"):
            conversion()
    assert jf.jordan_form([[0, 4], [1, 0]], modulus=13).to_sympy()[1] == sympy.diag(2, 11)
    with pytest.raises(jf.InputError, match="no meaning"):
        jf.real_jordan_form([[1]], modulus=13)


@both_kinds
@pytest.mark.parametrize("rows", [[], case("report-05")["matrix"], random_rows(30)])
def test_results_pickle_and_display(rows, form_of):
    form = form_of(rows)
    for result in (form, form.P, form.J, *(row[-1] for row in form.P.tolist()[:1])):
        assert pickle.loads(pickle.dumps(result)) == result
        assert len(repr(result)) < (600 if result in (form.P, form.J) else 200)
        assert str(result.field) == "Q"
    assert bool(form._repr_latex_()) != bool(form._repr_html_())
    assert form.to_numpy()[0].shape == (len(rows), len(rows))


def test_a_residue_differs_from_one_of_another_field():
    entry = jf.jordan_form([[1]], modulus=2**89 - 1).J[0, 0]
    assert entry == flint.fmpz_mod_ctx(2**89 - 1)(1)
    assert entry != flint.fmpz_mod_ctx(7)(1)
