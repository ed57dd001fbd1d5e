from libc.stdint cimport int64_t

from jordan_fast.kernels.arithmetic cimport Modulus, word

from .containers cimport Heap, Row


cdef struct Line:
    Row upper  # what is left of the row; of a pivot row, over its pivot and without it
    Row lower  # the multiples of earlier pivot rows that were taken from it, by their steps
    int state
    int step  # at which it became a pivot row
    int given, source  # how many entries it came with, and where a `Recorder` has them
    bint is_late  # it is taken after the others that came with it


cdef struct Column:
    Row rows  # that have had an entry here, among those that are active
    int count  # of those that have one now
    int step  # at which it was the pivot's, or −1


cdef class Elimination:
    cdef Modulus modulus
    cdef int width, n
    cdef readonly int rank, rows
    cdef Py_ssize_t room, used, work, effort
    cdef object watch
    cdef Line* lines
    cdef Column* columns
    cdef int* pivot_rows  # by step, as the next two are
    cdef int* pivot_columns
    cdef word* inverses
    cdef word* dense  # zero between operations, and so is `marked`
    cdef char* marked
    cdef int* fresh
    cdef Row touched, waiting, dependent
    cdef Heap steps, short_rows, short_columns

    cdef int fail(self) except -1 nogil
    cdef int look(self, Py_ssize_t foreseen) except -1 nogil
    cdef int append(self, Row* row, int at, const word* value) except -1 nogil
    cdef int add_row(self, int size, const int* at, const word* values) except -1 nogil
    cdef int mark(self, int size, const int* at) except -1 nogil
    cdef int subtract(self, Row* row, const word* factor) noexcept nogil
    cdef int reduce(self, int r) except -1 nogil
    cdef int make_pivot(self, int r, int k) except -1 nogil
    cdef int activate(self, int r) except -1 nogil
    cdef int retire(self, int r, int state) except -1 nogil
    cdef int clear_column(self, int r) except -1 nogil
    cdef int64_t choose(self) noexcept nogil
    cdef int eliminate(self, int first) except -1 nogil
    cdef int solve(self, int r, int start, int stop, Row* result) except -1 nogil
