"""The Jordan chains at 0 of a sparse matrix N modulo a prime, from one elimination.

Each dependent row of N gives a vector t with t·N = 0. It is added as a further row. If it is
independent, its chain ends there. If not, t = y·N + (tops of chains that are no longer), so y is
the top of a chain that is longer by one, and takes its turn. This is the reduction of xI − N to its
Smith form at x = 0: a dependent row is divided by x, which leaves the other rows as they were.
"""

cimport cython
from libc.string cimport memset

from jordan_fast.kernels.arithmetic cimport MAX_WIDTH, word

from .containers cimport Row, release
from .elimination cimport Elimination
from .tape cimport Recorder
from .words cimport negate

from array import array

cdef enum:
    MANY = 8  # with one top for so many rows, starting again can pay
    CHEAP = 24  # operations for each entry, within which an elimination had no dense part


cdef object numbers(Row* row):
    return array("i", (<char*>row.at)[:row.size * sizeof(int)])


def jordan_generators(p, starts, indices, values, watch, bint record=False):
    """For each chain, shortest first: its length, the dependent row that it started from, and its
    generator, as a row of a sparse matrix.

    The last vector of a chain is not zero at that row, and those of the chains that are no longer
    are. `watch` is as for `Elimination`. With `record`, a tape follows: its instructions, the
    places of its slots, and the slot of each entry of the generators.
    """
    return Growth(p, starts, indices, values, watch, record).finish()


@cython.final
cdef class Growth:
    """All the chains that have not ended have one length, and their tops are rows from `first`."""

    cdef object p
    cdef const int[::1] starts, indices
    cdef const word[::1] values
    cdef Elimination elimination
    cdef int n, width, first, length
    cdef Py_ssize_t used, first_effort
    cdef word minus_one[MAX_WIDTH]
    cdef signed char[::1] flags
    cdef Recorder recorder
    cdef Row tops, bounds, sources, origins, spare
    cdef Row lengths, started, ends, generators, slots

    def __cinit__(self, p, starts, indices, values, watch, record):
        self.p, self.starts, self.indices, self.values = p, starts, indices, values
        self.n = len(starts) - 1
        self.elimination = Elimination(p, self.n, watch)
        self.width, self.flags = self.elimination.width, array("b", [0]) * (self.n + 1)
        self.minus_one[0] = 1
        negate(self.elimination.modulus, self.minus_one)
        self.elimination.extend(starts, indices, values)
        self.first_effort = self.elimination.effort + self.elimination.work
        self.recorder = Recorder(self.elimination, indices) if record else None

    def __dealloc__(self):
        release(&self.tops, 0, &self.used)
        release(&self.bounds, 0, &self.used)
        release(&self.sources, 0, &self.used)
        release(&self.slots, 0, &self.used)
        release(&self.origins, 0, &self.used)
        release(&self.spare, 0, &self.used)
        release(&self.lengths, 0, &self.used)
        release(&self.started, 0, &self.used)
        release(&self.ends, 0, &self.used)
        release(&self.generators, 0, &self.used)

    cdef finish(self):
        with nogil:
            self.elimination.append(&self.ends, 0, NULL)
            while self.elimination.dependent.size and self.length < self.n:
                if self.recorder is not None:
                    with gil:
                        self.recorder.follow(self.elimination)
                self.find_tops()
                if self.length == 1 and self.gains_by_starting_again():
                    with gil:
                        self.start_again()
                else:
                    self.first = self.elimination.rows
                    self.add_tops(self.elimination)
                    self.elimination.eliminate(self.first)
                self.end_chains()
        cdef Py_ssize_t size = self.generators.size * self.width * sizeof(word)
        return (
            numbers(&self.lengths), numbers(&self.started), numbers(&self.ends),
            numbers(&self.generators), array("Q", (<char*>self.generators.values)[:size]),
            *(() if self.recorder is None else (*self.recorder.finish(), numbers(&self.slots))),
        )

    cdef int find_tops(self) except -1 nogil:
        cdef int i, r, source = 0
        self.tops.size = self.bounds.size = self.sources.size = self.spare.size = 0
        for i in range(self.elimination.dependent.size):
            r = self.elimination.dependent.at[i]
            self.elimination.append(&self.bounds, self.tops.size, NULL)
            self.elimination.append(
                &self.spare, self.origins.at[r - self.first] if self.length else r, NULL
            )
            self.elimination.solve(r, 0, self.n, &self.tops)
            if self.recorder is not None:
                source = self.recorder.combination(r, self.n, not self.length)
            self.elimination.append(&self.sources, source, NULL)
            release(&self.elimination.lines[r].lower, self.width, &self.elimination.used)
            if not self.length:
                self.elimination.append(&self.tops, r, self.minus_one)
        self.origins, self.spare = self.spare, self.origins
        self.length += 1
        return self.elimination.append(&self.bounds, self.tops.size, NULL)

    cdef int add_tops(self, Elimination elimination) except -1 nogil:
        cdef int i, k
        for i in range(self.origins.size):
            k = self.bounds.at[i]
            elimination.add_row(
                self.bounds.at[i + 1] - k, self.tops.at + k, self.tops.values + k * self.width
            )
            elimination.lines[elimination.rows - 1].source = self.sources.at[i]
        return 0

    cdef int end_chains(self) except -1 nogil:
        cdef int i, k
        memset(&self.flags[0], 0, self.origins.size)
        for i in range(self.elimination.dependent.size):
            self.flags[self.elimination.dependent.at[i] - self.first] = True
        for i in range(self.origins.size):
            if not self.flags[i]:
                for k in range(self.bounds.at[i], self.bounds.at[i + 1]):
                    self.elimination.append(
                        &self.generators, self.tops.at[k], self.tops.values + k * self.width
                    )
                    if self.recorder is not None:
                        self.elimination.append(
                            &self.slots, self.sources.at[i] + k - self.bounds.at[i], NULL
                        )
                self.elimination.append(&self.ends, self.generators.size, NULL)
                self.elimination.append(&self.lengths, self.length, NULL)
                self.elimination.append(&self.started, self.origins.at[i], NULL)
        return 0

    cdef bint gains_by_starting_again(self) noexcept nogil:
        cdef Py_ssize_t entries = self.indices.shape[0] + self.n
        return (
            MANY * self.origins.size > self.n and self.tops.size <= 2 * entries
            and self.first_effort <= CHEAP * entries
        )

    cdef start_again(self):
        """Pivots that were chosen for N alone would fill the tops in, so choose them for both.

        That finds the relations between all the rows. The pivots of their weights on the tops say
        which chains go on, and those tops are taken last in one more elimination.
        """
        cdef Elimination both = self.together(())
        cdef Elimination weights = Elimination(self.p, both.rows, both.watch)
        cdef int i, r
        for i in range(both.dependent.size):
            r = both.dependent.at[i]
            weights.add_row(0, NULL, NULL)
            both.solve(r, self.n, both.rows, &weights.lines[i].upper)
            if r >= self.n:
                both.append(&weights.lines[i].upper, r, self.minus_one)
        weights.eliminate(0)
        self.elimination, self.first = self.together(weights.pivots()), self.n

    cdef Elimination together(self, late):
        """The independent rows of N, in their places, and the tops."""
        cdef Elimination both = Elimination(self.p, self.n, self.elimination.watch)
        cdef int i, k, kept = 0
        memset(&self.flags[0], 0, self.n)
        for i in range(self.origins.size):
            self.flags[self.origins.at[i]] = True
        with cython.boundscheck(False):
            for i in range(self.n):
                k = self.starts[i]
                both.add_row(
                    0 if self.flags[i] else self.starts[i + 1] - k, &self.indices[k],
                    &self.values[k * self.width],
                )
                both.lines[i].source = k
        self.add_tops(both)
        for i in late:
            both.lines[i].is_late = True
        with nogil:
            both.eliminate(0)
        for k in range(both.dependent.size):
            i = both.dependent.at[kept] = both.dependent.at[k]
            kept += i >= self.n or not self.flags[i]
        both.dependent.size = kept
        return both
