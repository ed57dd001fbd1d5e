# Python's integers, to and from their words.

from libc.stdint cimport uint64_t


cdef extern from "Python.h":
    """
    #if PY_VERSION_HEX >= 0x030D0000
    #define int_from_bytes(bytes, size) PyLong_FromNativeBytes(bytes, size, 1)
    #define int_to_bytes(x, bytes, size) (PyLong_AsNativeBytes(x, bytes, size, 1) < 0 ? -1 : 0)
    #else
    #define int_from_bytes(bytes, size) _PyLong_FromByteArray(bytes, size, 1, 1)
    #define int_to_bytes(x, bytes, size) _PyLong_AsByteArray((PyLongObject *)x, bytes, size, 1, 1)
    #endif
    /* The magnitude is below 2^(64 size - 1), and is overwritten. */
    static inline PyObject *int_from_words(uint64_t *words, int size, int negative) {
        int carry = negative;
        for (int i = 0; negative && i < size; i++)
            carry = __builtin_add_overflow(~words[i], (uint64_t)carry, words + i);
        if (size == 1)
            return PyLong_FromLongLong((int64_t)words[0]);
    #if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        for (int i = 0; i < size; i++)
            words[i] = __builtin_bswap64(words[i]);
    #endif
        return int_from_bytes((unsigned char *)words, 8 * (size_t)size);
    }
    """
    object int_from_words(uint64_t* words, int size, bint negative)
    # In two's complement, with the least significant byte first.
    int int_to_bytes(object x, unsigned char* bytes, size_t size) except -1
