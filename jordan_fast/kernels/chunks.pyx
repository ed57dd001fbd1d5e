"""A vector of long integers as several of shorter ones, and back."""

from libc.string cimport memcpy

from .arithmetic cimport simd
from .integers cimport WIDEST, Vector, blank

LIMB_BITS = WIDEST


def cut(Vector vector not None, Py_ssize_t limbs):
    """The chunks x_c, end to end, of Σ x_c·2^(c·limbs·LIMB_BITS). Each is below that base."""
    if limbs < 1:
        raise ValueError("a chunk has at least one limb")
    vector = vector.with_width(WIDEST)
    cdef Py_ssize_t n = vector.n, count = max(1, (vector.limbs + limbs - 1) // limbs), i
    cdef Vector chunks = blank(count * n, limbs, WIDEST)
    for i in range(vector.limbs):
        memcpy(chunks.limb(i % limbs) + i // limbs * n, vector.limb(i), n * sizeof(double))
    chunks.trim()
    return chunks


def join(Vector chunks not None, Py_ssize_t n, Py_ssize_t limbs):
    """The same sum, of chunks of n entries that may have outgrown the base a few times over."""
    chunks = chunks.with_width(WIDEST)
    if n < 1 or chunks.n % n or limbs < 1 or chunks.limbs > 32 * limbs:
        raise ValueError("the chunks do not match")
    cdef Py_ssize_t count = chunks.n // n, c, i
    cdef Vector vector = blank(n, count * limbs + chunks.limbs, WIDEST)
    with nogil:
        for c in range(count):
            for i in range(chunks.limbs):
                simd().add(n, 1, chunks.limb(i) + c * n, vector.limb(c * limbs + i))
        vector.settle()
    return vector
