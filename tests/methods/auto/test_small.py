"""The one compiled call for a small matrix, against the general route."""

from fractions import Fraction

import flint
import pytest
from support import check_form, hidden, random_blocks, random_rows

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.kernels.small.form import LARGEST_SIZE
from jordan_fast.methods.auto import small
from jordan_fast.methods.auto.plan import TIDY_SIZE


def guess(rows, pseudo=False):
    return small.proved_small_form(exact_matrix(rows), pseudo)


@pytest.mark.parametrize("pseudo", [False, True])
@pytest.mark.parametrize("denominator", [1, 6])
@pytest.mark.parametrize("n", range(1, LARGEST_SIZE + 1))
def test_it_gives_the_form_of_the_general_route(monkeypatch, n, denominator, pseudo):
    integers = [hidden(random_blocks(n, None, seed), seed) for seed in range(8)]
    matrices = [[[Fraction(x, denominator) for x in row] for row in rows] for rows in integers]
    assert all(guess(rows, pseudo) for rows in matrices)
    forms = [jf.rational_jordan_form(rows, pseudo) for rows in matrices]
    monkeypatch.setattr(small, "LARGEST_SIZE", 0)
    for rows, form in zip(matrices, forms, strict=True):
        check_form(rows, form, pseudo=pseudo)
        general = jf.rational_jordan_form(rows, pseudo)
        assert form.structure == general.structure == jf.jordan_structure(rows)
        assert n > TIDY_SIZE or form == general


@pytest.mark.parametrize(
    "rows",
    [
        random_rows(LARGEST_SIZE + 1),
        random_rows(6, size=2**40),
        random_rows(2, size=2**70),
        [[2**62 * (j == (i + 1) % 4) for j in range(4)] for i in range(4)],
        [[0, 2**61 - 1, 0], [0, 0, 0], [0, 0, 0]],
    ],
    ids=["size", "long", "no words", "wraps to zero", "the prime"],
)
def test_what_it_cannot_hold_is_left_to_the_general_route(rows):
    assert guess(rows) is None
    check_form(rows, jf.rational_jordan_form(rows))


def test_a_generator_too_long_for_the_prime_comes_from_its_cofactor():
    rows = [[1, 1, 3**25], [0, 1, 5**17], [0, 0, 2**35]]
    rows = [list(column) for column in zip(*rows, strict=True)]
    assert guess(rows)
    check_form(rows, jf.rational_jordan_form(rows), {(-1, 1): [2], (-(2**35), 1): [1]})


def test_a_prime_is_no_proof_until_flint_agrees():
    product = flint.fmpz_poly([1, 0, 1]) * flint.fmpz_poly([1, 1, 0, 1])
    for prime in (0, 2, 3, 7, 9):
        found = small._factors(list(map(int, product.coeffs())), prime)
        assert sorted(found) == [([1, 0, 1], 1), ([1, 1, 0, 1], 1)]


def test_most_random_polynomials_have_such_a_prime(spy):
    calls = spy(small, "_factors")
    for seed in range(40):
        assert guess(random_rows(10, seed))
    seen = [flint.nmod_poly(*call.args).factor()[1] for call in calls if call.args[1]]
    assert sum(len(factors) == 1 for factors in seen) >= 30


@pytest.mark.parametrize(
    ("rows", "divisors", "entries"),
    [
        ([[1, 0], [0, 2]], [([-1, 1], [1]), ([-2, 1], [1])], [0, 1, 1, 0]),
        ([[1, 0], [0, 2]], [([-1, 1], [1]), ([-2, 1], [1])], [1, 0, 0, 0]),
        ([[1, 0], [0, 2]], [([-2, 1], [1]), ([-1, 1], [1])], [0, 1, 1, 0]),
        ([[1, 0], [0, 2]], [([2, -3, 1], [1])], [1, 1, 1, 2]),
        ([[1, 0], [0, 1]], [([-1, 1], [1]), ([-1, 1], [1])], [1, 0, 0, 1]),
        ([[0, 0], [0, 0]], [([0, 1], [1])], [1, 0, 0, 1]),
    ],
    ids=["no basis", "singular", "order", "reducible", "twice", "too few"],
)
def test_a_wrong_guess_is_refused(monkeypatch, rows, divisors, entries):
    monkeypatch.setattr(small, "small_form", lambda *_: (divisors, entries))
    assert guess(rows) is None
