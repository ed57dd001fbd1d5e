"""The paper's reduction modulo one prime, on the reduced adjugate applied to a few vectors."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.krylov import digit_polynomials, evaluate, krylov
from jordan_fast.kernels.stacked import StackedReduction

from .stacked import reduce_columns, row_of


class PrimaryComponent(NamedTuple):
    factor: list[int]
    exponent: int
    """In the annihilating polynomial."""
    multiplicity: int
    columns: int
    """How many are expected to span it."""


def adjugate_reductions(
    action: Residues, annihilator: list[int], components: dict[int, PrimaryComponent]
) -> dict[int, StackedReduction]:
    """The complete reductions. There are none if the polynomial does not annihilate A.

    A factor skips the rest of the batch in which it gets its columns, and so can stay incomplete.
    If all ask for the same number, none is skipped.
    """
    modulus, n = action.modulus, action.rows
    polynomial = row_of(modulus, annihilator)
    used = 0

    def digits(vectors: Residues) -> Callable[[int], Residues] | None:
        nonlocal used
        sequence, before = krylov(action, vectors, len(annihilator)), used
        used += vectors.rows
        if polynomial @ sequence:
            return None

        def expansion(key: int) -> Residues:
            factor, exponent, _, columns = components[key]
            count = min(vectors.rows, columns - before) if columns > before else vectors.rows
            polynomials = digit_polynomials(polynomial, row_of(modulus, factor), exponent)
            return evaluate(polynomials, sequence, count * n)

        return expansion

    factors = {key: (c.factor, c.multiplicity) for key, c in components.items()}
    columns = max(c.columns for c in components.values())
    return reduce_columns(action, factors, digits, columns, len(annihilator))


def adjugate_cost(n: int, degree: int, components: list[PrimaryComponent]) -> float:
    """Operations for one prime, at the speed of a matrix product, with the overhead of calls."""
    columns = max(c.columns for c in components)
    total = degree * (2 * n * n * max(columns, 2) + 3e3) + 4e5
    for factor, exponent, multiplicity, columns in components:
        d = len(factor) - 1
        chain_rows = d * columns * exponent
        total += n * (3 * degree * chain_rows + 2 * chain_rows**2 + 3 * (d * multiplicity) ** 2)
        total += exponent * (500 * degree + 3e4) + 3e5 + 1e5 * columns
    return total
