"""The public functions of the Jordan–Chevalley decomposition. Their options are those of `_api`."""

from __future__ import annotations

from typing import Any

from ._coerce import exact_matrix, is_sequence
from ._coerce_polynomial import exact_polynomial
from ._decomposition import JordanChevalley
from ._errors import InputError
from ._field import Matrix, Polynomial, field_of
from ._limits import MAX_DIMENSION
from ._matrix import ExactMatrix
from ._memory import check_copies
from ._run import Progress, Run
from ._space import coefficients
from ._whole_number import whole_number
from .forms._cyclic import cyclic_form, semisimple_by_newton
from .forms._newton import newton_polynomial
from .forms._operator import first_block_column
from .methods._dispatch import METHODS, method_for
from .methods._nilpotent import nilpotent_part


def jordan_chevalley(
    A: Any,
    *,
    modulus: Any = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> JordanChevalley:
    """The semisimple S and the nilpotent N that commute and have the sum A.

    `method="newton"` is Schmidt's route through a cyclic form, which factors no polynomial.

    >>> S, N = jordan_chevalley([[1, 1, 0], [0, 1, 1], [0, 0, 3]])
    >>> N
    [0, 1, -1/2]
    [0, 0,    0]
    [0, 0,    0]
    """
    with Run(threads, progress) as run:
        exact = exact_matrix(A, modulus)
        matrix = exact.to_flint()
        if _is_newton(method):
            nilpotent = matrix - semisimple_by_newton(matrix, exact.field, run)
        else:
            engine = method_for(exact, method, run)
            nilpotent = nilpotent_part(engine.space, *engine.prove(False), matrix, run)
        check_copies(nilpotent, 1, "the semisimple part")
        return JordanChevalley(matrix - nilpotent, nilpotent, exact.field)


def semisimple_polynomial(
    p: Any, *, modulus: Any = None, threads: int | None = None, progress: Progress = None
) -> Polynomial:
    """The s, of lower degree than p, for which s(A) is the semisimple part of any A with p(A) = 0.

    p is a nonzero polynomial of python-flint or SymPy, or its ascending coefficients.

    >>> semisimple_polynomial([4, 0, -4, 0, 1])
    (-1/4)*x^3 + 3/2*x
    """
    with Run(threads, progress) as run:
        polynomial, field = exact_polynomial(p, modulus)
        if polynomial.degree() < 0:
            raise InputError(
                f"the polynomial is zero over {field}: give a nonzero one, such as minpoly(A)"
            )
        return newton_polynomial(polynomial * (1 / polynomial[polynomial.degree()]), field, run)


def operator_semisimple_part(
    omegas: Any,
    k: int,
    *,
    modulus: Any = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> list[Matrix]:
    """[σ0, …, σk], where −z·d/dz + Σ z^j·σj is the semisimple part of −z·d/dz + Σ z^j·omegas[j].

    Terms that `omegas` leaves out are zero. `method` finds the characteristic polynomial of the
    first.

    >>> operator_semisimple_part([[[0, 0], [0, 1]], [[1, 2], [3, 4]]], 1)[1]
    [1, 2]
    [0, 4]
    """
    with Run(threads, progress) as run:
        terms, order = _terms(omegas, modulus), _order(k)
        if max(terms[0].n, 1) * (order + 1) > MAX_DIMENSION:
            raise InputError(
                f"k + 1 times the size of omegas[0] is over the limit of {MAX_DIMENSION}: lower k"
            )
        field, matrices = terms[0].field, [term.to_flint() for term in terms[: order + 1]]
        if _is_newton(method):
            charpoly = cyclic_form(matrices[0], field, run).charpoly
        else:
            engine = method_for(terms[0], method, run)
            charpoly = engine.space.in_field(coefficients(engine.charpoly()))
        return first_block_column(matrices, charpoly, order, field, run)


def _is_newton(method: object) -> bool:
    names = [*METHODS, "newton"]
    if not isinstance(method, str) or method not in names:
        raise InputError(f"unknown method {method!r:.40}: choose one of {', '.join(names)}")
    return method == "newton"


def _order(k: Any) -> int:
    order = whole_number(k)
    if order < 0:
        raise InputError(f"k, the last power of z, must be an integer from 0 up, not {k!r:.40}")
    return order


def _terms(omegas: Any, modulus: Any) -> list[ExactMatrix]:
    """Matrices of one size over one field. Those over Q follow any that is over GF(p)."""
    if not is_sequence(omegas) or len(omegas) == 0:
        raise InputError("omegas must be a sequence of one or more matrices, as [omega0, omega1]")
    field, terms = field_of(modulus), list(omegas)
    for _ in range(2):  # the second pass reduces the terms that came before the field was known
        for j, term in enumerate(terms):
            try:
                terms[j] = exact_matrix(term, field.modulus)
            except InputError as error:
                raise InputError(f"omegas[{j}]: {error}") from None
            field, size, first = terms[j].field, terms[j].n, terms[0].n
            if size != first:
                raise InputError(
                    f"omegas[{j}] is {size} x {size}, but omegas[0] is {first} x {first}: "
                    "all must have one size"
                )
    return terms
