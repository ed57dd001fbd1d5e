from libc.stdint cimport uint64_t

cdef enum:
    WIDEST = 48  # bits in a limb


cdef class Vector:
    cdef readonly Py_ssize_t n
    cdef Py_ssize_t limbs
    cdef Py_ssize_t known_bits  # what `bit_bound` gives, once `trim` has seen it, and else 0
    cdef int width
    cdef double* data
    cdef void* block

    cdef void settle(self) noexcept nogil
    cdef void carry(self, Py_ssize_t start, Py_ssize_t size) noexcept nogil
    cdef void trim(self) noexcept nogil
    cdef Py_ssize_t bit_bound(self) noexcept nogil
    cdef Vector with_width(self, int width)
    cdef int magnitude(self, Py_ssize_t j, uint64_t* words, bint* negative) noexcept nogil
    cdef object entry(self, Py_ssize_t j, uint64_t* scratch)

    cdef inline double* limb(self, Py_ssize_t i) noexcept nogil:
        return self.data + i * self.n


cdef Vector blank(Py_ssize_t n, Py_ssize_t limbs, int width)
cdef Vector unwritten(Py_ssize_t n, Py_ssize_t limbs, int width)
cdef int widest_for(double weight) noexcept nogil
cdef Vector add_multiple(Vector x, double factor, Vector y)
