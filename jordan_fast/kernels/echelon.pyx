"""Gauss–Jordan elimination on rows, by halves, so that nearly all of it is matrix products."""

cimport cython
from libc.stdlib cimport free

from .arithmetic cimport MAX_WIDTH, SUBTRACT, Residues, allocate, word, zeros

cdef enum:
    BAND = 144  # rows whose multipliers are gathered for one product


cdef Echelon echelon_of(Residues matrix, Py_ssize_t first, Py_ssize_t last):
    cdef Echelon self = Echelon.__new__(Echelon)
    cdef Py_ssize_t i, rows = matrix.rows
    self.matrix, self.first, self.last = matrix, first, last
    self.multipliers = zeros(matrix.modulus, min(rows, <Py_ssize_t>BAND), min(rows, last - first))
    self.pivots = <Py_ssize_t*>allocate(
        2 * rows + (last - first) // 8 + 1, sizeof(Py_ssize_t), &self.block
    )
    self.origins = self.pivots + rows
    self.taken = <char*>(self.origins + rows)
    for i in range(rows):
        self.origins[i] = i
    return self


@cython.final
@cython.no_gc
cdef class Echelon:
    """The elimination of a matrix in place, with pivots in columns `first` … `last`−1.

    Columns before `first` follow the row operations, and those from `last` on are ignored. The
    first `rank` rows have a 1 in column `first + pivots[i]`. They come from the earliest rows that
    are independent, in their order: `origins[i]` says where a row stood at the start.
    """

    def __dealloc__(self):
        free(self.block)

    cdef void extend(self, Py_ssize_t stop, bint reduced) noexcept nogil:
        """Take in the rows up to `stop`. Unless `reduced`, only pivots and origins are final."""
        cdef Py_ssize_t known = self.rank
        self.eliminate(known, stop, 0, known)
        self.absorb(stop, reduced)
        if reduced:
            self.eliminate(0, known, known, self.rank)

    cdef void absorb(self, Py_ssize_t stop, bint reduced) noexcept nogil:
        """Reduce among themselves the rows from `rank` to `stop`, which vanish at every pivot."""
        cdef Py_ssize_t start = self.rank, width = self.last - self.first, middle, found, column, i
        cdef word reciprocal[MAX_WIDTH]
        if stop - start == 1:
            column = self.matrix.modulus.leading_zeros(width, self.matrix.at(start, self.first))
            if column < width:
                self.matrix.modulus.copy(1, self.matrix.at(start, self.first + column), reciprocal)
                self.matrix.modulus.invert(reciprocal)
                self.matrix.modulus.scale(self.last, reciprocal, self.matrix.at(start, 0))
                self.pivots[start], self.taken[column] = column, True
                self.rank += 1
        elif stop > start and start < width:
            middle = (start + stop) // 2
            self.absorb(middle, True)
            found = self.rank
            self.eliminate(middle, stop, start, found)
            if found < middle:
                for i in range(stop - middle):
                    self.swap(found + i, middle + i)
            self.absorb(found + stop - middle, reduced)
            if reduced:
                self.eliminate(start, found, found, self.rank)

    cdef void eliminate(
        self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t top, Py_ssize_t bottom
    ) noexcept nogil:
        """Clear, in rows `start` … `stop`−1, the pivots of rows `top` … `bottom`−1."""
        cdef Py_ssize_t part, band, rows, i, t, count = bottom - top, skip = self.first
        cdef Py_ssize_t stride = self.matrix.columns
        cdef word* multipliers = self.multipliers.data
        cdef word* entry
        if count == 0:
            return
        # In a leading run of pivot columns, the outcome is known without arithmetic.
        while skip < self.last and self.taken[skip - self.first]:
            skip += 1
        for part in range((stop - start + BAND - 1) // BAND):
            band = start + part * BAND
            rows = min(stop - band, <Py_ssize_t>BAND)
            for i in range(rows):
                for t in range(count):
                    entry = self.matrix.at(band + i, self.first + self.pivots[top + t])
                    self.matrix.modulus.copy(
                        1, entry, multipliers + (i * count + t) * self.matrix.width
                    )
                    if self.first + self.pivots[top + t] < skip:
                        self.matrix.modulus.clear(1, entry)
            if self.matrix.modulus.leading_zeros(rows * count, multipliers) == rows * count:
                continue
            self.matrix.modulus.multiply(
                rows, bottom if self.is_inverting else self.first, count, multipliers, count,
                self.matrix.at(top, 0), stride, self.matrix.at(band, 0), stride, SUBTRACT,
            )
            self.matrix.modulus.multiply(
                rows, self.last - skip, count, multipliers, count,
                self.matrix.at(top, skip), stride, self.matrix.at(band, skip), stride, SUBTRACT,
            )

    cdef void swap(self, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
        cdef word* x = self.matrix.at(i, 0)
        cdef word* y = self.matrix.at(j, 0)
        cdef Py_ssize_t t
        for t in range(self.last * self.matrix.width):
            x[t], y[t] = y[t], x[t]
        self.origins[i], self.origins[j] = self.origins[j], self.origins[i]


def rank_profile(Residues matrix not None):
    """The earliest independent rows, and for each its pivot column."""
    cdef Echelon echelon = echelon_of(Residues.stack([matrix]), 0, matrix.columns)
    cdef Py_ssize_t i
    with nogil:
        echelon.extend(matrix.rows, False)
    return (
        [echelon.origins[i] for i in range(echelon.rank)],
        [echelon.pivots[i] for i in range(echelon.rank)],
    )


def nullspace(Residues matrix not None):
    """Independent rows, their pivot columns, the other columns, and a basis of the kernel.

    Row i of the basis is 1 in the i-th of those other columns, and 0 in the rest of them.
    """
    cdef Residues reduced = Residues.stack([matrix])
    cdef Echelon echelon = echelon_of(reduced, 0, matrix.columns)
    cdef Py_ssize_t i, j, row = 0
    with nogil:
        echelon.extend(matrix.rows, True)
    cdef Residues basis = zeros(matrix.modulus, matrix.columns - echelon.rank, matrix.columns)
    cdef word minus_one[MAX_WIDTH]
    matrix.modulus.set(minus_one, -1)
    with nogil:
        for j in range(matrix.columns):
            if not echelon.taken[j]:
                for i in range(echelon.rank):
                    matrix.modulus.copy(1, reduced.at(i, j), basis.at(row, echelon.pivots[i]))
                matrix.modulus.scale(matrix.columns, minus_one, basis.at(row, 0))
                matrix.modulus.set(basis.at(row, j), 1)
                row += 1
    return (
        [echelon.origins[i] for i in range(echelon.rank)],
        [echelon.pivots[i] for i in range(echelon.rank)],
        [j for j in range(matrix.columns) if not echelon.taken[j]],
        basis,
    )


def leading_inverses(Residues matrix not None, list sizes not None):
    """A pivot column for each row, and for each of these ascending sizes the inverse of so many
    first rows at their pivots. One elimination gives them all."""
    cdef Py_ssize_t n = matrix.rows, size, i
    cdef Residues work = zeros(matrix.modulus, n, n + matrix.columns), result
    cdef Echelon echelon = echelon_of(work, n, work.columns)
    cdef list inverses = []
    echelon.is_inverting = True
    with nogil:
        for i in range(n):
            matrix.modulus.set(work.at(i, i), 1)
            matrix.modulus.copy(matrix.columns, matrix.at(i, 0), work.at(i, n))
    for size in sizes:
        if not echelon.rank <= size <= n:
            raise ValueError("the sizes do not match")
        result = zeros(matrix.modulus, size, size)
        with nogil:
            echelon.extend(size, True)
            for i in range(size):
                matrix.modulus.copy(size, work.at(i, 0), result.at(i, 0))
        if echelon.rank < size:
            raise ZeroDivisionError("the rows are dependent")
        inverses.append(result)
    return [echelon.pivots[i] for i in range(echelon.rank)], inverses


def inverse(Residues matrix not None):
    """The inverse of a nonsingular matrix."""
    if matrix.columns != matrix.rows:
        raise ValueError("the matrix is not square")
    pivots, [permuted] = leading_inverses(matrix, [matrix.rows])
    return permuted.take(sorted(range(matrix.rows), key=pivots.__getitem__))
