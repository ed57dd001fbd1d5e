from libc.stdint cimport uint64_t

cdef enum:
    MOST_WORDS = 256
    BATCH = 16


cdef struct Magnitude:
    const uint64_t* words  # the least significant first
    int size


cdef class Radix:
    cdef list blocks
    cdef object power
    cdef double* limbs
    cdef double* digits
    cdef char* text
    cdef void* memory

    cdef int extend(self) except -1
    cdef int convert(self, const Magnitude* numbers, int count) except -1
    cdef str decimal(self, int index, int size, bint negative)
