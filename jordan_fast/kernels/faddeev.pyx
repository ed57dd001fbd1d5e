"""Faddeev's recurrence and the expansion of B(λ), after Parisse and Vaughan, §2.2, §2.4 and §3.1.

B(λ) = adj(λI − A), so that (λI − A)·B(λ) = P(λ)·I. Polynomials are rows of ascending coefficients.
"""

from libc.stdint cimport int64_t

from .arithmetic cimport ADD, MAX_WIDTH, SET, SUBTRACT, Modulus, Residues, word, zeros


def recurrence(Residues a not None):
    """The characteristic polynomial, for p > n: A_k = A·B_(k−1), p_k = −tr(A_k)/k (§2.2)."""
    cdef Modulus modulus = a.modulus
    cdef Py_ssize_t n = a.rows, k, i
    if a.columns != n or modulus.p <= n:
        raise ValueError("the recurrence needs a square matrix, and divides by 1 … n")
    cdef Residues polynomial = zeros(modulus, 1, n + 1), diagonal = zeros(modulus, 2, n)
    cdef Residues b = Residues.stack([a]), spare = zeros(modulus, n, n)
    cdef word* current = b.data
    cdef word* following = spare.data
    cdef word* ones = diagonal.at(1, 0)
    cdef word* coefficient
    cdef word divisor[MAX_WIDTH]
    a.pack()
    with nogil:
        modulus.set(polynomial.at(0, n), 1)
        for i in range(n):
            modulus.set(diagonal.at(1, i), 1)
        for k in range(1, n + 1):
            coefficient = polynomial.at(0, n - k)
            for i in range(n):
                modulus.copy(1, current + i * (n + 1) * a.width, diagonal.at(0, i))
            modulus.multiply(1, 1, n, diagonal.data, n, ones, 1, coefficient, 1, SET)
            modulus.set(divisor, -k)
            modulus.invert(divisor)
            modulus.scale(1, divisor, coefficient)
            if k == n:
                break
            modulus.multiply(1, n, 1, coefficient, 1, ones, n, diagonal.data, n, ADD)
            for i in range(n):
                modulus.copy(1, diagonal.at(0, i), current + i * (n + 1) * a.width)
            # B_k commutes with A, which is packed once, as the right factor.
            a.apply(n, current, n, following, n, SET)
            current, following = following, current
    return polynomial


def adjugate_columns(Residues action not None, Residues polynomial not None, Residues v not None):
    """B(λ)·V by Horner's rule, or None if the monic polynomial does not annihilate V.

    Row k holds B_k·v for each row v of V, side by side.
    """
    cdef Modulus modulus = action.modulus
    cdef Py_ssize_t n = action.rows, degree = polynomial.columns - 1, size = v.rows * n, k
    if action.columns != n or v.columns != n or degree < 1:
        raise ValueError("the shapes do not match")
    cdef Residues b = zeros(modulus, degree, size), remainder = zeros(modulus, 1, size)
    cdef word* target
    action.pack()
    with nogil:
        modulus.copy(size, v.data, b.at(degree - 1, 0))
        for k in reversed(range(degree)):
            target = b.at(k - 1, 0) if k else remainder.data
            modulus.multiply(1, size, 1, polynomial.at(0, k), 1, v.data, size, target, size, SET)
            action.apply(v.rows, b.at(k, 0), n, target, n, ADD)
    return None if remainder else b


cdef void divide(Residues b, Py_ssize_t start, Residues divisor) noexcept nogil:
    """Horner division in place, of the polynomial whose coefficients are rows `start` and on.

    The remainder takes the first deg(divisor) of those rows, and the quotient the others.
    """
    cdef Py_ssize_t d = divisor.columns - 1, size = b.columns, t, low, high
    cdef double* scalars = <double*>b.data
    cdef double value, root = -(<double*>divisor.data)[1]
    if d == 1 and size == 1 and b.modulus.c.narrow:
        # One scalar at a time, a call would cost more than the arithmetic.
        for t in reversed(range(start, b.rows - 1)):
            value = scalars[t] + root * scalars[t + 1]
            scalars[t] = value - b.modulus.c.reducer.p * <int64_t>(
                value * b.modulus.c.reducer.inverse + (0.5 if value > 0 else -0.5)
            )
            b.modulus.operations += 2
        return
    for t in reversed(range(start, b.rows - 1)):
        # Quotient row t + d − l contributes with q_l, for the l that keep it in range.
        low, high = max(t + 1, start + d), min(t + d, b.rows - 1)
        if low <= high:
            b.modulus.multiply(
                1, size, high - low + 1, divisor.at(0, low - t), d,
                b.at(low, 0), size, b.at(t, 0), size, SUBTRACT,
            )


cdef Residues reverse(Residues polynomial):
    cdef Py_ssize_t i, size = polynomial.columns
    cdef Residues result = zeros(polynomial.modulus, 1, size)
    for i in range(size):
        polynomial.modulus.copy(1, polynomial.at(0, i), result.at(0, size - 1 - i))
    return result


def expand(Residues b not None, Residues factor not None, Py_ssize_t count):
    """The digits C_0 … C_(count−1) of B(λ) = Σ C_j(λ)·Q(λ)^j, by repeated division (§3.1).

    Row j·deg Q + l is the coefficient of λ^l in C_j. While Q^count divides P, Q(A) maps it to the
    same coefficient of C_(j−1), and C_0 to zero.
    """
    cdef Py_ssize_t d = factor.columns - 1, j
    if d < 1 or not 0 <= d * count <= b.rows:
        raise ValueError("the factor's power is too high")
    cdef Residues work = Residues.stack([b]), divisor = reverse(factor)
    with nogil:
        for j in range(count):
            divide(work, j * d, divisor)
    return work.take(range(d * count))
