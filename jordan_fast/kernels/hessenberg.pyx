"""The characteristic polynomial in any characteristic, by reduction to Hessenberg form.

The reduction builds a unit triangular basis L one vector at a time, from A·L = L·H. Only the next
vector has to wait for the last one. All else is put off to the end of a panel of them, where it is
matrix products: reducing the rest of A, the earlier columns of H, and the polynomials.
"""

cimport cython

from .arithmetic cimport MAX_WIDTH, SET, SUBTRACT, Modulus, Residues, word, zeros
from .faddeev cimport divide, reverse

cdef enum:
    # Rows of L in a panel. Each panel costs a reduction of every entry, which on words is dearer.
    NARROW_PANEL = 32
    WORD_PANEL = 96
    BAND = 96  # columns of a triangle that one product takes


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
    cdef Residues places  # a word for each coordinate of the basis: its place among A's
    cdef Modulus modulus
    cdef Py_ssize_t n, top  # the first row of the panel
    # The action has its coordinates permuted, so that L has its pivots in order. Its rows from
    # `top` on are reduced by the earlier rows of L, whose multipliers they keep on the left.
    cdef Residues action
    cdef Residues basis  # L by rows, and a spare row
    cdef Residues reduced  # H by rows. Without the relations, only its diagonal blocks are whole.
    cdef Residues inverse, transposed  # of the panel's triangle of L
    cdef Residues reciprocals  # of H's entries beside the diagonal, or 0 where a block ends
    cdef Residues scratch
    cdef Residues polynomials  # L in the Krylov basis, or else only within each row's own block
    cdef Residues relations  # a row for each block, without the leading 1 of its part
    cdef Residues coefficients  # of the parts, end to end
    cdef Residues starts  # a word for each block, and the end of the last
    cdef Py_ssize_t blocks

    def __cinit__(
        self, Residues action not None, word seed=0, bint first_only=False, bint relations=False
    ):
        cdef Py_ssize_t n = action.rows, bottom = 0, start, i
        cdef Py_ssize_t panel = min(n, NARROW_PANEL if action.modulus.c.narrow else WORD_PANEL)
        cdef Modulus modulus = action.modulus
        cdef Residues part
        if action.columns != n:
            raise ValueError("the matrix is not square")
        self.modulus, self.n, self.action = modulus, n, Residues.stack([action])
        self.basis, self.polynomials = zeros(modulus, n + 1, n), zeros(modulus, n + 1, n + 1)
        self.inverse, self.transposed = zeros(modulus, panel, panel), zeros(modulus, panel, panel)
        self.reduced, self.reciprocals = zeros(modulus, n, n), zeros(modulus, 1, n)
        self.scratch, self.coefficients = zeros(modulus, panel + 1, n), zeros(modulus, 1, 2 * n)
        self.places, self.starts = zeros(modulus, 1, n), zeros(modulus, 1, n + 1)
        self.relations = zeros(modulus, n, n) if relations else None
        with nogil:
            for i in range(n):
                self.places.data[i] = i
            while bottom < n and not (first_only and self.blocks):
                self.reduce_action(bottom)
                bottom = self.fill_panel(min(bottom + panel, n), seed, first_only)
                self.follow_panel(bottom)
        self.parts = []
        for i in range(self.blocks):
            start = self.starts.data[i]
            part = zeros(modulus, 1, self.starts.data[i + 1] - start + 1)
            modulus.copy(part.columns, self.coefficients.at(0, start + i), part.data)
            self.parts.append(part)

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
            for block in range((n + BAND - 1) // BAND):
                top, bottom = BAND * block, min(BAND * block + BAND, n)
                self.modulus.multiply(
                    count, bottom - top, bottom, weights.data, n,
                    self.basis.at(0, top), n, mixed.at(0, top), n, SET,
                )
            for i in range(count):
                for j in range(n):
                    self.modulus.copy(1, mixed.at(i, j), result.at(i, self.places.data[j]))
        return result

    cdef void reduce_action(self, Py_ssize_t bottom) noexcept nogil:
        """By the panel that ends here. The next one starts."""
        cdef Py_ssize_t n = self.n, top = self.top, size = bottom - top, i
        self.top = bottom
        if size == 0:
            return
        self.modulus.multiply(
            n - bottom, size, size, self.action.at(bottom, top), n,
            self.inverse.data, size, self.scratch.data, size, SET,
        )
        self.modulus.multiply(
            n - bottom, n - bottom, size, self.scratch.data, size,
            self.basis.at(top, bottom), n, self.action.at(bottom, bottom), n, SUBTRACT,
        )
        for i in range(n - bottom):
            self.modulus.copy(size, self.scratch.at(0, i * size), self.action.at(bottom + i, top))

    cdef Py_ssize_t fill_panel(self, Py_ssize_t bottom, word seed, bint first_only) noexcept nogil:
        """Its rows of L, and H from its first column on. Returns where it ends."""
        cdef Py_ssize_t n = self.n, j, pivot
        for j in range(self.top, bottom):
            if j == 0 or self.ends_block(j - 1):
                self.modulus.fill_random(n - j, self.basis.at(j, j), seed * n + j)
                self.modulus.set(self.basis.at(j, j), 1)
            self.advance(j)
            pivot = j + 1 + self.modulus.leading_zeros(n - j - 1, self.basis.at(j + 1, j + 1))
            if pivot == n:
                if first_only:
                    return j + 1
                continue
            if pivot > j + 1:
                self.exchange(j + 1, pivot)
            self.modulus.copy(1, self.basis.at(j + 1, j + 1), self.reduced.at(j, j + 1))
            self.modulus.copy(1, self.basis.at(j + 1, j + 1), self.reciprocals.at(0, j))
            self.modulus.invert(self.reciprocals.at(0, j))
            self.modulus.scale(n - j - 1, self.reciprocals.at(0, j), self.basis.at(j + 1, j + 1))
        return bottom

    cdef inline bint ends_block(self, Py_ssize_t j) noexcept nogil:
        return self.modulus.leading_zeros(1, self.reciprocals.at(0, j))

    cdef void advance(self, Py_ssize_t j) noexcept nogil:
        """Make row j + 1 of the basis A·L_j − Σ h_ji·L_i."""
        cdef Py_ssize_t n = self.n, top = self.top, size = j + 1 - top
        self.extend_inverse(j)
        self.modulus.multiply(
            1, n - top, n - j, self.basis.at(j, j), n,
            self.action.at(j, top), n, self.basis.at(j + 1, top), n, SET,
        )
        self.modulus.multiply(
            1, size, size, self.basis.at(j + 1, top), n,
            self.inverse.data, self.inverse.columns, self.reduced.at(j, top), n, SET,
        )
        self.modulus.multiply(
            1, n - j - 1, size, self.reduced.at(j, top), n,
            self.basis.at(top, j + 1), n, self.basis.at(j + 1, j + 1), n, SUBTRACT,
        )
        self.modulus.clear(size, self.basis.at(j + 1, top))

    cdef void extend_inverse(self, Py_ssize_t j) noexcept nogil:
        cdef Py_ssize_t size = j - self.top, stride = self.transposed.columns, i
        self.modulus.clear(stride, self.transposed.at(size, 0))
        for i in range(size):
            self.modulus.copy(1, self.basis.at(self.top + i, j), self.scratch.at(0, i))
        self.modulus.multiply(
            1, size, size, self.scratch.data, size,
            self.transposed.data, stride, self.transposed.at(size, 0), stride, SUBTRACT,
        )
        self.modulus.set(self.transposed.at(size, size), 1)
        for i in range(size + 1):
            self.modulus.copy(1, self.transposed.at(size, i), self.inverse.at(i, size))

    cdef void exchange(self, Py_ssize_t j, Py_ssize_t other) noexcept nogil:
        """Swap coordinate j with a later one. The action's rows before j need no such columns."""
        cdef Py_ssize_t i
        swap(1, self.places.data + j, self.places.data + other)
        for i in range(self.n):
            swap(self.action.width, self.action.at(j, i), self.action.at(other, i))
        for i in range(j, self.n):
            swap(self.action.width, self.action.at(i, j), self.action.at(i, other))
        for i in range(j + 1):
            swap(self.basis.width, self.basis.at(i, j), self.basis.at(i, other))

    cdef inline Py_ssize_t first_kept(self) noexcept nogil:
        """Of the coordinates in the Krylov basis, for a row of the block under way."""
        return self.starts.data[self.blocks] if self.relations is None else 0

    cdef void follow_panel(self, Py_ssize_t bottom) noexcept nogil:
        """The rest of its rows of H, and then the same steps on the polynomials."""
        cdef Py_ssize_t n = self.n, top = self.top, first = self.first_kept(), left = first, j
        self.modulus.multiply(
            bottom - top, top - first, n - top, self.basis.at(top, top), n,
            self.action.at(top, first), n, self.reduced.at(top, first), n, SET,
        )
        while left < top:
            self.modulus.multiply(
                bottom - top, min(top - left, <Py_ssize_t>BAND), top - left,
                self.reduced.at(top, left), n, self.polynomials.at(left, left), n + 1,
                self.scratch.at(1, left), n, SET,
            )
            left += BAND
        for j in range(top, bottom):
            self.follow(j)

    cdef void follow(self, Py_ssize_t j) noexcept nogil:
        """Row j + 1 of the polynomials. The scratch has the terms of the earlier panels."""
        cdef Py_ssize_t n = self.n, top = self.top, start = self.starts.data[self.blocks]
        cdef Py_ssize_t first = self.first_kept(), low = max(top, first)
        cdef word* row = self.polynomials.at(j + 1, first)
        cdef word reciprocal[MAX_WIDTH]
        if j == start:
            self.modulus.clear(n + 1, self.polynomials.at(j, 0))
            self.modulus.set(self.polynomials.at(j, j), 1)
        self.times_x(first, j)
        if first < top:
            self.modulus.add(top - first, -1, self.scratch.at(1 + j - top, first), row)
        self.modulus.multiply(
            1, j + 1 - first, j + 1 - low, self.reduced.at(j, low), n,
            self.polynomials.at(low, first), n + 1, row, n, SUBTRACT,
        )
        if not self.ends_block(j):
            self.modulus.scale(j + 2 - first, self.reciprocals.at(0, j), row)
            return
        self.modulus.copy(1, self.polynomials.at(j + 1, j + 1), reciprocal)
        self.modulus.invert(reciprocal)
        self.modulus.scale(j + 2 - first, reciprocal, row)
        self.modulus.copy(
            j + 2 - start, self.polynomials.at(j + 1, start),
            self.coefficients.at(0, start + self.blocks),
        )
        if self.relations is not None:
            self.modulus.copy(j + 1, row, self.relations.at(self.blocks, 0))
        self.blocks += 1
        self.starts.data[self.blocks] = j + 1

    cdef void times_x(self, Py_ssize_t first, Py_ssize_t j) noexcept nogil:
        """Start row j + 1 of the polynomials as A·L_j. Past its block, a power takes a relation."""
        cdef Py_ssize_t b, count = 0 if self.relations is None else self.blocks
        cdef word* spilt
        self.modulus.copy(
            j - first + 1, self.polynomials.at(j, first), self.polynomials.at(j + 1, first + 1)
        )
        for b in range(count):
            spilt = self.polynomials.at(j + 1, self.starts.data[b + 1])
            self.modulus.copy(1, spilt, self.scratch.at(0, b))
            self.modulus.clear(1, spilt)
        if count:
            self.modulus.multiply(
                1, self.starts.data[count], count, self.scratch.data, count,
                self.relations.data, self.n, self.polynomials.at(j + 1, 0), self.n, SUBTRACT,
            )


cdef inline void swap(Py_ssize_t width, word* x, word* y) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(width):
        x[i], y[i] = y[i], x[i]
