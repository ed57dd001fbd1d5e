"""Number fields and GF(p^k): their names, their numbers, and the traps of restricting scalars."""

import pickle
import random
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from every_field import FINITE_FIELDS, NUMBER_FIELDS, against_pari, hidden_matrix
from sympy.polys.matrices import DomainMatrix

import jordan_fast as jf
from jordan_fast.linalg.generic import number_field
from jordan_fast.methods import generic

PRIMES = list(sympy.primerange(2, 175))


def number(text, field=None):
    return jf.matrix([[text]], field=field)[0, 0]


@pytest.mark.parametrize(
    ("entries", "name", "degree"),
    [
        (["sqrt(6)", "sqrt(3)", "sqrt(2)"], "Q(sqrt(2), sqrt(3))", 4),
        (["sqrt(3 + 2*sqrt(2))"], "Q(sqrt(2))", 2),
        ([1j, "3+4j", np.complex64(0.5j), sympy.I], "Q(i)", 2),
        (["sqrt(4)", "i^2", "cos(pi/3)", "sqrt(2)*sqrt(8)"], "Q", 1),
        (["E^(2*I*Pi/5)", "exp(-4*pi*i/5)"], "Q(exp(2*pi*i/5))", 4),
        (["cbrt(2)", "4^(1/3)"], None, 3),
        (["sqrt(2)*i"], None, 2),
        ([sympy.CRootOf(sympy.Symbol("x") ** 5 - sympy.Symbol("x") - 1, 2)], None, 5),
        ([sympy.AlgebraicNumber(sympy.sqrt(2) + sympy.sqrt(3))], "Q(sqrt(2), sqrt(3))", 4),
    ],
)
def test_the_field_is_found_from_the_entries(entries, name, degree):
    field = jf.matrix([entries]).field
    assert (field.degree, name or str(field)) == (degree, str(field))
    assert jf.Field(str(field)) == field


@pytest.mark.parametrize(
    "text",
    [
        "(-8)^(1/3)",
        "sqrt(-2 - i)",
        "sin(2*pi/7)",
        "1/(1 + 2^(1/4))",
        "sqrt(1 - sqrt(2))",
        "i^(1/2)",
    ],
)
def test_radicals_take_their_principal_values(text):
    value, expected = number(text), complex(sympy.sympify(text, {"i": sympy.I}).n())
    assert complex(value) == pytest.approx(expected) == complex(value.to_sympy().n())
    assert number(str(value)) == value == pickle.loads(pickle.dumps(value))


def test_equal_numbers_are_equal_in_any_field():
    ours, theirs = number("sqrt(2)"), number("a", "Q[a]/(a^2 - 2)")
    assert (ours, hash(ours)) == (theirs, hash(theirs))
    assert ours != number("a", "Q[a]/(a^2 - 2), a ~ -1")
    assert (ours * ours, hash(ours * ours / 4)) == (2, hash(Fraction(1, 2)))
    assert str(ours + number("i")) == "sqrt(2) + i"
    assert number("a^3", "Q[a]/(a^3 - a - 1)").to_list() == [1, 1, 0]
    chosen = number("a", "Q[a]/(a^3 - 2), a ~ -0.6 + 1.1i")
    assert complex(chosen) == pytest.approx(2 ** (1 / 3) * np.exp(2j * np.pi / 3))


def test_a_matrix_is_not_similar_to_its_conjugate():
    A, B = ([[a, 1, 0], [0, a, 0], [0, 0, f"-({a})"]] for a in ("sqrt(2)", "-sqrt(2)"))
    for method in ("auto", "faddeev"):
        assert not jf.is_similar(A, B, method=method)
    assert jf.jordan_structure(A) != jf.jordan_structure(B)


def test_no_shift_separates_the_eigenvalues_over_gf4():
    A = np.diag(np.array([0, 1, "a", "a + 1"], object))
    for method in ("auto", "faddeev"):
        form = jf.rational_jordan_form(A, field="GF(4)", method=method)
        assert jf.matrix(A, field="GF(4)") == form.J


def test_a_larger_field_splits_a_factor_and_keeps_the_structure():
    small, large = (jf.jordan_structure([[0, -1], [1, 0]], field=F) for F in ("Q", "Q(i)"))
    assert [str(block.factor) for block in large.blocks] == ["x + i", "x - i"]
    assert (small, hash(small)) == (large, hash(large))
    assert jf.is_similar([[0, -1], [1, 0]], [[1j, 0], [0, -1j]])


def test_a_coefficient_of_two_terms_is_in_brackets():
    assert "x^2 + (a + 1)*x + 1" in str(jf.jordan_structure([[0, 1], [1, "a + 1"]], field="GF(4)"))
    assert str(jf.charpoly([[0, 1], [1, "1 + i"]])) == "x^2 - (1 + i)*x - 1"


def test_newton_takes_pth_roots_of_coefficients():
    A = jf.matrix([[0, "a"], [1, 0]], field="GF(4)")
    S, _ = jf.jordan_chevalley(A, method="newton")
    assert jf.matrix([["a + 1", 0], [0, "a + 1"]], field="GF(4)") == S


def test_entries_of_other_libraries():
    z = flint.fq_default_ctx(3, 2, "z").gen()
    A = jf.matrix([[z, 1], [0, z]])
    assert (A.field, A[0, 0]) == (jf.Field("GF(3)[z]/(z^2 + 2*z + 2)"), z)
    assert isinstance(jf.charpoly(A), flint.fq_default_poly)
    M = sympy.Matrix([[sympy.sqrt(2), 1], [0, sympy.I]])
    assert jf.matrix(DomainMatrix.from_Matrix(M, extension=True)).to_sympy() == M
    assert jf.jordan_structure(np.array([[1, 1j], [1j, -1]])).segre == ((2,),)
    assert jf.rationalize([[1j / 3]]) == jf.matrix([["i/3"]])


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("9^9^9^9", "limit|too large"),
        (" + ".join(f"sqrt({p})" for p in PRIMES), "limit is 128"),
        ("1/(sqrt(2)^2 - 2)", "divides by zero"),
        ("2^(1/200)", "limit is 128"),
        ("exp(2*pi*i/1000003)", "limit is 128"),
        ("(1 + sqrt(2))^100000^2", "limit"),
        ("(" * 100 + "i" + ")" * 100, "nested"),
        ("cbrt(-8)", "systems differ"),
        ("1/2i", "two ways"),
        ("1O", "may follow a number"),
        ("0x1F", "may follow a number"),
        ("E", "Euler"),
        ("NaN*i", "not a finite"),
        ("2020-01-02", "date"),
        ("s", "field"),
        ("__import__('os')", "not a number"),
        (1j / 3, "rounded"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_bad_entry_is_shown_with_its_place(entry, cause):
    with pytest.raises(jf.InputError, match=f"^row 1, column 2: .*({cause})") as caught:
        jf.jordan_form([["i", entry], [0, 1]])
    assert str(entry)[:12] in str(caught.value)


@pytest.mark.parametrize(
    ("field", "entry", "cause"),
    [
        ("Q[a]/(a^4 + 4)", 1, r"reducible .* factor a\^2"),
        ("GF(2)[a]/(a^2 + 1)", 1, r"factor a \+ 1"),
        ("GF(6)", 1, "not prime"),
        ("GF(2^200)", 1, "limit is 128"),
        ("GF(1000003^2)", 1, "Conway"),
        ("GF(9)", "i", "no meaning"),
        ("GF(7)", "sqrt(2)", "no meaning"),
        ("Q(i)", "sqrt(2)", "does not lie"),
    ],
)
def test_a_bad_field(field, entry, cause):
    with pytest.raises(jf.InputError, match=cause):
        jf.matrix([[entry]], field=field)


def test_the_fourier_matrix():
    rows = [[f"exp(2*pi*i*{j * k % 16}/16)" for j in range(16)] for k in range(16)]
    assert jf.jordan_structure(rows).segre == ((1,) * 5, (1,) * 4, (1,) * 4, (1,) * 3)


def test_pari_finds_the_same_invariant_factors():
    rng = random.Random(1)
    fields = [*NUMBER_FIELDS, *FINITE_FIELDS]
    if not against_pari([hidden_matrix(field, 7, rng)[0] for field in fields]):
        pytest.skip("PARI/GP is not installed")


@pytest.mark.parametrize("field", ["Q(i)", "Q[a]/(a^2 - 1/2*a + 2/3)"])
def test_a_long_recurrence_comes_from_projections(field, spy):
    rng, atom = random.Random(2), NUMBER_FIELDS[field][0]
    calls = spy(number_field.NumberFieldOperator, "_by_projections")
    for n in (number_field.RECURRENCE_DEGREE - 1, number_field.RECURRENCE_DEGREE + 2):
        rows = [
            [f"{rng.randint(-9, 9)}/2 + {rng.randint(0, 9)}*{atom}" for _ in range(n)]
            for _ in range(n)
        ]
        assert jf.verify(rows, *jf.rational_jordan_form(rows, field=field), field=field)
    assert [call.result.degree() for call in calls] == [n]


@pytest.mark.parametrize("degree", [16, 17])
def test_both_operators_serve_a_finite_field(degree):
    rows = [[f"a^{i * j}" if j >= i else "0" for j in range(6)] for i in range(6)]
    A = jf.matrix(rows, field=f"GF(2^{degree})")
    assert (type(generic.operator_for(A._exact)) is generic.ScalarOperator) == (degree > 16)
    assert jf.verify(A, *jf.rational_jordan_form(A))


@pytest.mark.parametrize("size", ["1e-100", "1e100"])
def test_radicals_of_very_different_sizes(size):
    A = jf.matrix([[f"sqrt(11*{size}*i)", 0], [0, "sqrt(3)"]])
    assert A[0, 0] ** 2 == jf.matrix([[f"11*{size}*i"]])[0, 0]
    assert jf.matrix([[str(A[1, 1])]], field=str(A.field))[0, 0] == A[1, 1]


@pytest.mark.parametrize(
    "call", [jf.Matrix.to_flint, lambda A: jf.jordan_structure(A, modulus=3)], ids=["flint", "call"]
)
def test_a_generator_never_turns_into_a_parameter(call):
    with pytest.raises(jf.InputError, match=r"row 1, column 1: .* does not lie in GF\(3\)"):
        call(jf.matrix([["a", 1], [0, 1]], field="GF(9)"))
    assert call(jf.matrix([[2]], field="GF(9)")) == call(jf.matrix([[2]], modulus=3))


@pytest.mark.parametrize("field", ["Q(z)", "GF(3)(z)"])
def test_flint_takes_no_parameter(field):
    with pytest.raises(jf.InputError, match="no matrices with parameters"):
        jf.matrix([["z"]], field=field).to_flint()
    assert jf.matrix([["2*z/z"]], field=field).to_flint().tolist() == [[2]]


@pytest.mark.parametrize("power", [1990, 2010])
@pytest.mark.parametrize("degree", [2, 8, 9])
def test_the_inverse_of_a_long_number(degree, power):
    x = jf.matrix([[f"2^{power}*a + 3/7"]], field=f"Q[a]/(a^{degree} - 2)")[0, 0]
    assert x * (1 / x) == 1
