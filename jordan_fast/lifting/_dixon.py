"""Exact solutions of a nonsingular integer system, from one prime."""

from __future__ import annotations

from functools import partial
from typing import Any

import flint
import gmpy2

from jordan_fast.kernels._arithmetic import Modulus
from jordan_fast.kernels._integers import Vector
from jordan_fast.kernels._padic import Expansion
from jordan_fast.kernels._products import combine

from ._rational import height_limit, numerators

PROBED_DIGITS = 32
"""With more digits than this, a few entries are tried before a whole row."""

FLINT_BITS = 6000
"""A digit costs as much as the entries are long. Past this, FLINT's subquadratic products win."""


def solve(
    rows: list[Vector], targets: list[Vector], modulus: Modulus, margin: int
) -> list[list[int]]:
    """For each target b, integers x and a last one d > 0, with Σ x_i·rows_i = d·b.

    The rows are independent modulo the prime. Dixon's expansion stops at the size that the answer
    has: a wrong one has the chance 2^−margin.
    """
    if not rows or not targets:
        return [[1] for _ in targets]
    if max(row.bits for row in rows) > FLINT_BITS:
        return _by_flint(rows, targets)
    expansion = Expansion(rows, targets, modulus)
    digits: list[list[Vector]] = [[] for _ in targets]
    powers = [1]
    solutions: list[list[int]] = []
    while len(solutions) < len(targets):
        steps = 2 + len(powers) // 3
        for known, more in zip(digits, expansion.advance(steps), strict=True):
            known.extend(more)
        for _ in range(steps):
            powers.append(powers[-1] * modulus.p)
        limit = height_limit(powers[-1], margin)
        for expanded in digits[len(solutions) :]:
            # Two entries mostly show that it is too early, for a fraction of the cost.
            probes = (digit.take([0, len(rows) // 2]) for digit in expanded)
            if len(powers) > PROBED_DIGITS and not _reconstruct(list(probes), powers, limit):
                break
            vector = _reconstruct(expanded, powers, limit)
            if vector is None:
                break
            solutions.append(vector.ints())
    return solutions


def _reconstruct(digits: list[Vector], powers: list[int], limit: int) -> Vector | None:
    residues = [*map(gmpy2.mpz, combine([powers[:-1]], digits)[0].ints()), 1]
    return numerators(partial(_scaled, residues, powers[-1]), powers[-1], limit)


def _scaled(residues: list[Any], modulus: int, scale: int) -> Vector:
    factor, whole, half = gmpy2.mpz(scale), gmpy2.mpz(modulus), gmpy2.mpz(modulus // 2)
    return Vector.from_ints([int((x * factor + half) % whole - half) for x in residues])


def _by_flint(rows: list[Vector], targets: list[Vector]) -> list[list[int]]:
    left, right = (flint.fmpz_mat([v.ints() for v in vs]).transpose() for vs in (rows, targets))
    fractions: Any = left.solve(right)
    solution, common = fractions.transpose().numer_denom()
    return [[*map(int, row), int(common)] for row in solution.tolist()]
