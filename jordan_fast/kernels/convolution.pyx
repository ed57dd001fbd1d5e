"""Sums of many long vectors with long coefficients, such as the relation that closes a block.

Limb l of Σ c_t·v_t is Σ c_(t,l−j)·v_(t,j). For a few limbs j of a few terms t, that is one product
with a Toeplitz matrix of the coefficients' limbs. The vectors are cut to the width that it needs
only as it needs them, a few columns at a time, so that the pieces never leave the cache.
"""

cimport cython
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.math cimport ldexp
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from .arithmetic cimport ADD, DEPTH, PACKED, jf_operands, multiply_doubles, share, simd
from .integers cimport Vector, blank

cdef enum:
    # A coefficient's limb is at most 2^22, and a vector's piece hardly over 1.5·2^22. So DEPTH of
    # their products stay below 0.76·2^53, and there is room for the sum that they join.
    WIDTH = 23
    COLUMNS = 96
    TERMS = 32  # that are brought to one size together
    GROUP = 8  # limbs of each that one product takes: DEPTH / TERMS


@cython.final
cdef class Stretch:
    """Some consecutive terms. For each sum, `tables` has its coefficients' limbs from the last to
    the first, a row for each, between GROUP − 1 rows of zeros."""

    cdef list vectors, tables
    cdef void** vector_items
    cdef void** table_items
    cdef Py_ssize_t terms, limbs, deepest

    def __cinit__(self, list rows, list vectors):
        cdef Vector vector, table
        cdef Py_ssize_t i
        self.vectors, self.tables, self.terms = vectors, [], len(vectors)
        for vector in vectors:
            self.limbs = max(self.limbs, vector.bit_bound() // WIDTH + 1)
        for row in rows:
            vector = Vector.from_ints(row + [0] * (self.terms - len(row)))
            vector = vector.with_width(WIDTH)
            table = blank(self.terms, vector.limbs + 2 * GROUP, WIDTH)
            table.limbs, self.deepest = vector.limbs, max(self.deepest, vector.limbs)
            for i in range(vector.limbs):
                memcpy(table.limb(GROUP - 2 + vector.limbs - i), vector.limb(i), 8 * self.terms)
            self.tables.append(table)
        self.vector_items = <void**>PySequence_Fast_ITEMS(self.vectors)
        self.table_items = <void**>PySequence_Fast_ITEMS(self.tables)

    cdef void add(
        self, void** sums, Py_ssize_t count, Py_ssize_t start, Py_ssize_t size, double* scratch
    ) noexcept nogil:
        """Add these terms to some columns of each sum."""
        cdef double* packed = scratch + DEPTH * COLUMNS
        cdef Py_ssize_t n = (<Vector>sums[0]).n, part, low, group, depth, i, j, t
        cdef double* target
        cdef jf_operands operands
        for part in range((self.limbs + GROUP - 1) // GROUP if self.deepest else 0):
            low = part * GROUP
            group = min(self.limbs - low, <Py_ssize_t>GROUP)
            for t in range(self.terms):
                for j in range(group):
                    target = scratch + (j * self.terms + t) * COLUMNS
                    cut(<Vector>self.vector_items[t], low + j, start, size, target)
            simd().pack(group * self.terms, size, scratch, COLUMNS, packed)
            for i in range(count):
                depth, target = (<Vector>self.table_items[i]).limbs, (<Vector>sums[i]).limb(low)
                if depth == 0:
                    continue
                operands = jf_operands(
                    depth + group - 1, size, group * self.terms,
                    (<Vector>self.table_items[i]).limb(GROUP - 2 + depth), -self.terms,
                    packed, PACKED, target + start, n, ADD,
                )
                multiply_doubles(&operands)
                for j in range(operands.m):
                    simd().carry(size, target + j * n + start, target + (j + 1) * n + start, WIDTH)


cdef void cut(
    Vector vector, Py_ssize_t piece, Py_ssize_t start, Py_ssize_t size, double* target
) noexcept nogil:
    """What the vector's limbs have between bit piece·WIDTH and the next piece, for some entries."""
    cdef Py_ssize_t low = piece * WIDTH, i
    memset(target, 0, 8 * size)
    for i in range(low // vector.width, min((low + WIDTH - 1) // vector.width + 1, vector.limbs)):
        simd().slice(size, ldexp(1, i * vector.width - low), vector.limb(i) + start, target, WIDTH)


cdef struct Job:
    void** stretches
    Py_ssize_t stretch_count
    void** sums
    Py_ssize_t sum_count
    bint failed


cdef void add_part(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Job* job = <Job*>context
    cdef Py_ssize_t n = (<Vector>job.sums[0]).n, blocks = (n + COLUMNS - 1) // COLUMNS, block, i
    cdef double* scratch = <double*>malloc(8 * 2 * DEPTH * COLUMNS + 64)
    if scratch == NULL:
        job.failed = True
        return
    for block in range(blocks * part // parts, blocks * (part + 1) // parts):
        for i in range(job.stretch_count):
            (<Stretch>job.stretches[i]).add(
                job.sums, job.sum_count, block * COLUMNS,
                min(n - block * COLUMNS, <Py_ssize_t>COLUMNS),
                <double*>((<size_t>scratch + 63) & ~<size_t>63),
            )
    free(scratch)


def convolve(list coefficients not None, list vectors not None):
    """Σ row[t]·vectors[t] for each row of coefficients. A short row is padded with zeros."""
    if not coefficients or not vectors:
        raise ValueError("nothing to combine")
    cdef Py_ssize_t count = len(vectors), parts = (count + TERMS - 1) // TERMS, limbs = 0, i
    cdef Py_ssize_t n = (<Vector?>vectors[0]).n, start, stop
    cdef double work = 0
    cdef list stretches = []
    cdef Stretch stretch
    cdef Vector vector
    for vector in vectors:
        if vector is None or vector.n != n:
            raise ValueError("the lengths do not match")
    for i in range(parts):
        start, stop = count * i // parts, count * (i + 1) // parts
        stretch = Stretch([row[start:stop] for row in coefficients], vectors[start:stop])
        limbs = max(limbs, stretch.limbs + stretch.deepest)
        work += <double>stretch.limbs * stretch.deepest * stretch.terms * n
        stretches.append(stretch)
    cdef list sums = [blank(n, limbs + 1, WIDTH) for _ in coefficients]
    cdef Job job = Job(
        <void**>PySequence_Fast_ITEMS(stretches), parts,
        <void**>PySequence_Fast_ITEMS(sums), len(sums), False,
    )
    with nogil:
        share(add_part, &job, work * job.sum_count, (n + COLUMNS - 1) // COLUMNS)
        for i in range(job.sum_count):
            (<Vector>job.sums[i]).settle()
    if job.failed:
        raise MemoryError("cannot allocate the buffers of a product")
    return sums
