"""Whether python-flint's matrices are laid out as `layout.pxd` says.

That is not part of its interface. So no module relies on it unless it has been seen to hold here.
"""

import flint


def understands(kind, Py_ssize_t words):
    """For a type of matrix whose entries have so many words, of which the first is an `fmpz`."""
    if kind.__basicsize__ < object.__basicsize__ + sizeof(MatrixFields):
        return False
    largest = (1 << 62) - 1
    matrix = kind(2, 3, [5, largest, -largest, 0, -(7 << 64 | 9), largest + 1])
    cdef MatrixFields* seen = fields(matrix)
    # In place of a stride, an older FLINT has pointers to the rows, and permutes those.
    if seen.rows != 2 or seen.columns != 3 or seen.stride != 3:
        return False
    expected = [word for x in (5, largest, -largest, 0) for word in (x, 1)[:words]]
    if [seen.entries[i] for i in range(4 * words)] != expected:
        return False
    cdef Mpz* long = pointer(seen.entries[4 * words])
    if long == NULL or pointer(seen.entries[5 * words]) == NULL:
        return False
    return long.size == -2 and long.words[0] == 9 and long.words[1] == 7


cdef bint understands_words() except -1:
    if flint.nmod_mat.__basicsize__ < object.__basicsize__ + sizeof(MatrixFields) + 24:
        return False
    matrix = flint.nmod_mat(2, 3, [5, 4, 3, 2, 1, 6], 7)
    cdef MatrixFields* seen = word_fields(matrix)
    if seen.rows != 2 or seen.columns != 3 or seen.stride != 3:
        return False
    return [seen.entries[i] for i in range(6)] == [5, 4, 3, 2, 1, 6]


_UNDERSTOOD = (
    flint.__FLINT_VERSION__.startswith("3.")
    and understands(flint.fmpz_mat, 1)
    and understands(flint.fmpq_mat, 2)
    and understands_words()
)


def understood():
    return _UNDERSTOOD
