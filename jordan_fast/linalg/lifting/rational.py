"""Rational reconstruction: small fractions from their residues."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import gmpy2

from jordan_fast.kernels.euclid import word_steps
from jordan_fast.kernels.integers import Vector

LEHMER_BITS = 128
"""Euclid's steps on numbers longer than this are found from their leading words."""

HALVING_BITS = 8192
"""And on numbers longer than this, from their leading halves."""


def height_limit(modulus: int, margin: int) -> int:
    """A size of numerator and denominator that a random residue meets with chance 2^−margin."""
    return int(gmpy2.isqrt(modulus >> (margin + 1)))


def denominator(residue: int, modulus: int, limit: int) -> int:
    """The b, at most `limit`, for which b·residue is within ±limit of a multiple of the modulus.

    It is 0 if there is none. With 2·limit² < modulus, the fraction is unique (Wang, 1981).
    """
    a: Any = modulus
    b: Any = residue % modulus
    u: Any = 0
    v: Any = 1
    if modulus.bit_length() > LEHMER_BITS:
        a, b, (_, u, _, v) = _descend(gmpy2.mpz(a), gmpy2.mpz(b), limit.bit_length() + 2)
    while b > limit:
        quotient = a // b
        a, b, u, v = b, a - quotient * b, v, u - quotient * v
    return int(abs(v)) if abs(v) <= limit else 0


def _descend(a: Any, b: Any, bits: int) -> tuple[Any, Any, tuple[Any, Any, Any, Any]]:
    """Euclid's steps from a > b, for as long as b keeps more than `bits` bits.

    Returns the pair (s·a + u·b, t·a + v·b) that they reach, and (s, u, t, v).
    """
    s, u, t, v = 1, 0, 0, 1
    while (gap := b.bit_length() - bits) > 0:
        # The leading bits decide the steps that remove almost half as many. They are real steps of
        # Euclid's algorithm exactly when they leave a > b ≥ 0.
        size = a.bit_length()
        if size > HALVING_BITS and gap > LEHMER_BITS:
            step = min(gap, size // 4)
            shift = size - 2 * step - 64
            s2, u2, t2, v2 = _descend(a >> shift, b >> shift, step + 64)[2]
        else:
            shift = max(size - 63, 0)
            s2, u2, t2, v2 = word_steps(a >> shift, b >> shift, max(bits - shift, 34))
        a2, b2 = s2 * a + u2 * b, t2 * a + v2 * b
        if u2 and a2 > b2 >= 0 and b2.bit_length() > bits:
            a, b = a2, b2
            s, u, t, v = s2 * s + u2 * t, s2 * u + u2 * v, t2 * s + v2 * t, t2 * u + v2 * v
            continue
        quotient, rest = divmod(a, b)
        if rest.bit_length() <= bits:
            break
        a, b, s, u, t, v = b, rest, t, v, s - quotient * t, u - quotient * v
    return a, b, (s, u, t, v)


def numerators(scaled: Callable[[int], Vector], modulus: int, limit: int) -> Vector | None:
    """A rational vector times its least common denominator, if all those are within the limit.

    `scaled(b)` gives the least residues of b times the vector.
    """
    common = 1
    while True:
        vector = scaled(common)
        entry = vector.largest()
        if abs(entry) <= limit:
            return vector
        common *= denominator(entry, modulus, limit)
        if not 0 < common <= limit:
            return None
