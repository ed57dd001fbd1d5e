from .containers cimport Row
from .elimination cimport Elimination


cdef class Recorder:
    cdef Row instructions, places, weights
    cdef int one, minus_one, unread
    cdef Py_ssize_t used
    cdef int[::1] lowers, uppers  # the first slots of each step's row; its inverse is before these
    cdef Elimination elimination
    cdef int rank

    cdef int emit(self, int place, int scale, int slot, int start, int size) except -1 nogil
    cdef int new_slot(self, int place) except -1 nogil
    cdef int reduce(self, int r) except -1 nogil
    cdef int follow(self, Elimination elimination) except -1
    cdef int combination(self, int r, int limit, bint with_itself) except -1 nogil
    cdef tuple finish(self)
