"""The characteristic polynomial in any characteristic, by reduction to Hessenberg form.

The reduction builds a unit triangular basis L one vector at a time, from A·L = L·H. Unlike the
textbook's paired row and column operations, that is all products of a vector and a matrix, whose
sums need few reductions.
"""

cimport cython

from .arithmetic cimport MAX_WIDTH, SET, SUBTRACT, Modulus, Residues, word, zeros
from .faddeev cimport divide, reverse

cdef enum:
    # Rows of L whose triangle is kept inverted. Each such block costs a reduction of every entry,
    # which on words is the dearer.
    NARROW_BLOCK = 32
    WORD_BLOCK = 96


@cython.final
cdef class Hessenberg:
    """A reduction of the action, block by block. Each starts from a pseudo-random vector.

    `parts` are the characteristic polynomials of H's diagonal blocks, whose product is that of A.
    But for a chance of about n/p they are the invariant factors, and the first is the minimal
    polynomial. It is always that of the first vector.

    The vectors A^t·v_b, for each block b and t below its size, are a basis too: the Krylov basis.
    With `relations`, the reduction keeps each row of L in that basis, and so finds for each block
    the relation Σ R_a(A)·v_a = 0 over the blocks a ≤ b, in which R_b is its part.
    """

    cdef readonly list parts
    cdef Py_ssize_t block
    cdef Residues places  # a word for each coordinate of the basis: its place among A's
    cdef Modulus modulus
    cdef Py_ssize_t n
    cdef Residues action  # with its coordinates permuted, so that L has its pivots in order
    cdef Residues basis  # L by rows, and a spare row
    cdef Residues inverses  # those of L's diagonal blocks, one under another
    cdef Residues transposed  # the last of them
    cdef Residues column  # of H, and a spare row
    cdef Residues polynomials  # L in the Krylov basis, or else only within each row's own block
    cdef Residues relations  # a row for each block, without the leading 1 of its part
    cdef Residues reduced  # H by rows, if the relations are kept
    cdef Residues starts  # a word for each block, and the end of the last
    cdef Py_ssize_t blocks

    def __cinit__(
        self, Residues action not None, word seed=0, bint first_only=False, bint relations=False
    ):
        cdef Py_ssize_t n = action.rows, start = 0, stop, i
        cdef Py_ssize_t block = min(n, NARROW_BLOCK if action.modulus.c.narrow else WORD_BLOCK)
        cdef Residues part
        if action.columns != n:
            raise ValueError("the matrix is not square")
        self.modulus, self.n = action.modulus, n
        self.action = Residues.stack([action])
        self.basis, self.column = zeros(self.modulus, n + 1, n), zeros(self.modulus, 2, n)
        self.inverses = zeros(self.modulus, n, block)
        self.transposed = zeros(self.modulus, block, block)
        self.polynomials = zeros(self.modulus, n + 1, n + 1)
        self.block, self.places, self.parts = block, zeros(self.modulus, 1, n), []
        self.starts = zeros(self.modulus, 1, n + 1)
        self.relations = zeros(self.modulus, n, n) if relations else None
        self.reduced = zeros(self.modulus, n, n) if relations else None
        for i in range(n):
            self.places.data[i] = i
        while start < n and not (first_only and start):
            with nogil:
                stop = self.run(start, seed)
            part = zeros(self.modulus, 1, stop - start + 1)
            self.modulus.copy(part.columns, self.polynomials.at(stop, start), part.data)
            if relations:
                self.modulus.copy(
                    stop, self.polynomials.at(stop, 0), self.relations.at(self.blocks, 0)
                )
            self.parts.append(part)
            self.blocks += 1
            self.starts.data[self.blocks] = start = stop

    def witness(self):
        """Each coordinate's place among A's, then L, H, L in the Krylov basis, the relations."""
        if self.relations is None:
            raise ValueError("the relations were not kept")
        cdef Py_ssize_t n = self.n, j
        cdef Residues basis = zeros(self.modulus, n, n), polynomials = zeros(self.modulus, n, n)
        for j in range(n):
            self.modulus.copy(n - j, self.basis.at(j, j), basis.at(j, j))
            self.modulus.copy(j + 1, self.polynomials.at(j, 0), polynomials.at(j, 0))
        places = [self.places.data[j] for j in range(n)]
        return places, basis, self.reduced, polynomials, self.relations.take(range(self.blocks))

    def divided(self, Residues factor not None, list exponents not None):
        """Each block's relation over Q^k, in the Krylov basis, for the blocks whose k is not 0.

        If k is Q's exponent in each part, those generate chains of these lengths: near Q the
        divided relations are triangular with units on the diagonal. None if a division is inexact.
        """
        if self.relations is None or len(exponents) > self.blocks:
            raise ValueError("there are no such relations")
        cdef Py_ssize_t d = factor.columns - 1, row = 0, b, a, k, i, start, size
        cdef Residues result = zeros(self.modulus, len(exponents) - exponents.count(0), self.n)
        cdef Residues work = zeros(self.modulus, self.n + 1, 1), divisor = reverse(factor)
        for b, k in enumerate(exponents):
            for a in range(b + 1 if k else 0):
                start = self.starts.data[a]
                work.rows = size = self.starts.data[a + 1] - start + (a == b)
                self.modulus.copy(size - (a == b), self.relations.at(b, start), work.data)
                if a == b:
                    self.modulus.set(work.at(size - 1, 0), 1)
                with nogil:
                    for i in range(k):
                        divide(work, i * d, divisor)
                if self.modulus.leading_zeros(size, work.data) < min(size, k * d):
                    return None
                if size > k * d:
                    self.modulus.copy(size - k * d, work.at(k * d, 0), result.at(row, start))
            row += k > 0
        return result

    def vectors(self, Residues coordinates not None):
        """From the Krylov basis to A's, by a triangular solve and a product with L."""
        cdef Py_ssize_t n = self.n, count = coordinates.rows, block, top, bottom, i, j
        if self.relations is None or coordinates.columns != n:
            raise ValueError("the coordinates do not match")
        cdef Residues rest = Residues.stack([coordinates]), weights = zeros(self.modulus, count, n)
        cdef Residues mixed = zeros(self.modulus, count, n), result = zeros(self.modulus, count, n)
        cdef word inverse[MAX_WIDTH]
        with nogil:
            for block in reversed(range((n + 15) // 16)):
                top, bottom = 16 * block, min(16 * block + 16, n)
                self.modulus.multiply(
                    count, bottom - top, n - bottom, weights.at(0, bottom), n,
                    self.polynomials.at(bottom, top), n + 1, rest.at(0, top), n, SUBTRACT,
                )
                for j in reversed(range(top, bottom)):
                    self.modulus.copy(1, self.polynomials.at(j, j), inverse)
                    self.modulus.invert(inverse)
                    self.modulus.multiply(
                        count, 1, 1, rest.at(0, j), n, inverse, 1, weights.at(0, j), n, SET
                    )
                    self.modulus.multiply(
                        count, j - top, 1, weights.at(0, j), n,
                        self.polynomials.at(j, top), n + 1, rest.at(0, top), n, SUBTRACT,
                    )
                    self.modulus.clear(j, self.basis.at(j, 0))  # what `advance` left there
            for block in range((n + 95) // 96):
                top, bottom = 96 * block, min(96 * block + 96, n)
                self.modulus.multiply(
                    count, bottom - top, bottom, weights.data, n,
                    self.basis.at(0, top), n, mixed.at(0, top), n, SET,
                )
            for i in range(count):
                for j in range(n):
                    self.modulus.copy(1, mixed.at(i, j), result.at(i, self.places.data[j]))
        return result

    cdef void times_x(self, Py_ssize_t first, Py_ssize_t j) noexcept nogil:
        """Start row j + 1 of the polynomials as A·L_j. Past its block, a power takes a relation."""
        cdef Py_ssize_t b, count = 0 if self.relations is None else self.blocks
        cdef word* spilt
        self.modulus.copy(
            j - first + 1, self.polynomials.at(j, first), self.polynomials.at(j + 1, first + 1)
        )
        for b in range(count):
            spilt = self.polynomials.at(j + 1, self.starts.data[b + 1])
            self.modulus.copy(1, spilt, self.column.at(1, b))
            self.modulus.clear(1, spilt)
        if count:
            self.modulus.multiply(
                1, self.starts.data[count], count, self.column.at(1, 0), count,
                self.relations.data, self.n, self.polynomials.at(j + 1, 0), self.n, SUBTRACT,
            )

    cdef void extend_inverse(self, Py_ssize_t j) noexcept nogil:
        cdef Py_ssize_t size = j % self.block, top = j - size, stride = self.transposed.columns, i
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

    cdef void advance(self, Py_ssize_t first, Py_ssize_t j) noexcept nogil:
        """Make row j + 1 of the basis A·L_j − Σ h_ij·L_i, and follow suit on the polynomials."""
        cdef Py_ssize_t n = self.n, block, top, bottom, low
        self.extend_inverse(j)
        self.modulus.multiply(
            1, n, n - j, self.basis.at(j, j), n,
            self.action.at(j, 0), n, self.basis.at(j + 1, 0), n, SET,
        )
        self.times_x(first, j)
        for block in range(j // self.block + 1):
            top = block * self.block
            bottom, low = min(top + self.block, j + 1), max(top, first)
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
                    1, bottom - first, bottom - low, self.column.at(0, low), n,
                    self.polynomials.at(low, first), n + 1,
                    self.polynomials.at(j + 1, first), n, SUBTRACT,
                )

    cdef void exchange(self, Py_ssize_t j, Py_ssize_t other) noexcept nogil:
        """Swap coordinate j with a later one. The action's rows before j are spent."""
        cdef Py_ssize_t i
        swap(1, self.places.data + j, self.places.data + other)
        for i in range(self.n):
            swap(self.action.width, self.action.at(j, i), self.action.at(other, i))
        for i in range(j, self.n):
            swap(self.action.width, self.action.at(i, j), self.action.at(i, other))
        for i in range(j + 1):
            swap(self.basis.width, self.basis.at(i, j), self.basis.at(i, other))

    cdef Py_ssize_t run(self, Py_ssize_t start, word seed) noexcept nogil:
        """Build one diagonal block of H from a pseudo-random vector, and return where it ends."""
        cdef Py_ssize_t n = self.n, j = start, pivot
        cdef Py_ssize_t first = start if self.relations is None else 0  # of the coordinates kept
        cdef word inverse[MAX_WIDTH]
        self.modulus.fill_random(n - j, self.basis.at(j, j), seed * n + j)
        self.modulus.set(self.basis.at(j, j), 1)
        self.modulus.clear(n + 1, self.polynomials.at(j, 0))
        self.modulus.set(self.polynomials.at(j, j), 1)
        while True:
            self.advance(first, j)
            j += 1
            pivot = j + self.modulus.leading_zeros(n - j, self.basis.at(j, j))
            if pivot > j and pivot < n:
                self.exchange(j, pivot)
            self.modulus.copy(
                1, self.basis.at(j, j) if pivot < n else self.polynomials.at(j, j), inverse
            )
            if self.reduced is not None:
                self.modulus.copy(j, self.column.data, self.reduced.at(j - 1, 0))
                self.modulus.copy(pivot < n, inverse, self.reduced.at(j - 1, j))
            self.modulus.invert(inverse)
            self.modulus.scale(j - first + 1, inverse, self.polynomials.at(j, first))
            if pivot == n:
                return j
            self.modulus.scale(n - j, inverse, self.basis.at(j, j))


cdef inline void swap(Py_ssize_t width, word* x, word* y) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width):
        x[i], y[i] = y[i], x[i]
