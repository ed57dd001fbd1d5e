from libc.stdint cimport int64_t


cdef class View:
    cdef object matrix
    cdef int64_t* entries
    cdef Py_ssize_t size, count
    cdef void** blocks
