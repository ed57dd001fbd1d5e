from libc.stdint cimport int64_t, uint64_t


cdef extern from *:
    ctypedef unsigned long long wrapped "unsigned __int128"
    ctypedef long long pair "__int128"

cdef enum:
    MOST = 16  # rows


cdef struct Rows:
    # Modulo 2^61 − 1. In an echelon basis each row is 1 at its pivot, where later rows are 0.
    int count
    int pivots[MOST]
    uint64_t at[MOST + 1][MOST]


cdef uint64_t residue(wrapped x) noexcept
cdef void times(int n, const Rows* a, const uint64_t* x, uint64_t* y) noexcept
cdef void multiply(int n, const Rows* a, const Rows* b, Rows* c) noexcept
cdef void shift(int n, Rows* a, uint64_t c) noexcept
cdef bint extend(int n, Rows* basis, const uint64_t* x) noexcept
cdef void kernel(int n, const Rows* a, Rows* basis) noexcept
cdef bint lift(int n, const uint64_t* x, wrapped* vector) noexcept
