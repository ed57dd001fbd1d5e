"""The nilpotent part N, from the proved columns P of the rational form.

That form is J_S + J_N, with the companion matrices in J_S and the identities that couple them in
J_N. The two commute, J_N is nilpotent, and J_S is semisimple since both fields are perfect. So the
one equation N·P = P·J_N proves the decomposition. P·J_N takes no arithmetic: it is P with the
columns of each block moved along by one companion.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import flint

from jordan_fast.fields.field import Matrix
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.combinations import combine
from jordan_fast.kernels.echelon import inverse
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.integer_operator import LONG_BITS
from jordan_fast.linalg.lifting.crt import Crt
from jordan_fast.linalg.lifting.primes import prime
from jordan_fast.linalg.lifting.rational import height_limit, numerators
from jordan_fast.linalg.operator import Operator
from jordan_fast.runtime.memory import check_memory, fits, integer_bytes
from jordan_fast.runtime.run import Run

MARGIN = 16
"""A lift is put to the proof once it has so many bits to spare."""


def nilpotent_part(
    operator: Operator[Any], chains: list[Chains], blocks: list[list[Any]], A: Matrix, run: Run
) -> Matrix:
    """N, where A is the user's matrix and `blocks` are the proved columns of its rational form."""
    n = operator.n
    if all(c.lengths[0] == 1 for c in chains):
        return operator.field._matrix(n, n)
    if len(chains) == 1 and len(chains[0].factor) == 2:
        shifted, constant = A * 1, operator.in_field(chains[0].factor)[0]
        for i in range(n):
            shifted[i, i] += constant
        return shifted
    degrees = [len(c.factor) - 1 for c in chains for _ in c.lengths]
    columns: list[Any] = []
    moves: dict[int, int] = {}
    for block, degree in zip(blocks, degrees, strict=True):
        moves |= {j: j - degree for j in range(len(columns) + degree, len(columns) + len(block))}
        columns += block
    if operator.field.modulus is not None:
        return operator.from_columns(_solved(Residues.stack(columns), moves).split())
    for scaled, denominator in _lifts(columns, moves, run):
        _check_size(scaled, denominator)
        if _moves_columns(scaled, denominator, columns, moves):
            break
    transpose = flint.fmpq_mat(flint.fmpz_mat(n, n, scaled.ints()))
    return transpose.transpose() / (denominator * operator.matrix.denominator)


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


def _lifts(columns: list[Vector], moves: dict[int, int], run: Run) -> Iterator[tuple[Vector, int]]:
    """Guesses at the transpose of N, as numerators and a denominator, from ever more primes.

    The primes needed follow the size of N, which is often far below that of P or of s.
    """
    n = len(columns)
    weights = Vector.random(n, 4, 0)

    def image(index: int) -> tuple[Residues, Residues] | None:
        modulus = Modulus(prime(index))
        basis = Residues.stack([column.residues(modulus) for column in columns])
        try:
            solved = _solved(basis, moves)
        except ZeroDivisionError:
            return None
        return solved.reshaped(1, n * n), weights.residues(modulus) @ solved

    images: list[tuple[Residues, Residues]] = []
    used = 0
    while True:
        indices = range(used, used + max(2, used // 4))
        images += filter(None, run.map(image, indices, 4.0 * n**3))
        used = indices.stop
        run.report("decomposition", used, used + 1)
        if not images:
            continue
        crt = Crt([whole.modulus.p for whole, _ in images])
        # One combination of the rows shows, at 1/n of the cost, when to try them all.
        probe = _fractions(crt, [row for _, row in images], 1)
        if probe and (found := _fractions(crt, [whole for whole, _ in images], probe[1])):
            run.report("decomposition", used, used)
            yield found


def _fractions(crt: Crt, images: list[Residues], known: int) -> tuple[Vector, int] | None:
    """Small numerators with these residues, over a denominator that is a multiple of `known`."""
    denominator = known

    def scaled(factor: int) -> Vector:
        nonlocal denominator
        denominator = known * factor
        return crt.lift(images, 0, denominator)

    vector = numerators(scaled, crt.product, height_limit(crt.product, MARGIN))
    return None if vector is None else (vector, denominator)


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
