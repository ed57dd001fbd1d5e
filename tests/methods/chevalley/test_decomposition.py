"""The Jordan–Chevalley decomposition, against its definition and the examples of Schmidt (2000)."""

import pickle
from fractions import Fraction

import flint
import pytest
from hypothesis import given, settings
from support import flint_matrix, hidden, hidden_structures, random_rows, scramble

import jordan_fast as jf
from jordan_fast.api.chevalley import (
    jordan_chevalley,
    operator_semisimple_part,
    semisimple_polynomial,
)
from jordan_fast.api.structure import METHODS
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.methods.chevalley import cyclic
from jordan_fast.methods.chevalley import nilpotent as nilpotent_module

SMALL = [[1, 1, 0], [0, 1, 1], [0, 0, 3]]
MODULI = [None, 2, 3, 2**61 - 1, 2**64 + 13]


def check(rows, modulus=None, method="auto"):
    result = jordan_chevalley(rows, modulus=modulus, method=method)
    (semisimple, nilpotent), A = result, flint_matrix(rows, modulus)
    assert semisimple + nilpotent == A
    assert semisimple * nilpotent == nilpotent * semisimple
    assert nilpotent ** len(rows) == A * 0
    minpoly = semisimple.minpoly()
    assert minpoly.gcd(minpoly.derivative()).degree() == 0
    return result


@settings(max_examples=60, deadline=None)
@given(hidden_structures(largest=12))
def test_both_routes_and_the_polynomial_meet_the_definition(case):
    rows, modulus, _ = case
    result = check(rows, modulus)
    assert jordan_chevalley(rows, modulus=modulus, method="newton") == result
    assert result.polynomial == semisimple_polynomial(jf.minpoly(rows, modulus=modulus))
    A = flint_matrix(rows, modulus)
    terms = (A**j * c for j, c in enumerate(result.polynomial.coeffs()))
    assert sum(terms, A * 0) == result.S


@pytest.mark.parametrize("method", [*METHODS, "newton"])
@pytest.mark.parametrize("blocks", [{(-2, 0, 1): [3, 1], (1, 1): [2]}, {(-5, 1): [3, 2]}])
def test_fractions(method, blocks):
    check([[Fraction(x, 6) for x in row] for row in hidden(blocks)], method=method)


@pytest.mark.parametrize("method", ["auto", "newton"])
@pytest.mark.parametrize("modulus", MODULI)
def test_the_empty_matrix(method, modulus):
    result = jordan_chevalley([], modulus=modulus, method=method)
    assert (result.n, result.N.nrows(), result.polynomial) == (0, 0, 0)
    assert pickle.loads(pickle.dumps(result)) == result


def test_long_numerators_and_denominators():
    rows = random_rows(9, size=2**70)
    rows = [[x * (j > i) for j, x in enumerate(row)] for i, row in enumerate(rows)]
    for i in range(9):
        rows[i][i] = (i % 3) * 10**9
    assert check(scramble(rows)).N.numer_denom()[1] > 2**64


def test_primes_that_divide_a_denominator_are_passed_over():
    gap = prime(0) * prime(1) * prime(3)
    assert check([[0, 1, 0], [0, 0, 1], [0, 0, gap]]).N[0, 2] == flint.fmpq(-1, gap)


@pytest.mark.parametrize("wrong", [1, 2**400])
def test_a_wrong_lift_is_refuted(monkeypatch, wrong):
    lifts = nilpotent_module.lift_matrix

    def misleading(*arguments):
        yield Vector.from_ints([wrong] * 9), 1
        yield from lifts(*arguments)

    monkeypatch.setattr(nilpotent_module, "lift_matrix", misleading)
    check([[1, 2**200, 0], [0, 1, 2**200], [0, 0, 3]])


@pytest.mark.parametrize("wrong", [[0, 1], [1]])
def test_a_wrong_polynomial_is_refuted(monkeypatch, wrong):
    monkeypatch.setattr(cyclic, "newton_polynomial", lambda *_: flint.fmpq_poly(wrong))
    with pytest.raises(jf.JordanError, match="fault"):
        jordan_chevalley(SMALL, method="newton")


@pytest.mark.parametrize("modulus", MODULI)
def test_pickles(modulus):
    result = jordan_chevalley(SMALL, modulus=modulus)
    data = pickle.dumps(result)
    copy = pickle.loads(data)
    assert (copy, hash(copy), copy.polynomial) == (result, hash(result), result.polynomial)
    assert b"_chevalley" not in data


def test_conversions_and_display():
    result = jordan_chevalley(SMALL)
    assert result.to_numpy()[1].tolist() == [[0, 1, -0.5], [0, 0, 0], [0, 0, 0]]
    assert result.to_sympy()[0][0, 2] == Fraction(1, 2)
    assert repr(result) == "<JordanChevalley n=3 over Q>"
    assert r"\frac{1}{2}" in result._repr_latex_()
    assert "13x13" in jordan_chevalley(random_rows(13))._repr_html_()
    with pytest.raises(jf.InputError, match="GF"):
        jordan_chevalley(SMALL, modulus=5).to_numpy()
    with pytest.raises(jf.InputError, match="double"):
        jordan_chevalley([[10**400]]).to_numpy()


@pytest.mark.parametrize(("k", "m"), [(2, 2), (2, 4), (3, 3), (3, 9), (5, 5)])
@pytest.mark.parametrize("power", [1, 2, 3, 4, 5, 9, 10])
def test_example_2_6(k, m, power):
    x = flint.nmod_poly([0, 1], k)
    q = x**m + x + 1
    terms = (q ** (m**j) * (-1) ** j for j in range(power) if m**j < power)
    assert semisimple_polynomial(q**power) == x - sum(terms)


@pytest.mark.parametrize("modulus", [None, 2, 3, 5, 2**64 + 13])
@pytest.mark.parametrize("powers", [(3, 4, 2), (5, 2, 4), (6, 8, 4), (9, 1, 0), (0, 0, 6)])
def test_the_polynomial_solves_problem_1_2(modulus, powers):
    x = flint.fmpz_mod_poly_ctx(modulus)([0, 1]) if modulus else flint.fmpq_poly([0, 1])
    p = (x**2 - 2) ** powers[0] * (x**3 - 3) ** powers[1] * (x - 7) ** powers[2]
    s = semisimple_polynomial(p)
    s = sum(x**j * (int(c) if modulus else c) for j, c in enumerate(s.coeffs())) + x * 0
    assert s.degree() < p.degree()
    for factor, power in p.factor()[1]:
        assert (s - x) % factor == 0
        assert factor(s) % factor**power == 0


def test_kinds_of_polynomial():
    sympy = pytest.importorskip("sympy")
    x, expected = sympy.Symbol("x"), flint.fmpq_poly([0, 6, 0, -1], 4)
    for p in ([2, 0, -2, 0, "1/2", 0], flint.fmpz_poly([-2, 0, 1]) ** 2, (x**2 - 2) ** 2):
        assert semisimple_polynomial(p) == expected
    reduced = semisimple_polynomial([4, 0, -4, 0, 1], modulus=5)
    assert semisimple_polynomial(sympy.Poly((x**2 - 2) ** 2, modulus=5)) == reduced
    assert semisimple_polynomial([3]) == semisimple_polynomial(sympy.Integer(3)) == 0
    with pytest.raises(jf.InputError, match="one variable"):
        semisimple_polynomial(sympy.Symbol("y") * sympy.Symbol("z"))


@pytest.mark.parametrize("method", ["auto", "newton"])
@pytest.mark.parametrize("modulus", MODULI)
@pytest.mark.parametrize("k", [0, 1, 4])
@pytest.mark.parametrize(
    "blocks", [{(0, 1): [2], (-3, 1): [1]}, {(2, 0, 1): [1], (11, -6, 1): [1]}]
)
def test_the_operator_against_the_full_matrix(blocks, k, modulus, method):
    first = hidden(blocks)
    m = len(first)
    omegas = [first, random_rows(m, 1), [[Fraction(x, 5) for x in r] for r in random_rows(m, 2)]]

    def full(terms):
        places = [(i, r) for i in range(k + 1) for r in range(m)]
        return [
            [
                (terms[i - j][r][c] if 0 <= i - j < len(terms) else 0) - i * ((i, r) == (j, c))
                for j, c in places
            ]
            for i, r in places
        ]

    sigmas = operator_semisimple_part(omegas, k, modulus=modulus, method=method)
    semisimple = jordan_chevalley(full(omegas), modulus=modulus).S
    assert len(sigmas) == k + 1
    assert full([sigma.tolist() for sigma in sigmas]) == semisimple.tolist()


def test_a_later_term_may_name_the_field():
    sigmas = operator_semisimple_part([[[7]], flint.nmod_mat([[3]], 5)], 1)
    assert sigmas == [flint.nmod_mat([[2]], 5), flint.nmod_mat([[3]], 5)]


@pytest.mark.parametrize(
    ("function", "arguments", "options", "message"),
    [
        (jordan_chevalley, [SMALL], {"method": "halley"}, "unknown method.*newton"),
        (semisimple_polynomial, [[]], {}, "zero over Q"),
        (semisimple_polynomial, [[5, 10]], {"modulus": 5}, "zero over GF"),
        (semisimple_polynomial, ["x^2"], {}, "ascending coefficients"),
        (semisimple_polynomial, [[1, 1j / 3]], {}, r"x\^1: .*rounded"),
        (semisimple_polynomial, [["1/5", 1]], {"modulus": 5}, r"x\^0: the denominator"),
        (semisimple_polynomial, [flint.nmod_poly([1, 1], 3)], {"modulus": 5}, "conflicts"),
        (operator_semisimple_part, [[], 1], {}, "one or more"),
        (operator_semisimple_part, [[SMALL], -1], {}, "from 0 up"),
        (operator_semisimple_part, [[SMALL], 10**9], {}, "lower k"),
        (operator_semisimple_part, [[SMALL], 1.5], {}, "from 0 up"),
        (operator_semisimple_part, [[SMALL, [[1]]], 1], {}, r"omegas\[1\] is 1 x 1"),
        (operator_semisimple_part, [SMALL, 1], {}, r"omegas\[0\]: row 1"),
    ],
)
def test_bad_input(function, arguments, options, message):
    with pytest.raises(jf.InputError, match=message):
        function(*arguments, **options)
