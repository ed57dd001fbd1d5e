"""The small roots of a polynomial modulo a narrow prime, by trying them all."""

from .arithmetic cimport Modulus, Residues, simd, zeros
from .faddeev cimport divide


def small_roots(Residues polynomial not None, Py_ssize_t limit):
    """Each root x with |x| ≤ limit < p/2, and its multiplicity. The polynomial is not zero."""
    cdef Modulus modulus = polynomial.modulus
    if not modulus.c.narrow or not 0 <= 2 * limit < modulus.p or not polynomial:
        raise ValueError("the prime is too large or too small, or the polynomial is zero")
    cdef Py_ssize_t count = 2 * limit + 1, size = polynomial.columns, i, power
    cdef Residues table = zeros(modulus, 2, count), divisor = zeros(modulus, 1, 2)
    cdef Residues quotient = zeros(modulus, size, 1)
    cdef double* points = <double*>table.at(0, 0)
    cdef double* values = <double*>table.at(1, 0)
    cdef list roots = []
    with nogil:
        for i in range(count):
            points[i] = i - limit
        for i in reversed(range(size)):
            simd().horner(
                count, (<double*>polynomial.data)[i], points, values, &modulus.c.reducer
            )
    for i in range(count):
        if values[i] == 0:
            modulus.copy(size, polynomial.data, quotient.data)
            modulus.set(divisor.at(0, 1), limit - i)
            power = 0
            divide(quotient, 0, divisor)
            while modulus.leading_zeros(1, quotient.at(power, 0)):
                power += 1
                divide(quotient, power, divisor)
            roots.append((i - limit, power))
    return roots
