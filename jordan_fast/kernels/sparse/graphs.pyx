"""Searches in the graph that has an edge i → j for each entry (i, j)."""

from array import array


def strong_components(const int[::1] starts, const int[::1] indices):
    """A label for each node, from 0 up, that no edge raises. This is Tarjan's search."""
    cdef int n = starts.shape[0] - 1, count = 0, time = 0, depth, waiting = 0, root, i, j
    result = array("i", [-1]) * n
    cdef int[::1] labels = result, found = array("i", [0]) * n, low = array("i", [0]) * n
    cdef int[::1] path = array("i", [0]) * n, stack = array("i", [0]) * n
    cdef int[::1] edge = array("i", [0]) * n
    with nogil:
        for root in range(n):
            path[0], depth = root, found[root] == 0
            while depth:
                i = path[depth - 1]
                if not found[i]:
                    time += 1
                    found[i], low[i], edge[i], stack[waiting] = time, time, starts[i], i
                    waiting += 1
                if edge[i] < starts[i + 1]:
                    j = indices[edge[i]]
                    if not found[j]:
                        path[depth] = j
                        depth += 1
                        continue
                    if labels[j] < 0:
                        low[i] = min(low[i], low[j])
                    edge[i] += 1
                    continue
                depth -= 1
                if low[i] == found[i]:
                    while labels[i] < 0:
                        waiting -= 1
                        labels[stack[waiting]] = count
                    count += 1
    return result


def reachable(const int[::1] starts, const int[::1] indices, const int[::1] sources):
    """1 for each node that a path from one of these distinct nodes leads to, and else 0."""
    cdef int n = starts.shape[0] - 1, count = sources.shape[0], done = 0, i, k
    result = array("b", [0]) * n
    cdef signed char[::1] seen = result
    cdef int[::1] queue = array("i", [0]) * (n + count)
    with nogil:
        for i in range(count):
            queue[i], seen[sources[i]] = sources[i], 1
        while done < count:
            for k in range(starts[queue[done]], starts[queue[done] + 1]):
                if not seen[indices[k]]:
                    queue[count], seen[indices[k]] = indices[k], 1
                    count += 1
            done += 1
    return result
