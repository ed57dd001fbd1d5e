"""The public functions that give closed forms. Their keyword options are those of `structure`."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.field import Field
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import Matrix, held
from jordan_fast.fields.matrices.storage import over, over_one_field
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.objects.vectors import initial_value
from jordan_fast.forms.functions.exponential import MatrixExponential, OdeSolution
from jordan_fast.forms.functions.power import MatrixPower
from jordan_fast.forms.functions.problem import Problem
from jordan_fast.forms.rational import structure_of
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.methods.registry import answers_for, check_method
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Progress, Run

from .chains import by_elimination

if TYPE_CHECKING:
    from jordan_fast.forms.functions.primary import MatrixFunction


def expm(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixExponential:
    """exp(tA) in closed form: `.to_sympy(t)`, and `.at(t, prec)` as balls.

    >>> expm([[0, 1], [-1, 0]]).to_sympy().tolist()
    [[cos(t), sin(t)], [-sin(t), cos(t)]]
    """
    matrix = exact_matrix(A, modulus, field)
    matrix.field.require_characteristic_zero("matrix exponentials")
    return MatrixExponential(_problem(matrix, method, threads, progress))


def solve_ode(
    A: Any,
    x0: Any = None,
    *,
    forcing: Any = None,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> OdeSolution:
    """The solution of x′ = A·x + f(t) with x(0) = x0, or the general one.

    `x0` is a vector, or a matrix with one initial value in each column. `forcing` is f: n
    expressions in t, each a sum of products of polynomials, exp, sin and cos.

    >>> list(solve_ode([[0, 1], [-4, 0]], [1, 0]).to_sympy())
    [cos(2*t), -2*sin(2*t)]
    """
    matrix = exact_matrix(A, modulus, field)
    matrix.field.require_characteristic_zero("differential equations")
    n, initial = matrix.n, None
    if x0 is not None:
        if (pair := over_one_field([matrix, initial_value(x0, n, matrix.field)])) is None:
            raise InputError(f"x0 has no meaning over {matrix.field}")
        matrix, initial = pair[0].dense(), pair[1]
    if forcing is None:
        start = None if initial is None else initial.in_field()
    else:
        from jordan_fast.formats.objects.functions import forcing_term

        base, term = forcing_term(forcing, n, matrix.field)
        start = None if initial is None else over(base, initial).in_field()
        larger, start = term.system(over(base, matrix).in_field(), start)
        matrix = replace(ExactMatrix.of(base, larger), labels=matrix.labels)
    return OdeSolution(_problem(matrix, method, threads, progress, start, n), general=x0 is None)


def power(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixPower:
    """A^k in closed form: `.to_sympy(k)`, and `.at(k)` exactly. A negative k needs an inverse.

    >>> power([[1, 1], [1, 0]]).at(10)
    [89, 55]
    [55, 34]
    """
    return MatrixPower(_problem(exact_matrix(A, modulus, field), method, threads, progress))


def matrix_function(
    A: Any,
    f: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixFunction:
    """f(A), for a SymPy expression in one variable, or a function that builds one.

    >>> import sympy
    >>> matrix_function([[2, 1], [0, 2]], sympy.sin).to_sympy().tolist()
    [[sin(2), cos(2)], [0, sin(2)]]
    """
    from jordan_fast.formats.objects.functions import sympy_function

    matrix = exact_matrix(A, modulus, field)
    return _function(matrix, sympy_function(f, matrix.field), method, threads, progress)


def sqrtm(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixFunction:
    """The principal square root. A negative eigenvalue has the argument π.

    >>> sqrtm([[4, 1], [0, 4]]).to_sympy().tolist()
    [[2, 1/4], [0, 2]]
    """
    return _function(exact_matrix(A, modulus, field), "sqrt", method, threads, progress)


def logm(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixFunction:
    """The principal logarithm. A negative eigenvalue has the argument π.

    >>> logm([[1, 1], [0, 1]]).to_sympy().tolist()
    [[0, 1], [0, 0]]
    """
    return _function(exact_matrix(A, modulus, field), "log", method, threads, progress)


def _function(matrix: ExactMatrix, f: Any, *options: Any) -> MatrixFunction:
    from jordan_fast.forms.functions.primary import MatrixFunction

    matrix.field.require_characteristic_zero("functions of a matrix")
    return MatrixFunction(_problem(matrix, *options), f)


def _problem(
    matrix: ExactMatrix,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    start: FieldMatrix | None = None,
    n: int | None = None,
) -> Problem:
    """The options are checked now, though a large matrix may need them only later."""
    check_method(method)
    Run(threads, progress)

    def structure(run: Run) -> JordanStructure:
        return structure_of(matrix.field, answers_for(matrix, method, run).structure())

    chains = partial(by_elimination, method)
    return Problem(matrix, structure, chains, partial(Run, threads, progress), start, n)


def unsolved(tag: str, matrix: Matrix, start: Matrix | None, n: int, *details: Any) -> Any:
    """From a pickle of a closed form whose formula had not been built."""
    kind: Any = {c._tag: c for c in (MatrixExponential, OdeSolution, MatrixPower)}[tag]
    return kind(
        _problem(exact_matrix(matrix), start=None if start is None else held(start), n=n), *details
    )
