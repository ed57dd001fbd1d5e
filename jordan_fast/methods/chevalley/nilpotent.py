"""The nilpotent part N, from the proved columns P of the rational form.

That form is J_S + J_N, with the companion matrices in J_S and the identities that couple them in
J_N. The two commute, J_N is nilpotent, and J_S is semisimple since the factors are separable. So
the one equation N·P = P·J_N proves the decomposition. P·J_N takes no arithmetic: it is P with the
columns of each block moved along by one companion.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix, row_for
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.combinations import combine
from jordan_fast.kernels.echelon import inverse
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.canonical import canonical_entries, socles
from jordan_fast.linalg.certificate import Proof, audit_proof
from jordan_fast.linalg.integer_operator import LONG_BITS
from jordan_fast.linalg.lifting.matrices import lift_matrix
from jordan_fast.linalg.lifting.primes import residue_rows
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.linalg.quotient import right_quotient
from jordan_fast.linalg.residue_operator import ResidueOperator
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.memory import check_memory, fits, integer_bytes
from jordan_fast.runtime.run import Run


def nilpotent_part(
    operator: DenseOperator[Any], proof: Proof, A: FieldMatrix, run: Run
) -> FieldMatrix:
    """N, where A is the user's matrix and `proof` is of its rational form."""
    n, chains = operator.n, proof.chains
    is_semisimple = all(c.lengths[0] == 1 for c in chains)
    if is_semisimple or (len(chains) == 1 and len(chains[0].factor) == 2):
        audit_proof(operator, proof)
        if is_semisimple:
            return operator.field.matrix(n, n)
        return A + operator.field.identity(n) * operator.in_field(chains[0].factor)[0]
    columns: list[Any] = []
    moves: dict[int, int] = {}
    for block, shape in zip(proof.columns, proof.shapes, strict=True):
        degree = len(shape.factor) - 1
        moves |= {j: j - degree for j in range(len(columns) + degree, len(columns) + len(block))}
        columns += block
    nilpotent = row_for(_SOLVERS, operator.field, "this method")(operator, columns, moves, run)
    P, unit = operator.from_columns(columns), operator.field.scalar(1, operator.denominator)
    form = canonical_entries(proof.shapes)
    confirm(operator.audit(scaled=True).is_basis(P, form, socles(proof.divisors)))
    confirm(operator.audit_of(nilpotent).is_basis(P, [(i, j, unit) for j, i in moves.items()], []))
    return nilpotent


def _over_prime_field(
    operator: DenseOperator[Residues], columns: list[Residues], moves: dict[int, int], run: Run
) -> FieldMatrix:
    if not isinstance(operator, ResidueOperator):
        return _by_division(operator, columns, moves, run)
    return operator.from_columns(_solved(Residues.stack(columns), moves).split())


def _over_rationals(
    operator: DenseOperator[Vector], columns: list[Vector], moves: dict[int, int], run: Run
) -> FieldMatrix:
    n = operator.n

    def image(modulus: Modulus) -> Residues | None:
        try:
            return _solved(residue_rows(columns, modulus), moves)
        except ZeroDivisionError:
            return None

    # By Cramer's rule, N is a matrix of sums of minors of P, over its determinant.
    bound = sum(2 * (column.bits + n.bit_length()) for column in columns)
    for scaled, denominator in lift_matrix(image, n, bound, 4.0 * n**3, "decomposition", run):
        _check_size(scaled, denominator)
        if _moves_columns(scaled, denominator, columns, moves):
            transpose = flint.fmpq_mat(flint.fmpz_mat(n, n, scaled.ints()))
            return transpose.transpose() / (denominator * operator.denominator)
    raise fault("the nilpotent part could not be proved")


def _by_division(
    operator: DenseOperator[Any], columns: list[Any], moves: dict[int, int], run: Run
) -> FieldMatrix:
    zero = operator.vector([0] * operator.n)
    moved = (columns[moves[j]] if j in moves else zero for j in range(operator.n))
    top, bottom = operator.from_columns(moved), operator.from_columns(columns)
    return right_quotient(top, bottom, operator.field, "the nilpotent part")


_SOLVERS: dict[type, Callable[..., FieldMatrix]] = {
    Rationals: _over_rationals,
    PrimeField: _over_prime_field,
    BaseField: _by_division,
}


def _check_size(scaled: Vector, denominator: int) -> None:
    """The numerators are copied twice, and then once more with a denominator each."""
    each = 3 * integer_bytes(scaled.bits) + integer_bytes(denominator.bit_length())
    if not fits(scaled.n * (48 + each)):
        count = scaled.n - scaled.ints().count(0)
        check_memory(48 * scaled.n + count * each, "the nilpotent part")


def _solved(basis: Residues, moves: dict[int, int]) -> Residues:
    """The transpose of the N that takes row j of the basis to row `moves[j]`, or else to zero."""
    weights = inverse(basis).transpose().take(list(moves)).transpose()
    return weights @ basis.take(list(moves.values()))


def _moves_columns(
    scaled: Vector, denominator: int, columns: list[Vector], moves: dict[int, int]
) -> bool:
    """Whether N·P = P·J_N holds exactly, for the N whose transpose is `scaled / denominator`."""
    n = len(columns)
    if min(scaled.bits, max(column.bits for column in columns)) < LONG_BITS:
        images = Multiplier(scaled.split(n)).apply(columns)
        return not any(
            combine([[1, -denominator]], [image, columns[moves[j]]])[0] if j in moves else image
            for j, image in enumerate(images)
        )
    rows = [column.ints() for column in columns]
    moved = flint.fmpz_mat([rows[moves[j]] if j in moves else [0] * n for j in range(n)])
    return bool(flint.fmpz_mat(rows) * flint.fmpz_mat(n, n, scaled.ints()) == moved * denominator)
