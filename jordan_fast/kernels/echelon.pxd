from .arithmetic cimport Residues


cdef class Echelon:
    cdef Residues matrix, multipliers
    cdef Py_ssize_t first, last, rank
    cdef Py_ssize_t* pivots
    cdef Py_ssize_t* origins
    cdef char* taken
    cdef void* block
    cdef bint is_inverting  # the columns before `first` start as the identity, so many are still 0

    cdef void extend(self, Py_ssize_t stop, bint reduced) noexcept nogil
    cdef void absorb(self, Py_ssize_t stop, bint reduced) noexcept nogil
    cdef void eliminate(
        self, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t top, Py_ssize_t bottom
    ) noexcept nogil
    cdef void swap(self, Py_ssize_t i, Py_ssize_t j) noexcept nogil


cdef Echelon echelon_of(Residues matrix, Py_ssize_t first, Py_ssize_t last)
