from .arithmetic cimport Residues


cdef void divide(Residues b, Py_ssize_t start, Residues divisor) noexcept nogil
cdef Residues reverse(Residues polynomial)
