from fractions import Fraction

import flint
import pytest
from hypothesis import given, settings
from support import CASES, case, flint_matrix, hidden, hidden_structures, scramble

import jordan_fast as jf


def check_frobenius(rows, modulus):
    form = jf.frobenius_form(rows, modulus=modulus)
    assert jf.verify(rows, *form, kind="frobenius", modulus=modulus)
    if modulus is None:
        columns = form.P.transpose().tolist()
        for invariant in form.structure.invariant_factors:
            entries = [x for column in columns[: invariant.degree()] for x in column]
            assert all(x.q == 1 for x in entries)
            assert flint.fmpz_poly([x.p for x in entries]).content() == 1
            del columns[: invariant.degree()]


@pytest.mark.parametrize("record", CASES, ids=lambda record: record["name"])
def test_known_cases(record):
    check_frobenius(record["matrix"], record.get("modulus"))


@settings(max_examples=80)
@given(hidden_structures())
def test_hidden_structures_and_their_transforms(example):
    rows, modulus, _ = example
    check_frobenius(rows, modulus)
    other = scramble([list(column) for column in zip(*rows, strict=True)], seed=1)
    assert jf.is_similar(rows, other, modulus=modulus)
    x = jf.similarity_transform(rows, other, modulus=modulus)
    assert flint_matrix(rows, modulus) * x == x * flint_matrix(other, modulus)
    assert x.rank() == len(rows)


def test_the_textbooks_invariant_factors():
    form = jf.frobenius_form(case("invariant-factors-1")["matrix"])
    assert [f.coeffs() for f in form.structure.invariant_factors] == [[-2, 1], [6, -5, 1]]


def test_the_error_names_the_factor():
    a, b = (hidden({(-1, 1): [1], (-2, 0, 1): sizes}) for sizes in ([2], [1, 1]))
    assert not jf.is_similar(a, b)
    with pytest.raises(jf.NotSimilarError, match=r"x\^2 - 2, the first .* 2, .* 1, 1") as caught:
        jf.similarity_transform(a, b)
    assert caught.value.factor == flint.fmpq_poly([-2, 0, 1])
    with pytest.raises(jf.NotSimilarError, match="x - 1/2, the first has none"):
        jf.similarity_transform([[1]], [[Fraction(1, 2)]])


def test_sizes_and_fields():
    assert jf.is_similar([], [])
    assert jf.frobenius_form([]).n == jf.similarity_transform([], []).nrows() == 0
    assert not jf.is_similar([[1]], [[1, 0], [0, 1]])
    with pytest.raises(jf.NotSimilarError, match="1 and 2 rows"):
        jf.similarity_transform([[1]], [[1, 0], [0, 1]])
    for call in (jf.is_similar, jf.similarity_transform):
        with pytest.raises(jf.InputError, match=r"GF\(5\) and B over GF\(7\)"):
            call(flint_matrix([[1]], 5), flint_matrix([[1]], 7))
    assert jf.is_similar([[1]], [[6]], modulus=5)
