"""The reduced adjugate: the digits of (m(λ) − m(A))/(λ − A)·V, for an m that annihilates A.

Up to a unit of the component they are those of B(λ)·V, and as much chains. Each is a polynomial in
A applied to V, so one Krylov sequence serves every factor.
"""

from .arithmetic cimport ADD, SET, Modulus, Residues, zeros
from .faddeev cimport divide, reverse


def krylov(Residues action not None, Residues v not None, Py_ssize_t count):
    """Row t holds A^t·v for each row v of V, side by side, for t below `count`."""
    cdef Py_ssize_t n = action.rows, t
    if action.columns != n or v.columns != n or count < 1:
        raise ValueError("the shapes do not match")
    cdef Residues sequence = zeros(action.modulus, count, v.rows * n)
    if v.rows > 1:
        action.pack()
    with nogil:
        action.modulus.copy(v.rows * n, v.data, sequence.data)
        for t in range(1, count):
            action.apply(v.rows, sequence.at(t - 1, 0), n, sequence.at(t, 0), n, SET)
    return sequence


def digit_polynomials(Residues polynomial not None, Residues factor not None, Py_ssize_t count):
    """The polynomials that take V to the rows of `faddeev.expand`, for Q^count dividing m.

    Row j·deg Q + l is (Q div x^(l+1))·m/Q^(j+1).
    """
    cdef Modulus modulus = polynomial.modulus
    cdef Py_ssize_t size = polynomial.columns, d = factor.columns - 1, j, row, rest, i
    if d < 1 or not 0 <= d * count < size:
        raise ValueError("the factor's power is too high")
    cdef Residues result = zeros(modulus, d * count, size), divisor = reverse(factor)
    cdef Residues quotient = zeros(modulus, size, 1)
    with nogil:
        modulus.copy(size, polynomial.data, quotient.data)
        for j in range(count):
            divide(quotient, j * d, divisor)
            row, rest = (j + 1) * d - 1, size - (j + 1) * d
            modulus.copy(rest, quotient.at(size - rest, 0), result.at(row, 0))
            for i in range(1, d):
                modulus.copy(rest + i - 1, result.at(row - i + 1, 0), result.at(row - i, 1))
                modulus.multiply(
                    1, rest, 1, factor.at(0, d - i), 1,
                    result.at(row, 0), size, result.at(row - i, 0), size, ADD,
                )
    return result


def evaluate(Residues polynomials not None, Residues sequence not None, Py_ssize_t columns):
    """Each polynomial at A, applied to the vectors in the first columns of a Krylov sequence."""
    if polynomials.columns != sequence.rows or not 0 <= columns <= sequence.columns:
        raise ValueError("the shapes do not match")
    cdef Residues result = zeros(sequence.modulus, polynomials.rows, columns)
    with nogil:
        sequence.modulus.multiply(
            polynomials.rows, columns, sequence.rows, polynomials.data, polynomials.columns,
            sequence.data, sequence.columns, result.data, columns, SET,
        )
    return result
