import pytest

import jordan_fast as jf
from jordan_fast.adapters.sage import jordan_form
from jordan_fast.formats.objects.matrices import exact_matrix

sage = pytest.importorskip("sage.all__sagemath_modules")
GF, QQ, ZZ, matrix = sage.GF, sage.QQ, sage.ZZ, sage.matrix

ROWS = [[3, 1, 0], [-1, 1, 0], [0, 0, -4]]
FIELDS = [QQ, GF(2), GF(13), GF(2**61 - 1), GF(2**127 - 1)]
x = ZZ["x"].gen()


def mixed(ring, *polynomials):
    """A dense matrix with these elementary divisors."""
    blocks = sage.block_diagonal_matrix([sage.companion_matrix(f) for f in polynomials])
    n = blocks.nrows()
    change = matrix(ZZ, n, n, lambda i, j: min(i, j) + 1)
    return matrix(ring, change * blocks * change.inverse())


def assert_same(ours, theirs):
    assert ours == theirs
    assert ours.parent() is theirs.parent()
    assert ours.subdivisions() == theirs.subdivisions()


@pytest.mark.parametrize("ring", [ZZ, *FIELDS], ids=str)
@pytest.mark.parametrize(
    "divisors",
    [
        [(x - 2) ** 2, x - 2, x + 1, x - 7, (x + 3) ** 2, x],
        [x - 1, x - 5, x + 4],
        [x**3],
        [x - 3],
    ],
)
def test_the_form_is_sages(ring, divisors):
    A = mixed(ring, *divisors)
    J, P = jordan_form(A, transformation=True)
    expected, basis = A.jordan_form(transformation=True)
    assert_same(J, expected)
    assert_same(jordan_form(A), expected)
    assert P.base_ring() is basis.base_ring()
    assert A * P == P * J
    assert P.is_invertible()


@pytest.mark.parametrize("options", [{}, {"subdivide": False}, {"sparse": True}])
def test_fractions_and_options(options):
    A = matrix(QQ, ROWS, sparse=True) / 6
    assert_same(jordan_form(A, **options), A.jordan_form(**options))


def test_the_empty_matrix():
    A = matrix(QQ, 0, 0)
    assert jordan_form(A, True) == A.jordan_form(transformation=True)


@pytest.mark.parametrize("field", [QQ, GF(2), GF(11)], ids=str)
def test_the_closure_is_used_where_sage_refuses(field):
    A = mixed(field, (x**2 + 1) ** 2, x**3 - x - 1)
    with pytest.raises(RuntimeError, match="eigenvalue"):
        A.jordan_form()
    J, P = jordan_form(A, transformation=True)
    assert J.base_ring() is P.base_ring() is field.algebraic_closure()
    assert_same(jordan_form(A), J)
    assert (A * P - P * J).is_zero()
    assert abs(P.change_ring(sage.CC).det()) > 1e-6 if field is QQ else P.is_invertible()


@pytest.mark.parametrize("field", [QQ, GF(3)], ids=str)
def test_the_order_over_the_closure_is_sages(field):
    A = mixed(field, (x**2 + 1) ** 2, x**2 - 2, x - 1)
    assert_same(jordan_form(A), A.jordan_form(field.algebraic_closure()))


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("ring", [ZZ, sage.Zmod(7), *FIELDS], ids=str)
def test_a_matrix_brings_its_own_field(ring, sparse):
    A, modulus = matrix(ring, ROWS, sparse=sparse), ring.characteristic() or None
    expected = exact_matrix(ROWS, modulus)
    assert exact_matrix(A) == exact_matrix(A.rows()) == expected
    assert {type(entry) for entry in exact_matrix(A).entries} == {int}
    assert jf.verify(A, *jf.rational_jordan_form(A))
    assert jf.semisimple_polynomial(A.charpoly()) == jf.semisimple_polynomial(jf.charpoly(A))


def test_numbers_in_lists_follow_the_rules():
    rows = [[ZZ(2), QQ((1, 3))], [sage.RR(0.1), sage.RDF(0.25)]]
    assert exact_matrix(rows) == exact_matrix([[2, "1/3"], ["1/10", "1/4"]])
    assert exact_matrix([[sage.RealField(200)("0.1")]]) == exact_matrix([["1/10"]])
    for rounded in (sage.RR(0.1) + sage.RR(0.2), sage.RDF(1) / 3, sage.RealField(20)("0.1")):
        with pytest.raises(jf.InputError, match=r"row 1, column 1: .*rationalize"):
            exact_matrix([[rounded]])
    assert str(jf.rationalize([[sage.RR(1) / 3]])[0, 0]) == "1/3"
    for other in (sage.RR("nan"), matrix(ZZ, ROWS)):
        with pytest.raises(jf.InputError, match="row 1, column 1"):
            exact_matrix([[other]])


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (matrix(sage.RDF, ROWS), "not exact"),
        (matrix(sage.Zmod(6), ROWS), "not prime"),
        (matrix(ZZ, 2, 3), "2 x 3"),
        (matrix(ZZ, 20_000, 20_000, sparse=True), "limit"),
        (ROWS, "not list"),
    ],
)
def test_other_input_is_refused(A, cause):
    with pytest.raises(jf.InputError, match=cause):
        jordan_form(A)
