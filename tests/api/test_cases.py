"""The cases of a matrix with parameters."""

import itertools
import json
import pickle
import random

import pytest
import sympy
from parametric import check_points, check_random, holds
from support import SHARED, needs_shared, read_lines

import jordan_fast as jf

a, b, c, d, theta = sympy.symbols("a b c d theta")


def table(A, **options):
    return [" ".join(line.split()) for line in str(jf.jordan_cases(A, **options)).splitlines()]


@pytest.mark.parametrize("seed", range(40))
def test_points_agree_with_matrices_of_numbers(seed):
    check_random(random.Random(seed))


@needs_shared
def test_the_public_questions():
    lines = read_lines(SHARED / "cases" / "wider.jsonl")
    for line in (line for line in lines if line["class"] == "parametric"):
        A = sympy.Matrix(line["matrix"])
        points = [{sympy.Symbol(k): int(v) for k, v in s["at"].items()} for s in line["special"]]
        cases = check_points(A, points)
        assert sorted(map(list, cases[0].segre)) == sorted(line["segre"]), line["name"]
        assert all(case.form().structure.segre == case.segre for case in cases)


def test_conjugate_values_are_one_case_whose_parameter_names_the_generator():
    assert table([["z", 1], [1, "-z"]]) == ["z^2 != -1 [1] [1] diagonalizable", "z^2 = -1 [2]"]
    case = jf.jordan_cases([["z", 1], [1, "-z"]])[1]
    form = case.form()
    assert (form.field, case.is_diagonalizable) == (jf.Field("Q[z]/(z^2 + 1)"), False)
    assert jf.verify([["z", 1], [1, "-z"]], *form, field=form.field)
    assert table([["z", 1], [1, "-z"]], field="Q(i, z)")[1:] == ["z = i [2]", "z = -i [2]"]


def test_four_symbols():
    cases = jf.jordan_cases([["a", "b"], ["c", "d"]])
    assert table([["a", "b"], ["c", "d"]])[2:] == [
        "a = d, b = 0, c != 0 [2]",
        "a = d, b = 0, c = 0 [1, 1] diagonalizable",
    ]
    assert cases[1].matrix().to_sympy()[1, 0] == -((a - d) ** 2) / (4 * b)
    assert [case.form().structure.segre for case in cases] == [case.segre for case in cases]


@pytest.mark.parametrize("n", [3, 4])
def test_a_companion_has_a_case_for_each_partition(n):
    names, x = [a, b, c, d][:n], sympy.Symbol("x")
    A = sympy.Matrix(n, n, lambda i, j: -names[i] if j == n - 1 else int(i == j + 1))
    points = [
        dict(
            zip(
                names, sympy.Poly(sympy.prod(x - r for r in roots)).all_coeffs()[::-1], strict=False
            )
        )
        for roots in itertools.combinations_with_replacement([-1, 0, 2, 3], n)
    ]
    cases = check_points(A, points)
    assert len(cases) == len({case.segre for case in cases}) == {3: 3, 4: 5}[n]
    assert all(any(holds(case, point) for point in points) for case in cases)


def test_points_on_curves_that_no_substitution_reaches():
    """Where a circle meets a hyperbola, one eigenvalue has all three rows."""
    A = sympy.Matrix([[0, 1, 0], [0, a**2 + b**2 - 5, a - 1], [0, 0, a * b - 2]])
    points = [{a: x, b: y} for x in (-2, -1, 1, 2, 3) for y in (-2, -1, 1, 2)]
    cases = check_points(A, points)
    assert {((3,),), ((2, 1),)} <= {case.segre for case in cases}


def test_the_rotation_is_special_at_0_and_at_pi():
    A = sympy.rot_axis3(theta)[:2, :2]
    cases = check_points(A, [{theta: k * sympy.pi / 2} for k in range(4)])
    assert table(A)[1:] == [f"cos(theta) = {k} [1, 1] diagonalizable" for k in (1, -1)]
    assert [case.form().J.to_sympy() for case in cases[1:]] == [sympy.eye(2), -sympy.eye(2)]


@pytest.mark.parametrize(
    ("entry", "lines"),
    [
        ("pi - 3", ["always [1] [1] diagonalizable"]),
        ("exp(q)", ["always [1] [1] diagonalizable"]),
        ("exp(q/2) - 2", ["exp(q/2) != 2 [1] [1] diagonalizable", "exp(q/2) = 2 [2]"]),
        ("sqrt(a + 1) - 2", ["sqrt(a + 1) != 2 [1] [1] diagonalizable", "sqrt(a + 1) = 2 [2]"]),
        ("1/(a - 1)", ["a != 1 [1] [1] diagonalizable"]),
    ],
)
def test_atoms(entry, lines):
    assert table([[entry, 1], [0, 0]]) == lines


def test_a_radicand_keeps_the_points_where_its_slope_is_0():
    A = sympy.Matrix([[sympy.sqrt(a * b), a], [0, 0]])
    check_points(A, [{a: x, b: y} for x in (0, 1, 4) for y in (0, 1)])


@pytest.mark.parametrize("p", [2, 3, 7])
def test_every_point_of_a_finite_field(p):
    A = sympy.Matrix([[a, 1, 0], [0, 1, b], [0, 0, 1]])
    cases = jf.jordan_cases(A, modulus=p)
    for x, y in itertools.product(range(p), repeat=2):
        point = {a: x, b: y}
        fitting = [
            case.segre
            for case in cases
            if all(f.to_sympy().subs(point) % p == 0 for f in case.equations)
            and all(f.to_sympy().subs(point) % p for f in case.inequations)
        ]
        assert fitting == [jf.jordan_structure(A.subs(point), modulus=p).segre]


def test_a_value_outside_a_finite_field():
    for field in ("GF(2)(s)", "GF(4)(s)"):
        cases = jf.jordan_cases([["s^3 + s + 1", 1], [0, 0]], field=field)
        assert [case.segre for case in cases] == [((1,), (1,)), ((2,),)]
    assert jf.jordan_cases([["s^3 + s + 1", 1], [0, 0]], modulus=2)[1].form().field.degree == 3


def test_what_the_budget_leaves_is_undecided():
    A = sympy.Matrix([[a, b, 1], [c, 0, a], [1, b, 2]])
    cases = jf.jordan_cases(A, budget=0.25)
    assert cases[0].segre == ((1,), (1,), (1,))
    assert (cases[-1].segre, cases[-1].is_diagonalizable) == (None, None)
    assert "undecided" in str(cases)
    for point in itertools.product((0, 1), repeat=3):
        assert sum(holds(case, dict(zip((a, b, c), point, strict=True))) for case in cases) == 1
    assert all(case.segre for case in jf.jordan_cases(A))
    with pytest.raises(jf.InputError, match="positive number"):
        jf.jordan_cases(A, budget=0)


def test_two_functions_of_one_parameter_are_refused():
    with pytest.raises(jf.InputError, match=r"both t and cos\(t\)"):
        jf.jordan_cases([["t", 1], [0, "cos(t)"]])


def test_cases_are_stored(tmp_path):
    A = [["a", "b"], ["i*c", "a"]]
    cases = jf.jordan_cases(A)
    assert pickle.loads(pickle.dumps(cases)) == cases
    for _ in range(2):
        [item] = jf.batch([A], kind="cases", jobs=1, log=tmp_path / "log.jsonl")
        assert item.result == cases
    assert len(read_lines(tmp_path / "log.jsonl")) == 1


def test_the_command(run, tmp_path):
    (tmp_path / "a.csv").write_text("a,1\n0,b\n")
    assert run("cases", tmp_path / "a.csv") == (
        0,
        "a != b   [1] [1]   diagonalizable\na = b    [2]\n",
        "",
    )
    output = json.loads(run("cases", "[[a, 1], [0, 0]]", "--format", "json")[1])
    assert output["cases"][1] == {
        "equations": [{"numerator": [["1", [1]]], "denominator": [["1", [0]]]}],
        "inequations": [],
        "segre": [[2]],
    }
    assert r"a \neq 0 &" in run("cases", "[[a, 1], [0, 0]]", "--format", "latex")[1]
    assert (
        "cases = [[[], [a], [[1], [1]]], [[a], [], [[2]]]];"
        in run("cases", "[[a, 1], [0, 0]]", "--format", "gp")[1]
    )


@pytest.mark.parametrize(
    ("entry", "marked"),
    [
        ("z^3 - 2*z", [0, 2**0.5, -(2**0.5)]),
        ("sin(2*t)", [0, 1.5707963]),
        ("exp(q) - 1", [0]),
        ("sqrt(a) - 2", [4]),
        ("z - pi", [3.14159265]),
    ],
)
def test_a_plot_marks_the_real_special_values(entry, marked):
    figure = jf.jordan_cases([[entry, 1], [0, 0]]).plot()
    lines = [line for line in figure.axes[0].lines if line.get_linestyle() == "--"]
    assert sorted(line.get_xdata()[0] for line in lines) == pytest.approx(sorted(marked))
    pytest.importorskip("matplotlib.pyplot").close(figure)


def test_a_plot_of_two_parameters_has_their_curves(run, tmp_path):
    assert run("cases", "[[0, 1], [-k, -c]]", "--plot", tmp_path / "p.svg")[0] == 0
    assert "c^2 = 4*k" in (tmp_path / "p.svg").read_text()
    with pytest.raises(jf.InputError, match="one or two"):
        jf.jordan_cases([["a", "b"], ["c", 0]])._draw(None, None)
