"""A matrix's entries, read where they lie and not one object at a time.

Through `str`, a large form takes longer to write than to find.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs

from .layout cimport MatrixFields, Mpz, fields, pointer
from jordan_fast.kernels.radix cimport BATCH, MOST_WORDS, Magnitude, Radix

import flint

from .layout import understood


cdef extern from "Python.h":
    """
    /* a * b + c modulo 2^64 - 1, which may come out as that in place of 0. */
    static inline uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c) {
        unsigned __int128 whole = (unsigned __int128)a * b + c;
        uint64_t low = (uint64_t)whole, sum = low + (uint64_t)(whole >> 64);
        return sum + (sum < low);
    }
    """
    uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c)
    const char* PyUnicode_AsUTF8AndSize(object text, Py_ssize_t* size) except NULL


cdef inline uint64_t eight_digits(const char* text) noexcept:
    cdef uint64_t x = 0
    cdef int i
    for i in range(8):
        x |= <uint64_t><unsigned char>text[i] << 8 * i
    x -= 0x3030303030303030ULL
    x = (10 * x + (x >> 8)) & 0x00FF00FF00FF00FFULL
    x = (100 * x + (x >> 16)) & 0x0000FFFF0000FFFFULL
    return (10000 * x + (x >> 32)) & 0xFFFFFFFFULL


cdef bint spells(str text, Mpz* long) except -1:
    """Whether the kernel's digits have the integer's sign, and its residue modulo 2^64 − 1."""
    cdef Py_ssize_t size, i, start = long.size < 0
    cdef const char* digits = PyUnicode_AsUTF8AndSize(text, &size)
    cdef uint64_t by_digits = 0, by_words = 0
    for i in range(start, start + (size - start) % 8):
        by_digits = 10 * by_digits + digits[i] - 48
    for i in range(start + (size - start) % 8, size, 8):
        by_digits = multiply_add(by_digits, 100000000, eight_digits(digits + i))
    for i in range(abs(long.size)):
        by_words = multiply_add(by_words, 1, long.words[i])
    return by_digits == by_words and (digits[0] == c"-") == start


cdef bint is_readable(object matrix) except -1:
    if not (understood() and type(matrix) is flint.fmpq_mat):
        return False
    return fields(matrix).rows == 0 or fields(matrix).stride == fields(matrix).columns


def word_entries(matrix):
    """The entries of an `fmpq_mat` as ints, if it is plain that all are integers within a word."""
    if not is_readable(matrix):
        return None
    cdef MatrixFields* seen = fields(matrix)
    cdef Py_ssize_t size = seen.rows * seen.columns, i
    for i in range(size):
        if pointer(seen.entries[2 * i]) != NULL or seen.entries[2 * i + 1] != 1:
            return None
    return [seen.entries[2 * i] for i in range(size)]


@cython.final
cdef class Numerals:
    """Of any python-flint matrix. Those of an `fmpq_mat` are read where they lie."""

    cdef object matrix
    cdef bint readable
    cdef Radix radix

    def __cinit__(self, matrix):
        self.matrix = matrix
        self.readable = is_readable(matrix)

    def rows(self):
        for i in range(self.matrix.nrows()):
            yield self.row(i, 0, self.matrix.ncols())

    def row(self, Py_ssize_t i, Py_ssize_t start, Py_ssize_t stop):
        """`str` of these entries of a row."""
        cdef Py_ssize_t j
        if not (0 <= i < self.matrix.nrows() and 0 <= start <= stop <= self.matrix.ncols()):
            raise IndexError("no such entries")
        cdef list texts = self.read(i, start, stop) if self.readable else [None] * (stop - start)
        for j in range(start, stop):
            if texts[j - start] is None:
                texts[j - start] = str(self.matrix[i, j])
        return texts

    cdef list read(self, Py_ssize_t i, Py_ssize_t start, Py_ssize_t stop):
        """With None for an entry that is too long for the kernel, or that it gets wrong."""
        cdef MatrixFields* matrix = fields(self.matrix)
        cdef list parts = [None] * (2 * (stop - start)), texts = []
        cdef const int64_t* words = matrix.entries + 2 * (i * matrix.columns + start)
        cdef Py_ssize_t places[BATCH]
        cdef Magnitude numbers[BATCH]
        cdef Py_ssize_t j, k, last = len(parts) - 1
        cdef int count = 0
        cdef Mpz* long
        for j in range(last + 1):
            long = pointer(words[j])
            if long == NULL:
                parts[j] = "0" if words[j] == 0 else "1" if words[j] == 1 else str(words[j])
            elif abs(long.size) <= MOST_WORDS:
                places[count], numbers[count] = j, Magnitude(long.words, abs(long.size))
                count += 1
            if count == BATCH or (count and j == last):
                if self.radix is None:
                    self.radix = Radix()
                self.radix.convert(numbers, count)
                for k in range(count):
                    long = pointer(words[places[k]])
                    text = self.radix.decimal(k, numbers[k].size, long.size < 0)
                    parts[places[k]] = text if spells(text, long) else None
                count = 0
        for j in range(0, last, 2):
            if parts[j] is None or parts[j + 1] is None:
                texts.append(None)
            else:
                texts.append(parts[j] if words[j + 1] == 1 else f"{parts[j]}/{parts[j + 1]}")
        return texts
