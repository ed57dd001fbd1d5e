"""Factoring over Z, with a quick proof for the usual case of a large irreducible factor.

Nothing checks it later, so it uses FLINT alone, and none of the kernels.
"""

from __future__ import annotations

from typing import Any

import flint

SIEVE_DEGREE = 24
"""From here on, a few factorisations modulo small primes cost less than FLINT's Hensel lifting."""

FEW_DEGREES = 16
"""Factors up to so small a part of the degree are found faster than all of them."""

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
    for p in SIEVE_PRIMES:
        sums = 1
        for k in factor_degrees(flint.nmod_poly(polynomial, p), possible.bit_length() - 1):
            sums |= sums << k
        possible &= sums
        if not possible:
            return True
    return False


def factor_degrees(f: Any, most: int) -> list[int]:
    """Of an `nmod_poly`, with multiplicity. Factors of degree above `most` may be left out."""
    if most * FEW_DEGREES > f.degree():
        return [factor.degree() for factor, power in f.factor()[1] for _ in range(power)]
    # A factor of degree k divides x^(p^k) − x. All of them are found by one gcd.
    x = power = flint.nmod_poly([0, 1], p := f.modulus())
    product = x**0
    for _ in range(most):
        power = power.pow_mod(p, f)
        product = product * (power - x) % f
    degrees = []
    for factor, _ in f.gcd(product).factor()[1]:
        while not f % factor:
            f //= factor
            degrees.append(factor.degree())
    return degrees
