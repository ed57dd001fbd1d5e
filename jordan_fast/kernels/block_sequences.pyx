"""The determinant of the recurrence of a sequence of m×m matrices, modulo a narrow prime.

Let S_t = U·A^t·V for a matrix A of md rows. If the block Hankel matrix of S_0 … S_(2d−2) is
nonsingular, A is similar to the block companion of the monic P with Σ P_i·S_(i+t) = 0. So det P is
its characteristic polynomial.
"""

from .arithmetic cimport SET, SUBTRACT, Modulus, Residues, jf_reducer, simd, word, zeros

cdef enum:
    POINTS = 120  # at which the determinant is taken together
    FIRST = 314159  # of those points, which is unlikely to be an eigenvalue


def block_charpoly(Residues terms not None):
    """From 2d terms, one under another. None if a leading Hankel matrix is singular, or one of a
    few other numbers happens to be 0."""
    cdef Modulus modulus = terms.modulus
    cdef Py_ssize_t m = terms.columns
    if not (m and terms.rows and terms.rows % (2 * m) == 0):
        raise ValueError("the terms do not match")
    if not modulus.c.narrow or modulus.c.reducer.terms < 2 or modulus.p <= 2 * FIRST + terms.rows:
        raise ValueError("the prime is too large or too small")
    cdef Residues polynomial = recurrence(terms, m, terms.rows // (2 * m))
    cdef Residues values = None if polynomial is None else determinants(polynomial, m)
    return None if values is None else interpolated(values)


cdef bint invert(Modulus modulus, Py_ssize_t m, double* work) noexcept nogil:
    """Take the rows [D | I] to [I | 1/D], unless D is singular."""
    cdef const jf_reducer* reducer = &modulus.c.reducer
    cdef Py_ssize_t i, k
    cdef double factor
    cdef double* row
    for k in range(m):
        row, i = work + 2 * m * k, k
        while i < m and work[2 * m * i + k] == 0:
            i += 1
        if i == m:
            return False
        if i > k:
            simd().update(2 * m, 1, work + 2 * m * i, row, reducer)
        factor = row[k]
        modulus.invert(<word*>&factor)
        simd().scale(2 * m, factor, row, row, reducer)
        for i in range(m):
            if i != k:
                simd().update(2 * m, -work[2 * m * i + k], row, work + 2 * m * i, reducer)
    return True


cdef Residues recurrence(Residues terms, Py_ssize_t m, Py_ssize_t d):
    """The coefficients side by side, by the three terms P' = (x − a)·P − b·Q that orthogonal
    polynomials have. With D and E the first two discrepancies, b·D_Q = D_P and
    a·D_P = E_P − b·E_Q."""
    cdef Modulus modulus = terms.modulus
    cdef Py_ssize_t width = m * (d + 1), w = 2 * m, k, i, now, before
    cdef Residues pairs = zeros(modulus, terms.rows - m, w), both = zeros(modulus, w, width)
    cdef Residues following = zeros(modulus, m, width), weights = zeros(modulus, m, w)
    cdef Residues discrepancies = zeros(modulus, w, w), inverses = zeros(modulus, w, w)
    cdef Residues rest = zeros(modulus, m, m)
    with nogil:
        for i in range(pairs.rows):
            modulus.copy(m, terms.at(i, 0), pairs.at(i, 0))
            modulus.copy(m, terms.at(i + m, 0), pairs.at(i, m))
        for i in range(m):
            modulus.set(both.at(i, i), 1)
        for k in range(d):
            # P and Q take turns in the two halves of each matrix.
            now, before = k % 2 * m, m - k % 2 * m
            modulus.multiply(
                m, w, m * (k + 1), both.at(now, 0), width, pairs.at(m * k, 0), w,
                discrepancies.at(now, 0), w, SET,
            )
            modulus.clear(m * w, inverses.at(now, 0))
            for i in range(m):
                modulus.copy(m, discrepancies.at(now + i, 0), inverses.at(now + i, 0))
                modulus.copy(m, discrepancies.at(now + i, m), rest.at(i, 0))
                modulus.set(inverses.at(now + i, m + i), 1)
            if not invert(modulus, m, <double*>inverses.at(now, 0)):
                with gil:
                    return None
            modulus.multiply(
                m, m, m, discrepancies.at(now, 0), w, inverses.at(before, m), w,
                weights.at(0, before), w, SET,
            )
            modulus.multiply(
                m, m, m, weights.at(0, before), w, discrepancies.at(before, m), w,
                rest.data, m, SUBTRACT,
            )
            modulus.multiply(
                m, m, m, rest.data, m, inverses.at(now, m), w, weights.at(0, now), w, SET
            )
            for i in range(m):
                modulus.clear(m, following.at(i, 0))
                modulus.copy(m * (k + 1), both.at(now + i, 0), following.at(i, m))
            modulus.multiply(
                m, m * (k + 1), w, weights.data, w, both.data, width,
                following.data, width, SUBTRACT,
            )
            for i in range(m):
                modulus.copy(m * (k + 2), following.at(i, 0), both.at(before + i, 0))
    return following


cdef Residues determinants(Residues polynomial, Py_ssize_t m):
    """At one more point than its degree, from `FIRST` on, by many eliminations at once."""
    cdef Modulus modulus = polynomial.modulus
    cdef const jf_reducer* reducer = &modulus.c.reducer
    cdef Py_ssize_t terms = polynomial.columns // m, count = m * (terms - 1) + 1, part, i, j, k
    cdef Py_ssize_t size = (count + POINTS - 1) // POINTS * POINTS
    cdef Residues entries = zeros(modulus, m * m, terms), powers = zeros(modulus, terms + 1, POINTS)
    cdef Residues table = zeros(modulus, m * m + 1, POINTS), fraction = zeros(modulus, 3, size)
    cdef double* at = <double*>table.data
    cdef double* points = <double*>powers.at(terms, 0)
    cdef double* pivots = at + m * m * POINTS
    cdef double* bottom
    with nogil:
        for i in range(m * m):
            for k in range(terms):
                entries.at(i, k)[0] = polynomial.at(i // m, k * m + i % m)[0]
        for part in range(size // POINTS):
            bottom = <double*>fraction.at(1, part * POINTS)
            for j in range(POINTS):
                points[j] = FIRST + min(part * POINTS + j, count - 1)
                (<double*>powers.data)[j] = pivots[j] = bottom[j] = 1
            for k in range(1, terms):
                modulus.copy(POINTS, powers.at(k - 1, 0), powers.at(k, 0))
                simd().horner(POINTS, 0, points, <double*>powers.at(k, 0), reducer)
            modulus.multiply(
                m * m, POINTS, terms, entries.data, terms, powers.data, POINTS,
                table.data, POINTS, SET,
            )
            # Without divisions, the last entry is the determinant times powers of the pivots.
            for k in range(m - 1):
                for i in range(k + 1, m):
                    for j in range(k + 1, m):
                        simd().cross(
                            POINTS, at + (i * m + j) * POINTS, at + k * (m + 1) * POINTS,
                            at + (i * m + k) * POINTS, at + (k * m + j) * POINTS, reducer,
                        )
                simd().horner(POINTS, 0, pivots, bottom, reducer)
                simd().horner(POINTS, 0, at + k * (m + 1) * POINTS, pivots, reducer)
            modulus.copy(POINTS, table.at(m * m - 1, 0), fraction.at(0, part * POINTS))
    return quotients(fraction, count)


cdef Residues quotients(Residues fraction, Py_ssize_t count):
    """The first row over the second, by Fermat's theorem. The third is spare."""
    cdef Modulus modulus = fraction.modulus
    cdef double* top = <double*>fraction.at(0, 0)
    cdef double* square = <double*>fraction.at(1, 0)
    cdef word exponent = modulus.c.p[0] - 2
    cdef Py_ssize_t j
    for j in range(count):
        if square[j] == 0:
            return None
    while exponent:
        if exponent & 1:
            simd().horner(count, 0, square, top, &modulus.c.reducer)
        modulus.copy(count, <word*>square, fraction.at(2, 0))
        simd().horner(count, 0, <double*>fraction.at(2, 0), square, &modulus.c.reducer)
        exponent >>= 1
    fraction.rows, fraction.columns = 1, count
    return fraction


cdef Residues interpolated(Residues values):
    """The polynomial that has these values from `FIRST` on, by Newton's differences."""
    cdef Modulus modulus = values.modulus
    cdef const jf_reducer* reducer = &modulus.c.reducer
    cdef Py_ssize_t count = values.columns, k
    cdef Residues spare = zeros(modulus, 1, count)
    cdef double* c = <double*>values.data
    cdef double factorial = 1
    with nogil:
        for k in range(1, count):
            modulus.copy(count - k, <word*>c + k - 1, spare.data)
            simd().update(count - k, -1, <double*>spare.data, c + k, reducer)
            simd().scale(1, k, &factorial, &factorial, reducer)
        modulus.invert(<word*>&factorial)
        for k in reversed(range(count)):
            simd().scale(1, factorial, c + k, c + k, reducer)
            simd().scale(1, k, &factorial, &factorial, reducer)
            modulus.copy(count - k - 1, <word*>c + k + 1, spare.data)
            simd().update(count - k - 1, -FIRST - k, <double*>spare.data, c + k, reducer)
    return values
