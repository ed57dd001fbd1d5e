import subprocess
import sys

import pytest
import sympy
from sympy import Matrix, Rational, S
from sympy.matrices.exceptions import MatrixError, NonSquareMatrixError

from jordan_fast import InputError
from jordan_fast.adapters import sympy as adapter
from jordan_fast.api import functions

x, t = sympy.symbols("x t")
CLASSES = [Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix, sympy.ImmutableSparseMatrix]


def mixed(*polynomials):
    """A dense matrix with these elementary divisors."""
    blocks = sympy.diag(*(Matrix.companion(sympy.Poly(f, x)) for f in polynomials))
    change = Matrix(blocks.rows, blocks.rows, lambda i, j: min(i, j) + 1)
    return change * blocks * change.inv()


MATRICES = {
    "empty": Matrix(0, 0, []),
    "single": Matrix([[Rational(-2, 3)]]),
    "zero": sympy.zeros(3),
    "split": mixed((x - 2) ** 2, x - 2, x + 1, (x - S.Half) ** 2),
    "real roots": mixed(x**2 - x - 1, x - 3) / 2,
    "repeated pair": mixed((x**2 + 1) ** 2, x),
    "interleaved roots": mixed(x**2 - 2, x**2 - 3),
}


@pytest.fixture
def installed():
    adapter.install()
    yield
    adapter.uninstall()


def assert_close(left, right):
    assert (left - right).evalf(30).norm() < 1e-20


@pytest.mark.parametrize("A", MATRICES.values(), ids=MATRICES)
def test_the_form_is_sympys(A):
    P, J = adapter.jordan_form(A)
    assert J == adapter.jordan_form(A, False) == A.jordan_form(calc_transform=False)
    assert (A * P - P * J).expand() == sympy.zeros(A.rows)
    assert abs(P.evalf().det()) > 1e-9


@pytest.mark.parametrize("f", [x**3 - 2, x**3 - x - 1, x**4 + 1, (x**3 - 2) * (x - 5)])
def test_higher_roots_are_written_as_sympy_writes_them(f):
    A = mixed(f)
    P, J = adapter.jordan_form(A)
    assert A.jordan_form(calc_transform=False) == J
    assert_close(A * P.evalf(30), P.evalf(30) * J.evalf(30))


def test_roots_without_radicals_are_given_where_sympy_refuses():
    A = mixed(x**5 - x - 1)
    with pytest.raises(MatrixError):
        A.jordan_form()
    P, J = adapter.jordan_form(A)
    values = {root: root.eval_approx(30) for root in J.diagonal()}
    assert len(values) == 5
    P, J = (matrix.xreplace(values).expand() for matrix in (P, J))
    assert_close(A * P, P * J)
    assert P.rank() == 5


@pytest.mark.parametrize("cls", CLASSES)
@pytest.mark.parametrize("rows", [[], [[3, 1], [-1, 1]], [[1, 2], [0, 3]]])
def test_results_have_the_classes_of_sympys(cls, rows):
    ours, theirs = adapter.jordan_form(cls(rows), chop=True), cls(rows).jordan_form(chop=True)
    assert [type(ours), *map(type, ours)] == [type(theirs), *map(type, theirs)]


@pytest.mark.parametrize("cls", CLASSES)
def test_only_exact_matrices_are_taken(cls, installed, spy):
    calls = spy(adapter, "eigenspaces")
    others = [cls([[entry, 1], [0, 2]]) for entry in (sympy.log(x), 0.5)]
    results = [A.jordan_form(chop=True) for A in others]
    assert not calls
    assert cls([[S.Half, 1], [0, 2]]).jordan_form(False) == sympy.diag(S.Half, 2)
    assert cls([[1, sympy.I], [sympy.I, -1]]).jordan_form(False) == sympy.Matrix([[0, 1], [0, 0]])
    assert len(calls) == 2
    adapter.uninstall()
    assert results == [A.jordan_form(chop=True) for A in others]


def test_errors_are_sympys(installed):
    with pytest.raises(NonSquareMatrixError):
        sympy.ones(2, 3).jordan_form()
    with pytest.raises(TypeError, match="colour"):
        sympy.eye(2).jordan_form(colour=True)
    with pytest.raises(InputError, match="not list"):
        adapter.jordan_form([[1]])


def test_installing_is_idempotent_and_reversible():
    original = sympy.MatrixBase.jordan_form
    adapter.uninstall()
    assert Matrix.jordan_form is original
    adapter.install()
    first = Matrix.jordan_form
    adapter.install()
    second = Matrix.jordan_form
    adapter.uninstall()
    assert first is second is not original
    assert Matrix.jordan_form is original


@pytest.mark.parametrize("A", [mixed((x - 2) ** 2, x + 1), mixed(x**2 - 2 * x + 5)])
def test_functions_built_on_the_form_stay_right(A, installed, spy):
    calls = spy(functions, "answers_for")
    series = sum((A**j / sympy.factorial(j) for j in range(60)), sympy.zeros(A.rows))
    assert_close(A.exp(), series)
    k = sympy.Symbol("k", integer=True, positive=True)
    assert (A**k).subs(k, 5).expand() == A * A * A * A * A
    root = (A**S.Half).evalf(30)
    assert_close(root * root, A)
    assert len(calls) == 3
    calls = spy(adapter, "eigenspaces")
    flow = sympy.solvers.ode.systems.matrix_exp(A, t)
    assert_close(flow.subs(t, 1), series)
    assert len(calls) == 1


def test_importing_the_adapters_loads_no_other_system():
    code = (
        "import sys, jordan_fast.adapters.sympy, jordan_fast.adapters.sage;"
        "jordan_fast.charpoly((('1/2', 0.5), (1, 2)));"
        "sys.exit(bool({'sympy', 'scipy', 'sage'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_power_whose_eigenvalues_have_no_radicals(installed):
    m = Matrix(
        [[3, 0, 0, 0, -3], [0, -3, -3, 0, 3], [0, 3, 0, 3, 0], [0, 0, 3, 0, 3], [3, 0, 0, 3, 0]]
    )
    n = sympy.Symbol("n", integer=True)
    assert (m**n).subs(n, 3).doit() == m * m * m


def test_answers_are_written_as_sympy_writes_them(installed):
    a, b, n, r = sympy.symbols("a b n r", real=True)
    assert (Matrix([[b, a], [0, b]]) ** n)[0, 1] == a * n * b ** (n - 1)
    assert Matrix([[a, r], [-r, a]]).exp()[0, 1] == sympy.exp(a) * sympy.sin(r)


@pytest.mark.parametrize("kind", [Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix])
def test_eigenvalues_and_eigenvectors_are_sympys(kind):
    A = kind([[2, 1, 0, 0], [1, 1, 0, 0], [0, 0, 3, 0], [0, 0, 0, 3]])
    expected = A.eigenvals(), A.eigenvects(), A.diagonalize(), A.is_diagonalizable()
    adapter.install()
    try:
        assert (A.eigenvals(), A.eigenvects(), A.diagonalize(), A.is_diagonalizable()) == expected
    finally:
        adapter.uninstall()
