from libc.stdint cimport uint64_t


cdef class Bits:
    cdef readonly Py_ssize_t rows, columns
    cdef Py_ssize_t width
    cdef uint64_t* data
    cdef void* block

    cdef int store(self, Py_ssize_t i, vector) except -1
    cdef object spent(self, Py_ssize_t i)

    cdef inline uint64_t* row(self, Py_ssize_t i) noexcept nogil:
        return self.data + i * self.width
