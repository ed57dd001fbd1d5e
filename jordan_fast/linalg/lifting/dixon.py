"""Exact solutions of a nonsingular integer system, from one prime."""

from __future__ import annotations

from functools import partial
from math import lcm
from typing import Any

import flint
import gmpy2

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.combinations import combine
from jordan_fast.kernels.echelon import inverse
from jordan_fast.kernels.integers import Vector, take
from jordan_fast.kernels.padic import Expansion, System
from jordan_fast.runtime.errors import fault

from .primes import residue_rows
from .rational import height_limit, numerators

PROBED_DIGITS = 32
"""With more digits than this, a few entries are tried before a whole row."""

PILOTS = 4
"""With over twice as many targets, these few are solved first, for their common denominator."""

SHARED_BITS = 32
"""A denominator is common if it is at most so much longer than the longest of the pilots' own."""

FLINT_BITS = 6000
"""A digit costs as much as the entries are long. Past this, FLINT's subquadratic products win."""


def solve(
    rows: list[Vector],
    targets: list[Vector],
    modulus: Modulus,
    margin: int,
    reciprocal: Residues | None = None,
) -> list[list[int]]:
    """For each target b, integers x and a last one d > 0, with Σ x_i·rows_i = d·b.

    The rows have an inverse modulo the prime, which is `reciprocal` if that is given. Dixon's
    expansion stops at the size that the answer has: a wrong one has the chance 2^−margin.
    """
    if not rows or not targets:
        return [[1] for _ in targets]
    if max(row.bits for row in rows) > FLINT_BITS:
        return _by_flint(rows, targets)
    if reciprocal is None:
        reciprocal = inverse(residue_rows(rows, modulus))
    system = System(rows, reciprocal)
    # By Cramer and Hadamard, every fraction shows long before the expansion has so many bits.
    sizes = sum(v.bits + v.n.bit_length() for v in rows) + max(v.bits for v in targets)
    as_fractions = partial(_as_fractions, system, margin=margin, bound=4 * (sizes + margin + 64))
    if len(targets) <= 2 * PILOTS:
        return as_fractions(targets)
    pilots = as_fractions(targets[:PILOTS])
    found = _as_numerators(system, targets[PILOTS:], pilots, margin)
    missing = [target for target, x in zip(targets[PILOTS:], found, strict=True) if x is None]
    others = iter(as_fractions(missing))
    return pilots + [next(others) if x is None else x for x in found]


def _as_numerators(
    system: System, targets: list[Vector], pilots: list[list[int]], margin: int
) -> list[list[int] | None]:
    """The solutions that have the pilots' denominator: half the digits, and no reconstruction."""
    common, p = lcm(*(x[-1] for x in pilots)), system.modulus.p
    if common.bit_length() > max(x[-1] for x in pilots).bit_length() + SHARED_BITS:
        return [None] * len(targets)
    bits = max((common // x[-1] * max(map(abs, x))).bit_length() for x in pilots)
    powers = [1]
    while powers[-1].bit_length() < bits + margin + SHARED_BITS:
        powers.append(powers[-1] * p)
    digits = Expansion(system, targets, common).advance(len(powers) - 1)
    vectors = (combine([powers[:-1]], expanded)[0] for expanded in digits)
    limit = powers[-1].bit_length() - margin - 2
    return [[*v.ints(), common] if v.bits < limit else None for v in vectors]


def _as_fractions(
    system: System, targets: list[Vector], margin: int, bound: int
) -> list[list[int]]:
    expansion, p = Expansion(system, targets), system.modulus.p
    digits: list[list[Vector]] = [[] for _ in targets]
    powers = [1]
    solutions: list[list[int]] = []
    while len(solutions) < len(targets):
        if powers[-1].bit_length() > bound:
            raise fault("a linear system has no solution of the size that it must")
        steps = 2 + len(powers) // 3
        for known, more in zip(digits, expansion.advance(steps), strict=True):
            known.extend(more)
        for _ in range(steps):
            powers.append(powers[-1] * p)
        limit = height_limit(powers[-1], margin)
        for expanded in digits[len(solutions) :]:
            # Two entries mostly show that it is too early, for a fraction of the cost.
            places = [0, expanded[0].n // 2]
            if len(powers) > PROBED_DIGITS and not _reconstruct(
                take(expanded, places), powers, limit
            ):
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
