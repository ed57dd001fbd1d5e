"""`power`, against repeated multiplication."""

import pickle

import pytest
import sympy
from support import CASES, PRIMES, case, flint_matrix, hidden, random_blocks

from jordan_fast import InputError, JordanError, power
from jordan_fast.forms.functions import power as power_module
from jordan_fast.forms.functions import projectors

K = sympy.Symbol("k")


def powers(rows, modulus, count):
    n, A = len(rows), flint_matrix(rows, modulus)
    value = flint_matrix([[int(i == j) for j in range(n)] for i in range(n)], modulus)
    for k in range(count):
        yield k, value
        value = value * A


def in_sympy(matrix):
    return sympy.Matrix([[sympy.Rational(str(x)) for x in row] for row in matrix.tolist()])


@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_every_case(record):
    rows, modulus = record["matrix"], record.get("modulus")
    closed = power(rows, modulus=modulus)
    for k, expected in powers(rows, modulus, 12):
        assert closed.at(k) == expected
    if modulus is None:
        formula = closed.to_sympy()
        assert not formula.has(sympy.I)
        for k, expected in powers(rows, None, 4):
            difference = formula.subs(K, k).applyfunc(sympy.expand_trig) - in_sympy(expected)
            assert difference.expand() == sympy.zeros(len(rows))


@pytest.mark.parametrize("modulus", [None, *PRIMES])
@pytest.mark.parametrize("seed", range(4))
def test_hidden_structures(modulus, seed):
    rows = hidden(random_blocks(11, modulus, seed), seed)
    closed = pickle.loads(pickle.dumps(power(rows, modulus=modulus)))
    assert closed == power(rows, modulus=modulus, method="faddeev")
    for k, expected in powers(rows, modulus, 8):
        assert closed.at(k) == expected
    if modulus:
        assert closed.at(10**30 + 7) == closed.at(10**30) * closed.at(7)
        assert closed.at(1000) == flint_matrix(rows, modulus) ** 1000


@pytest.mark.parametrize("factor", [(-1, -1, 1), (3, 2, 1), (-1, -1, 0, 1)])
def test_the_formula_for_a_repeated_irrational_root_beside_zero(factor):
    rows = hidden({(0, 1): [2], factor: [2]})
    row = power(rows).to_sympy()[0, :]
    for k, expected in powers(rows, None, 4):
        assert row.subs(K, k).applyfunc(sympy.expand_trig).expand() == in_sympy(expected)[0, :]


@pytest.mark.parametrize("name", ["report-06", "report-14", "report-17"])
def test_a_large_exponent_can_be_substituted_in_a_root_sum(name):
    closed = power(case(name)["matrix"])
    entry = closed.to_sympy()[0, 0]
    assert entry.subs(K, 100) == closed.to_sympy(100)[0, 0]
    stored = pickle.dumps(entry)
    assert b"jordan_fast" not in stored
    assert pickle.loads(stored) == entry


@pytest.mark.parametrize("p", [2, 3, 2**64 + 13])
def test_the_formula_over_a_prime_field_is_right_modulo_p(p):
    rows = hidden({(0, 1): [2], (1, 1): [4]})
    formula = power(rows, modulus=p).to_sympy()
    for k, expected in powers(rows, p, 7):
        assert formula.subs(K, k).applyfunc(lambda x: x % p) == in_sympy(expected)


def test_roots_outside_the_prime_field_have_no_formula_in_sympy():
    closed = power([[0, 1], [-1, 0]], modulus=3)
    with pytest.raises(InputError, match=r"outside GF\(3\)"):
        closed.to_sympy()
    assert closed.to_sympy(2) == 2 * sympy.eye(2)


def test_only_growth_limits_the_exponent(monkeypatch):
    monkeypatch.setattr(power_module, "MAX_POWER_BITS", 10_000)
    k = 10**100
    assert power([[1, 1], [0, 1]]).at(k) == flint_matrix([[1, k], [0, 1]])
    assert power([[0, 1], [-1, 0]]).at(k + 1) == flint_matrix([[0, 1], [-1, 0]])
    with pytest.raises(InputError, match="k is too large"):
        power([[1, 1], [1, 0]]).at(k)


@pytest.mark.parametrize("k", [1.5, "2", None])
def test_bad_exponents(k):
    with pytest.raises(InputError, match="must be an integer"):
        power([[2]]).at(k)


@pytest.mark.parametrize("spoil", [lambda p: [2 * c for c in p], lambda p: [p[0] + 1, *p[1:]]])
def test_wrong_projectors_are_caught(monkeypatch, spoil):
    right = projectors._projector
    monkeypatch.setattr(projectors, "_projector", lambda *arguments: spoil(right(*arguments)))
    with pytest.raises(JordanError, match="closed form is wrong"):
        power([[1, 2], [3, 4]])


def test_the_empty_matrix():
    assert power([]).at(3).nrows() == power([], modulus=5).at(0).nrows() == 0


def test_text_latex_and_json():
    closed = power([[-2, 1], [0, -2]])
    assert "[(-2)^k, k*(-2)^(k - 1)]" in str(closed)
    assert r"\left(-2\right)^{k - 1}" in closed._repr_latex_()
    terms = [[[["1", "0"], ["0", "1"]]], [[["0", "1"], ["0", "0"]]]]
    assert closed._json() == {"components": [{"factor": ["2", "1"], "terms": terms}]}
