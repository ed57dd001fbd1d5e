"""The degrees of a polynomial's irreducible factors modulo a tiny prime, without the factors.

This is distinct-degree factorisation: the factors of degree k divide x^(p^k) − x. Coefficients
ascend, and are doubles of either sign, reduced only when a sum of products is complete.
"""

from libc.string cimport memcpy

from .arithmetic cimport SET, Modulus, Residues, jf_reducer, simd, word, zeros


cdef Py_ssize_t divide(
    Modulus modulus, double* a, Py_ssize_t size, const double* b, Py_ssize_t length
) noexcept nogil:
    """Leave the remainder at the start of a and the quotient after it. Gives the former's size."""
    cdef const jf_reducer* reducer = &modulus.c.reducer
    cdef double inverse = b[length - 1], top
    cdef int p = <int>reducer.p
    cdef Py_ssize_t i
    modulus.invert(<word*>&inverse)
    for i in reversed(range(length - 1, size)):
        a[i] = top = <int>(a[i] * inverse) % p
        if top:
            simd().add(length - 1, -top, b, a + i - length + 1)
    size = min(size, length - 1)
    simd().scale(size, 1, a, a, reducer)
    while size and a[size - 1] == 0:
        size -= 1
    return size


def factor_degrees(Residues polynomial not None, most=None):
    """With multiplicity, for a monic polynomial. Factors of degree above `most` may count as one.

    The prime and the degree must keep sums below 2^31.
    """
    cdef Modulus modulus = polynomial.modulus
    cdef Py_ssize_t n = polynomial.columns - 1, size = n + 1, k = 0, i, a_size, b_size
    if n < 1 or (n + modulus.p) * modulus.p**3 >> 31:
        raise ValueError("the prime or the degree is out of range")
    cdef Py_ssize_t p = modulus.p
    cdef Residues frobenius = zeros(modulus, n, n), work = zeros(modulus, 5, n + p + 1)
    cdef double* rest = <double*>work.at(0, 0)  # the polynomial, less the factors found
    cdef double* power = <double*>work.at(1, 0)  # x^(p^k)
    cdef double* spare = <double*>work.at(2, 0)
    cdef double* a = <double*>work.at(3, 0)
    cdef double* b = <double*>work.at(4, 0)
    cdef list degrees = []
    memcpy(rest, polynomial.data, size * sizeof(double))
    modulus.set(frobenius.data, 1)
    with nogil:
        for i in range(1, n):  # row i is x^(p·i)
            modulus.clear(p, <word*>a)
            memcpy(a + p, frobenius.at(i - 1, 0), n * sizeof(double))
            divide(modulus, a, n + p, rest, size)
            memcpy(frobenius.at(i, 0), a, n * sizeof(double))
    power[1] = 1
    while 2 * (k + 1) < size and k != most:
        k += 1
        frobenius.apply(1, <word*>power, n, <word*>spare, n, SET)
        power, spare = spare, power
        while size > k:
            with nogil:
                memcpy(a, power, n * sizeof(double))
                a[1] -= 1
                memcpy(b, rest, size * sizeof(double))
                a_size, b_size = divide(modulus, a, n, b, size), size
                while a_size:
                    a, b, a_size, b_size = b, a, b_size, a_size
                    a_size = divide(modulus, a, a_size, b, b_size)
            if b_size == 1:
                break
            degrees += [k] * ((b_size - 1) // k)
            divide(modulus, rest, size, b, b_size)
            rest, size = rest + b_size - 1, size - b_size + 1
    return degrees + [size - 1] * (size > 1)
