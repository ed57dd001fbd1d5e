"""The public functions that give closed forms. Their keyword options are those of `structure`."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.field import Field
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.storage import over_one_field
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.objects.vectors import initial_value
from jordan_fast.forms.functions.exponential import MatrixExponential, OdeSolution
from jordan_fast.forms.functions.power import MatrixPower
from jordan_fast.forms.functions.projectors import spectrum_of
from jordan_fast.forms.functions.spectral import Spectrum
from jordan_fast.forms.rational import structure_of
from jordan_fast.methods.registry import answers_for
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Progress, Run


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
    with Run(threads, progress) as run:
        matrix = exact_matrix(A, modulus, field)
        matrix.field.require_characteristic_zero("matrix exponentials")
        return MatrixExponential(_spectrum(matrix, None, method, run))


def solve_ode(
    A: Any,
    x0: Any = None,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> OdeSolution:
    """The solution of x′ = A·x with x(0) = x0, or the general one.

    `x0` is a vector, or a matrix with one initial value in each column.

    >>> list(solve_ode([[0, 1], [-4, 0]], [1, 0]).to_sympy())
    [cos(2*t), -2*sin(2*t)]
    """
    with Run(threads, progress) as run:
        matrix = exact_matrix(A, modulus, field)
        matrix.field.require_characteristic_zero("differential equations")
        start = None
        if x0 is not None:
            pair = over_one_field([matrix, initial_value(x0, matrix.n, matrix.field)])
            if pair is None:
                raise InputError(f"x0 has no meaning over {matrix.field}")
            matrix, start = pair[0].dense(), pair[1].in_field()
        return OdeSolution(_spectrum(matrix, start, method, run), general=start is None)


def power(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> MatrixPower:
    """A^k in closed form, true for all k ≥ 0: `.to_sympy(k)`, and `.at(k)` exactly.

    >>> power([[1, 1], [1, 0]]).at(10)
    [89, 55]
    [55, 34]
    """
    with Run(threads, progress) as run:
        return MatrixPower(_spectrum(exact_matrix(A, modulus, field), None, method, run))


def _spectrum(matrix: ExactMatrix, start: FieldMatrix | None, method: str, run: Run) -> Spectrum:
    structure = structure_of(matrix.field, answers_for(matrix, method, run).structure())
    return spectrum_of(matrix.in_field(), structure, start, run)
