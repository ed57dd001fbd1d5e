"""Number fields, QQbar, GF(q) and SR, on the way in and on the way out."""

import importlib

import pytest

import jordan_fast as jf
from jordan_fast.adapters.sage import jordan_form
from jordan_fast.cli._main import main

sage = pytest.importorskip("sage.all__sagemath_modules")
more = pytest.importorskip("sage.all__sagemath_flint")
x = sage.QQ["x"].gen()
ELEMENTS = {
    "GF(9)": lambda: sage.GF(9, "b").gen(),
    "GF(2^20)": lambda: sage.GF(2**20, "b").gen(),
    "Q(i)": lambda: more.QuadraticField(-1, "b").gen(),
    "cubic": lambda: more.NumberField(x**3 - 2, "b").gen(),
    "cyclotomic": lambda: more.CyclotomicField(5).gen(),
    "Q[s]": sage.QQ["s"].gen,
    "GF(7)(s)": lambda: sage.GF(7)["s"].fraction_field().gen(),
    "GF(9)[s]": lambda: sage.GF(9, "b").gen() * sage.GF(9, "b")["s"].gen(),
    "Q[s, t]": lambda: sum(sage.QQ["s, t"].gens()),
    "QQbar": lambda: more.QQbar(-2).sqrt() + more.QQbar.zeta(3),
    "AA": lambda: more.AA(2) ** (sage.QQ(1) / 3),
}


@pytest.mark.parametrize("name", ELEMENTS)
def test_a_form_in_the_users_ring(name):
    a = ELEMENTS[name]()
    A = sage.matrix([[a + 1, 1, 0], [-1, a - 1, 0], [a, 0, 1]])
    assert jf.jordan_structure(A).segre == ((2,), (1,))
    J, P = jordan_form(A, transformation=True)
    assert (A * P, J.base_ring()) == (P * J, A.base_ring().fraction_field())
    assert P.det() != 0


@pytest.mark.parametrize("name", ["GF(9)", "Q(i)", "cyclotomic", "QQbar", "AA"])
def test_eigenvalues_outside_the_ring(name):
    a = ELEMENTS[name]()
    J, P = jordan_form(sage.matrix([[0, -a], [1, 0]]), transformation=True)
    square = J[0, 0] ** 2
    assert (J[1, 1], square.minpoly()(-a)) == (-J[0, 0], 0)
    assert sage.matrix([[0, square], [1, 0]]) * P == P * J
    assert name == "GF(9)" or square == -more.QQbar(a)


@pytest.mark.parametrize("kind", ["rational", "classical"])
@pytest.mark.parametrize(
    ("field", "ours", "theirs"),
    [
        ("Q(sqrt(2), i)", "sqrt(2) + i", "_gen1 + _gen2"),
        ("Q[a]/(a^3 - 2), a ~ -1 + i", "a", "_a"),
        ("GF(9)", "a", "_a"),
        ("Q(x)", "x", "_xx"),
        ("Q(i, s)", "i*s", "_gen1*_s"),
        ("Q(sin(t))", "sin(t)", "_gen2"),
        ("GF(7)(s)", "s", "_s"),
        ("GF(2)[x]/(x^2 + x + 1)", "x", "_xx"),
    ],
)
def test_sage_loads_a_form(tmp_path, field, ours, theirs, kind):
    path, names = tmp_path / "result.sage", vars(sage) | vars(more)
    rows = "[[0, 0, {0}, 1], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, {0}]]".format
    assert main(["form", rows(ours), "--field", field, "--kind", kind, "-o", str(path)]) == 0
    with path.open("a") as script:
        script.write(f"A = matrix(field, {rows(theirs)})\n")
    importlib.import_module("sage.repl.load").load(str(path), names)
    assert names["A"] * names["P"] == names["P"] * names["J"]
    assert names["P"].det() != 0
