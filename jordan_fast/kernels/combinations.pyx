"""Linear combinations of exact integer vectors."""

from libc.math cimport fabs
from libc.stdint cimport int64_t

from .integers cimport Vector, add_multiple, blank, widest_for
from .products import Multiplier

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


def short_primitive(Vector vector not None):
    """The vector over its content, or None if it has several limbs."""
    if vector.limbs != 1:
        return None
    cdef int64_t common = 0, other
    cdef Py_ssize_t j
    for j in range(vector.n):
        other = <int64_t>fabs(vector.data[j])
        while other:
            common, other = other, common % other
        if common == 1:
            return vector
    cdef Vector result = blank(vector.n, 1, vector.width)
    for j in range(vector.n):
        result.data[j] = vector.data[j] / common
    result.trim()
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
