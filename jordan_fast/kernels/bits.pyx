"""Linear algebra over GF(2), with 64 entries in a word.

A vector is a Python integer, whose bit j is its entry j.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from .arithmetic cimport allocate
from .longs cimport int_from_words, int_to_bytes


cdef extern from *:
    """
    #if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    #define from_little(x) __builtin_bswap64(x)
    #else
    #define from_little(x) (x)
    #endif
    static inline void add_words(Py_ssize_t n, const uint64_t *restrict x, uint64_t *restrict y) {
        for (Py_ssize_t i = 0; i < n; i++)
            y[i] ^= x[i];
    }
    """
    uint64_t from_little(uint64_t x) nogil
    void add_words(Py_ssize_t n, const uint64_t* x, uint64_t* y) nogil
    int lowest_bit "__builtin_ctzll"(uint64_t x) nogil

cdef enum:
    TABLED = 128  # from so many vectors on, all the sums of eight rows are worth making


cdef Bits zeros(Py_ssize_t rows, Py_ssize_t columns):
    cdef Bits matrix = Bits.__new__(Bits)
    # The last word has room for the sign of Python's integers.
    matrix.rows, matrix.columns, matrix.width = rows, columns, columns // 64 + 1
    matrix.data = <uint64_t*>allocate(rows * matrix.width, 8, &matrix.block)
    return matrix


@cython.final
@cython.no_gc
cdef class Bits:
    """A matrix. Once Python has seen one, it does not change."""

    def __dealloc__(self):
        free(self.block)

    @staticmethod
    def from_rows(list vectors not None, Py_ssize_t columns):
        cdef Bits matrix = zeros(len(vectors), columns)
        cdef Py_ssize_t i
        for i in range(matrix.rows):
            matrix.store(i, vectors[i])
        return matrix

    @staticmethod
    def from_entries(const long long[::1] entries, Py_ssize_t rows, Py_ssize_t columns):
        if rows < 0 or entries.shape[0] != rows * columns:
            raise ValueError("the entries do not fill the matrix")
        cdef Bits matrix = zeros(rows, columns)
        cdef Py_ssize_t i, j, k
        cdef uint64_t word
        for i in range(rows):
            for j in range(matrix.width):
                word = 0
                for k in range(min(64, columns - 64 * j)):
                    word |= <uint64_t>(entries[i * columns + 64 * j + k] & 1) << k
                matrix.row(i)[j] = word
        return matrix

    cdef int store(self, Py_ssize_t i, vector) except -1:
        cdef Py_ssize_t j
        if type(vector) is not int or vector < 0 or vector.bit_length() > self.columns:
            raise ValueError("the vector does not fit")
        int_to_bytes(vector, <unsigned char*>self.row(i), 8 * self.width)
        for j in range(self.width):
            self.row(i)[j] = from_little(self.row(i)[j])
        return 0

    cdef object spent(self, Py_ssize_t i):
        """A row, which is not left as it was."""
        return int_from_words(self.row(i), self.width, False)

    def transpose(self):
        cdef Bits matrix = zeros(self.columns, self.rows)
        cdef Py_ssize_t i, j
        cdef uint64_t word
        with nogil:
            for j in range(self.width):
                for i in range(self.rows):
                    word = self.row(i)[j]
                    while word:
                        matrix.row(64 * j + lowest_bit(word))[i >> 6] |= 1ULL << (i & 63)
                        word &= word - 1
        return matrix

    def images(self, list vectors not None):
        """Each vector times this matrix."""
        cdef Bits left = Bits.from_rows(vectors, self.rows), result = zeros(left.rows, self.columns)
        cdef Bits sums = zeros(256 if left.rows >= TABLED else 0, self.columns)
        cdef Py_ssize_t width = self.width, i, j, k
        cdef uint64_t word
        with nogil:
            for j in range((self.rows + 7) // 8 if sums.rows else 0):
                for k in range(1, 1 << min(8, self.rows - 8 * j)):
                    memcpy(sums.row(k), sums.row(k & k - 1), 8 * width)
                    add_words(width, self.row(8 * j + lowest_bit(k)), sums.row(k))
                for i in range(left.rows):
                    k = left.row(i)[j >> 3] >> 8 * (j & 7) & 255
                    if k:
                        add_words(width, sums.row(k), result.row(i))
            for i in range(0 if sums.rows else left.rows):
                for j in range(left.width):
                    word = left.row(i)[j]
                    while word:
                        add_words(width, self.row(64 * j + lowest_bit(word)), result.row(i))
                        word &= word - 1
        return [result.spent(i) for i in range(result.rows)]


@cython.final
cdef class Span:
    """A growing subspace of GF(2)^n. Bits of a vector from n up to 2n are a tag, which is added
    along with it."""

    cdef Bits basis  # row j has its lowest bit at j, or is zero; and a spare row
    cdef readonly Py_ssize_t rank

    def __cinit__(self, Py_ssize_t n):
        if n < 0:
            raise ValueError("the size is negative")
        self.basis = zeros(n + 1, 2 * n + 1)

    def add(self, vector):
        """None if the vector is new. Else the sum of the tags in its relation."""
        cdef Bits basis = self.basis
        cdef Py_ssize_t n = basis.rows - 1, width = basis.width, j, pivot
        cdef uint64_t* rest = basis.row(n)
        basis.store(n, vector)
        for j in range(width):
            while rest[j]:
                pivot = 64 * j + lowest_bit(rest[j])
                if pivot >= n:
                    return basis.spent(n) >> n
                if not basis.row(pivot)[j]:
                    memcpy(basis.row(pivot), rest, 8 * width)
                    self.rank += 1
                    return None
                add_words(width - j, basis.row(pivot) + j, rest + j)
        return 0
