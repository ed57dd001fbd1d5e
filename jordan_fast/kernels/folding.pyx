"""Long integers made short modulo many primes at once, by one product with powers of their base."""

from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport int64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from .arithmetic cimport ADD, jf_operands, jf_reducer, multiply_doubles, share, simd
from .integers cimport WIDEST, Vector, blank

cdef enum:
    # Half a limb is at most 2^23, and a power at most 2^23. So LIMBS give a sum of at most 2^52.
    HALF = 24
    LIMBS = 32
    COLUMNS = 96


cdef struct Job:
    void* vector
    void* powers  # limb i has prime i's weight for each half of a limb, and then that prime
    void** results
    Py_ssize_t count
    bint failed


def folded(Vector vector not None, list primes not None):
    """For each of some primes below 2^24, a vector that has the same residues and one limb."""
    cdef Py_ssize_t halves = 2 * vector.limbs, i, j
    cdef Vector powers = blank(halves + 1, len(primes), WIDEST)
    cdef list results = [blank(vector.n, 0, WIDEST) for _ in primes]
    cdef int64_t p, power
    cdef int low = vector.width // 2
    for i, p in enumerate(primes):
        if not 1 < p < 1 << HALF:
            raise ValueError("a prime is too large")
        power, powers.limb(i)[halves] = 1, p
        for j in range(halves):
            powers.limb(i)[j] = power - p * (2 * power > p)
            power = (power << (vector.width - low if j % 2 else low)) % p
    cdef Job job = Job(
        <void*>vector, <void*>powers, <void**>PySequence_Fast_ITEMS(results), len(primes), False
    )
    with nogil:
        share(fold_part, &job, <double>job.count * halves * vector.n, vector.n // COLUMNS)
        for i in range(job.count):
            (<Vector>job.results[i]).trim()
    if job.failed:
        raise MemoryError("cannot allocate the buffers of a product")
    return results


cdef void fold_part(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Job* job = <Job*>context
    cdef Py_ssize_t n = (<Vector>job.vector).n, blocks = (n + COLUMNS - 1) // COLUMNS, block
    cdef double* scratch = <double*>malloc(8 * (2 * LIMBS + job.count) * COLUMNS)
    if scratch == NULL:
        job.failed = True
        return
    for block in range(blocks * part // parts, blocks * (part + 1) // parts):
        fold(
            <Vector>job.vector, <Vector>job.powers, job,
            block * COLUMNS, min(n - block * COLUMNS, <Py_ssize_t>COLUMNS), scratch,
        )
    free(scratch)


cdef void fold(
    Vector vector, Vector powers, Job* job, Py_ssize_t start, Py_ssize_t size, double* halves
) noexcept nogil:
    """Some entries. Their last limbs are often all zero."""
    cdef double* sums = halves + 2 * LIMBS * COLUMNS
    cdef Py_ssize_t limbs = vector.limbs, first = 0, count, i
    cdef jf_operands operands
    cdef jf_reducer reducer
    while limbs and simd().largest(size, vector.limb(limbs - 1) + start) == 0:
        limbs -= 1
    memset(sums, 0, 8 * job.count * COLUMNS)
    while first < limbs:
        count = min(limbs - first, <Py_ssize_t>LIMBS)
        memset(halves, 0, 16 * count * COLUMNS)
        for i in range(count):
            simd().peel(
                size, 1, vector.limb(first + i) + start,
                halves + 2 * i * COLUMNS, halves + (2 * i + 1) * COLUMNS, vector.width // 2,
            )
        operands = jf_operands(
            job.count, size, 2 * count, powers.data + 2 * first, powers.n,
            halves, COLUMNS, sums, COLUMNS, ADD,
        )
        multiply_doubles(&operands)
        for i in range(job.count):
            reducer.p = powers.limb(i)[powers.n - 1]
            reducer.inverse = 1 / reducer.p
            simd().scale(size, 1, sums + i * COLUMNS, sums + i * COLUMNS, &reducer)
        first += count
    for i in range(job.count):
        memcpy((<Vector>job.results[i]).data + start, sums + i * COLUMNS, 8 * size)
