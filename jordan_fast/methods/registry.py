"""The methods by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from jordan_fast.fields.base import BaseField, Polynomial, row_for
from jordan_fast.fields.flint.layout import understood
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.storage import Stored, to_sparse
from jordan_fast.fields.prime_field import PrimeField, prime_field
from jordan_fast.fields.rationals import Q, Rationals
from jordan_fast.linalg.certificate import Proof
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.auto.prime_field import AutoOverPrimeField
from jordan_fast.methods.auto.rationals import AutoOverQ
from jordan_fast.methods.auto.small import SmallForm, proved_small_form
from jordan_fast.methods.faddeev.modular import FaddeevOverPrimeField, FaddeevOverQ
from jordan_fast.methods.faddeev.stacked import TIDY_SIZE
from jordan_fast.methods.textbook.base import Textbook
from jordan_fast.methods.textbook.elementary import Elementary
from jordan_fast.methods.textbook.faddeev import ExactFaddeev
from jordan_fast.methods.textbook.kernels import Kernels
from jordan_fast.methods.textbook.smith import Smith
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Run

from .base import Answers, Method

if TYPE_CHECKING:
    from jordan_fast.fields.matrices.sparse import SparseMatrix
    from jordan_fast.linalg.sparse.operator import SparseOperator

    from .sparse.method import SparseAuto

SPARSE_SIZE = 200
SPARSE_SHARE = 16
"""A matrix of so many rows, with at most one entry in so many, takes the sparse route."""

SHORT_CHAINS = 500
"""Bits of primes. Past them, a dense matrix's whole form is faster than further eliminations."""

TEXTBOOK: dict[str, type[Textbook]] = {"kernels": Kernels, "elementary": Elementary, "smith": Smith}
"""These compute in the field itself, so each serves every field."""

METHODS = ("auto", "faddeev", *TEXTBOOK)


class _Engine(NamedTuple):
    operator: Callable[[ExactMatrix], DenseOperator[Any]]
    auto: Callable[[Any, Run], Method]
    faddeev: Callable[[Any, Run], Method]


_ENGINES: dict[type, _Engine] = {
    Rationals: _Engine(IntegerOperator, AutoOverQ, FaddeevOverQ),
    PrimeField: _Engine(ResidueOperator, AutoOverPrimeField, FaddeevOverPrimeField),
}


def _engine(field: BaseField) -> _Engine:
    if field.is_prime:
        return row_for(_ENGINES, field, "a Jordan form")
    from . import generic

    def faddeev(operator: Any, run: Run) -> Method:
        return generic.faddeev(operator, run, lambda matrix: _dense(matrix, "faddeev", run))

    return _Engine(generic.operator_for, generic.auto, faddeev)


def small_route(matrix: Stored, name: object, pseudo: bool, run: Run) -> SmallForm | None:
    """The proved form, if it takes only one compiled call."""
    if name != "auto" or matrix.field is not Q or not isinstance(matrix, ExactMatrix):
        return None
    if found := proved_small_form(matrix, pseudo):
        run.report("proof", matrix.n, matrix.n)
    return found


def answers_for(matrix: Stored, name: object, run: Run) -> Answers:
    """For the questions that need no P."""
    return sparse_route(matrix, run) if _is_sparse(matrix, name) else _dense(matrix, name, run)


def method_for(matrix: Stored, name: object, run: Run) -> Method:
    if not _is_sparse(matrix, name):
        return _dense(matrix, name, run)
    from .sparse.method import SparseForms, check_whole_form

    check_whole_form(matrix.n)
    return SparseForms(sparse_route(matrix, run), _dense(matrix, name, run))


def eliminated_chains(
    matrix: Stored, factor: Polynomial, name: object, run: Run
) -> tuple[SparseMatrix, SparseOperator, Proof] | None:
    """Those of one factor, or None if the whole form is the faster way to them."""
    is_sparse = _is_sparse(matrix, name)
    if not (is_sparse or (_is_large(matrix, name) and factor.degree() == 1)):
        return None
    route = sparse_route(matrix, run)
    found = route.primary(factor, None if is_sparse else SHORT_CHAINS)
    return found and (route.matrix, *found)


def sparse_route(matrix: Stored, run: Run) -> SparseAuto:
    """It is loaded only here, since it imports NumPy."""
    from .sparse.method import SparseAuto

    return SparseAuto(to_sparse(matrix), lambda part: _dense(part, "auto", run).structure(), run)


def _is_sparse(matrix: Stored, name: object) -> bool:
    """By the entries alone, so that an answer does not depend on how its matrix was stored."""
    return _is_large(matrix, name) and SPARSE_SHARE * matrix.nonzeros <= matrix.n**2


def _is_large(matrix: Stored, name: object) -> bool:
    return matrix.n >= SPARSE_SIZE and name == "auto" and matrix.field.is_prime


def check_method(name: object) -> str:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"unknown method {name!r:.40}: choose one of {', '.join(METHODS)}")
    return name


def _dense(matrix: Stored, name: object, run: Run) -> Method:
    name, engine = check_method(name), _engine(matrix.field)
    if name == "auto" and matrix.n > TIDY_SIZE and matrix.field == prime_field(2) and understood():
        from jordan_fast.linalg.bit_operator import BitOperator
        from jordan_fast.methods.auto.binary import AutoOverBits

        return AutoOverBits(BitOperator(matrix.dense()), run)
    method = TEXTBOOK.get(name) or getattr(engine, name)
    return (method if matrix.n else Method)(engine.operator(matrix.dense()), run)


def narrator_for(matrix: ExactMatrix, name: str, run: Run, notes: Notebook) -> Method:
    """The method, recording its steps. Faddeev's then run over the field, not modulo primes."""
    method = (TEXTBOOK | {"faddeev": ExactFaddeev})[name] if matrix.n else Textbook
    return method(_engine(matrix.field).operator(matrix), run, notes)
