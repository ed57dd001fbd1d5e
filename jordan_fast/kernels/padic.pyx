"""Dixon's p-adic expansion of the solution of X·S = B, for integer matrices and a narrow prime."""

cimport cython
from libc.string cimport memcpy, memset

from .arithmetic cimport (
    PACKED, PANEL, SET, SUBTRACT, Modulus, Residues, jf_operands, multiply_doubles, simd, zeros,
)
from .integers cimport WIDEST, Vector, blank, widest_for


cdef Vector end_to_end(list rows, Py_ssize_t size, int width):
    """The entries of all the rows, in limbs of this width."""
    cdef Py_ssize_t limbs = 0, i, j
    cdef Vector row
    rows = [(<Vector?>r).with_width(width) for r in rows]
    for row in rows:
        if row.n != size:
            raise ValueError("the lengths do not match")
        limbs = max(limbs, row.limbs)
    cdef Vector result = blank(len(rows) * size, limbs, width)
    for i, row in enumerate(rows):
        for j in range(row.limbs):
            memcpy(result.limb(j) + i * size, row.limb(j), size * sizeof(double))
    result.limbs = limbs
    return result


@cython.final
cdef class System:
    """A matrix S, given by its rows and by its inverse modulo the prime."""

    cdef readonly Modulus modulus
    cdef Residues reciprocal  # of S, modulo p
    cdef Vector planes  # limb i is limb i of S, packed
    cdef Py_ssize_t size, depth
    cdef int width

    def __cinit__(self, list rows not None, Residues reciprocal not None):
        cdef Py_ssize_t size = len(rows), j
        cdef Modulus modulus = reciprocal.modulus
        if not modulus.c.narrow or reciprocal.rows != size or reciprocal.columns != size:
            raise ValueError("the inverse does not match")
        self.modulus, self.size, self.reciprocal = modulus, size, reciprocal.packed()
        # A limb of x·S is at most half of 2^53. That leaves room for the limb of R that it joins,
        # for a limb of B times a digit, at most 2^25·2^(width−1), and for the remainder that the
        # division brings down, at most 2^25·2^width.
        self.width = min(26, widest_for(2.0 * size * (modulus.c.reducer.p / 2 + 2)))
        cdef Vector whole = end_to_end(rows, size, self.width)
        self.depth = whole.limbs
        self.planes = blank(size * (size + PANEL), self.depth, self.width)
        for j in range(self.depth):
            simd().pack(size, size, whole.limb(j), size, self.planes.limb(j))


@cython.final
cdef class Expansion:
    """The digits of scale·X. Each is x = R·S⁻¹ modulo p, and takes the residual R to (R − x·S)/p.

    The scale joins R a digit at a time, times B, so that R stays short.
    """

    cdef System system
    cdef Vector targets  # all the rows of B, end to end
    cdef Vector residual  # the same for R. Its limbs are not balanced.
    cdef object scale
    cdef Py_ssize_t count, limbs

    def __cinit__(self, System system not None, list targets not None, scale=1):
        self.system, self.count, self.scale = system, len(targets), scale
        self.targets = end_to_end(targets, system.size, system.width)
        self.limbs = max(system.depth, self.targets.limbs)
        self.residual = blank(self.targets.n, self.limbs, system.width)

    cdef void divide(self, double* scratch, double* rest) noexcept nogil:
        """R modulo p goes to `rest`. Without `scratch`, R becomes its quotient."""
        cdef Py_ssize_t n = self.residual.n, j
        cdef double* limb
        memset(rest, 0, n * sizeof(double))
        for j in reversed(range(self.limbs)):
            limb = self.residual.limb(j)
            if scratch != NULL:
                limb = <double*>memcpy(scratch, limb, n * sizeof(double))
            simd().divide(n, limb, rest, self.system.width, &self.system.modulus.c.reducer)

    def advance(self, Py_ssize_t steps):
        """The next digits: for each row of X, a list of vectors."""
        cdef System system = self.system
        cdef Modulus modulus = system.modulus
        cdef Py_ssize_t size = system.size, count = self.count, i, j
        cdef Residues rest = zeros(modulus, count, size), x = zeros(modulus, count, size)
        cdef jf_operands operands = jf_operands(
            count, size, size, x.data, size, NULL, PACKED, NULL, size, SUBTRACT
        )
        cdef list digits = [[] for _ in range(count)]
        cdef Vector digit
        cdef double factor
        half = modulus.p // 2
        for _ in range(steps):
            self.scale, low = divmod(self.scale + half, modulus.p)
            factor = low - half
            with nogil:
                if factor:
                    simd().add(
                        self.targets.limbs * count * size, factor,
                        self.targets.data, self.residual.data,
                    )
                self.divide(<double*>x.data, <double*>rest.data)
                system.reciprocal.apply(count, rest.data, size, x.data, size, SET)
                for j in range(system.depth):
                    operands.b, operands.c = system.planes.limb(j), self.residual.limb(j)
                    multiply_doubles(&operands)
                self.divide(NULL, <double*>rest.data)
            for i in range(count):
                digit = blank(size, 1, WIDEST)
                memcpy(digit.data, x.at(i, 0), size * sizeof(double))
                digit.settle()
                digits[i].append(digit)
        return digits
