"""What the canonical matrices are, stated for `verify` apart from the code that builds them."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from itertools import pairwise
from typing import Any, TypeAlias

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.denominators import check_clearing
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import from_spec
from jordan_fast.fields.roots import roots_of
from jordan_fast.runtime.context import precision

from .extensions import is_irreducible_over_number_field
from .parameters import is_irreducible_with_parameters

Blocks: TypeAlias = list[tuple[Polynomial, list[int]]]
"""Monic factors, each with the sizes of its blocks."""


def is_canonical(j: FieldMatrix, kind: str | None) -> bool:
    """Whether a python-flint matrix is a canonical form of this kind, or of any if None."""
    return any(_BLOCK_READERS[name](j) is not None for name in KINDS if kind in (None, name))


def canonical_blocks(j: FieldMatrix, kind: str) -> Blocks | None:
    """The blocks of a python-flint matrix, or None if it is not a canonical form of this kind."""
    blocks = _BLOCK_READERS[kind](j)
    if blocks is None or kind != "frobenius":
        return blocks
    field = field_of(j)
    primary: dict[Hashable, tuple[Polynomial, list[int]]] = {}
    for invariant, _ in reversed(blocks):
        for factor, power in invariant.factor()[1] if field.is_prime else field.factor(invariant):
            monic = factor / factor.leading_coefficient()
            primary.setdefault(field.polynomial_key(monic), (monic, []))[1].append(power)
    return sorted(primary.values(), key=lambda block: _order(block[0], field))


def are_canonical(blocks: Blocks, field: BaseField) -> bool:
    """Whether the factors are monic, irreducible and in order, and their sizes descend."""
    return (
        all(f.degree() > 0 and f.leading_coefficient() == 1 for f, _ in blocks)
        and all(_order(f, field) < _order(g, field) for (f, _), (g, _) in pairwise(blocks))
        and all(min(s, default=0) > 0 and s == sorted(s, reverse=True) for _, s in blocks)
        and all(_is_irreducible(f, field) for f, _ in blocks)
    )


def _is_irreducible(f: Polynomial, field: BaseField) -> bool:
    if field.has_variables:
        return is_irreducible_with_parameters(f, field)
    if field.embedded and not field.is_prime:
        return is_irreducible_over_number_field(f, field)
    if isinstance(f, flint.fmpz_mod_poly | flint.fq_default_poly):
        # The `factor` of this type leaks memory.
        return bool(f.is_irreducible())
    return [power for _, power in f.factor()[1]] == [1]


def has_real_roots_only(blocks: Blocks, field: BaseField) -> bool:
    """Whether the classical and real forms of these blocks are the same."""
    if not field.is_prime:
        return field.is_real and all(roots_of(f, field).real_count == f.degree() for f, _ in blocks)
    # Arb proves which roots are real, and gives those an imaginary part of exactly zero.
    with precision(53):
        return all(root.imag.is_zero() for f, _ in blocks for root, _ in f.numer().complex_roots())


def root_action(blocks: Blocks, field: BaseField) -> FieldMatrix:
    """The K for which `A·U = U·K` says that `A·u_j = α·u_j + u_(j−1)` modulo each factor f.

    If u = Σ U_m·α^m, the coefficient of α^m in α·u is U_(m−1) − f_m·U_(d−1).
    """
    n = sum(factor.degree() * sum(sizes) for factor, sizes in blocks)
    action = field.matrix(n, n)
    start = 0
    for factor, sizes in blocks:
        degree, row = factor.degree(), (-factor).coeffs()
        for step in (step for size in sizes for step in range(size)):
            for m in range(degree):
                action[start + degree - 1, start + m] = row[m]
                if m:
                    action[start + m - 1, start + m] = 1
                if step:
                    action[start - degree + m, start + m] = 1
            start += degree
    return action


def field_of(matrix: FieldMatrix) -> BaseField:
    if hasattr(matrix, "modulus"):
        return from_spec(int(matrix.modulus()))
    return getattr(matrix, "field", Q)


def _companions(j: FieldMatrix) -> list[tuple[int, Polynomial]]:
    """The first row and the polynomial of each companion, supposing that J is made of them."""
    n, field = j.nrows(), field_of(j)
    cuts = [i for i in range(n + 1) if i in (0, n) or j[i, i - 1] == 0]
    companions = []
    for start, stop in pairwise(cuts):
        column = [-j[i, stop - 1] for i in range(start, stop)]
        if field == Q and len(column) > 2:
            check_clearing(column, "a companion in J")
        companions.append((start, field.polynomial([*column, 1])))
    return companions


def _is_form_of(j: FieldMatrix, blocks: Blocks, pseudo: bool) -> bool:
    """Whether J equals, entry for entry, the matrix that these blocks define."""
    expected = field_of(j).matrix(j.nrows(), j.nrows())
    start = 0
    for factor, sizes in blocks:
        degree, column = factor.degree(), (-factor).coeffs()
        for step in (step for size in sizes for step in range(size)):
            for i in range(degree):
                expected[start + i, start + degree - 1] = column[i]
                if i:
                    expected[start + i, start + i - 1] = 1
                if step and not pseudo:
                    expected[start - degree + i, start + i] = 1
            if step and pseudo:
                expected[start - degree, start + degree - 1] = 1
            start += degree
    return bool(expected == j)


def _order(factor: Polynomial, field: BaseField) -> Any:
    """Beyond Q and GF(p), the order of numbers is the field's own."""
    if not field.is_prime:
        return field.factor_key(factor.coeffs())
    column = (-factor).coeffs()
    return len(column), *(column if isinstance(factor, flint.fmpq_poly) else map(int, column))


def _jordan_blocks(j: FieldMatrix, pseudo: bool) -> Blocks | None:
    blocks: Blocks = []
    for start, factor in _companions(j):
        degree = factor.degree()
        if not blocks or blocks[-1][0] != factor:
            blocks.append((factor, [1]))
        elif j[start - degree, start + degree - 1 if pseudo else start] == 0:
            blocks[-1][1].append(1)
        else:
            blocks[-1][1][-1] += 1
    return blocks if _is_form_of(j, blocks, pseudo) and are_canonical(blocks, field_of(j)) else None


def _classical_blocks(j: FieldMatrix) -> Blocks | None:
    if any(j[i, i - 1] != 0 for i in range(1, j.nrows())):
        return None
    return _jordan_blocks(j, pseudo=False)


def _real_blocks(j: FieldMatrix) -> Blocks | None:
    """Putting its companion in place of each `[[a, b], [-b, a]]` must give a rational form."""
    if not (field := field_of(j)).is_real:
        return None
    rational = j * 1
    rows = [i for i in range(j.nrows() - 1) if j[i + 1, i] != 0]
    if any(second == first + 1 for first, second in pairwise(rows)):
        return None
    for i in rows:
        a, b = j[i, i], j[i, i + 1]
        if field.sign(b) != 1 or j[i + 1, i] != -b or j[i + 1, i + 1] != a:
            return None
        rational[i, i], rational[i, i + 1] = 0, -(a * a + b * b)
        rational[i + 1, i], rational[i + 1, i + 1] = 1, 2 * a
    return _jordan_blocks(rational, pseudo=False)


def _invariant_factors(j: FieldMatrix) -> Blocks | None:
    blocks = [(factor, [1]) for _, factor in _companions(j)]
    canonical = _is_form_of(j, blocks, pseudo=False) and all(
        (g % f).is_zero() for (f, _), (g, _) in pairwise(blocks)
    )
    return blocks if canonical else None


_BLOCK_READERS: dict[str, Callable[[FieldMatrix], Blocks | None]] = {
    "rational": partial(_jordan_blocks, pseudo=False),
    "pseudo": partial(_jordan_blocks, pseudo=True),
    "frobenius": _invariant_factors,
    "classical": _classical_blocks,
    "real": _real_blocks,
}
KINDS = tuple(_BLOCK_READERS)
ALGEBRAIC_KINDS = ("classical", "real")
