"""Krylov sequences of a sparse matrix modulo primes, of which only the latest vector is kept.

Each step is y ← A·y + c·v, from y = v, and gives the projection w·y. With no c that is Wiedemann's
sequence, and with a polynomial's coefficients it is Horner's rule.
"""

cimport cython
from libc.stdint cimport int32_t

from jordan_fast.kernels.arithmetic cimport (
    ADD, LANES, SET, Modulus, Residues, jf_lanes, simd, word, zeros,
)

from .words cimport negate, scatter

from array import array

LANE_COUNT = LANES


cdef int check_pattern(const int[::1] starts, const int[::1] indices) except -1:
    cdef Py_ssize_t n = starts.shape[0] - 1, k
    if n < 1 or starts[0] or starts[n] != indices.shape[0]:
        raise ValueError("the rows do not match the entries")
    for k in range(indices.shape[0]):
        if not 0 <= indices[k] < n:
            raise IndexError("no such column")
    return 0


@cython.final
cdef class Lanes:
    """Eight at once, each modulo a narrow prime. All the numbers are doubles, lane by lane.

    There is one value for each entry, or one for each entry and lane: `jf_lanes` says how large
    they and the weights may be. The vectors' entries are at most 2^20.
    """

    cdef jf_lanes matrix
    cdef object buffers
    cdef const double[::1] start
    cdef Residues current, spare

    def __cinit__(
        self, list primes not None, const int[::1] starts, const int[::1] indices,
        const double[::1] values, const double[::1] weights, const double[::1] vectors,
    ):
        cdef Py_ssize_t n = starts.shape[0] - 1, count = indices.shape[0], i
        cdef Modulus modulus
        check_pattern(starts, indices)
        if len(primes) != LANES or weights.shape[0] != n or vectors.shape[0] != n * LANES:
            raise ValueError("the lanes do not match")
        if not count or values.shape[0] not in (count, count * LANES):
            raise ValueError("the values do not match the entries")
        self.buffers, self.start = (starts, indices, values, weights), vectors
        self.matrix.n, self.matrix.shared, self.matrix.terms = n, values.shape[0] == count, n
        self.matrix.starts, self.matrix.indices = <int32_t*>&starts[0], <int32_t*>&indices[0]
        self.matrix.values, self.matrix.weights = &values[0], &weights[0]
        for i in range(LANES):
            modulus = Modulus(primes[i])
            if not modulus.c.narrow:
                raise ValueError("the prime is too large")
            self.matrix.p[i] = modulus.c.reducer.p
            self.matrix.inverse[i] = modulus.c.reducer.inverse
            # One term is left for c·v.
            self.matrix.terms = min(self.matrix.terms, modulus.c.reducer.terms - 1)
        self.current, self.spare = zeros(modulus, n, LANES), zeros(modulus, n, LANES)
        modulus.copy(n * LANES, <word*>&vectors[0], self.current.data)

    def advance(self, Py_ssize_t steps, const double[::1] coefficients=None):
        if steps < 1 or (coefficients is not None and coefficients.shape[0] != steps * LANES):
            raise ValueError("the coefficients do not match the steps")
        result = array("d", [0]) * (steps * LANES)
        cdef double[::1] projections = result
        cdef const double* c = NULL
        if coefficients is not None:
            c = &coefficients[0]
        cdef double* x = <double*>self.current.data
        cdef double* y = <double*>self.spare.data
        cdef Py_ssize_t t
        with nogil:
            for t in range(steps):
                simd().lanes(&self.matrix, x, y, c, &self.start[0], &projections[t * LANES])
                c += LANES if c else 0
                x, y = y, x
        if steps % 2:
            self.current, self.spare = self.spare, self.current
        return result

    def vectors(self):
        return array("d", (<char*>self.current.data)[:8 * LANES * self.matrix.n])


@cython.final
cdef class WordLane:
    """One alone, modulo a prime that is not narrow. The numbers are residues, as words.

    The matrix is given by its columns.
    """

    cdef Modulus modulus
    cdef const int[::1] starts, indices
    cdef const word[::1] values, weights, start
    cdef Residues current, spare

    def __cinit__(
        self, p, const int[::1] starts, const int[::1] indices, const word[::1] values,
        const word[::1] weights, const word[::1] vector,
    ):
        cdef Py_ssize_t n = starts.shape[0] - 1
        check_pattern(starts, indices)
        self.modulus = Modulus(p)
        cdef int width = self.modulus.c.width
        if self.modulus.c.narrow or not 0 < values.shape[0] == indices.shape[0] * width:
            raise ValueError("the prime is too small, or the values do not match the entries")
        if not weights.shape[0] == vector.shape[0] == n * width:
            raise ValueError("the vectors do not match")
        self.starts, self.indices, self.values = starts, indices, values
        self.weights, self.start = weights, vector
        self.current, self.spare = zeros(self.modulus, 1, n), zeros(self.modulus, 1, n)
        self.modulus.copy(n, &vector[0], self.current.data)

    def advance(self, Py_ssize_t steps, const word[::1] coefficients=None):
        cdef Py_ssize_t n = self.current.columns, width = self.modulus.c.width, t, j, k
        if steps < 1 or (coefficients is not None and coefficients.shape[0] != steps * width):
            raise ValueError("the coefficients do not match the steps")
        result = array("Q", [0]) * (steps * width)
        cdef word[::1] projections = result
        cdef const word* c = NULL
        if coefficients is not None:
            c = &coefficients[0]
        cdef word* x = self.current.data
        cdef word* y = self.spare.data
        with nogil, cython.boundscheck(False):
            for t in range(steps):
                self.modulus.clear(n, y)
                for j in range(n):
                    k = self.starts[j]
                    negate(self.modulus, x + j * width)
                    scatter(
                        self.modulus, self.starts[j + 1] - k, &self.indices[k],
                        &self.values[k * width], x + j * width, y, NULL,
                    )
                if c:
                    self.modulus.multiply(1, n, 1, c + t * width, 1, &self.start[0], n, y, n, ADD)
                self.modulus.multiply(
                    1, 1, n, y, n, &self.weights[0], 1, &projections[t * width], 1, SET
                )
                x, y = y, x
        if steps % 2:
            self.current, self.spare = self.spare, self.current
        return result

    def vectors(self):
        cdef Py_ssize_t size = 8 * self.modulus.c.width * self.current.columns
        return array("Q", (<char*>self.current.data)[:size])
