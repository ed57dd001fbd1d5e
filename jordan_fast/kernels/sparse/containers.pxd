# Growing lists and heaps. Each counts the bytes that it takes, and is False or NULL without memory.

from libc.stdint cimport int64_t
from libc.stdlib cimport free, realloc

from jordan_fast.kernels.arithmetic cimport word


cdef struct Row:
    int* at
    word* values  # with a width of 0, there are none
    int size, room


cdef struct Heap:
    int64_t* keys
    Py_ssize_t size, room


cdef inline bint reserve(Row* row, int room, int width, Py_ssize_t* used) noexcept nogil:
    if room <= row.room:
        return True
    room = max(room, 2, row.room + row.room // 2)
    cdef void* block = realloc(row.at, room * sizeof(int))
    if block == NULL:
        return False
    row.at = <int*>block
    if width:
        block = realloc(row.values, room * sizeof(word) * width)
        if block == NULL:
            return False
        row.values = <word*>block
    used[0] += (room - row.room) * (4 + 8 * width) + (0 if row.room else 48)
    row.room = room
    return True


cdef inline void release(Row* row, int width, Py_ssize_t* used) noexcept nogil:
    used[0] -= row.room * (4 + 8 * width) + (48 if row.room else 0)
    free(row.at)
    free(row.values)
    row[0] = Row(NULL, NULL, 0, 0)


cdef inline bint push(Heap* heap, int64_t key) noexcept nogil:
    cdef Py_ssize_t i = heap.size
    cdef void* block
    if i == heap.room:
        block = realloc(heap.keys, 8 * (2 * i + 64))
        if block == NULL:
            return False
        heap.keys, heap.room = <int64_t*>block, 2 * i + 64
    heap.size += 1
    while i and heap.keys[(i - 1) // 2] > key:
        heap.keys[i] = heap.keys[(i - 1) // 2]
        i = (i - 1) // 2
    heap.keys[i] = key
    return True


cdef inline int64_t pop(Heap* heap) noexcept nogil:
    """The least key."""
    heap.size -= 1
    cdef int64_t least = heap.keys[0], key = heap.keys[heap.size]
    cdef Py_ssize_t i = 0, child = 1
    while child < heap.size:
        child += child + 1 < heap.size and heap.keys[child + 1] < heap.keys[child]
        if heap.keys[child] >= key:
            break
        heap.keys[i] = heap.keys[child]
        i, child = child, 2 * child + 1
    heap.keys[i] = key
    return least
