from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from scipy import sparse
from sympy import Float
from sympy.polys.domains.modularinteger import ModularIntegerFactory
from sympy.polys.matrices import DomainMatrix

import jordan_fast as jf
from jordan_fast.formats.objects.matrices import exact_matrix

ROWS = [[3, 1, 0], [-1, 1, 0], [0, 0, -4]]
LAYOUTS = ("coo", "csr", "csc", "bsr", "dia", "dok", "lil")
CONVERSIONS = {
    **{
        name: getattr(sparse, name)
        for name in (f"{layout}_{kind}" for layout in LAYOUTS for kind in ("array", "matrix"))
    },
    "sparse doubles": lambda rows: sparse.csr_array(rows, dtype=float),
    "numpy matrix": lambda rows: np.array(rows).view(np.matrix),
    "dense": sympy.Matrix,
    "sparse": sympy.SparseMatrix,
    "immutable": sympy.ImmutableMatrix,
    "immutable sparse": sympy.ImmutableSparseMatrix,
    "sympy floats": lambda rows: sympy.Matrix(rows).evalf(),
    **{
        f"domain {domain}": lambda rows, domain=domain: DomainMatrix.from_list(rows, domain)
        for domain in (sympy.ZZ, sympy.QQ, sympy.RR, sympy.QQ["x"])
    },
}


def repeated(values, dtype):
    """A 2 x 2 matrix with all these values in row 2, column 1."""
    places = [1] * len(values), [0] * len(values)
    return sparse.coo_array((np.array(values, dtype=dtype), places), shape=(2, 2))


@pytest.mark.parametrize("modulus", [None, 7])
@pytest.mark.parametrize("convert", CONVERSIONS.values(), ids=CONVERSIONS)
def test_every_type_gives_the_same_python_integers(convert, modulus):
    matrix = exact_matrix(convert(ROWS), modulus)
    assert matrix == exact_matrix(ROWS, modulus)
    assert {type(entry) for entry in matrix.entries} == {int}


@pytest.mark.parametrize("name", ["csr_array", "numpy matrix", "immutable", "domain QQ"])
def test_every_function_takes_them(name):
    convert = CONVERSIONS[name]
    A = convert(ROWS)
    for function in (jf.jordan_structure, jf.charpoly, jf.minpoly, jf.faddeev, jf.rationalize):
        assert function(A) == function(ROWS)
    forms = jf.rational_jordan_form, jf.frobenius_form, jf.jordan_form, jf.real_jordan_form
    for function in (*forms, jf.jordan_chevalley):
        assert tuple(function(A)) == tuple(function(ROWS))
    P, J = ([list(map(int, row)) for row in M.tolist()] for M in jf.rational_jordan_form(ROWS))
    assert jf.verify(A, convert(P), convert(J))
    assert jf.is_similar(A, convert(J))
    assert jf.similarity_transform(A, convert(J)) == jf.similarity_transform(ROWS, J)
    assert jf.power(A).at(3) == flint.fmpq_mat(ROWS) ** 3
    assert jf.expm(A).at(0) == jf.expm(ROWS).at(0)
    assert str(jf.explain(A, "kernels")) == str(jf.explain(ROWS, "kernels"))
    assert jf.operator_semisimple_part([A, A], 1) == jf.operator_semisimple_part([ROWS, ROWS], 1)


@pytest.mark.parametrize(
    ("values", "dtype", "total"),
    [
        ([100, 100], "i1", 200),
        ([2**64 - 1, 2], "u8", 2**64 + 1),
        ([0.1, 0.2], "f8", "3/10"),
        ([1e20, 1, -1e20], "f8", 1),
        ([0.5, 1], "c16", "3/2"),
        ([True, True, False], bool, 1),
    ],
)
def test_repeated_cells_are_summed_exactly_and_left_in_place(values, dtype, total):
    A = repeated(values, dtype)
    assert exact_matrix(A) == exact_matrix([[0, 0], [total, 0]])
    assert A.data.tolist() == values


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (Float(0.1), "1/10"),
        (Float("0.1", 40), "1/10"),
        (Float(0.1, 40), "1/10"),
        (Float(0.375, 3), "3/8"),
        (Float(2.0**-30), Fraction(1, 2**30)),
        (sympy.Rational(-2, 7), "-2/7"),
    ],
)
def test_a_sympy_entry_has_its_exact_value(entry, expected):
    assert exact_matrix(sympy.Matrix([[entry]])) == exact_matrix([[expected]])
    assert exact_matrix([[entry]]) == exact_matrix([[expected]])


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (Float(0.1) + Float(0.2), "rationalize"),
        (Float(1, 40) / 3, "rationalize"),
        (Float("0.1", 1), "rationalize"),
        (Float(2) ** 10**9, "limit"),
        (sympy.log(2), "function 'log'"),
        (sympy.sin(1), "sin is supported only"),
        (sympy.nan, "not a finite"),
        (sympy.oo, "not a finite"),
    ],
)
def test_a_bad_sympy_entry_is_refused_with_its_place(entry, cause):
    with pytest.raises(jf.InputError, match=f"^row 2, column 1: .*{cause}"):
        exact_matrix(sympy.Matrix([[1, 2], [entry, 4]]))


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (repeated([1 / 3], "f8"), "row 2, column 1: .*rationalize"),
        (repeated([2.0**-30], "f4"), "row 2, column 1: .*rationalize"),
        (repeated([1, np.nan], "f8"), "row 2, column 1: .*finite"),
        (repeated([1j / 3], "c16"), "row 2, column 1: .*rationalize"),
        (sparse.coo_array((10**9, 10**9)), "limit"),
        (sparse.coo_array((2, 3)), "2 x 3"),
        (sparse.coo_array(np.ones(3)), "shape"),
        (sympy.SparseMatrix(10**9, 10**9, {}), "limit"),
        (sympy.zeros(0, 2), "0 x 2"),
        (DomainMatrix.eye(2, sympy.GF(6)), "not prime"),
        (DomainMatrix.from_Matrix(sympy.diag(1, sympy.log(2))), "row 2, column 2"),
    ],
    ids=lambda value: value if isinstance(value, str) else type(value).__name__,
)
def test_a_bad_matrix_is_refused(matrix, cause):
    with pytest.raises(jf.InputError, match=cause):
        exact_matrix(matrix)


@pytest.mark.parametrize("p", [7, 2**127 - 1])
def test_sympy_residues_bring_their_own_field(p):
    residue = ModularIntegerFactory(p, sympy.ZZ, True, sympy.GF(p))
    entries = [list(map(residue, row)) for row in ROWS]
    for A in (DomainMatrix.from_list(ROWS, sympy.GF(p)), entries):
        assert exact_matrix(A) == exact_matrix(ROWS, p)
        with pytest.raises(jf.InputError, match=r"conflicts with GF\(5\)"):
            exact_matrix(A, 5)


@pytest.mark.parametrize("convert", [sparse.csr_array, sympy.Matrix])
def test_rationalize_takes_their_floats(convert):
    assert jf.rationalize(convert([[1 / 3]]))[0, 0] == flint.fmpq(1, 3)
    assert jf.rationalize(convert([[0.1]]), exact=True) == jf.rationalize([[0.1]], exact=True)


@pytest.mark.parametrize("convert", CONVERSIONS.values(), ids=CONVERSIONS)
def test_an_initial_value_may_be_of_any_type(convert):
    expected = jf.solve_ode(ROWS, [1, 0, -2]).to_sympy()
    assert jf.solve_ode(ROWS, convert([[1], [0], [-2]])).to_sympy() == expected


def test_an_initial_value_follows_the_rules_of_floats():
    expected = jf.solve_ode(ROWS, ["1/10", 0, 2]).to_sympy()
    assert jf.solve_ode(ROWS, sparse.coo_array([0.1, 0, 2])).to_sympy() == expected
    with pytest.raises(jf.InputError, match=r"x0, entry 1: .*rationalize"):
        jf.solve_ode(ROWS, np.float16([0.1, 0, 2]))


def test_a_float_in_an_expression_does_not_round_the_other_coefficients():
    x = sympy.Symbol("x")
    assert jf.semisimple_polynomial(0.5 * x + 10**20 + 1) == -2 * 10**20 - 2
    # SymPy 1.13 would round the third as it built the square.
    square = sympy.Pow(0.1 * x - sympy.Rational(1, 3), 2, evaluate=False)
    assert jf.semisimple_polynomial(square) == flint.fmpq(10, 3)
