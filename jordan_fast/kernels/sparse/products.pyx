"""Exact products of a sparse vector and a sparse matrix, on Python's integers.

They share no arithmetic with the kernels that find the vectors.
"""

cimport cython

from array import array


@cython.final
cdef class SparseMultiplier:
    """A matrix B by its rows. Unless p is 0, results are reduced modulo p."""

    cdef const int[::1] starts, indices
    cdef int[::1] touched
    cdef list values, sums
    cdef object p

    def __cinit__(
        self, const int[::1] starts, const int[::1] indices, list values not None, int columns, p
    ):
        cdef Py_ssize_t k
        if not len(values) == indices.shape[0] == starts[starts.shape[0] - 1]:
            raise ValueError("the values do not match the entries")
        for k in range(indices.shape[0]):
            if not 0 <= indices[k] < columns:
                raise IndexError("no such column")
        self.starts, self.indices, self.values, self.p = starts, indices, values, p
        self.sums, self.touched = [None] * columns, array("i", [0]) * (columns + 1)

    def apply(self, vector, Py_ssize_t times=1):
        """x·B^times. A vector maps its indices to its entries, of which none is zero."""
        cdef Py_ssize_t count, i, j, k
        cdef dict current = dict(vector)
        cdef object one = 1
        cdef bint reduces = self.p != 0
        for i in current:
            if not 0 <= i < self.starts.shape[0] - 1:
                raise IndexError("no such row")
        if times > 1 and len(self.sums) != self.starts.shape[0] - 1:
            raise ValueError("the matrix is not square")
        while times > 0 and current:
            count, times = 0, times - 1
            for i, x in current.items():
                for k in range(self.starts[i], self.starts[i + 1]):
                    j, value = self.indices[k], self.values[k]
                    term = x if value is one else x * value
                    if self.sums[j] is None:
                        self.sums[j], self.touched[count] = term, j
                        count += 1
                    else:
                        self.sums[j] += term
            current = {}
            for k in range(count):
                j = self.touched[k]
                term, self.sums[j] = self.sums[j], None
                if reduces:
                    term %= self.p
                if term:
                    current[j] = term
        return current
