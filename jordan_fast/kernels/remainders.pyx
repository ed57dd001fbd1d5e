"""The Chinese remainder theorem for many entries at once, as one floating-point product."""

cimport cython
from libc.math cimport round

from .arithmetic cimport SET, Modulus, Residues, jf_operands, multiply_doubles, simd, word
from .integers cimport WIDEST, Vector, blank, widest_for


@cython.final
cdef class Remainders:
    """For narrow primes with product M: x = Σ y_i·M/p_i − q·M, where y_i ≡ x·p_i/M (mod p_i).

    With q the integer nearest to Σ y_i/p_i, x is the residue of least absolute value, except that
    rounding may choose either of two that are very near ±M/2.
    """

    cdef readonly object product
    cdef list primes, inverses
    cdef Vector table  # each M/p_i, and then −M

    def __cinit__(self, list primes not None):
        self.primes, self.product = primes, 1
        for p in primes:
            self.product *= p
        cofactors = [self.product // p for p in primes]
        self.inverses = [pow(c % p, -1, p) for c, p in zip(cofactors, primes)]
        # |y_i| ≤ p_i/2 + 2, and |q| is less than 2 for each prime.
        cdef int width = widest_for(sum(primes) / 2 + 4 * len(primes))
        self.table = (<Vector>Vector.from_ints([*cofactors, -self.product])).with_width(width)

    def lift(self, list images not None, Py_ssize_t row, scale=1):
        """The vector that is congruent to `scale` times this row of each prime's image."""
        cdef Py_ssize_t count = len(self.primes), n = (<Residues?>images[0]).columns, i, j
        cdef Vector digits = blank(n, count, WIDEST)
        cdef Vector result = blank(n, self.table.limbs, self.table.width)
        cdef double* quotients = digits.limb(count)
        cdef Residues image
        cdef Modulus modulus
        cdef double factor
        if len(images) != count:
            raise ValueError("the images do not match the primes")
        for i in range(count):
            image = images[i]
            modulus = image.modulus
            if modulus.p != self.primes[i] or image.columns != n or not 0 <= row < image.rows:
                raise ValueError("the images do not match the primes")
            modulus.store(<word*>&factor, self.inverses[i] * (scale % modulus.p))
            simd().scale(n, factor, <double*>image.at(row, 0), digits.limb(i), &modulus.c.reducer)
            simd().add(n, modulus.c.reducer.inverse, digits.limb(i), quotients)
        cdef jf_operands operands = jf_operands(
            self.table.limbs, n, count + 1, self.table.data, count + 1,
            digits.data, n, result.data, n, SET,
        )
        with nogil:
            for j in range(n):
                quotients[j] = round(quotients[j])
            multiply_doubles(&operands)
            result.settle()
        return result
