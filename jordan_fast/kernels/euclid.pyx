"""Euclid's steps on the leading words of two integers, for Lehmer's method."""

from libc.stdint cimport int64_t


def word_steps(int64_t a, int64_t b, int bits):
    """The steps from a ≥ b ≥ 0, for as long as b keeps more than `bits` bits.

    Returns (s, u, t, v), where the pair that they reach is (s·a + u·b, t·a + v·b).
    """
    cdef int64_t s = 1, u = 0, t = 0, v = 1, quotient
    if not (0 <= b <= a and 0 <= bits):
        raise ValueError("the numbers are out of order")
    while bits < 63 and b >> bits and (a % b) >> bits:
        quotient = a // b
        a, b, s, u, t, v = b, a - quotient * b, t, v, s - quotient * t, u - quotient * v
    return s, u, t, v
