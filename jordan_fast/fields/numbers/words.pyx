"""Integers that each fit a word, as an `array` of them: smaller than a list, and read faster."""

from cpython.array cimport array, clone
from cpython.list cimport PyList_GET_ITEM
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact

from fractions import Fraction

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void* address)

cdef enum:
    AHEAD = 32  # Python's integers lie scattered in memory, so each is asked for this early.
    SHORT_BITS = 1024  # of a fraction. With longer ones, the memory that they will take is checked.

cdef array EMPTY = array("q")


cdef bint fill(list entries, long long* words) except -1:
    cdef Py_ssize_t i
    cdef int overflow
    for i in range(min(len(entries), <Py_ssize_t>AHEAD)):
        prefetch(PyList_GET_ITEM(entries, i))
    for i in range(len(entries)):
        if i + AHEAD < len(entries):
            prefetch(PyList_GET_ITEM(entries, i + AHEAD))
        if not PyLong_CheckExact(entries[i]):
            return False
        words[i] = PyLong_AsLongLongAndOverflow(entries[i], &overflow)
        if overflow:
            return False
    return True


def packed(entries):
    """The same integers, as words if they all fit."""
    if type(entries) is not list:
        return entries
    cdef array words = clone(EMPTY, len(entries), False)
    return words if fill(entries, words.data.as_longlongs) else entries


def packed_rows(list rows not None, Py_ssize_t width):
    """The entries in row order, if the rows are lists of so many ints that fit. Else None."""
    cdef array words = clone(EMPTY, len(rows) * width, False)
    cdef Py_ssize_t i
    for i in range(len(rows)):
        if type(rows[i]) is not list or len(rows[i]) != width:
            return None
        if not fill(rows[i], words.data.as_longlongs + i * width):
            return None
    return words


def residues(const long long[::1] words, long long p):
    cdef array result = clone(EMPTY, words.shape[0], False)
    cdef long long x
    cdef Py_ssize_t i
    for i in range(words.shape[0]):
        x = words[i] if -p < words[i] < p else words[i] % p
        result.data.as_longlongs[i] = x + p if x < 0 else x
    return result


def nonzeros(entries):
    """How many of the integers are not zero."""
    if type(entries) is list:
        return len(entries) - entries.count(0)
    cdef const long long[::1] words = entries
    cdef Py_ssize_t count = 0, i
    for i in range(words.shape[0]):
        count += words[i] != 0
    return count


def split_fractions(list entries not None):
    """If all are ints and short Fractions, each becomes its numerator, and the denominators other
    than 1 are given by their indices. Else None."""
    cdef Py_ssize_t i
    cdef dict denominators = {}
    cdef object kind = Fraction
    for entry in entries:
        if not PyLong_CheckExact(entry) and type(entry) is not kind:
            return None
    cdef list parts = [None] * len(entries)
    ratio = kind.as_integer_ratio
    for i, entry in enumerate(entries):
        if PyLong_CheckExact(entry):
            parts[i] = entry
            continue
        top, bottom = ratio(entry)
        if top.bit_length() + bottom.bit_length() > SHORT_BITS:
            return None
        parts[i] = top
        if bottom != 1:
            denominators[i] = bottom
    entries[:] = parts
    return denominators


def scale_numerators(list tops not None, dict bottoms not None, dict multipliers not None):
    """Multiply each by the multiplier of its denominator, which is 1 unless `bottoms` has one."""
    cdef Py_ssize_t i
    for i, top in enumerate(tops):
        if top:
            tops[i] = top * multipliers[bottoms.get(i, 1)]
