"""Kernels of small matrices modulo the prime 2^61 − 1, and the short vectors behind them."""

from libc.stdlib cimport llabs

cdef uint64_t P = (1ULL << 61) - 1
cdef int64_t SHORT = 1 << 29  # a numerator or a denominator that the prime is trusted for


cdef inline uint64_t reduced(wrapped x) noexcept:
    cdef uint64_t y = (<uint64_t>x & P) + (<uint64_t>(x >> 61) & P) + <uint64_t>(x >> 122)
    y = (y & P) + (y >> 61)
    return y - P if y >= P else y


cdef uint64_t residue(wrapped x) noexcept:
    """Of an integer in two's complement."""
    return reduced(P - reduced(-x)) if <pair>x < 0 else reduced(x)


cdef int64_t cofactor(uint64_t x, int64_t limit) noexcept:
    """Euclid's first b for which b·x is at most the limit, modulo the prime."""
    cdef int64_t a = P, b = x, u = 0, v = 1, quotient
    while b > limit:
        quotient = a // b
        a, b, u, v = b, a - quotient * b, v, u - quotient * v
    return v


cdef void times(int n, const Rows* a, const uint64_t* x, uint64_t* y) noexcept:
    cdef wrapped total
    cdef int i, j
    for i in range(n):
        total = 0
        for j in range(n):
            total += <wrapped>a.at[i][j] * x[j]
        y[i] = reduced(total)


cdef void multiply(int n, const Rows* a, const Rows* b, Rows* c) noexcept:
    cdef wrapped total
    cdef int i, j, k
    for i in range(n):
        for j in range(n):
            total = 0
            for k in range(n):
                total += <wrapped>a.at[i][k] * b.at[k][j]
            c.at[i][j] = reduced(total)


cdef void shift(int n, Rows* a, uint64_t c) noexcept:
    """Add c·I."""
    cdef int i
    for i in range(n):
        a.at[i][i] = reduced(a.at[i][i] + c)


cdef inline void clear(int n, uint64_t* x, const uint64_t* row, int pivot) noexcept:
    cdef uint64_t factor = P - x[pivot]
    cdef int j
    for j in range(pivot + 1 if x[pivot] else 0):
        x[j] = reduced(<wrapped>factor * row[j] + x[j])


cdef bint extend(int n, Rows* basis, const uint64_t* x) noexcept:
    """Add a vector to an echelon basis, unless it is in the span. A pivot is a row's last entry."""
    cdef uint64_t* row = basis.at[basis.count]
    cdef int i, pivot = n - 1
    for i in range(n):
        row[i] = x[i]
    for i in range(basis.count):
        clear(n, row, basis.at[i], basis.pivots[i])
    while pivot >= 0 and row[pivot] == 0:
        pivot -= 1
    if pivot < 0:
        return False
    cdef uint64_t inverse = residue(<pair>cofactor(row[pivot], 1))
    for i in range(pivot + 1):
        row[i] = reduced(<wrapped>row[i] * inverse)
    basis.pivots[basis.count] = pivot
    basis.count += 1
    return True


cdef void kernel(int n, const Rows* a, Rows* basis) noexcept:
    """Its reduced echelon basis, in which a pivot is a row's first entry."""
    cdef Rows equations
    cdef int i, j, bound = 0
    equations.count = basis.count = 0
    for i in range(n):
        if extend(n, &equations, a.at[i]):
            bound |= 1 << equations.pivots[equations.count - 1]
    for i in reversed(range(equations.count)):
        for j in range(i):
            clear(n, equations.at[j], equations.at[i], equations.pivots[i])
    for j in range(n):
        if not bound >> j & 1:
            for i in range(n):
                basis.at[basis.count][i] = i == j
            for i in range(equations.count):
                basis.at[basis.count][equations.pivots[i]] = reduced(P - equations.at[i][j])
            basis.pivots[basis.count] = j
            basis.count += 1


cdef bint lift(int n, const uint64_t* x, wrapped* vector) noexcept:
    """The numerators of short fractions that have these residues, if there are any."""
    cdef int64_t common = 1, value
    cdef int j = 0
    while j < n:
        value = reduced(<wrapped>x[j] * <uint64_t>common)
        if value <= SHORT or value >= <int64_t>P - SHORT:
            vector[j] = <pair>(value if value <= SHORT else value - <int64_t>P)
            j += 1
            continue
        value = llabs(cofactor(value, SHORT))
        if not 1 < value <= SHORT // common:
            return False
        common, j = common * value, 0
    return True
