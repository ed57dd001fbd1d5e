"""Long integers in decimal, a few at a time, as a product with the digits of the powers of two.

Limbs have 16 bits and digits are below 10^8, so the 1024 products of the longest number sum to
less than 2^53. The work is quadratic, but up to that length it beats GMP's divisions.
"""

cimport cython
from cpython.unicode cimport PyUnicode_DecodeASCII
from libc.stdint cimport int64_t, uint32_t
from libc.stdlib cimport free
from libc.string cimport memset

from .arithmetic cimport ADD, PACKED, PANEL, allocate, jf_operands, multiply_doubles, simd
from .integers cimport WIDEST, Vector, blank

cdef enum:
    BASE = 100000000
    BLOCK = 32  # limbs, whose powers are one factor of a product
    MOST_LIMBS = 4 * MOST_WORDS
    MOST_DIGITS = 624


cdef inline int digits_for(int limbs) noexcept:
    """Enough for so many limbs, each of which is 0.60206 digits."""
    return limbs * 603 // 1000 + 1


cdef inline void spell(uint32_t digit, char* text) noexcept:
    """Its eight characters. The halves, and then their halves, are divided side by side."""
    cdef uint64_t x = digit // 10000 | <uint64_t>(digit % 10000) << 32
    cdef uint64_t high = x * 10486 >> 20 & 0x0000007F0000007FULL
    cdef int i
    x = high | (x - 100 * high) << 16
    high = x * 103 >> 10 & 0x000F000F000F000FULL
    x = high | (x - 10 * high) << 8 | 0x3030303030303030ULL
    for i in range(8):
        text[i] = <char>(x >> 8 * i)


@cython.final
cdef class Radix:
    """The powers, as far as they have been needed, and room for a batch of numbers."""

    def __cinit__(self):
        cdef Py_ssize_t size = BATCH * (MOST_LIMBS + MOST_DIGITS) + MOST_DIGITS + 1
        self.limbs = <double*>allocate(size, sizeof(double), &self.memory)
        self.digits = self.limbs + BATCH * MOST_LIMBS
        self.text = <char*>(self.digits + BATCH * MOST_DIGITS)
        self.blocks, self.power = [], blank(MOST_DIGITS, 1, WIDEST)
        (<Vector>self.power).data[0] = 1

    def __dealloc__(self):
        free(self.memory)

    cdef int extend(self) except -1:
        """Add a block, with a row of digits for each of the next powers of 2^16."""
        cdef int size = digits_for(BLOCK * (len(self.blocks) + 1)), i, j
        cdef Vector rows = blank(BLOCK * size, 1, WIDEST)
        cdef Vector packed = blank(BLOCK * (size + PANEL), 1, WIDEST)
        cdef double* power = (<Vector>self.power).data
        cdef uint64_t carry
        for i in range(BLOCK):
            carry = 0
            for j in range(size):
                rows.data[i * size + j] = power[j]
                carry += <uint64_t><int64_t>power[j] << 16
                power[j], carry = <int64_t>(carry % BASE), carry // BASE
        simd().pack(BLOCK, size, rows.data, size, packed.data)
        self.blocks.append(packed)
        return 0

    cdef int convert(self, const Magnitude* numbers, int count) except -1:
        """Take at most BATCH numbers, of at most MOST_WORDS words."""
        cdef int blocks = 0, i, j, k
        cdef double* limbs
        cdef jf_operands operands
        for i in range(count):
            blocks = max(blocks, (4 * numbers[i].size + BLOCK - 1) // BLOCK)
        while len(self.blocks) < blocks:
            self.extend()
        cdef int stride = BLOCK * blocks
        for i in range(count):
            limbs = self.limbs + i * stride
            for j in range(numbers[i].size):
                for k in range(4):
                    limbs[4 * j + k] = <int>(numbers[i].words[j] >> 16 * k & 0xFFFF)
            memset(limbs + 4 * numbers[i].size, 0, 8 * (stride - 4 * numbers[i].size))
            memset(self.digits + i * MOST_DIGITS, 0, 8 * digits_for(stride))
        for k in range(blocks):
            operands = jf_operands(
                count, digits_for(BLOCK * (k + 1)), BLOCK, self.limbs + BLOCK * k, stride,
                (<Vector>self.blocks[k]).data, PACKED, self.digits, MOST_DIGITS, ADD,
            )
            multiply_doubles(&operands)
        return 0

    cdef str decimal(self, int index, int size, bint negative):
        """That number of the last batch, which has so many words and is not zero."""
        cdef const double* digits = self.digits + index * MOST_DIGITS
        cdef char* end = self.text + 8 * (MOST_DIGITS + 1)
        cdef char* start = end
        cdef uint64_t carry = 0
        cdef int j
        for j in range(digits_for(4 * size)):
            carry += <int64_t>digits[j]
            start -= 8
            spell(carry % BASE, start)
            carry //= BASE
        while start[0] == c"0":
            start += 1
        if negative:
            start -= 1
            start[0] = c"-"
        return PyUnicode_DecodeASCII(start, end - start, NULL)
