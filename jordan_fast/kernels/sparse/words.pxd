# Residues in 0 … p−1, as `width` words each. A prime below 2^63 takes the inline arithmetic, and
# any other is never narrow, so that `Modulus` holds its residues in the same way.

from libc.string cimport memcpy, memset

from jordan_fast.kernels.arithmetic cimport MAX_WIDTH, SUBTRACT, Modulus, word


cdef extern from "shoup.h" nogil:
    word jf_quotient(word factor, word p)
    word jf_times(word x, word factor, word quotient, word p)
    word jf_minus(word x, word y, word p)
    word jf_reciprocal(word x, word p)


cdef inline word short_prime(Modulus modulus) noexcept nogil:
    """p if it is below 2^63, and else 0."""
    return modulus.c.p[0] if modulus.c.width == 1 and not modulus.c.p[0] >> 63 else 0


cdef inline bint is_zero(int width, const word* x) noexcept nogil:
    cdef int i
    for i in range(width):
        if x[i]:
            return False
    return True


cdef inline void move(int width, const word* source, word* target) noexcept nogil:
    if width == 1:
        target[0] = source[0]
    else:
        memcpy(target, source, 8 * width)


cdef inline void erase(int width, word* x) noexcept nogil:
    if width == 1:
        x[0] = 0
    else:
        memset(x, 0, 8 * width)


cdef inline int scatter(
    Modulus modulus, int size, const int* at, const word* values, const word* factor, word* dense,
    int* fresh,
) noexcept nogil:
    """dense[at[k]] −= factor·values[k]. Lists in `fresh` the places that held 0, and counts them.

    With NULL for that, it does neither.
    """
    cdef word p = short_prime(modulus), f = factor[0], quotient, old
    cdef int width = modulus.c.width, count = 0, j, k
    if p and size:
        quotient = jf_quotient(f, p)
        for k in range(size):
            j = at[k]
            old = dense[j]
            if fresh and not old:
                fresh[count] = j
                count += 1
            dense[j] = jf_minus(old, jf_times(values[k], f, quotient, p), p)
    for k in range(0 if p else size):
        j = at[k]
        if fresh and is_zero(width, dense + j * width):
            fresh[count] = j
            count += 1
        modulus.multiply(1, 1, 1, factor, 1, values + k * width, 1, dense + j * width, 1, SUBTRACT)
    return count


cdef inline void scale(Modulus modulus, int size, const word* factor, word* values) noexcept nogil:
    cdef word p = short_prime(modulus), f = factor[0], quotient
    cdef int k
    if not p:
        modulus.scale(size, factor, values)
    elif f != 1:
        quotient = jf_quotient(f, p)
        for k in range(size):
            values[k] = jf_times(values[k], f, quotient, p)


cdef inline void invert(Modulus modulus, word* x) noexcept nogil:
    if short_prime(modulus):
        x[0] = jf_reciprocal(x[0], short_prime(modulus))
    else:
        modulus.invert(x)


cdef inline void negate(Modulus modulus, word* x) noexcept nogil:
    cdef word factor[MAX_WIDTH]
    if short_prime(modulus):
        x[0] = jf_minus(0, x[0], short_prime(modulus))
    else:
        modulus.set(factor, -1)
        modulus.scale(1, factor, x)
