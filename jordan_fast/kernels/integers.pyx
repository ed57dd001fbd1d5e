"""Exact integer vectors, cut into limbs that doubles hold.

Limb i of all the entries is one row of doubles, so a floating-point product advances every limb of
a vector at once. A vector is Σ limb_i·2^(width·i). Its limbs are balanced, at most 2^(width−1) in
absolute value, and its last limb is not all zero.
"""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_Check
from libc.math cimport fabs, frexp, ldexp
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from .arithmetic cimport SET, Modulus, Residues, random_word, reserve, simd, zeros
from .longs cimport int_from_words, int_to_bytes

from array import array


cdef int widest_for(double weight) noexcept nogil:
    """The widest limbs of which sums, with multipliers of this total size, can be settled.

    Such a sum is at most 0.99·2^53. With limbs of 8 bits or more, the carry into it is at most
    2^45 + 1, so the total stays exact.
    """
    cdef int exponent
    frexp(weight / 0.99, &exponent)
    return min(54 - exponent, <int>WIDEST)


cdef Vector blank(Py_ssize_t n, Py_ssize_t limbs, int width):
    """A zero vector with room for sums in so many limbs, and for their carries. Fill and settle."""
    return with_room(n, limbs, width, True)


cdef Vector unwritten(Py_ssize_t n, Py_ssize_t limbs, int width):
    """The same, for a caller that sets all its limbs."""
    return with_room(n, limbs, width, False)


cdef inline Vector with_room(Py_ssize_t n, Py_ssize_t limbs, int width, bint zeroed):
    cdef Vector vector = Vector.__new__(Vector)
    vector.n, vector.width, vector.limbs = n, width, limbs + 54 // width
    vector.data = <double*>reserve(vector.limbs * n, sizeof(double), &vector.block, zeroed)
    return vector


cdef Vector add_multiple(Vector x, double factor, Vector y):
    """x + factor·y, where `widest_for(1 + |factor|)` is at least x's width."""
    y = y.with_width(x.width)
    cdef Vector result = blank(x.n, max(x.limbs, y.limbs), x.width)
    with nogil:
        memcpy(result.data, x.data, x.limbs * x.n * sizeof(double))
        simd().add(y.limbs * y.n, factor, y.data, result.data)
        result.settle()
    return result


cdef bint fill_short(Vector vector, const long long[::1] words) except -1:
    """False if a double does not hold some word."""
    cdef Py_ssize_t j
    for j in range(vector.n):
        if not -(1LL << 52) < words[j] < 1LL << 52:
            return False
        vector.data[j] = words[j]
    vector.settle()
    return True


@cython.final
@cython.no_gc
cdef class Vector:
    """A vector of integers of any size. Once Python has seen one, it does not change."""

    def __dealloc__(self):
        free(self.block)

    @staticmethod
    def from_ints(given not None):
        """From a list, or an array of words."""
        cdef Py_ssize_t n = len(given), limbs = 1, i, j
        cdef Vector vector = blank(n, 1, WIDEST)
        if type(given) is not list and fill_short(vector, given):
            return vector
        cdef list entries = given if type(given) is list else list(given)
        cdef int64_t small
        cdef int overflow, k
        cdef unsigned char* digits
        for j in range(n):
            entry = entries[j]
            if not PyLong_Check(entry):
                raise TypeError("the entries must be ints")
            small = PyLong_AsLongLongAndOverflow(entry, &overflow)
            if overflow or not -(1LL << 52) < small < 1LL << 52:
                limbs = max(limbs, <Py_ssize_t>entry.bit_length() // WIDEST + 1)
            else:
                vector.data[j] = small
        if limbs > 1:
            vector, scratch = blank(n, limbs, WIDEST), bytearray(limbs * (WIDEST // 8))
            digits = scratch
            for j in range(n):
                int_to_bytes(entries[j], digits, limbs * (WIDEST // 8))
                for i in range(limbs):
                    small = 0
                    for k in range(WIDEST // 8):
                        small |= <int64_t>digits[i * (WIDEST // 8) + k] << (8 * k)
                    vector.limb(i)[j] = small
                if small >> (WIDEST - 1):
                    vector.limb(limbs - 1)[j] -= 1LL << WIDEST
        vector.settle()
        return vector

    @staticmethod
    def random(Py_ssize_t n, int bits, uint64_t seed):
        """Pseudo-random entries in −2^bits … 2^bits − 1, for fewer than 47 bits."""
        cdef Vector vector = blank(n, 1, WIDEST)
        cdef Py_ssize_t j
        if not 0 <= bits < WIDEST - 1:
            raise ValueError("the entries do not fit one limb")
        for j in range(n):
            vector.data[j] = <int64_t>random_word(seed, j) >> (63 - bits)
        vector.settle()
        return vector

    cdef void settle(self) noexcept nogil:
        """Carry, and drop the last limbs if they turn out zero."""
        self.carry(0, self.n)
        self.trim()

    cdef void carry(self, Py_ssize_t start, Py_ssize_t size) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.limbs - 1):
            simd().carry(size, self.limb(i) + start, self.limb(i + 1) + start, self.width)

    cdef void trim(self) noexcept nogil:
        cdef double top = 0
        cdef int exponent
        while self.limbs and top == 0:
            top = simd().largest(self.n, self.limb(self.limbs - 1))
            self.limbs -= top == 0
        frexp(top, &exponent)
        self.known_bits = (self.limbs - 1) * self.width + exponent if self.limbs else 0

    cdef Py_ssize_t bit_bound(self) noexcept nogil:
        cdef int exponent = 0
        if self.limbs == 0 or self.known_bits:
            return self.known_bits
        frexp(simd().largest(self.n, self.limb(self.limbs - 1)), &exponent)
        return (self.limbs - 1) * self.width + exponent

    @property
    def bits(self):
        """Every entry is below 2^bits in absolute value. It is at most 2 too high."""
        return self.bit_bound()

    cdef Vector with_width(self, int width):
        if width == self.width:
            return self
        cdef Py_ssize_t n = self.n, bits = self.bit_bound(), i, target, top
        cdef Vector result = blank(n, bits // width + 1, width)
        cdef Vector rest
        cdef double* source
        cdef double scale
        if self.limbs == 1 and bits < width:
            memcpy(result.data, self.data, n * sizeof(double))
            result.limbs = 1
            return result
        rest = blank(n, 0, width)
        with nogil:
            for i in range(self.limbs):
                target = i * self.width // width
                top = min((i + 1) * self.width, bits) // width
                source, scale = self.limb(i), ldexp(1, i * self.width % width)
                while target < top:
                    simd().peel(n, scale, source, result.limb(target), rest.data, width)
                    source, scale, target = rest.data, 1, target + 1
                simd().add(n, scale, source, result.limb(target))
            result.settle()
        return result

    cdef int magnitude(self, Py_ssize_t j, uint64_t* words, bint* negative) noexcept nogil:
        """Write |entry j| in 1 to limbs·width/64 + 1 words, and return how many."""
        cdef Py_ssize_t n = self.n, limbs = self.limbs, i
        cdef const double* column = self.data + j
        while limbs and column[(limbs - 1) * n] == 0:
            limbs -= 1
        # The last limb outweighs all the others, so it has the entry's sign.
        negative[0] = limbs and column[(limbs - 1) * n] < 0
        cdef double sign = -1 if negative[0] else 1
        cdef int width = self.width, filled = 0, size = 0
        cdef int64_t carry = 0
        cdef uint64_t pending = 0, mask = (1ULL << width) - 1, digit
        for i in range(limbs):
            carry += <int64_t>(sign * column[i * n])
            digit = carry & mask
            carry >>= width
            pending |= digit << filled
            filled += width
            if filled >= 64:
                filled -= 64
                words[size], pending = pending, digit >> (width - filled)
                size += 1
        words[size] = pending
        return size + 1

    cdef object entry(self, Py_ssize_t j, uint64_t* scratch):
        """With room for limbs + 1 words in `scratch`."""
        cdef bint negative
        if self.limbs <= 1:
            return <int64_t>self.data[j] if self.limbs else 0
        cdef int size = self.magnitude(j, scratch, &negative)
        return int_from_words(scratch, size, negative)

    def ints(self, Py_ssize_t start=0, stop=None):
        """The entries, or a slice of them."""
        cdef bytearray scratch = bytearray(8 * (self.limbs + 1))
        cdef Py_ssize_t j, end = self.n if stop is None else min(self.n, stop)
        cdef uint64_t* words = <uint64_t*><char*>scratch
        return [self.entry(j, words) for j in range(max(start, 0), end)]

    def largest(self):
        """An entry of the most bits, give or take two."""
        if self.limbs == 0:
            return 0
        cdef const double* top = self.limb(self.limbs - 1)
        cdef double size = simd().largest(self.n, top)
        cdef Py_ssize_t j = 0
        while j < self.n - 1 and fabs(top[j]) != size:
            j += 1
        return self[j]

    def __getitem__(self, Py_ssize_t j):
        if not 0 <= j < self.n:
            raise IndexError("no such entry")
        cdef bytearray scratch = bytearray(8 * (self.limbs + 1))
        return self.entry(j, <uint64_t*><char*>scratch)

    def __bool__(self):
        return self.limbs > 0

    @staticmethod
    def unit(Py_ssize_t n, Py_ssize_t j):
        if not 0 <= j < n:
            raise IndexError("no such entry")
        cdef Vector vector = blank(n, 1, WIDEST)
        vector.data[j], vector.limbs = 1, 1
        return vector

    def split(self, Py_ssize_t rows):
        """The rows of the matrix that has these entries."""
        if rows < 1 or self.n % rows:
            raise ValueError("the rows do not divide the entries")
        cdef Py_ssize_t n = self.n // rows, i, k
        cdef Vector row
        cdef list result = []
        for i in range(rows):
            row = blank(n, self.limbs, self.width)
            for k in range(self.limbs):
                memcpy(row.limb(k), self.limb(k) + i * n, n * sizeof(double))
            row.limbs = self.limbs
            row.trim()
            result.append(row)
        return result

    def transposed(self, Py_ssize_t rows):
        """The entries of the transpose of the matrix that has these."""
        if rows < 1 or self.n % rows:
            raise ValueError("the rows do not divide the entries")
        cdef Py_ssize_t columns = self.n // rows, band, i, j, k
        cdef Vector result = blank(self.n, self.limbs, self.width)
        result.limbs = self.limbs
        with nogil:
            for k in range(self.limbs):
                for band in range(0, rows, 16):
                    for j in range(columns):
                        for i in range(band, min(band + 16, rows)):
                            result.limb(k)[j * rows + i] = self.limb(k)[i * columns + j]
        return result

    def residues(self, Modulus modulus not None, Py_ssize_t rows=1):
        """The entries modulo a narrow prime, as a matrix of so many rows."""
        if not modulus.c.narrow or rows < 1 or self.n % rows:
            raise ValueError("the prime is too large, or the rows do not divide the entries")
        cdef Residues result = zeros(modulus, rows, self.n // rows)
        cdef Py_ssize_t n = self.n, stretch = min(n, 256), start, size, i
        if self.limbs <= 1:
            simd().scale(self.limbs * n, 1, self.data, <double*>result.data, &modulus.c.reducer)
            return result
        cdef Residues weights = zeros(modulus, 1, self.limbs)
        cdef Residues reduced = zeros(modulus, self.limbs, stretch)
        cdef int64_t p = modulus.c.p[0], base = (1LL << self.width) % p, power = 1
        with nogil:
            for i in range(self.limbs):
                modulus.set(weights.at(0, i), power)
                power = power * base % p
            for start in range(0, n, 256):
                size = min(stretch, n - start)
                for i in range(self.limbs):
                    simd().scale(
                        size, 1, self.limb(i) + start, <double*>reduced.at(i, 0), &modulus.c.reducer
                    )
                modulus.multiply(
                    1, size, self.limbs, weights.data, self.limbs,
                    reduced.data, stretch, result.at(0, start), size, SET,
                )
        return result


def take(list vectors not None, list indices not None):
    """Of each vector, these entries."""
    cdef const int[::1] places = array("i", indices)
    cdef Py_ssize_t count = len(indices), most = max(indices, default=-1), i, j
    cdef Vector vector, part
    cdef list parts = []
    if min(indices, default=0) < 0:
        raise IndexError("no such entry")
    for vector in vectors:
        if vector is None or most >= vector.n:
            raise IndexError("no such entry")
        part = blank(count, vector.limbs, vector.width)
        part.limbs = vector.limbs
        for i in range(vector.limbs):
            for j in range(count):
                part.limb(i)[j] = vector.limb(i)[places[j]]
        part.trim()
        parts.append(part)
    return parts


def transpose(list vectors not None):
    """The vectors of all the first entries, all the second ones, and so on."""
    cdef Vector vector, column, first = vectors[0]
    cdef Py_ssize_t count = len(vectors), n = first.n, limbs = 0, i, j, k
    cdef list cut = [], columns = []
    for vector in vectors:
        if vector is None or vector.n != n:
            raise ValueError("the lengths do not match")
        cut.append(vector.with_width(first.width))
        limbs = max(limbs, (<Vector>cut[len(cut) - 1]).limbs)
    for j in range(n):
        column = blank(count, limbs, first.width)
        for i in range(count):
            vector = <Vector>cut[i]
            for k in range(vector.limbs):
                column.limb(k)[i] = vector.limb(k)[j]
        column.settle()
        columns.append(column)
    return columns
