"""A few linear forms with tiny coefficients, on every term of an exact Krylov sequence.

A `Multiplier` would cut each term into narrower limbs first, which costs more than the product.
Here the sums are short instead, and are carried in between.
"""

from libc.string cimport memset

from .arithmetic cimport ADD, DEPTH, PACKED, PANEL, jf_operands, multiply_doubles, simd
from .integers cimport WIDEST, Vector, blank

cdef enum:
    WEIGHT_BITS = 2


def project(list weights not None, list terms not None):
    """The products of the first weight with all the terms, then those of the second, and so on.

    The entries of a weight are at most 4 in absolute value.
    """
    if not weights or not terms:
        raise ValueError("nothing to project")
    cdef Vector vector, last = <Vector?>terms[len(terms) - 1]
    cdef Py_ssize_t n = last.n, count = len(weights), size = len(terms), bits = 0, i, j, t
    cdef Py_ssize_t start, part
    cdef int width = last.width
    # So many products sum to at most 2^52, which leaves room for a limb and its carry.
    cdef Py_ssize_t span = min(1LL << (53 - WEIGHT_BITS - width), <int>DEPTH)
    cdef Py_ssize_t parts = (n + span - 1) // span, padded = (count + PANEL - 1) // PANEL * PANEL
    cdef Vector plain = blank(n * count, 1, WIDEST), packed = blank(n * padded, 1, WIDEST)
    for j, vector in enumerate(weights):
        if vector is None or vector.n != n or abs(vector.largest()) > 1 << WEIGHT_BITS:
            raise ValueError("the lengths do not match, or a weight is too large")
        vector = vector.with_width(WIDEST)
        for i in range(n * vector.limbs):
            plain.data[i * count + j] = vector.data[i]
    for part in range(parts):
        start = part * span
        simd().pack(
            min(span, n - start), count, plain.data + start * count, count,
            packed.data + start * padded,
        )
    for vector in terms:
        if vector is None or vector.n != n:
            raise ValueError("the lengths do not match")
        bits = max(bits, vector.bit_bound())
    cdef Py_ssize_t limbs = (bits + WEIGHT_BITS + 64) // width + 2
    cdef Vector result = blank(count * size, limbs, width), sums = blank(count, limbs, width)
    cdef jf_operands operands
    for t, vector in enumerate(terms):
        vector = vector.with_width(width)
        with nogil:
            memset(sums.data, 0, limbs * count * sizeof(double))
            for part in range(parts if vector.limbs else 0):
                start = part * span
                operands = jf_operands(
                    vector.limbs, count, min(span, n - start), vector.data + start, n,
                    packed.data + start * padded, PACKED, sums.data, count, ADD,
                )
                multiply_doubles(&operands)
                sums.limbs = min(limbs, vector.limbs + 66 // width + 1)
                sums.settle()
            for i in range(sums.limbs if vector.limbs else 0):
                for j in range(count):
                    result.limb(i)[j * size + t] = sums.limb(i)[j]
    result.trim()
    return result
