"""Linear combinations of exact integer vectors."""

from libc.stdint cimport int64_t
from libc.stdlib cimport llabs

from .integers cimport Vector, add_multiple, blank, widest_for
from .products import Multiplier


cdef extern from *:
    ctypedef long long pair "__int128"

cdef enum:
    TERMS = 40  # of a combination, that are brought to one size together


def combine(list coefficients not None, list vectors not None):
    """Σ row[t]·vectors[t], for each row of integer coefficients. A short row is padded with zeros.

    Along a Krylov sequence the vectors grow as the coefficients shrink, so a long sum is taken in
    stretches, each at the size that it has.
    """
    cdef Py_ssize_t count = len(vectors), stretches = (count + TERMS - 1) // TERMS, i, bits
    cdef Py_ssize_t start, stop
    cdef list totals = None, rows, parts, row
    cdef Vector vector
    if count == 0:
        raise ValueError("nothing to combine")
    if (<Vector?>vectors[0]).limbs >= (<Vector?>vectors[count - 1]).limbs:
        stretches = 1
    for i in range(stretches):
        start, stop = count * i // stretches, count * (i + 1) // stretches
        rows, bits = [], 0
        for row in coefficients:
            row = row[start:stop]
            vector = Vector.from_ints(row + [0] * (stop - start - len(row)))
            bits = max(bits, vector.bit_bound())
            rows.append(vector)
        parts = Multiplier(vectors[start:stop], bits, False).apply(rows)
        if i:
            parts = [add_multiple(x, 1, y) for x, y in zip(parts, totals)]
        totals = parts
    return totals


cdef inline int64_t divide(
    Vector vector, Py_ssize_t j, int64_t divisor, double* quotient
) noexcept nogil:
    """Long division of entry j. Gives the remainder, of either sign."""
    cdef int64_t rest = 0, digit
    cdef pair value
    cdef Py_ssize_t i
    for i in reversed(range(vector.limbs)):
        value = <pair>rest * (1LL << vector.width) + <int64_t>vector.limb(i)[j]
        if value >> 62 in (0, -1):
            digit = <int64_t>value // divisor
        else:
            digit = <int64_t>(value // divisor)
        rest = <int64_t>(value - <pair>digit * divisor)
        if quotient != NULL:
            quotient[i * vector.n] = digit
    return rest


def common_divisor(Vector vector not None, int64_t common):
    """The gcd of a positive word and all the entries."""
    cdef int64_t other
    cdef Py_ssize_t j = 0
    with nogil:
        while j < vector.n and common > 1:
            other = llabs(divide(vector, j, common, NULL))
            while other:
                common, other = other, common % other
            j += 1
    return common


def divided(Vector vector not None, int64_t divisor):
    """The vector over a positive word that divides it."""
    cdef Vector result = blank(vector.n, vector.limbs, vector.width)
    cdef Py_ssize_t j
    if divisor < 1:
        raise ValueError("the divisor is not positive")
    with nogil:
        for j in range(vector.n):
            divide(vector, j, divisor, result.data + j)
        result.settle()
    return result


def subtract(list xs not None, list ys not None, multipliers):
    """x − m·y, for each x, y and integer m."""
    cdef Vector x, y
    cdef list results = []
    for x, y, multiplier in zip(xs, ys, multipliers, strict=True):
        if x is None or y is None or x.n != y.n:
            raise ValueError("the lengths do not match")
        if multiplier.bit_length() > 52 or widest_for(1 + abs(multiplier)) < x.width:
            y, multiplier = combine([[multiplier]], [y])[0], 1
        results.append(add_multiple(x, -multiplier, y) if multiplier else x)
    return results
