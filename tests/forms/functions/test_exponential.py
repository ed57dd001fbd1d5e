"""`expm` and `solve_ode`, against their definitions and FLINT's numerical exponential."""

import pickle
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from support import CASES, case, flint_matrix, hidden, random_blocks, random_rows

from jordan_fast import InputError, expm, solve_ode
from jordan_fast.forms.functions import projectors
from jordan_fast.runtime.context import precision

T = sympy.Symbol("t")
ROTATION = [[0, 1], [-1, 0]]
rational_cases = pytest.mark.parametrize(
    "rows", [pytest.param(c["matrix"], id=c["name"]) for c in CASES if "modulus" not in c]
)


def reference(rows, t, bits=1000):
    with precision(bits):
        return (flint.acb_mat(flint_matrix(rows)) * flint.acb(*t)).exp()


def check_balls(found, expected, prec):
    assert found.overlaps(expected)
    assert all(z.is_zero() or z.rel_accuracy_bits() >= prec for z in found.entries())


def expand_root_sums(matrix):
    """Replace x^i·exp(xt), summed over the roots, by symbols, with i reduced by the factor."""

    def linear(total):
        (x,) = total.fun.variables
        factor = sympy.Poly(total.poly.all_coeffs(), x)
        weight, exponential = total.fun.expr.as_independent(T)
        terms = sympy.Poly(weight, x).rem(factor).terms()
        return sum(c * sympy.Symbol(f"{factor}{exponential}{i}") for (i,), c in terms)

    return matrix.xreplace({total: linear(total) for total in matrix.atoms(sympy.RootSum)})


@rational_cases
def test_the_expression_is_real_and_meets_the_definition(rows):
    flow = expm(rows).to_sympy()
    A = sympy.Matrix([[sympy.Rational(x) for x in row] for row in rows])
    assert not flow.has(sympy.I)
    assert flow.free_symbols <= {T}
    assert flow.subs(T, 0).expand() == sympy.eye(len(rows))
    derivative = flow.applyfunc(lambda entry: entry.diff(T))
    assert expand_root_sums(derivative - A * flow).expand() == sympy.zeros(len(rows))


@rational_cases
def test_balls_agree_with_flint(rows):
    flow, before = expm(rows), flint.ctx.prec
    check_balls(flow.at("1/3"), reference(rows, [flint.fmpq(1, 3)]), 53)
    check_balls(flow.at(-0.5 + 2j, prec=300), reference(rows, [-0.5, 2]), 300)
    assert all(z.imag.is_zero() for z in flow.at(2).entries())
    assert flint.ctx.prec == before


@pytest.mark.parametrize("seed", range(12))
def test_repeated_factors_of_any_degree(seed):
    rows = hidden(random_blocks(12, None, seed), seed)
    check_balls(expm(rows).at(1, 100), reference(rows, [1]), 100)


def test_a_root_sum_evaluates_numerically():
    rows = case("report-00")["matrix"]
    value = expm(rows).to_sympy()[0, 1].subs(T, 1).evalf(20)
    assert complex(value) == pytest.approx(complex(reference(rows, [1])[0, 1]), rel=1e-14)


def test_exact_zeros_end_the_search_for_precision():
    # The entry is (1 + t)·exp(t), which vanishes at this t alone.
    assert expm([[2, 1], [-1, 0]]).at(-1)[0, 0].is_zero()
    assert expm(random_rows(4)).at(0) == flint.acb_mat(flint_matrix(np.eye(4, dtype=int).tolist()))
    assert solve_ode(ROTATION, [0, 0]).at(1) == flint.acb_mat(2, 1)


def test_cancellation_raises_the_working_precision():
    rows = [[1, 1], [0, 1 + Fraction(1, 10**80)]]
    check_balls(expm(rows).at(1), reference(rows, [1]), 53)
    check_balls(expm(ROTATION).at("1e-200"), reference(ROTATION, [flint.fmpq(1, 10**200)]), 53)
    assert expm(ROTATION).at(10**200)[0, 0].rel_accuracy_bits() >= 53


def test_times_of_every_kind():
    flow = expm(ROTATION)
    assert flow.at(0.1, 200).overlaps(flow.at(Fraction(1, 10), 200))
    assert flow.at(1 / 3, 200).overlaps(flow.at(Fraction(1 / 3), 200))
    check_balls(flow.at(flint.arb(3), 200), reference(ROTATION, [3]), 200)
    sine = flow.at(flint.arb.pi())[0, 1]
    assert sine.contains(0)
    assert sine.rad() < 1e-14
    assert flow.at(flint.arb(0, 1)).contains(flow.at("9/10"))


def test_the_solution_in_the_elementary_transformations_paper():
    h1, h2, h3, h4, h5, h6 = map(
        sympy.Matrix,
        [
            [-3, -2, -1, 0, 0, 0],
            [-1, -1, -1, -1, -1, -1],
            [1, 0, 0, 0, 0, 0],
            [0, 1, 0, 0, 0, 0],
            [-1, -2, -3, -4, -5, -5],
            [3, 6, 9, 12, 15, 14],
        ],
    )
    slow = [h1, h2, h3 + T * h2, h4 + T * h3 + T**2 / 2 * h2]
    solutions = [sympy.exp(T) * x for x in slow] + [sympy.exp(2 * T) * x for x in (h5, h6 + T * h5)]
    rows = case("elementary-3")["matrix"]
    general, constants = solve_ode(rows).to_sympy(), sympy.symbols("C1:7")
    for expected in solutions:
        x0 = expected.subs(T, 0)
        assert solve_ode(rows, x0).to_sympy().expand() == expected.expand()
        assert general.subs(zip(constants, x0, strict=True)).expand() == expected.expand()


@pytest.mark.parametrize(
    "x0", [[1, "1/2"], (1, 0.5), np.array([1, 0.5]), [[1], [0.5]], flint_matrix([[1], ["1/2"]])]
)
def test_initial_values_of_every_kind(x0):
    assert solve_ode(ROTATION, x0).to_sympy()[0] == sympy.cos(T) + sympy.sin(T) / 2


def test_one_column_of_a_larger_system():
    rows, x0 = random_rows(20), list(range(20))
    with precision(1000):
        expected = reference(rows, [1]) * flint.acb_mat(20, 1, x0)
    check_balls(solve_ode(rows, x0).at(1), expected, 53)


def test_the_variable_may_be_named_like_the_one_of_a_root_sum():
    flow = expm(case("report-00")["matrix"])
    assert flow.to_sympy("x").subs("x", 0) == sympy.eye(3)
    assert flow.to_sympy() == flow.to_sympy(T)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expm(ROTATION, modulus=5), r"no meaning over GF\(5\)"),
        (lambda: solve_ode(flint_matrix(ROTATION, 5)), r"no meaning over GF\(5\)"),
        (lambda: solve_ode(ROTATION, [1]), "x0 has length 1"),
        (lambda: solve_ode(ROTATION, "12"), "x0 must be a sequence"),
        (lambda: solve_ode(ROTATION, [1, 1 / 3]), "x0, entry 2: the float"),
        (lambda: solve_ode(ROTATION, [[1], [1, 2]]), "x0, row 2"),
        (lambda: solve_ode(ROTATION, [flint.nmod(1, 5), 1]), "x0, entry 1: a residue"),
        (lambda: expm(ROTATION).at(float("nan")), "t: "),
        (lambda: expm(ROTATION).at(flint.arb("inf")), "finite"),
        (lambda: expm(ROTATION).at(flint.arb(2) ** 10**12), "limit"),
        (lambda: expm(ROTATION).at(1, prec=0), "prec"),
        (lambda: expm(ROTATION).to_sympy([1]), "t must be"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_closed_form_too_large_for_memory_is_refused(monkeypatch):
    monkeypatch.setattr(projectors, "MAX_BYTES", 50_000)
    with pytest.raises(InputError, match="solve_ode with x0"):
        expm(random_rows(10))
    assert solve_ode(random_rows(10), [1] * 10).n == 10


def test_the_empty_matrix():
    assert expm([]).to_sympy().shape == (0, 0)
    assert solve_ode([]).to_sympy().shape == solve_ode([], []).to_sympy().shape == (0, 1)
    assert expm([]).at(1).nrows() == 0


def test_results_pickle_and_render():
    results = [expm(ROTATION), solve_ode(ROTATION), solve_ode(ROTATION, [1, 2])]
    assert len(set(results)) == 3
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        assert copy == result
        assert copy.to_sympy() == result.to_sympy()
        assert r"\cos(t)" in result._repr_latex_()
        assert "cos(t)" in str(result)
    cubic = expm([[0, 0, 2], [1, 0, 0], [0, 1, 0]])
    assert r"\sum_{a^{3} - 2 = 0} e^{a t}" in cubic._repr_latex_()
    assert "exp(a*t) times this matrix, summed over the roots a of x^3 - 2" in str(cubic)
    large = expm(random_rows(13))
    assert repr(large) == "<MatrixExponential n=13 over Q>"
    assert large._repr_latex_() is None
    assert "MatrixExponential n=13" in large._repr_html_()
    assert "--format json" in str(large)
