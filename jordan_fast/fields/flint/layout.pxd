# How FLINT holds integers and matrices, from 3.3 on. An `fmpz` is a word: the value itself below
# 2^62, or else a tagged pointer to GMP's integer. An `fmpq` is two of them.

from libc.stdint cimport int64_t, uint64_t

cdef enum:
    SMALL_BITS = 62


cdef struct Mpz:
    int allocated
    int size  # in words, with the integer's sign
    uint64_t* words


cdef struct MatrixFields:
    # The last of a python-flint matrix object.
    int64_t* entries
    int64_t rows, columns, stride


cdef inline MatrixFields* fields(object matrix) except NULL:
    cdef Py_ssize_t size = type(matrix).__basicsize__
    return <MatrixFields*>(<char*><void*>matrix + size - sizeof(MatrixFields))


cdef inline Mpz* pointer(int64_t fmpz) noexcept nogil:
    """NULL for a small value."""
    return <Mpz*>(<uint64_t>fmpz << 2) if fmpz >> SMALL_BITS == 1 else NULL


cdef inline int64_t tagged(Mpz* long) noexcept nogil:
    return <uint64_t>long >> 2 | 1ULL << SMALL_BITS


cdef inline MatrixFields* word_fields(object matrix) except NULL:
    """Those of an `nmod_mat`, which three words about its modulus follow."""
    return <MatrixFields*>(<uint64_t*>fields(matrix) - 3)


cdef inline int64_t fmpz(Mpz* long, uint64_t* words, int size, bint negative) noexcept nogil:
    """The word that stands for this magnitude and sign. It may point to `long`."""
    while size > 1 and words[size - 1] == 0:
        size -= 1
    if size == 1 and words[0] >> SMALL_BITS == 0:
        return -<int64_t>words[0] if negative else <int64_t>words[0]
    long[0] = Mpz(size, -size if negative else size, words)
    return tagged(long)
