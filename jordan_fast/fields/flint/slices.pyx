"""Some columns or rows of a python-flint matrix, in the shape in which FLINT works on them fastest.

Nothing here may be used unless `layout.understood()`.
"""

from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport abs, llabs
from libc.string cimport memset

from .layout cimport MatrixFields, Mpz, fields, fmpz, pointer, word_fields
from .transfer cimport View
from jordan_fast.kernels.arithmetic cimport reserve, share

from array import array

import flint


cdef MatrixFields* fractions(object matrix) except NULL:
    if type(matrix) is not flint.fmpq_mat:
        raise TypeError("this takes an fmpq_mat")
    return fields(matrix)


def is_integral(matrix):
    """Whether every denominator of an `fmpq_mat` is 1. The others here read only numerators."""
    cdef MatrixFields* seen = fractions(matrix)
    cdef Py_ssize_t i, j
    for i in range(seen.rows):
        for j in range(seen.columns):
            if seen.entries[2 * (i * seen.stride + j) + 1] != 1:
                return False
    return True


cdef int gather(MatrixFields* seen, int step, list indices, int64_t* target) except -1:
    cdef Py_ssize_t count = len(indices), i, j, k
    for k in range(count):
        j = indices[k]
        if not 0 <= j < seen.columns:
            raise IndexError("no such column")
        for i in range(seen.rows):
            target[i * count + k] = seen.entries[step * (i * seen.stride + j)]
    return 0


def integer_columns(matrix, list indices not None, copy):
    """`copy` of the `fmpz_mat` of these columns of an `fmpq_mat`."""
    cdef View view
    with View(fractions(matrix).rows, len(indices)) as view:
        gather(fractions(matrix), 2, indices, view.entries)
        return copy(view.matrix)


def entangled_columns(matrix, list indices not None):
    """Those of these columns of an `fmpq_mat` that are left when a column that is alone in some row
    is dropped, again and again. If they are independent, so are all."""
    cdef MatrixFields* seen = fractions(matrix)
    cdef Py_ssize_t count = len(indices), waiting = 0, i, k
    cdef int[::1] columns = array("i", indices), dropped = array("i", [0]) * count
    # Each row has the number of its entries, and their exclusive or, which names the last.
    cdef int[::1] counts = array("i", [0]) * seen.rows, names = array("i", [0]) * seen.rows
    cdef int[::1] ready = array("i", [0]) * (seen.rows + 1)
    if count and not 0 <= min(indices) <= max(indices) < seen.columns:
        raise IndexError("no such column")
    for i in range(seen.rows):
        for k in range(count):
            if seen.entries[2 * (i * seen.stride + columns[k])]:
                counts[i] += 1
                names[i] ^= k
        ready[waiting] = i
        waiting += counts[i] == 1
    while waiting:
        waiting -= 1
        if counts[ready[waiting]] == 1:
            k = names[ready[waiting]]
            dropped[k] = True
            for i in range(seen.rows):
                if counts[i] and seen.entries[2 * (i * seen.stride + columns[k])]:
                    counts[i] -= 1
                    names[i] ^= k
                    ready[waiting] = i
                    waiting += counts[i] == 1
    return [indices[k] for k in range(count) if not dropped[k]]


def word_columns(matrix, list indices not None):
    """These columns of an `nmod_mat`."""
    if type(matrix) is not flint.nmod_mat:
        raise TypeError("this takes an nmod_mat")
    taken = flint.nmod_mat(matrix.nrows(), len(indices), matrix.modulus())
    gather(word_fields(matrix), 1, indices, word_fields(taken).entries)
    return taken


def binary_digits(matrix):
    """The entries of an `nmod_mat` modulo 2 in row order, as the characters 0 and 1."""
    if type(matrix) is not flint.nmod_mat:
        raise TypeError("this takes an nmod_mat")
    cdef MatrixFields* seen = word_fields(matrix)
    cdef bytearray digits = bytearray(seen.rows * seen.columns)
    cdef char* characters = digits
    cdef Py_ssize_t i, j
    for i in range(seen.rows):
        for j in range(seen.columns):
            characters[i * seen.columns + j] = 48 + seen.entries[i * seen.stride + j]
    return digits


def column_words(matrix):
    """The length of each column's longest entry."""
    cdef MatrixFields* seen = fractions(matrix)
    cdef Py_ssize_t i, j
    cdef Mpz* long
    cdef int[::1] most = array("i", [0] * (seen.columns + 1))
    for i in range(seen.rows):
        for j in range(seen.columns):
            long = pointer(seen.entries[2 * (i * seen.stride + j)])
            most[j] = max(most[j], 1 if long == NULL else abs(long.size))
    return [most[j] for j in range(seen.columns)]


cdef inline bint pack(int64_t entry, uint64_t* slot, int top) noexcept nogil:
    """Write entry + 2^(64·top) in zeroed words. False if the entry is too long for that."""
    cdef Mpz* long = pointer(entry)
    cdef uint64_t small = llabs(entry)
    cdef const uint64_t* words = &small if long == NULL else long.words
    cdef int size = 1 if long == NULL else abs(long.size), k
    cdef uint64_t mask = -<uint64_t>((entry if long == NULL else long.size) < 0)
    if size > top:
        return False
    for k in range(size):
        slot[k] = words[k] ^ mask
    for k in range(size, top):
        slot[k] = mask
    slot[top] = mask + 1
    for k in range(top + 1 if mask else 0):
        slot[k] += 1
        if slot[k]:
            break
    return True


cdef struct Packing:
    const int64_t* entries  # of the first row
    Py_ssize_t stride, rows, columns, size
    const int* tops
    int room
    uint64_t* slots
    bint failed


cdef void pack_part(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Packing* job = <Packing*>context
    cdef Py_ssize_t i, j
    cdef uint64_t* slot
    for i in range(job.rows * part // parts, job.rows * (part + 1) // parts):
        slot = <uint64_t*>memset(job.slots + i * job.size, 0, 8 * job.size)
        for j in range(job.columns):
            if not pack(job.entries[2 * (i * job.stride + j)], slot, job.tops[j]):
                job.failed = True
            slot += job.tops[j] + job.room


def packed_rows(matrix, Py_ssize_t start, Py_ssize_t stop, list words not None, int room, use):
    """`use` of a column with one integer for each of these rows, by Kronecker's substitution.

    Entry j has a slot of words[j] + room words, where it is held plus 2^(64·words[j]).
    """
    cdef MatrixFields* seen = fractions(matrix)
    cdef Py_ssize_t size = sum(words) + room * len(words), rows = stop - start, i
    cdef Mpz* longs
    cdef View view
    cdef Packing job
    cdef int[::1] tops = array("i", words)
    if not (0 <= start < stop <= seen.rows and len(words) == seen.columns and room > 0 < size):
        raise ValueError("the rows or the slots do not match")
    with View(rows, 1) as view:
        longs = <Mpz*>reserve(rows * (sizeof(Mpz) + 8 * size), 1, view.blocks, False)
        job = Packing(
            seen.entries + 2 * start * seen.stride, seen.stride, rows, seen.columns, size,
            &tops[0], room, <uint64_t*>(longs + rows), False,
        )
        share(pack_part, &job, 20.0 * rows * size, rows)
        if job.failed:
            raise ValueError("an entry is longer than its slot")
        for i in range(rows):
            view.entries[i] = fmpz(longs + i, job.slots + i * size, size, False)
        return use(view.matrix)
