"""Integers handed to python-flint a whole matrix at a time.

python-flint makes an object or two of each entry on its way in, and a kernel's vector would first
have to become Python's integers. That can cost more than finding it. But FLINT copies its own
matrices quickly. So the entries are written in FLINT's representation, in memory of this module,
and an empty `fmpz_mat` is a view of them for as long as one copy takes. FLINT only reads them, and
is never called except through Python.

Nothing here may be used unless `layout.understood()`.
"""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memset

from .layout cimport SMALL_BITS, Mpz, fields, fmpz, word_fields
from jordan_fast.kernels.arithmetic cimport Residues, reserve, share
from jordan_fast.kernels.bits cimport Bits
from jordan_fast.kernels.integers cimport Vector

import flint

cdef enum:
    GROUP = 8  # columns that are written together, and then let go
    HEAD = 2  # the words of an `Mpz`


cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address) nogil


cdef struct Job:
    void** vectors
    Py_ssize_t count
    int64_t* entries
    Py_ssize_t stride
    uint64_t* longs  # the long entries by rows, which is the order in which FLINT copies them
    Py_ssize_t places[GROUP + 1]  # of each column in such a row, and its end


cdef void write(Vector vector, Job* job, Py_ssize_t column) noexcept nogil:
    cdef Py_ssize_t n = vector.n, row = job.places[job.count], i, j
    cdef int64_t* entries = job.entries + column
    cdef bint negative
    cdef int size
    if vector.limbs <= 1:
        for j in range(n * vector.limbs):
            entries[j * job.stride] = <int64_t>vector.data[j]
        return
    cdef uint64_t* slot = job.longs + job.places[column]
    for j in range(n):
        # Neither the limbs of an entry nor the slots lie one after another.
        for i in range(j % 8, vector.limbs if j + 16 < n else 0, 8):
            prefetch(vector.limb(i) + j + 16)
        for i in range(0, job.places[column + 1] - job.places[column] if j + 4 < n else 0, 8):
            prefetch(slot + 4 * row + i)
        size = vector.magnitude(j, slot + HEAD, &negative)
        entries[j * job.stride] = fmpz(<Mpz*>slot, slot + HEAD, size, negative)
        slot += row


cdef void write_part(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil:
    cdef Job* job = <Job*>context
    cdef Py_ssize_t j
    for j in range(job.count * part // parts, job.count * (part + 1) // parts):
        write(<Vector>job.vectors[j], job, j)


@cython.final
cdef class View:
    """A context in which `matrix` holds entries that FLINT must neither change nor free."""

    def __cinit__(self, Py_ssize_t rows, Py_ssize_t columns):
        self.matrix = flint.fmpz_mat(rows, columns)
        self.entries, self.size = fields(self.matrix).entries, rows * columns
        self.blocks = <void**>calloc(columns + 1, sizeof(void*))
        if self.blocks == NULL:
            raise MemoryError("cannot allocate the entries of a result")
        self.count = columns + 1

    def __enter__(self):
        return self

    def __exit__(self, kind, error, traceback):
        cdef Py_ssize_t j
        if self.size:
            memset(self.entries, 0, self.size * sizeof(int64_t))
        for j in range(self.count):
            free(self.blocks[j])
        free(self.blocks)


def transfer_columns(Py_ssize_t rows, list vectors not None, copy):
    """`copy` of the matrix that has these columns. It empties the list, to free them early."""
    cdef Py_ssize_t count = len(vectors), words, j
    cdef Vector vector
    cdef list group
    cdef Job job
    cdef View view
    with View(rows, count) as view:
        while vectors and rows:
            group = vectors[max(len(vectors) - GROUP, 0):]
            del vectors[len(vectors) - len(group):]
            job.vectors, job.count = <void**>PySequence_Fast_ITEMS(group), len(group)
            job.entries, job.stride, job.places[0] = view.entries + len(vectors), count, 0
            for j, vector in enumerate(group):
                if vector is None or vector.n != rows:
                    raise ValueError("the lengths do not match")
                words = HEAD + vector.limbs * vector.width // 64 + 1 if vector.limbs > 1 else 0
                job.places[j + 1] = job.places[j] + words
            words = rows * job.places[job.count]
            job.longs = <uint64_t*>reserve(words, 8, view.blocks + len(vectors), False)
            with nogil:
                share(write_part, &job, 20.0 * words, job.count // 4)
        group = vector = None
        return copy(view.matrix)


def transfer_residues(Residues matrix not None, copy):
    """`copy` of a matrix of integers that have these residues."""
    cdef Py_ssize_t i
    cdef View view
    with View(matrix.rows, matrix.columns) as view:
        if matrix.modulus.c.narrow:
            for i in range(view.size):
                view.entries[i] = <int64_t>(<double*>matrix.data)[i]
            return copy(view.matrix)
        view.blocks[0] = malloc(view.size * sizeof(Mpz) + 1)
        if view.blocks[0] == NULL:
            raise MemoryError("cannot allocate the entries of a result")
        for i in range(view.size):
            view.entries[i] = fmpz(<Mpz*>view.blocks[0] + i, matrix.at(0, i), matrix.width, False)
        return copy(view.matrix)


def transfer_bits(Bits matrix not None):
    """The `nmod_mat` modulo 2."""
    result = flint.nmod_mat(matrix.rows, matrix.columns, 2)
    cdef int64_t* words = word_fields(result).entries
    cdef Py_ssize_t i, j
    for i in range(matrix.rows):
        for j in range(matrix.columns):
            words[i * matrix.columns + j] = matrix.row(i)[j >> 6] >> (j & 63) & 1
    return result


def transfer_ints(Py_ssize_t rows, Py_ssize_t columns, entries not None):
    """The `fmpz_mat` of these entries. A small one is its own word, and owns no memory."""
    if len(entries) != rows * columns:
        raise ValueError("the entries do not fill the matrix")
    matrix = flint.fmpz_mat(rows, columns)
    cdef int64_t* words = fields(matrix).entries
    cdef int64_t small
    cdef Py_ssize_t i
    cdef int overflow = 0
    cdef list objects = entries if type(entries) is list else None
    cdef const long long[::1] given = entries if objects is None else None
    for i in range(rows * columns):
        small = given[i] if objects is None else PyLong_AsLongLongAndOverflow(objects[i], &overflow)
        if overflow or not -(1LL << SMALL_BITS) < small < 1LL << SMALL_BITS:
            matrix[i // columns, i % columns] = entries[i]
        else:
            words[i] = small
    return matrix
