"""A small prime modulo which a monic polynomial is irreducible. About one in n is, if any is."""

from libc.string cimport memset

from .kernels cimport MOST, pair

cdef enum:
    COUNT = 24

cdef int[COUNT] PRIMES = [
    2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83, 89
]


cdef inline int reduced(int x, int p, float inverse) noexcept:
    """Below p in absolute value, and 0 for any multiple, if x is below 2^18."""
    return x - p * (<int>(x * inverse + <float>262144.5) - 262144)


cdef bint has_root(int n, const int* f, int p, float inverse) noexcept:
    cdef int values[96]
    cdef int i, x, count = 0
    for x in range(p):
        values[x] = 1
    for i in reversed(range(n)):
        for x in range(p):
            values[x] = reduced(values[x] * x + f[i], p, inverse)
    for x in range(p):
        count += values[x] == 0
    return count > 0


cdef void combine(
    int n, const int* weights, const int* rows, int* result, int p, float inverse
) noexcept:
    cdef int total[MOST]
    cdef int i, j
    memset(total, 0, sizeof(total))
    for i in range(n):
        for j in range(MOST):
            total[j] += weights[i] * rows[i * MOST + j]
    for j in range(MOST):
        result[j] = reduced(total[j], p, inverse)


cdef bint has_full_order(int n, const int* f, int p, float inverse) noexcept:
    """Whether x first comes back after n steps of x → x^p."""
    cdef int powers[(96 + MOST) * MOST]
    cdef int frobenius[MOST * MOST]
    cdef int x[MOST]
    cdef int t, j, top, moved = 0
    memset(powers, 0, (p + n) * MOST * sizeof(int))
    powers[0] = 1
    for t in range(1, p + n):
        top = powers[(t - 1) * MOST + n - 1]
        for j in range(n):
            x[j] = (powers[(t - 1) * MOST + j - 1] if j else 0) - top * f[j]
        for j in range(n):
            powers[t * MOST + j] = reduced(x[j], p, inverse)
    for j in range(MOST):
        frobenius[j], x[j] = j == 0, j == 1
    for t in range(1, n):
        combine(n, frobenius + (t - 1) * MOST, powers + p * MOST, frobenius + t * MOST, p, inverse)
    for t in range(1, n + 1):
        combine(n, x, frobenius, x, p, inverse)
        moved = 0
        for j in range(n):
            moved |= reduced(x[j] - (j == 1), p, inverse)
        if not moved:
            return t == n
    return False


cdef int inert_prime(int n, const wrapped* f) noexcept:
    """Or 0. The test is one that few reducible polynomials pass."""
    cdef int residues[MOST]
    cdef int i, k, p
    for k in range(COUNT if n > 3 else 0):
        p = PRIMES[k]
        for i in range(n):
            residues[i] = <int>(<pair>f[i] % p)
        if not has_root(n, residues, p, 1.0 / p) and has_full_order(n, residues, p, 1.0 / p):
            return p
    return 0
