"""An elimination recorded as instructions, and played again modulo eight primes at once.

All but a few primes make the same choices. Played from a tape, they pay for no search and no
allocation, and their arithmetic is side by side. `jf_instruction` says what an instruction does.
"""

cimport cython
from libc.stdint cimport int32_t

from jordan_fast.kernels.arithmetic cimport LANES, jf_instruction, simd

from .containers cimport release
from .elimination cimport Line
from .words cimport jf_reciprocal

from array import array

cdef enum:
    FIELDS = 5  # of an instruction
    INVERT = -1  # as `stop`: the slot is then inverted
    STRIDE = 1 << 22  # operations between two polls


@cython.final
cdef class Recorder:
    """The first slots are the matrix's entries, 1 and −1. A row's `source` is its first slot."""

    def __cinit__(self, Elimination elimination not None, const int[::1] indices):
        cdef Py_ssize_t k
        self.lowers, self.uppers = (array("i", [0]) * (elimination.n + 1) for _ in range(2))
        self.elimination = elimination
        for k in range(indices.shape[0]):
            self.new_slot(indices[k])
        self.one, self.minus_one, self.unread = self.new_slot(0), self.new_slot(0), self.new_slot(0)

    def __dealloc__(self):
        release(&self.instructions, 0, &self.used)
        release(&self.places, 0, &self.used)
        release(&self.weights, 0, &self.used)

    cdef int emit(self, int place, int scale, int slot, int start, int size) except -1 nogil:
        self.elimination.append(&self.instructions, place, NULL)
        self.elimination.append(&self.instructions, scale, NULL)
        self.elimination.append(&self.instructions, slot, NULL)
        self.elimination.append(&self.instructions, start, NULL)
        return self.elimination.append(&self.instructions, start + size, NULL)

    cdef int new_slot(self, int place) except -1 nogil:
        self.elimination.append(&self.places, place, NULL)
        return self.places.size - 1

    cdef int reduce(self, int r) except -1 nogil:
        """Gives the first slot of the multiples that were taken from the row."""
        cdef Line* lines = self.elimination.lines
        cdef int first = self.places.size, step, k
        self.emit(-1, self.minus_one, self.unread, lines[r].source, lines[r].given)
        for k in range(lines[r].lower.size):
            step = lines[r].lower.at[k]
            self.emit(
                self.elimination.pivot_columns[step], self.one, self.new_slot(step),
                self.uppers[step], lines[self.elimination.pivot_rows[step]].upper.size,
            )
        self.elimination.work += 8 * lines[r].lower.size
        self.elimination.look((4 * LANES + 48) * <Py_ssize_t>self.places.size)
        return first

    cdef int follow(self, Elimination elimination) except -1:
        """Record its newest pivot rows."""
        cdef Row* upper
        cdef int step, inverse, k
        for step in range(self.rank if elimination is self.elimination else 0, elimination.rank):
            self.elimination = elimination
            self.lowers[step] = self.reduce(elimination.pivot_rows[step])
            inverse, self.uppers[step] = self.new_slot(0), self.places.size
            self.emit(elimination.pivot_columns[step], self.one, inverse, 0, INVERT)
            upper = &elimination.lines[elimination.pivot_rows[step]].upper
            for k in range(upper.size):
                self.emit(upper.at[k], inverse, self.new_slot(upper.at[k]), 0, 0)
        self.elimination, self.rank = elimination, elimination.rank
        return 0

    cdef int combination(self, int r, int limit, bint with_itself) except -1 nogil:
        """Gives the first slot of the weights, in a dependent row, of the rows below `limit`."""
        cdef Line* lines = self.elimination.lines
        cdef int first, row, step, k
        self.emit(-1, self.minus_one, self.unread, self.reduce(r), lines[r].lower.size)
        first, self.weights.size = self.places.size, 0
        self.elimination.solve(r, 0, self.elimination.rows, &self.weights)
        for k in range(self.weights.size):
            row = self.weights.at[k]
            step = lines[row].step
            self.emit(
                step, self.uppers[step] - 1, self.new_slot(row) if row < limit else self.unread,
                self.lowers[step], lines[row].lower.size,
            )
        if with_itself:
            self.emit(-1, self.minus_one, self.new_slot(r), 0, 0)
        return first

    cdef tuple finish(self):
        return (
            array("i", (<char*>self.instructions.at)[:self.instructions.size * sizeof(int)]),
            array("i", (<char*>self.places.at)[:self.places.size * sizeof(int)]),
        )


def replay(
    const int[::1] tape, const int[::1] places, int n, const double[::1] primes,
    float[::1] slots, poll,
):
    """Fill the slots, of which the first are given. Says for each lane whether a pivot was 0."""
    cdef Py_ssize_t count = tape.shape[0] // FIELDS, size = places.shape[0], work = 0, first = 0
    cdef Py_ssize_t t, k
    cdef double[::1] accumulator = array("d", [0]) * (LANES * (n + 1))
    cdef signed char[::1] failed = array("b", [0]) * LANES
    if not count or primes.shape[0] != LANES or slots.shape[0] != size * LANES:
        raise ValueError("the lanes do not match the tape")
    cdef const jf_instruction* at = <jf_instruction*>&tape[0]
    for k in range(size):
        if not 0 <= places[k] <= n:
            raise IndexError("no such place")
    with nogil:
        for t in range(count):
            if not (
                at[t].place <= n and 0 <= at[t].scale < size and 0 <= at[t].slot < size
                and 0 <= at[t].start and at[t].stop <= size
            ):
                raise IndexError("no such slot")
            work += 4 + at[t].stop - at[t].start
            if at[t].stop != INVERT and work < STRIDE and t + 1 < count:
                continue
            simd().replay(
                t + 1 - first, at + first, <int32_t*>&places[0], &slots[0], &accumulator[0],
                &primes[0],
            )
            first = t + 1
            for k in range(LANES if at[t].stop == INVERT else 0):
                failed[k] |= not invert(&slots[<Py_ssize_t>at[t].slot * LANES + k], primes[k])
            if work >= STRIDE:
                work = 0
                with gil:
                    poll()
    return [bool(flag) for flag in failed]


@cython.cdivision(True)
cdef bint invert(float* x, double prime) noexcept nogil:
    cdef long long p = <long long>prime, residue = (<long long>x[0] % p + p) % p
    if residue:
        x[0] = jf_reciprocal(residue, p)
    return residue != 0
