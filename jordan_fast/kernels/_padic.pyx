"""Dixon's p-adic expansion of the solution of X·S = B, for integer matrices and a narrow prime."""

cimport cython
from libc.string cimport memcpy, memset

from ._arithmetic cimport (
    PACKED, PANEL, SET, SUBTRACT, Modulus, Residues, jf_operands, multiply_doubles, simd, zeros,
)
from ._echelon import inverse
from ._integers cimport WIDEST, Vector, blank, widest_for


@cython.final
cdef class Expansion:
    """Each digit is x = R·S⁻¹ modulo p, and takes the residual R to (R − x·S)/p. At first R = B."""

    cdef Modulus modulus
    cdef Residues reciprocal  # of S, modulo p
    cdef Vector planes  # limb i is limb i of S, packed
    cdef Vector residual  # all the rows of R, end to end. Its limbs are not balanced.
    cdef Py_ssize_t size, count, depth, limbs
    cdef int width

    def __cinit__(self, list rows not None, list targets not None, Modulus modulus not None):
        cdef Py_ssize_t size = len(rows), i, j
        cdef Vector row
        self.modulus, self.size, self.count = modulus, size, len(targets)
        self.reciprocal = inverse(Residues.stack([r.residues(modulus) for r in rows])).packed()
        # A limb of x·S is at most half of 2^53, which leaves room for the limb of R that it joins,
        # and for the remainder that the division brings down, of at most 2^25·2^width.
        self.width = min(26, widest_for(2.0 * size * (modulus.c.reducer.p / 2 + 2)))
        rows = [(<Vector?>r).with_width(self.width) for r in rows]
        targets = [(<Vector?>r).with_width(self.width) for r in targets]
        for row in rows:
            self.depth = max(self.depth, row.limbs)
        self.limbs = self.depth
        for row in targets:
            if row.n != size:
                raise ValueError("the lengths do not match")
            self.limbs = max(self.limbs, row.limbs)
        self.residual = blank(self.count * size, self.limbs, self.width)
        for i, row in enumerate(targets):
            for j in range(row.limbs):
                memcpy(self.residual.limb(j) + i * size, row.limb(j), size * sizeof(double))
        self.planes = blank(size * (size + PANEL), self.depth, self.width)
        cdef Vector plane = blank(size * size, 0, self.width)
        for j in range(self.depth):
            memset(plane.data, 0, size * size * sizeof(double))
            for i, row in enumerate(rows):
                if j < row.limbs:
                    memcpy(plane.data + i * size, row.limb(j), size * sizeof(double))
            simd().pack(size, size, plane.data, size, self.planes.limb(j))

    cdef void divide(self, double* scratch, double* rest) noexcept nogil:
        """R modulo p goes to `rest`. Without `scratch`, R becomes its quotient."""
        cdef Py_ssize_t n = self.residual.n, j
        cdef double* limb
        memset(rest, 0, n * sizeof(double))
        for j in reversed(range(self.limbs)):
            limb = self.residual.limb(j)
            if scratch != NULL:
                limb = <double*>memcpy(scratch, limb, n * sizeof(double))
            simd().divide(n, limb, rest, self.width, &self.modulus.c.reducer)

    def advance(self, Py_ssize_t steps):
        """The next digits: for each row of X, a list of vectors."""
        cdef Py_ssize_t size = self.size, count = self.count, i, j
        cdef Residues rest = zeros(self.modulus, count, size), x = zeros(self.modulus, count, size)
        cdef jf_operands operands = jf_operands(
            count, size, size, x.data, size, NULL, PACKED, NULL, size, SUBTRACT
        )
        cdef list digits = [[] for _ in range(count)]
        cdef Vector digit
        for _ in range(steps):
            with nogil:
                self.divide(<double*>x.data, <double*>rest.data)
                self.reciprocal.apply(count, rest.data, size, x.data, size, SET)
                for j in range(self.depth):
                    operands.b, operands.c = self.planes.limb(j), self.residual.limb(j)
                    multiply_doubles(&operands)
                self.divide(NULL, <double*>rest.data)
            for i in range(count):
                digit = blank(size, 1, WIDEST)
                memcpy(digit.data, x.at(i, 0), size * sizeof(double))
                digit.settle()
                digits[i].append(digit)
        return digits
