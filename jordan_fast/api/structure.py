"""The public functions. Each validates once, has a method's chains proved, and reads off a result.

All take these keyword options:

- `field`: a `Field` or its text. None takes the input's own field, or the one that its entries
  generate.
- `modulus`: a prime p, which is short for the field GF(p).
- `method`: the algorithm. J is the same for all.
- `threads`: how many cores to use. None is all that this process may.
- `progress`: True draws a bar, and a function receives `(stage, done, total)`.

Those that keep a sparse matrix sparse also take `client`, a Dask cluster to spread its primes over.
"""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.field import Field
from jordan_fast.fields.matrices.matrix import exposed
from jordan_fast.formats.objects.matrices import stored_matrix
from jordan_fast.forms.algebraic.number import AlgebraicNumber
from jordan_fast.forms.form import Form
from jordan_fast.forms.rational import rational_form, structure_of
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.linalg.adjugate import adjugate
from jordan_fast.methods import registry
from jordan_fast.methods.registry import answers_for, method_for, small_route
from jordan_fast.runtime.run import Progress, Run

METHODS = registry.METHODS


def rational_jordan_form(
    A: Any,
    pseudo: bool = False,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> Form:
    """P and J over the base field, with A·P = P·J and P nonsingular.

    A block of J has the companion matrix of an irreducible factor along its diagonal. Identity
    matrices couple the companions or, with `pseudo`, a single 1 does.

    >>> P, J = rational_jordan_form([[3, -1, 1], [2, 0, 1], [1, -1, 2]])
    >>> J
    [1, 0, 0]
    [0, 2, 1]
    [0, 0, 2]
    """
    with Run(threads, progress) as run:
        matrix = stored_matrix(A, modulus, field)
        if small := small_route(matrix, method, bool(pseudo), run):
            structure = structure_of(matrix.field, small.divisors, matrix.labels)
            return Form(small.P, small.J, structure, "pseudo" if pseudo else "rational")
        engine = method_for(matrix, method, run)
        return rational_form(engine.operator, engine.prove(bool(pseudo)), bool(pseudo))


def jordan_structure(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    client: Any = None,
) -> JordanStructure:
    """The irreducible factors of the characteristic polynomial, with the sizes of their blocks.

    >>> jordan_structure([[3, 2, -2], [-1, 0, 1], [1, 1, 0]]).blocks
    (<JordanBlocks of x - 1: 2, 1>,)
    """
    with Run(threads, progress, client) as run:
        matrix = stored_matrix(A, modulus, field)
        if matrix.field.parameters:
            # Its conditions come from the chains.
            return rational_jordan_form(matrix, True, method=method, progress=progress).structure
        small = small_route(matrix, method, True, run)
        divisors = small.divisors if small else answers_for(matrix, method, run).structure()
        return structure_of(matrix.field, divisors, matrix.labels)


def eigenvalues(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> list[tuple[AlgebraicNumber, int]]:
    """Each with its multiplicity, in the order of the classical form.

    >>> [(value.to_sympy(), count) for value, count in eigenvalues([[0, -1], [1, 0]])]
    [(-I, 1), (I, 1)]
    """
    options: dict[str, Any] = {"method": method, "threads": threads, "progress": progress}
    return jordan_structure(A, modulus=modulus, field=field, **options).eigenvalues


def charpoly(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    client: Any = None,
) -> Polynomial:
    """det(xI − A).

    >>> charpoly([[1, 2], [3, 4]])
    x^2 + (-5)*x + (-2)
    """
    with Run(threads, progress, client) as run:
        return answers_for(stored_matrix(A, modulus, field), method, run).charpoly()


def minpoly(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    client: Any = None,
) -> Polynomial:
    """The monic polynomial m of least degree with m(A) = 0.

    >>> minpoly([[2, 0], [0, 2]])
    x + (-2)
    """
    with Run(threads, progress, client) as run:
        return answers_for(stored_matrix(A, modulus, field), method, run).minpoly()


def faddeev(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> tuple[Polynomial, list[FieldMatrix]]:
    """The characteristic polynomial, and the matrices B with adj(xI − A) = Σ B[k]·x^k.

    >>> polynomial, B = faddeev([[1, 2], [3, 4]])
    >>> B[0]
    [-4,  2]
    [ 3, -1]
    """
    with Run(threads, progress) as run:
        engine = method_for(stored_matrix(A, modulus, field), method, run)
        polynomial = engine.operator.coefficients(engine.operator_charpoly())
        matrices = [
            exposed(engine.operator.field, B) for B in adjugate(engine.operator, polynomial, run)
        ]
        return engine.operator.in_field(polynomial), matrices
