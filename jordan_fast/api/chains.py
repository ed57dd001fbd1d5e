"""The chains of one eigenvalue. The options are as in `structure`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.field import Field
from jordan_fast.fields.matrices.storage import Stored
from jordan_fast.formats.objects.matrices import stored_matrix
from jordan_fast.forms.rational import rational_form
from jordan_fast.methods.registry import eliminated_chains, method_for
from jordan_fast.runtime.run import Progress, Run

if TYPE_CHECKING:
    from jordan_fast.forms.chains import JordanChains


def jordan_chains(
    A: Any,
    at: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
    client: Any = None,
) -> JordanChains:
    """The part of the rational form that belongs to one eigenvalue, or one irreducible factor.

    `at` is a number, a polynomial, a list of ascending coefficients, or text such as "x^2 + 1".

    >>> P, J = jordan_chains([[3, -1, 1], [2, 0, 1], [1, -1, 2]], 2)
    >>> J
    [2, 1]
    [0, 2]
    """
    from jordan_fast.formats.objects.eigenvalues import chosen_factor
    from jordan_fast.forms.chains import chains_of_form

    with Run(threads, progress, client) as run:
        matrix = stored_matrix(A, modulus, field)
        factor = chosen_factor(at, matrix.field)
        if (found := by_elimination(method, matrix, factor, run)) is not None:
            return found
        engine = method_for(matrix, method, run)
        return chains_of_form(rational_form(engine.operator, engine.prove(False), False), factor)


def by_elimination(
    method: str, matrix: Stored, factor: Polynomial, run: Run
) -> JordanChains | None:
    """None where the whole form is the faster way to them."""
    from jordan_fast.forms.chains import sparse_chains

    found = eliminated_chains(matrix, factor, method, run)
    return found and sparse_chains(*found, factor)
