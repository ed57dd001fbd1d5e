"""Rational functions, and the answers that hold for generic values of their parameters."""

import json
import pickle

import numpy as np
import pytest
import scipy.linalg
import sympy

import jordan_fast as jf

a, b, k, t = sympy.symbols("a b k t")


@pytest.mark.parametrize(
    ("entry", "field", "shown"),
    [
        ("(a^2 - 1)/(2*a + 2)", "Q(a)", "1/2*a - 1/2"),
        ("(a^2 - 1)*b/(3*c^2)", "Q(a, b, c)", "b*(a - 1)*(a + 1)/(3*c^2)"),
        ("1/(a + i)", "Q(i, a)", "1/(a + i)"),
        ("sin(t)^2 + cos(t)^2 + sin(2*t)", "Q(cos(t), sin(t))", "2*cos(t)*sin(t) + 1"),
        ("1 - cos(t)^2", "Q(cos(t), sin(t))", "sin(t)^2"),
        ("exp(q/2)*exp(-q/3)", "Q(exp(q/6))", "exp(q/6)"),
        ("sqrt(k/m)^3*m", "Q(k, m, sqrt(k/m))", "k*sqrt(k/m)"),
        ("sqrt(a + b)*sqrt(b + a)", "Q(a, b, sqrt(a + b))", "a + b"),
        ("sqrt(a)*sqrt(a + b)^2", "Q(a, b, sqrt(a + b), sqrt(a))", "sqrt(a)*(a + b)"),
        ("pi*sin(pi/6)", "Q(pi)", "1/2*pi"),
    ],
)
def test_an_entry_is_written_in_the_users_terms(entry, field, shown):
    A = jf.matrix(sympy.Matrix([[entry]]).subs(sympy.Symbol("i"), sympy.I))
    typed = jf.matrix([[entry]], field=field)
    assert (str(typed.field), str(typed[0, 0])) == (field, shown)
    assert (A, hash(A)) == (typed, hash(typed))
    assert jf.matrix([[shown]], field=field) == pickle.loads(pickle.dumps(typed)) == typed


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("exp(a*b)", r"'exp\(a\*b\)' is not supported"),
        ("exp(i*a)", "is not supported"),
        ("cos(a + 1)", "is not supported"),
        ("a^(1/3)", "is not supported"),
        ("sqrt(a^2 + 1)", "linear in a parameter"),
        ("sqrt(a) + sqrt(a + 1)", "under no other"),
        ("log(a)", "'log' is not supported"),
        ("1/(sin(a)^2 + cos(a)^2 - 1)", "divides by zero"),
        ("a^1001", "limit is 1000"),
        ("(a + b + c + d + f + g + 1)^900", "swell"),
        (" + ".join(f"p{k}" for k in range(65)), "limit is 64"),
        ("2a", "may follow a number"),
        ("nan*a", "not a finite number"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(run, entry, cause):
    with pytest.raises(jf.InputError, match=f"row 1, column 1: .*{cause}"):
        jf.jordan_cases([[entry]])
    assert run("form", f"[[{entry}]]")[0] == 2


def test_where_a_name_is_a_parameter(run):
    with pytest.raises(jf.InputError, match=r"name it in `field`"):
        jf.jordan_form([["a"]])
    with pytest.raises(jf.InputError, match=r"not a number of Q\(a\)"):
        jf.jordan_form(sympy.Matrix([[b]]), field="Q(a)")
    with pytest.raises(jf.InputError, match="looks rounded"):
        jf.jordan_form(sympy.Matrix([[a * (1 / 3)]]))
    with pytest.raises(jf.InputError, match="two different symbols"):
        jf.jordan_form(sympy.diag(a, sympy.Symbol("a", positive=True)))
    assert str(jf.jordan_form([["cos(w)"]], field="Q(w)").field) == "Q(cos(w), sin(w))"
    assert "over GF(7)(s)" in run("structure", "[[s, 1], [0, 9]]", "--modulus", 7)[1]
    assert jf.Field("Q(E, 'I')").parameters == ("E", "I")


def test_assumptions_are_kept():
    w = sympy.Symbol("w", positive=True)
    form = jf.jordan_form(sympy.Matrix([[0, 1], [-(w**2), 0]]))
    for result in (form, pickle.loads(pickle.dumps(form))):
        assert result.J.to_sympy() == sympy.diag(-sympy.I * w, sympy.I * w)
        assert [f.to_sympy() for f in result.conditions] == [w]


def test_the_basis_is_polynomial_and_its_conditions_are_printed():
    form = jf.rational_jordan_form(sympy.Matrix([[1 / a, b], [0, 1 / a]]))
    assert form.P.to_sympy() == sympy.diag(b, 1)
    assert str(form).endswith("This holds where a != 0, b != 0.")
    assert r"b \neq 0" in form._repr_latex_()
    assert jf.rational_jordan_form([[1]]).conditions == ()


def test_roots_can_be_substituted_into():
    for last in ([a, 1, 0], [a, 0, 0], [a, 0, 1, 0]):
        n = len(last)
        A = sympy.Matrix(
            n, n, lambda i, j, last=last: last[i] if j == len(last) - 1 else int(i == j + 1)
        )
        A, P, J = (np.array(M.subs(a, 3).n(), complex) for M in (A, *jf.jordan_form(A).to_sympy()))
        assert np.allclose(np.linalg.solve(P, A @ P), J)


def test_closed_forms():
    A = sympy.Matrix([[0, 1, 0], [0, 0, 1], [0, -(a**2), -2 * a * b]])
    point, numbers = {a: 2, b: 3, t: 0.5, k: 3}, np.array(A.subs({a: 2, b: 3}), float)
    flow = scipy.linalg.expm(numbers / 2)
    for result, expected in (
        (jf.expm(A), flow),
        (jf.solve_ode(A, [0, 0, b]), 3 * flow[:, 2:]),
        (jf.power(A), numbers @ numbers @ numbers),
    ):
        assert np.allclose(np.array(result.to_sympy().subs(point).n(), complex), expected)
        assert [str(f) for f in result.conditions] == ["a", "b - 1", "b + 1"]
    with pytest.raises(jf.InputError, match="need values for a, b"):
        jf.expm(A).at(1)


def test_a_default_symbol_is_never_a_parameter():
    A = sympy.Matrix([[sympy.sympify("t + k + x + C1")]])
    for result in (jf.expm(A), jf.power(A), jf.charpoly(A)):
        with pytest.raises(jf.InputError, match="is the name of a parameter"):
            result.to_sympy()
    with pytest.raises(jf.InputError, match="C1 is the name"):
        jf.solve_ode(A).to_sympy("s")
    assert sympy.Symbol("K1") in jf.solve_ode(A).to_sympy("s", constants="K").free_symbols
    assert str(jf.charpoly(A)).startswith("xx - ")
    assert "exp(tt*A)" in str(jf.expm(A))
    assert "userx stands for your parameter x" in str(jf.explain(A, "kernels"))


@pytest.mark.parametrize("field", ["GF(2)(s)", "GF(4)(s)"])
def test_an_inseparable_factor_is_an_error(field):
    A = jf.matrix([[0, "s"], [1, 0]], field=field)
    assert str(jf.charpoly(A)) == "x^2 + s"
    for call in (jf.jordan_structure, lambda A: jf.jordan_chevalley(A, method="newton")):
        with pytest.raises(jf.InputError, match="inseparable"):
            call(A)
    square = jf.matrix([[0, "s^2"], [1, 0]], field=field)
    assert square**0 * A[0, 1] == jf.jordan_chevalley(square, method="newton").S


def test_factors_over_the_constants():
    A = jf.matrix([[0, "2*a^2*b^2"], [1, 0]], field="Q(sqrt(2), a, b)")
    assert [str(f) for f, _ in jf.jordan_structure(A).blocks] == [
        "x + sqrt(2)*a*b",
        "x - sqrt(2)*a*b",
    ]
    assert jf.jordan_structure(A) == jf.jordan_structure(
        sympy.Matrix([[0, 2 * a**2 * b**2], [1, 0]])
    )


def test_a_dense_determinant_and_discriminant_come_from_values():
    A = sympy.Matrix(
        6, 6, lambda i, j: (i * i + 3 * j) % 5 - 2 + a * ((i + j * j) % 3) + b * int(i == j + 2)
    )
    form, point = jf.rational_jordan_form(A), {a: 2, b: -3}
    product = sympy.prod(f.to_sympy().subs(point) for f in form.conditions)
    expected = form.P.to_sympy().subs(point).det() * sympy.discriminant(A.subs(point).charpoly())
    assert (
        {p for p in sympy.primefactors(expected) if p > 50}
        == {p for p in sympy.primefactors(product) if p > 50}
        != set()
    )


def test_json_keeps_the_conditions():
    A = sympy.Matrix([[1 / (a - 1), sympy.cos(t)], [0, 1 / (a - 1)]])
    [item] = jf.batch([A], jobs=1)
    assert item.result.conditions == jf.jordan_structure(A).conditions != ()
    assert json.loads(item._line)["definition"] == {"variables": ["a", "cos(t)", "sin(t)"]}


def test_the_sympy_adapter():
    from jordan_fast.adapters.sympy import jordan_form

    A = sympy.Matrix([[1, 1, -1], [0, a - 2, 4], [0, -1, a + 2]])
    P, J = jordan_form(A)
    assert (J, sympy.expand(A * P - P * J)) == (A.jordan_form(False), sympy.zeros(3))
