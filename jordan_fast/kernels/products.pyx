"""Exact products of integer vectors and matrices, as floating-point products of their limbs."""

cimport cython
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.math cimport INFINITY, fabs, ldexp
from libc.stdint cimport int32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from .arithmetic cimport (
    ADD, PACKED, PANEL, SET, SPARSE_ROWS, allocate, jf_operands, jf_sparse, multiply_doubles, share,
    simd,
)
from .integers cimport WIDEST, Vector, blank, unwritten, widest_for

from array import array

cdef enum:
    BAND = 144  # limbs that one floating-point product takes
    SHARE = 40  # the fewest limbs that are worth a pass over the matrix by another thread
    MANY = 8  # such parts, that keep the threads evenly busy
    ALONE = 16  # an operand of so many limbs is multiplied where it lies
    NARROWEST = 12  # limbs of fewer bits cost more than cutting both factors evenly
    SPARSE = 12  # a matrix is sparse if at most one entry in so many is not zero

SPARSE_SHARE = SPARSE


cdef struct Job:
    void* multiplier
    void** operands
    void** results
    void** others  # if not NULL, a multiple of each is taken from its result
    const double* multipliers
    Py_ssize_t count
    bint failed


cdef struct Span:
    Py_ssize_t start, size  # of some columns, from the start of a panel


@cython.final
@cython.no_gc
cdef class Multiplier:
    """An integer matrix B, given by its rows, and ready to compute x·B for many vectors x.

    Either B has one limb, or x has, or both are cut to the same width. In each case limb i of x
    times limb j of B belongs to limb i + j of the product. `operand_bits` promises a size of x.
    """

    cdef readonly Py_ssize_t rows, columns, limbs, nonzeros
    cdef readonly int width  # of the operands and the products
    cdef Py_ssize_t operand_bits, plane
    cdef readonly bint sparse
    cdef readonly double norm  # if B has one limb, a column's largest sum of absolute values
    cdef bint packed
    cdef bint flexible  # B has one limb, so an operand may keep limbs that are a little narrower
    cdef double* data  # the limbs of B, a plane each; if it is sparse, its entries by column
    cdef int32_t* starts
    cdef int32_t* indices
    cdef void* block
    cdef void* index_block

    def __cinit__(self, list rows not None, Py_ssize_t operand_bits=-1, bint reused=True):
        cdef Vector row
        cdef Py_ssize_t bits = 0
        self.rows, self.columns, self.operand_bits = len(rows), rows[0].n if rows else 0, -1
        self.norm = INFINITY
        for row in rows:
            if row is None or row.n != self.columns:
                raise ValueError("the lengths do not match")
            bits = max(bits, row.bit_bound())
        cdef int room = 0
        if operand_bits >= 0:
            room = widest_for(ldexp(self.rows, min(operand_bits, 60)))
        if room >= NARROWEST and (operand_bits < bits or bits < room):
            self.operand_bits = operand_bits
            self.width = (<Vector>rows[0]).width if rows else room
            if not room - 8 <= self.width <= room:
                self.width = room
            self.load(rows, self.width)
        elif widest_for(ldexp(self.rows, min(bits, 60))) >= NARROWEST:
            self.load(rows, WIDEST)
            self.norm = self.largest_sum()
            self.width, self.flexible = widest_for(self.norm), True
        else:
            # A limb of the product sums `rows` terms for each limb of B.
            self.width = WIDEST // 2
            while self.width > widest_for(
                ldexp(self.rows * (bits // self.width + 2), self.width - 1)
            ):
                self.width -= 1
            self.load(rows, self.width)
        if reused:
            self.prepare()

    def __dealloc__(self):
        free(self.block)
        free(self.index_block)

    cdef int load(self, list rows, int width) except -1:
        cdef Vector row
        cdef Py_ssize_t i = 0, j, n = self.columns
        cdef list cut = []
        for row in rows:
            if row.limbs > 1 or row.bit_bound() >= width:
                row = row.with_width(width)
            self.limbs = max(self.limbs, row.limbs)
            cut.append(row)
        self.plane = self.rows * n
        self.data = <double*>allocate(self.limbs * self.plane, sizeof(double), &self.block)
        for row in cut:
            for j in range(row.limbs):
                memcpy(self.data + j * self.plane + i * n, row.limb(j), n * sizeof(double))
            i += 1
        return 0

    cdef double largest_sum(self) except -1:
        cdef Vector sums = blank(self.columns, 1, WIDEST)
        cdef Py_ssize_t i, j
        for i in range(self.rows * self.limbs):
            for j in range(self.columns):
                sums.data[j] += fabs(self.data[i * self.columns + j])
        return simd().largest(self.columns, sums.data)

    cdef int prepare(self) except -1:
        """Lay the matrix out for repeated use."""
        cdef Py_ssize_t k = self.rows, n = self.columns, i, j, at = 0
        cdef Py_ssize_t plane = k * ((n + PANEL - 1) // PANEL * PANEL)
        cdef void* block
        cdef double* data
        cdef const double* column
        for i in range(self.limbs * self.plane):
            self.nonzeros += self.data[i] != 0
        if self.nonzeros * SPARSE <= self.limbs * self.plane:
            self.starts = <int32_t*>allocate(
                self.limbs * n + 1 + self.nonzeros, 4, &self.index_block
            )
            self.indices, self.sparse = self.starts + self.limbs * n + 1, True
            data = <double*>allocate(self.nonzeros, sizeof(double), &block)
            for j in range(self.limbs * n):
                column = self.data + j // n * self.plane + j % n
                for i in range(k):
                    if column[i * n]:
                        data[at], self.indices[at] = column[i * n], i
                        at += 1
                self.starts[j + 1] = at
        else:
            data = <double*>allocate(self.limbs * plane, sizeof(double), &block)
            for i in range(self.limbs):
                simd().pack(k, n, self.data + i * self.plane, n, data + i * plane)
            self.plane, self.packed = plane, True
        free(self.block)
        self.data, self.block = data, block
        return 0

    cdef void multiply_alone(self, Vector operand, Vector result, Span span) noexcept nogil:
        cdef Py_ssize_t k = self.rows, n = self.columns, j
        cdef jf_operands operands = jf_operands(
            operand.limbs, span.size, k, operand.data, k,
            NULL, PACKED if self.packed else n, NULL, n, ADD,
        )
        for j in range(self.limbs if operand.limbs else 0):
            operands.b, operands.c = self.at(j, span.start), result.limb(j) + span.start
            multiply_doubles(&operands)

    cdef inline double* at(self, Py_ssize_t limb, Py_ssize_t column) noexcept nogil:
        return self.data + limb * self.plane + column * (self.rows if self.packed else 1)

    cdef void multiply_band(
        self, Py_ssize_t m, const double** sources, double** targets, double* x, double* y,
        Span span,
    ) noexcept nogil:
        """Add each source limb times B to its target, by way of the buffers x and y."""
        cdef Py_ssize_t k = self.rows, n = self.columns, i, j
        cdef jf_operands operands = jf_operands(
            m, span.size, k, x, k, NULL, PACKED if self.packed else n, y, n, SET
        )
        for i in range(m):
            memcpy(x + i * k, sources[i], k * sizeof(double))
        for j in range(self.limbs):
            operands.b = self.at(j, span.start)
            multiply_doubles(&operands)
            for i in range(m):
                simd().add(span.size, 1, y + i * n, targets[i] + j * n + span.start)

    cdef void multiply_sparse(
        self, Py_ssize_t m, const double** sources, double** targets, double* x, double* y
    ) noexcept nogil:
        """The same for a sparse B. The columns of its limbs stand side by side."""
        cdef Py_ssize_t size = self.limbs * self.columns, i
        cdef jf_sparse entries = jf_sparse(self.rows, size, self.starts, self.indices, self.data)
        cdef double* products[SPARSE_ROWS]
        for i in range(m):
            products[i] = y + i * size
        simd().sparse(m, sources, &entries, products, x)
        for i in range(m):
            simd().add(size, 1, products[i], targets[i])

    cdef bint multiply_together(
        self, void** operands, void** results, Py_ssize_t count, Py_ssize_t total, Span span
    ) noexcept nogil:
        """All the operands' limbs, as the rows of one product. False if there is no memory."""
        cdef Py_ssize_t k = self.rows, n = self.columns, at = 0, i, j
        cdef Py_ssize_t band = SPARSE_ROWS if self.sparse else min(total, <Py_ssize_t>BAND)
        cdef Py_ssize_t size = n * self.limbs if self.sparse else n
        cdef double* x = <double*>malloc(8 * (band * (k + size) + 2 * total + 1))
        if x == NULL:
            return False
        cdef double* y = x + band * k
        cdef const double** sources = <const double**>(y + band * size)
        cdef double** targets = <double**>sources + total
        for i in range(count):
            for j in range((<Vector>operands[i]).limbs):
                sources[at] = (<Vector>operands[i]).limb(j)
                targets[at] = (<Vector>results[i]).limb(j)
                at += 1
        at = 0
        while at < total:
            if self.sparse:
                self.multiply_sparse(min(total - at, band), sources + at, targets + at, x, y)
            else:
                self.multiply_band(min(total - at, band), sources + at, targets + at, x, y, span)
            at += band
        free(x)
        return True

    cdef void fill(self, Job* job, Py_ssize_t start, Py_ssize_t stop, Span span) noexcept nogil:
        """These columns of some results, with their carries."""
        cdef Py_ssize_t total = 0, count = stop - start, i
        for i in range(start, stop):
            total += (<Vector>job.operands[i]).limbs
        cdef bint is_alone = count == 1 or total >= ALONE * count
        for i in range(start, stop):
            begin(job, i, span)
            if is_alone and not self.sparse:
                self.multiply_alone(<Vector>job.operands[i], <Vector>job.results[i], span)
        if self.sparse or not is_alone:
            if not self.multiply_together(
                job.operands + start, job.results + start, count, total, span
            ):
                job.failed = True
        for i in range(start, stop):
            (<Vector>job.results[i]).carry(span.start, span.size)

    def has_room_for(self, multiplier):
        """Whether `apply` can take off multiples of this size."""
        return abs(multiplier) < 1 << 52 and (
            self.flexible and widest_for(self.norm + abs(multiplier)) == self.width
        )

    def apply(self, list vectors not None, list others=None, list multipliers=None):
        """x·B for each vector x, less the multiples of as many others if those are given."""
        cdef Vector vector, other
        cdef list operands = [], results = [], taken = []
        cdef Py_ssize_t total = 0, limbs
        cdef int result_width, width = self.width if self.operand_bits < 0 else WIDEST
        cdef double[::1] factors = None
        if others is not None and vectors:
            if not len(vectors) == len(others) == len(multipliers):
                raise ValueError("the lengths do not match")
            if not self.has_room_for(max(map(abs, multipliers))):
                raise ValueError("a multiplier is too large")
            factors = array("d", multipliers)
        for vector in vectors:
            if vector is None or vector.n != self.rows:
                raise ValueError("the lengths do not match")
            if 0 <= self.operand_bits < vector.bit_bound():
                raise ValueError("a vector is larger than was promised")
            result_width = self.width
            if self.flexible and self.width - 8 <= vector.width < self.width:
                result_width = vector.width
            elif vector.limbs > 1 or vector.bit_bound() >= width:
                vector = vector.with_width(width)
            limbs = max(vector.limbs + self.limbs - 1, 0)
            if factors is not None:
                other = others[len(operands)]
                if other is None or other.n != self.columns:
                    raise ValueError("the lengths do not match")
                if other.limbs > 1 or other.bit_bound() >= result_width:
                    other = other.with_width(result_width)
                limbs = max(limbs, other.limbs)
                taken.append(other)
            operands.append(vector)
            results.append(unwritten(self.columns, limbs, result_width))
            total += vector.limbs
        cdef Job job = Job(
            <void*>self, <void**>PySequence_Fast_ITEMS(operands),
            <void**>PySequence_Fast_ITEMS(results), NULL, NULL, len(operands), False,
        )
        if factors is not None:
            job.others, job.multipliers = <void**>PySequence_Fast_ITEMS(taken), &factors[0]
        cdef double entries = 8 * self.nonzeros if self.sparse else self.limbs * self.plane
        cdef Py_ssize_t most = min(job.count, total // SHARE), i
        with nogil:
            # Threads take whole vectors if there are enough, and else columns.
            if self.sparse or most >= MANY:
                share(fill_vectors, &job, entries * total, most)
            else:
                share(fill_columns, &job, entries * total, self.columns // (2 * PANEL))
            for i in range(job.count):
                (<Vector>job.results[i]).trim()
        if job.failed:
            raise MemoryError("cannot allocate the buffers of a product")
        return results


cdef void begin(Job* job, Py_ssize_t i, Span span) noexcept nogil:
    """Start these columns of a result with what is taken from it."""
    cdef Py_ssize_t j
    for j in range((<Vector>job.results[i]).limbs):
        memset((<Vector>job.results[i]).limb(j) + span.start, 0, span.size * sizeof(double))
    if job.others != NULL and job.multipliers[i]:
        for j in range((<Vector>job.others[i]).limbs):
            simd().add(
                span.size, -job.multipliers[i], (<Vector>job.others[i]).limb(j) + span.start,
                (<Vector>job.results[i]).limb(j) + span.start,
            )


cdef void fill_vectors(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Job* job = <Job*>context
    (<Multiplier>job.multiplier).fill(
        job, job.count * part // parts, job.count * (part + 1) // parts,
        Span(0, (<Multiplier>job.multiplier).columns),
    )


cdef void fill_columns(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Job* job = <Job*>context
    cdef Py_ssize_t n = (<Multiplier>job.multiplier).columns, panels = (n + PANEL - 1) // PANEL
    cdef Py_ssize_t start = panels * part // parts * PANEL
    cdef Py_ssize_t stop = min(n, panels * (part + 1) // parts * PANEL)
    (<Multiplier>job.multiplier).fill(job, 0, job.count, Span(start, stop - start))
