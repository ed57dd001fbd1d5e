"""The shortest linear recurrence that several sequences share, modulo a narrow prime.

This is Berlekamp and Massey's algorithm in the form of Feng and Tzeng. Where one sequence needs 2d
terms to fix a recurrence of order d, m of them need d + d/m each.
"""

from libc.stdlib cimport free

from .arithmetic cimport Modulus, Residues, allocate, jf_reducer, simd, word, zeros


cdef struct Repair:
    # The recurrence that last failed on one sequence and had to grow.
    double* coefficients
    double reciprocal  # of the discrepancy
    Py_ssize_t order, time


def shared_recurrence(Residues sequences not None):
    """The monic c of least degree with Σ c_i·s_(t+i) = 0 for every row s and every t in range."""
    cdef Modulus modulus = sequences.modulus
    if not modulus.c.narrow:
        raise ValueError("the prime is too large")
    cdef const jf_reducer* reducer = &modulus.c.reducer
    cdef Py_ssize_t count = sequences.rows, size = sequences.columns, order = 0, t, a, grown
    cdef Residues work = zeros(modulus, count + 2, size + 1)
    cdef double* current = <double*>work.at(count, 0)
    cdef double* spare = <double*>work.at(count + 1, 0)
    cdef double discrepancy, factor
    cdef Repair old
    cdef void* block
    cdef Repair* repairs = <Repair*>allocate(count, sizeof(Repair), &block)
    with nogil:
        current[0] = 1
        for a in range(count):
            repairs[a] = Repair(<double*>work.at(a, 0), 0, 0, -1)
        for t in range(size):
            for a in range(count):
                if t < order:
                    break
                discrepancy = simd().dot(
                    order + 1, current, <double*>sequences.at(a, t - order), reducer
                )
                if discrepancy == 0:
                    continue
                old = repairs[a]
                simd().scale(1, -discrepancy, &old.reciprocal, &factor, reducer)
                grown = t - old.time + old.order
                if grown > order:
                    modulus.clear(grown - order, <word*>spare)
                    modulus.copy(order + 1, <word*>current, <word*>spare + grown - order)
                    modulus.invert(<word*>&discrepancy)
                    repairs[a] = Repair(current, discrepancy, order, t)
                    current, spare, order = spare, old.coefficients, grown
                simd().update(
                    old.order + 1, factor, old.coefficients, current + order - grown, reducer
                )
    free(block)
    cdef Residues result = zeros(modulus, 1, order + 1)
    modulus.copy(order + 1, <word*>current, result.data)
    return result
