"""The characteristic polynomial in any characteristic, by reduction to Hessenberg form.

The reduction builds a unit triangular basis L one vector at a time, from A·L = L·H. Unlike the
textbook's paired row and column operations, that is all products of a vector and a matrix, whose
sums need few reductions.
"""

cimport cython

from ._arithmetic cimport MAX_WIDTH, SET, SUBTRACT, Modulus, Residues, word, zeros

cdef enum:
    BLOCK = 32  # rows of L whose triangle is kept inverted


@cython.final
cdef class Reduction:
    cdef Modulus modulus
    cdef Py_ssize_t n
    cdef Residues operator  # with its coordinates permuted, so that L has its pivots in order
    cdef Residues basis  # L by rows, and a spare row
    cdef Residues inverses  # those of L's diagonal blocks, one under another
    cdef Residues transposed  # the last of them
    cdef Residues column  # of H, and a spare row
    cdef Residues polynomials  # row j takes its block's first vector to L_j, modulo earlier blocks

    def __cinit__(self, Residues operator not None):
        cdef Py_ssize_t n = operator.rows, block = min(n, <Py_ssize_t>BLOCK)
        if operator.columns != n:
            raise ValueError("the matrix is not square")
        self.modulus, self.n = operator.modulus, n
        self.operator = Residues.stack([operator])
        self.basis, self.column = zeros(self.modulus, n + 1, n), zeros(self.modulus, 2, n)
        self.inverses = zeros(self.modulus, n, block)
        self.transposed = zeros(self.modulus, block, block)
        self.polynomials = zeros(self.modulus, n + 1, n + 1)

    cdef void extend_inverse(self, Py_ssize_t j) noexcept nogil:
        cdef Py_ssize_t size = j % BLOCK, top = j - size, stride = self.transposed.columns, i
        self.modulus.clear(stride, self.transposed.at(size, 0))
        for i in range(size):
            self.modulus.copy(1, self.basis.at(top + i, j), self.column.at(1, i))
        self.modulus.multiply(
            1, size, size, self.column.at(1, 0), size,
            self.transposed.data, stride, self.transposed.at(size, 0), stride, SUBTRACT,
        )
        self.modulus.set(self.transposed.at(size, size), 1)
        for i in range(size + 1):
            self.modulus.copy(1, self.transposed.at(size, i), self.inverses.at(top + i, size))

    cdef void advance(self, Py_ssize_t start, Py_ssize_t j) noexcept nogil:
        """Make row j + 1 of the basis A·L_j − Σ h_ij·L_i, and follow suit on the polynomials."""
        cdef Py_ssize_t n = self.n, block, top, bottom, low
        self.extend_inverse(j)
        self.modulus.multiply(
            1, n, n - j, self.basis.at(j, j), n,
            self.operator.at(j, 0), n, self.basis.at(j + 1, 0), n, SET,
        )
        self.modulus.copy(j - start + 1, self.polynomials.at(j, 0), self.polynomials.at(j + 1, 1))
        for block in range(j // BLOCK + 1):
            top = block * BLOCK
            bottom, low = min(top + BLOCK, j + 1), max(top, start)
            self.modulus.multiply(
                1, bottom - top, bottom - top, self.basis.at(j + 1, top), n,
                self.inverses.at(top, 0), self.inverses.columns, self.column.at(0, top), n, SET,
            )
            self.modulus.multiply(
                1, n - bottom, bottom - top, self.column.at(0, top), n,
                self.basis.at(top, bottom), n, self.basis.at(j + 1, bottom), n, SUBTRACT,
            )
            if low < bottom:
                self.modulus.multiply(
                    1, bottom - start, bottom - low, self.column.at(0, low), n,
                    self.polynomials.at(low, 0), n + 1, self.polynomials.at(j + 1, 0), n, SUBTRACT,
                )

    cdef void exchange(self, Py_ssize_t j, Py_ssize_t other) noexcept nogil:
        """Swap coordinate j with a later one. The operator's rows before j are spent."""
        cdef Py_ssize_t i
        for i in range(self.n):
            swap(self.operator.width, self.operator.at(j, i), self.operator.at(other, i))
        for i in range(j, self.n):
            swap(self.operator.width, self.operator.at(i, j), self.operator.at(i, other))
        for i in range(j + 1):
            swap(self.basis.width, self.basis.at(i, j), self.basis.at(i, other))

    cdef Py_ssize_t run(self, Py_ssize_t start, word seed) noexcept nogil:
        """Build one diagonal block of H from a pseudo-random vector, and return where it ends."""
        cdef Py_ssize_t n = self.n, j = start, pivot
        cdef word inverse[MAX_WIDTH]
        self.modulus.fill_random(n - j, self.basis.at(j, j), seed * n + j)
        self.modulus.set(self.basis.at(j, j), 1)
        self.modulus.clear(n + 1, self.polynomials.at(j, 0))
        self.modulus.set(self.polynomials.at(j, 0), 1)
        while True:
            self.advance(start, j)
            j += 1
            pivot = j + self.modulus.leading_zeros(n - j, self.basis.at(j, j))
            if pivot > j and pivot < n:
                self.exchange(j, pivot)
            self.modulus.copy(
                1, self.basis.at(j, j) if pivot < n else self.polynomials.at(j, j - start), inverse
            )
            self.modulus.invert(inverse)
            self.modulus.scale(j - start + 1, inverse, self.polynomials.at(j, 0))
            if pivot == n:
                return j
            self.modulus.scale(n - j, inverse, self.basis.at(j, j))


cdef inline void swap(Py_ssize_t width, word* x, word* y) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width):
        x[i], y[i] = y[i], x[i]


def hessenberg_polynomials(Residues operator not None, word seed=0, bint first_only=False):
    """The characteristic polynomials of H's diagonal blocks, whose product is that of A.

    Each block starts from a pseudo-random vector. So, but for a chance of about n/p, they are the
    invariant factors, and the first is the minimal polynomial. It always divides it.
    """
    cdef Reduction reduction = Reduction(operator)
    cdef Py_ssize_t start = 0, stop
    cdef Residues polynomial
    cdef list polynomials = []
    while start < operator.rows and not (first_only and start):
        with nogil:
            stop = reduction.run(start, seed)
        polynomial = zeros(operator.modulus, 1, stop - start + 1)
        operator.modulus.copy(stop - start + 1, reduction.polynomials.at(stop, 0), polynomial.data)
        polynomials.append(polynomial)
        start = stop
    return polynomials
