import copy
import sys
from decimal import Decimal
from fractions import Fraction

import flint
import gmpy2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import flint_matrix

from jordan_fast.formats.objects.matrices import exact_matrix, rationalize
from jordan_fast.runtime.errors import InputError, PrecisionWarning
from jordan_fast.runtime.limits import MAX_DIGITS, MAX_DIMENSION

pytestmark = pytest.mark.filterwarnings("error")

LARGE_PRIME = 2**127 - 1
ROWS = [[1, -2], [3, 4]]


def value_of(entry):
    matrix = exact_matrix([[entry]])
    assert type(matrix.entries[0]) is type(matrix.denominator) is int
    return Fraction(matrix.entries[0], matrix.denominator)


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (True, "1"),
        (np.True_, "1"),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Fraction(-2, 6), "-1/3"),
        (Decimal("1.23456789012345678E-2"), "0.0123456789012345678"),
        (gmpy2.mpz(7), "7"),
        (gmpy2.xmpz(-(2**70)), -(2**70)),
        (gmpy2.mpq(2, 7), "2/7"),
        (gmpy2.mpfr(0.1), "1/10"),
        (flint.fmpz(-7), "-7"),
        (flint.fmpq(2, 7), "2/7"),
        (" −3 / 6 ", "-1/2"),
        ("-.5", "-1/2"),
        ("+5.", "5"),
        ("1.5D+2", "150"),
        ("1e-400", Fraction(1, 10**400)),
        ("0.123456789012", "0.123456789012"),
        ("0.5000000000000000000000", "1/2"),
        ("1.000000000000000056e-01", "1/10"),
        ("0.10000000000000001", "1/10"),
        ("9.9999999999999992e+22", 10**23),
        ("1.234567890123456000e+15", 1234567890123456),
        ("12345678901234567890.0", 12345678901234567890),
        (0.1, "1/10"),
        (-0.0, "0"),
        (1e23, 10**23),
        (2.0**53 - 1, 2**53 - 1),
        (1234567890123.5, "1234567890123.5"),
        (2.0**-30, Fraction(1, 2**30)),
        (65535 * 2.0**80, 65535 * 2**80),
        (np.float64(0.3), "3/10"),
        (np.float32(0.375), "3/8"),
        (np.longdouble(0.1), "1/10"),
        (np.longdouble("0.1"), "1/10"),
        (0.5 + 0j, "1/2"),
    ],
)
def test_an_entry_has_its_exact_value(entry, expected):
    assert value_of(entry) == Fraction(expected)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (1 / 3, "rationalize"),
        (0.1 + 0.2, "rationalize"),
        (65537 * 2.0**-60, "rationalize"),
        (np.float32(0.1), "rationalize"),
        (np.float16(0.1), "rationalize"),
        (gmpy2.mpfr(1, 100) / 3, "rationalize"),
        (float("nan"), "finite"),
        (np.float32("inf"), "finite"),
        (Decimal("NaN"), "finite"),
        (Decimal("1e999999999"), "limit"),
        ("1e999999999", "limit"),
        ("1/0", "zero denominator"),
        ("1,000", "not a number"),
        ("1_000", "not a number"),
        ("1 2", "not a number"),
        ("", "not a number"),
        (".", "not a number"),
        ("log(2)", "not supported"),
        (1j / 3, "rationalize"),
        (None, "NoneType"),
        ([1], "list"),
        (flint.arb(1), "arb"),
        (np.timedelta64(1, "s"), "timedelta"),
    ],
)
def test_a_bad_entry_is_refused_with_its_place(entry, cause):
    with pytest.raises(InputError, match=f"^row 2, column 1: .*{cause}"):
        exact_matrix([[1, 2], [entry, 4]])


def test_long_decimals_are_exact_and_warn_once_at_the_caller():
    with pytest.warns(PrecisionWarning, match="row 1, column 2.*rationalize") as caught:
        matrix = exact_matrix([[0, "0.3333333333333"], ["0.6666666666667", 0]])
    assert [warning.filename for warning in caught] == [__file__]
    assert (matrix.entries[1], matrix.denominator) == (3333333333333, 10**13)


def test_numbers_pass_the_digit_limit_of_int_and_leave_it_alone():
    limit = sys.get_int_max_str_digits()
    assert value_of("-1" + "0" * 9000 + "/3") == Fraction(-(10**9000), 3)
    assert value_of(Decimal(10**9000)) == 10**9000
    assert sys.get_int_max_str_digits() == limit
    with pytest.raises(InputError, match="limit"):
        value_of("1" * (MAX_DIGITS + 1))


@pytest.mark.parametrize("modulus", [None, 2, 257, 2**64 - 59, LARGE_PRIME])
@pytest.mark.parametrize(
    "matrix",
    [
        ROWS,
        ((1, -2), range(3, 5)),
        [np.array(row) for row in ROWS],
        *(np.array(ROWS, dtype=dtype) for dtype in ("i1", ">i8", "f2", "f8", "c16", "O", "U2")),
        np.asfortranarray(ROWS),
        np.array(ROWS, dtype=object).view(np.matrix),
        np.ma.array(ROWS),
        flint.fmpz_mat(ROWS),
        flint.fmpq_mat(ROWS),
        exact_matrix(ROWS),
    ],
)
def test_every_container_gives_the_same_python_integers(matrix, modulus):
    result = exact_matrix(matrix, modulus)
    assert list(result.entries) == [x % modulus if modulus else x for x in (1, -2, 3, 4)]
    assert {type(x) for x in result.entries} == {int}
    assert (result.n, result.denominator, result.field.spec) == (2, 1, modulus)


def test_arrays_follow_the_rules_of_their_entries():
    assert list(exact_matrix(np.array([[2**64 - 1]], dtype="u8")).entries) == [2**64 - 1]
    assert repr([*exact_matrix(np.eye(2, dtype=bool)).entries]) == "[1, 0, 0, 1]"
    assert list(exact_matrix(np.array([[0.1, 1], [0, 2]])).entries) == [1, 10, 0, 20]
    for bad in (np.float32([[1, 0.1], [0, 1]]), np.ma.masked_equal(ROWS, -2)):
        with pytest.raises(InputError, match="row 1, column 2"):
            exact_matrix(bad)


@pytest.mark.parametrize("matrix", [[], (), np.zeros((0, 0)), flint.fmpq_mat(0, 0)])
def test_the_empty_matrix_is_valid(matrix):
    assert exact_matrix(matrix).in_field() == flint.fmpq_mat(0, 0)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 2], [3]], "row 2 has length 1"),
        ([[1, 2, 3], [4, 5, 6]], "2 x 3"),
        ([[]], "1 x 0"),
        ([1, 2], "row 1 is of type int"),
        (["12", "34"], "row 1 is of type str"),
        ([b"12", b"34"], "row 1 is of type bytes"),
        ([{1, 2}, {3, 4}], "row 1 is of type set"),
        ("matrix.txt", "read_matrix"),
        (None, "NoneType"),
        (np.zeros((0, 2)), "0 x 2"),
        (np.zeros((2, 2, 2)), "shape"),
        (flint.fmpz_mat(2, 3), "2 x 3"),
        ([[0]] * (MAX_DIMENSION + 1), "limit"),
    ],
)
def test_a_bad_shape_is_refused(matrix, cause):
    with pytest.raises(InputError, match=cause):
        exact_matrix(matrix)


@pytest.mark.parametrize(
    ("matrix", "modulus"),
    [
        (flint.nmod_mat([[-1]], 7), 7),
        ([[flint.nmod(-1, 7)]], 7),
        (exact_matrix([[-1]], 7), 7),
        (flint.fmpz_mod_mat([[-1]], flint.fmpz_mod_ctx(LARGE_PRIME)), LARGE_PRIME),
        ([[flint.fmpz_mod_ctx(LARGE_PRIME)(-1)]], LARGE_PRIME),
    ],
)
def test_residues_bring_their_own_field(matrix, modulus):
    assert exact_matrix(matrix) == exact_matrix(matrix, modulus) == exact_matrix([[-1]], modulus)
    with pytest.raises(InputError, match=r"conflicts with GF\(5\)"):
        exact_matrix(matrix, 5)


def test_a_composite_modulus_of_the_input_is_refused():
    with pytest.raises(InputError, match="not prime"):
        exact_matrix(flint.nmod_mat([[1]], 6))


def test_a_denominator_divisible_by_the_modulus_is_located():
    with pytest.raises(InputError, match=r"row 2, column 1: .* modulus 7"):
        exact_matrix([["1/2", 7], ["3/14", 1]], 7)


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.fractions(max_denominator=100), min_size=4, max_size=4))
def test_fractions_keep_their_values_and_the_input_is_unchanged(values):
    rows = [values[:2], list(map(str, values[2:]))]
    before = copy.deepcopy(rows)
    matrix = exact_matrix(rows)
    assert [Fraction(x, matrix.denominator) for x in matrix.entries] == values
    assert exact_matrix(matrix.in_field()) == matrix
    residues = [x.numerator * pow(x.denominator, -1, 101) % 101 for x in values]
    assert list(exact_matrix(rows, 101).entries) == residues
    assert rows == before


def test_rationalize_gives_the_nearest_fractions():
    rows = [[1 / 3, "0.142857142857143"], [np.float32(0.5), 10**30]]
    assert list(map(str, rationalize(rows).entries())) == ["1/3", "1/7", "1/2", str(10**30)]
    assert rationalize([[np.pi]], max_denominator=10)[0, 0] == flint.fmpq(22, 7)
    assert rationalize([[0.1]], exact=True)[0, 0] == flint.fmpq(*(0.1).as_integer_ratio())


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[0.5]], 0), "max_denominator"),
        (([[0.5]], 1e6), "max_denominator"),
        (([[float("inf")]],), "finite"),
        ((flint.nmod_mat([[1]], 7),), "GF.7"),
    ],
)
def test_rationalize_refuses_what_has_no_nearest_fraction(arguments, cause):
    with pytest.raises(InputError, match=cause):
        rationalize(*arguments)


def test_a_signalling_nan_is_refused_whatever_numpy_traps():
    array = np.array([[0x7FF0000000000001]], dtype=np.uint64).view(float)
    with np.errstate(all="raise"), pytest.raises(InputError, match="not a finite number"):
        exact_matrix(array)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ma.zeros((1, 1), dtype=[("a", int), ("b", int)]), "row 1, column 1"),
        (np.ma.array(np.eye(2).view(np.matrix), mask=[[0, 0], [1, 0]]), "row 2, column 1"),
        (memoryview(np.eye(2)), "not memoryview"),
    ],
)
def test_unusual_arrays_are_refused_as_input(matrix, message):
    with pytest.raises(InputError, match=message):
        exact_matrix(matrix)


@pytest.mark.parametrize("modulus", [None, 1009])
def test_many_denominators(modulus):
    rows = [[Fraction(i - j, 1 + 15 * i + j) for j in range(15)] for i in range(15)]
    assert exact_matrix(rows, modulus).in_field() == flint_matrix(rows, modulus)
