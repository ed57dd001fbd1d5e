"""The stacked reduction modulo one prime, fed with columns until every factor has its chains."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.stacked import StackedReduction
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.residue_operator import ResidueOperator

Profile: TypeAlias = tuple[tuple[int, ...], object]
"""The lengths of a factor's chains, and the pivots that define its canonical generators."""

BATCH_RESIDUES = 1 << 22
"""The most residues in the columns of B(λ) that are held at one time."""

TIDY_SIZE = 128
"""Over GF(p) nothing is lifted, so echelon generators are only easier to read: worth it to here."""


def row_of(modulus: Modulus, coefficients: list[int]) -> Residues:
    return Residues.from_ints(modulus, 1, len(coefficients), coefficients)


def reduce_columns(
    action: Residues,
    factors: dict[int, tuple[list[int], int]],
    digits: Callable[[Residues], Callable[[int], Residues] | None],
    columns: int,
    degree: int,
) -> dict[int, StackedReduction]:
    """The complete reduction of each factor, given with its multiplicity, for which p is lucky.

    `digits(V)(key)` expands B(λ)·V at a factor, and `digits(V)` is None if B's polynomial, of this
    degree, is wrong. V is pseudo-random, so as many columns as a factor has chains nearly always
    suffice. It starts with exactly `columns` of them, and all n are sure to.
    """
    n, modulus = action.rows, action.modulus
    pending = {
        key: StackedReduction(row_of(modulus, factor), multiplicity, n)
        for key, (factor, multiplicity) in factors.items()
    }
    complete = {}
    start, most = 0, max(1, BATCH_RESIDUES // (n * degree))
    while pending and start < n:
        stop = min(n, start + min(most, columns - start if start < columns else (start + 1) // 2))
        expansion = digits(Residues.flag(modulus, n, start, stop))
        if expansion is None:
            break
        for key, reduction in list(pending.items()):
            if not reduction.feed(expansion(key)):
                del pending[key]
            elif reduction.complete:
                complete[key] = pending.pop(key)
        start = stop
    return complete


def canonical(reduction: StackedReduction | None) -> tuple[Profile, Residues] | None:
    return None if reduction is None else reduction.canonical_generators()


def field_chains(
    operator: ResidueOperator, factor: list[int], reduction: StackedReduction
) -> Chains:
    tidy = canonical(reduction) if operator.n <= TIDY_SIZE else None
    generators = reduction.generators() if tidy is None else tidy[1]
    return Chains(factor, reduction.lengths, generators.split())
