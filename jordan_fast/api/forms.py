"""The other forms, and similarity. The options are as in `structure`."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.field import Field, chosen_field
from jordan_fast.fields.matrices.storage import Stored, over_one_field
from jordan_fast.formats.objects.matrices import stored_matrix
from jordan_fast.forms.algebraic.classical import AlgebraicForm, algebraic_form
from jordan_fast.forms.algebraic.eigenvectors import Eigenvector, eigenspaces
from jordan_fast.forms.algebraic.number import AlgebraicNumber
from jordan_fast.forms.form import Form
from jordan_fast.forms.frobenius import frobenius
from jordan_fast.forms.rational import structure_of
from jordan_fast.forms.similarity import require_same_structure, transform
from jordan_fast.methods.registry import answers_for, method_for
from jordan_fast.runtime.errors import InputError, NotSimilarError
from jordan_fast.runtime.run import Progress, Run

from .structure import rational_jordan_form


def jordan_form(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> AlgebraicForm:
    """The classical form over the algebraic closure, with exact eigenvalues and A·P = P·J.

    >>> jordan_form([[0, 2], [1, 0]]).J.to_sympy()
    Matrix([
    [-sqrt(2),       0],
    [       0, sqrt(2)]])
    """
    with Run(threads, progress) as run:
        engine = method_for(stored_matrix(A, modulus, field), method, run)
        return algebraic_form(engine.operator, engine.prove(False), "classical")


def eigenvectors(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> list[tuple[AlgebraicNumber, list[Eigenvector]]]:
    """Each eigenvalue, with a basis of its eigenspace, in the order of the classical form.

    >>> [vectors for _, vectors in eigenvectors([[0, -1], [1, 0]])]
    [[[-i, 1]], [[i, 1]]]
    """
    options: dict[str, Any] = {"method": method, "threads": threads, "progress": progress}
    return eigenspaces(jordan_form(A, modulus=modulus, field=field, **options))


def real_jordan_form(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> AlgebraicForm:
    """The real form, with A·P = P·J: a pair a ± bi, b > 0, gives blocks [[a, b], [−b, a]].

    >>> real_jordan_form([[0, -5], [1, 2]]).J.to_flint()
    [ 1, 2]
    [-2, 1]
    """
    matrix = stored_matrix(A, modulus, field)
    if not matrix.field.is_real:
        raise InputError(f"a real form has no meaning over {matrix.field}: use the classical form")
    with Run(threads, progress) as run:
        engine = method_for(matrix, method, run)
        return algebraic_form(engine.operator, engine.prove(False), "real")


def frobenius_form(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> Form:
    """A·P = P·J, where J has the companions of the invariant factors, each dividing the next.

    >>> frobenius_form([[2, -2, 14], [0, 3, -7], [0, 0, 2]]).J
    [2, 0,  0]
    [0, 0, -6]
    [0, 1,  5]
    """
    with Run(threads, progress) as run:
        engine = method_for(stored_matrix(A, modulus, field), method, run)
        return frobenius(engine.operator, engine.prove())


def is_similar(
    A: Any,
    B: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    client: Any = None,
) -> bool:
    """Whether A·X = X·B for some nonsingular X. Matrices of different sizes are not similar.

    >>> is_similar([[1, 1], [0, 1]], [[1, 0], [0, 1]])
    False
    """
    a, b = _over_one_field(A, B, chosen_field(modulus, field))
    with Run(threads, progress, client) as run:
        engines = [answers_for(matrix, method, run) for matrix in (a, b)]
        structures = (structure_of(a.field, engine.structure()) for engine in engines)
        return a.n == b.n and next(structures) == next(structures)


def similarity_transform(
    A: Any,
    B: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> FieldMatrix:
    """A nonsingular X with A·X = X·B, or `NotSimilarError`.

    >>> similarity_transform([[1, 0], [0, 2]], [[2, 0], [0, 1]])
    [0, 1]
    [1, 0]
    """
    a, b = _over_one_field(A, B, chosen_field(modulus, field))
    if a.n != b.n:
        raise NotSimilarError(f"the matrices are not similar: they have {a.n} and {b.n} rows")
    options: dict[str, Any] = {"method": method, "threads": threads, "progress": progress}
    first, second = (rational_jordan_form(matrix, True, **options) for matrix in (a, b))
    require_same_structure(first.structure, second.structure)
    with Run(threads):
        return transform(first, second)


def _over_one_field(A: Any, B: Any, field: BaseField | None) -> tuple[Stored, Stored]:
    matrices = []
    for name, matrix in (("A", A), ("B", B)):
        try:
            matrices.append(stored_matrix(matrix, field=field))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    a, b = over_one_field(matrices) or matrices
    if a.field != b.field:
        raise InputError(
            f"A is over {a.field} and B over {b.field}, and similarity needs one field: "
            "convert one of them, or give `field`"
        )
    return a, b
