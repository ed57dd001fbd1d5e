"""Factoring over Z, with a quick proof for the usual case of a large irreducible factor."""

from __future__ import annotations

from typing import Any

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.degrees import factor_degrees

SIEVE_DEGREE = 4
"""From here on, a few factorisations modulo small primes cost less than FLINT's Hensel lifting."""

SIEVE_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def factor_over_z(polynomial: Any) -> list[tuple[Any, int]]:
    """The irreducible factors of a monic `fmpz_poly`, with their multiplicities."""
    if polynomial.degree() < SIEVE_DEGREE:
        return list(polynomial.factor()[1])
    return [
        (factor, power)
        for part, power in polynomial.factor_squarefree()[1]
        for factor, _ in ([(part, 1)] if _plainly_irreducible(part) else part.factor()[1])
    ]


def _plainly_irreducible(polynomial: Any) -> bool:
    """Whether no degree of a proper factor is a sum of the factors' degrees modulo every prime."""
    degree = polynomial.degree()
    if degree < SIEVE_DEGREE:
        return False
    # Bit k is set while the least factor could have degree k. Few and low ones soon remain, and
    # later primes need to be factored only that far.
    possible = (2 << degree // 2) - 2
    coefficients = list(map(int, polynomial.coeffs()))
    for p in SIEVE_PRIMES:
        sums = 1
        residues = Residues.from_ints(Modulus(p), 1, degree + 1, coefficients)
        for k in factor_degrees(residues, possible.bit_length() - 1):
            sums |= sums << k
        possible &= sums
        if not possible:
            return True
    return False
