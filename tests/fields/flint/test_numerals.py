"""Entries as text, which must be what `str` gives."""

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from vectors import awkward

from jordan_fast.fields.flint.numerals import Numerals, word_entries


def check(matrix):
    assert list(Numerals(matrix).rows()) == [list(map(str, row)) for row in matrix.tolist()]


@pytest.mark.usefixtures("either_layout")
@pytest.mark.parametrize("bits", [0, 61, 62, 63, 64, 65, 511, 512, 513, 3000, 16383, 16384, 16385])
def test_integers(instruction_set, bits):
    check(flint.fmpq_mat([awkward(37, bits), [2**bits - 1] * 37]))


def test_every_length_with_the_most_carries():
    check(flint.fmpq_mat([[2 ** (64 * words) - 1 for words in range(259)]]))
    check(flint.fmpq_mat([[10**k + d for k in range(0, 4950, 7)] for d in (-1, 0, 1)]))
    check(flint.fmpq_mat([[-(10**k) for k in range(400, 0, -1)]]))


def test_every_half_of_a_digit():
    halves = "".join(f"{k:04}{9999 - k:04}" for k in range(10000))
    check(flint.fmpq_mat([[int("1" + halves[i : i + 800]) for i in range(0, len(halves), 800)]]))


@given(st.lists(st.tuples(*[st.integers(0, 400)] * 3), min_size=1, max_size=40))
def test_fractions(exponents):
    check(flint.fmpq_mat([[flint.fmpq((-3) ** a - c, 7**b) for a, b, c in exponents]]))


def test_a_fraction_with_one_part_that_is_too_long():
    check(flint.fmpq_mat([[flint.fmpq(3**20000, 2), flint.fmpq(-(2**70), 3**20000)]]))


def test_other_matrices():
    check(flint.fmpq_mat(0, 0))
    check(flint.nmod_mat([[1, -1]], 13))
    check(flint.fmpz_mod_mat([[1, -1]], flint.fmpz_mod_ctx(2**89 - 1)))


def test_part_of_a_row():
    numerals = Numerals(flint.fmpq_mat([[1, 2, 3], [4, 10**30, 6]]))
    assert numerals.row(1, 1, 3) == [str(10**30), "6"]
    assert numerals.row(0, 3, 3) == []
    for place in ((2, 0, 1), (-1, 0, 1), (0, 2, 4), (0, 2, 1)):
        with pytest.raises(IndexError):
            numerals.row(*place)


def test_only_integers_within_a_word_are_read_at_once():
    largest = 2**62 - 1
    assert word_entries(flint.fmpq_mat([[0, -1], [largest, -largest]])) == [
        0,
        -1,
        largest,
        -largest,
    ]
    assert word_entries(flint.fmpq_mat(0, 0)) == []
    for entry in (largest + 1, -largest - 1, flint.fmpq(1, 2), flint.fmpq(1, 2**70)):
        assert word_entries(flint.fmpq_mat([[1, entry]])) is None
    assert word_entries(flint.fmpz_mat([[1]])) is None


def test_rows_that_flint_has_exchanged_are_read_in_their_new_order():
    matrix, _ = flint.fmpq_mat([[0, 0], [1, 0]]).rref()
    assert word_entries(matrix) == [1, 0, 0, 0]
    check(matrix)
