"""The paper's reduction modulo one prime, on the reduced adjugate applied to a few vectors."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate, groupby, pairwise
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
    action: Residues, polynomial: Residues, components: dict[int, PrimaryComponent]
) -> dict[int, StackedReduction]:
    """The complete reductions. There are none if the polynomial does not annihilate A.

    A factor skips the rest of the batch in which it gets its columns, and so can stay incomplete.
    If all ask for the same number, none is skipped.
    """
    modulus, n = action.modulus, action.rows
    used = 0

    def digits(vectors: Residues) -> Callable[[int], Residues] | None:
        nonlocal used
        sequence, before = krylov(action, vectors, polynomial.columns), used
        used += vectors.rows
        if polynomial @ sequence:
            return None

        def width(key: int) -> int:
            columns = components[key].columns
            return n * (min(vectors.rows, columns - before) if columns > before else vectors.rows)

        def expanded(keys: list[int]) -> dict[int, Residues]:
            """One product for them all, of which the widths are equal."""
            parts = [
                digit_polynomials(polynomial, row_of(modulus, factor), exponent)
                for factor, exponent, _, _ in map(components.__getitem__, keys)
            ]
            rows = evaluate(Residues.stack(parts), sequence, width(keys[0]))
            ends = pairwise(accumulate((part.rows for part in parts), initial=0))
            return {key: rows.take(range(*end)) for key, end in zip(keys, ends, strict=True)}

        # Every factor wants the first batch.
        ready: dict[int, Residues] = {}
        for _, keys in groupby(sorted(() if before else components, key=width), key=width):
            ready |= expanded(list(keys))

        def expansion(key: int) -> Residues:
            return ready.pop(key) if key in ready else expanded([key])[key]

        return expansion

    factors = {key: (c.factor, c.multiplicity) for key, c in components.items()}
    columns = max(c.columns for c in components.values())
    return reduce_columns(action, factors, digits, columns, polynomial.columns)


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
