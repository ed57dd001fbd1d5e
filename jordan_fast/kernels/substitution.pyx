"""Eigenvectors by substitution, which serves triangular, tridiagonal and Hessenberg matrices.

A row of A − λ with one unknown left gives that unknown. If one free choice is enough for all the
others to follow, they are the only eigenvector of λ.
"""

cimport cython

from array import array
from math import gcd


@cython.final
cdef class Substitution:
    """For an integer matrix, given by its entries in row order."""

    cdef Py_ssize_t n
    cdef readonly object starts, indices  # the graph of the entries off the diagonal
    cdef list values, diagonal
    cdef int[::1] row_starts, columns, column_starts, rows

    def __cinit__(self, entries not None, Py_ssize_t n):
        cdef Py_ssize_t i = 0, j = 0, k
        if len(entries) != n * n:
            raise ValueError("the entries do not fill the matrix")
        self.n, self.values, self.diagonal = n, [], list(entries[:: n + 1])
        self.starts, self.indices = array("i", [0]) * (n + 1), array("i")
        self.row_starts, self.column_starts = self.starts, array("i", [0]) * (n + 2)
        for value in entries:
            if value and i != j:
                self.values.append(value)
                self.indices.append(j)
                self.column_starts[j + 2] += 1
            j += 1
            if j == n:
                i, j = i + 1, 0
                self.row_starts[i] = len(self.values)
        self.columns, self.rows = self.indices, array("i", [0]) * len(self.values)
        for j in range(n):
            self.column_starts[j + 2] += self.column_starts[j + 1]
        for i in range(n):
            for k in range(self.row_starts[i], self.row_starts[i + 1]):
                j = self.columns[k] + 1
                self.rows[self.column_starts[j]] = i
                self.column_starts[j] += 1

    def eigenvector(self, eigenvalue):
        """Primitive, or None if it takes more than substitution."""
        cdef list pivots = [entry - eigenvalue for entry in self.diagonal]
        order = self.order(pivots)
        return None if order is None else self.solved(pivots, order)

    cdef object order(self, list pivots):
        """Pairs of a row and the unknown that it gives, where the row of the free one is −1."""
        cdef int n = self.n, done = 0, waiting = 0, i, j, k
        cdef bint is_free = True
        order = array("i", [0]) * (2 * n)
        # Each row has the number of its unknowns, and their exclusive or, which names the last.
        cdef int[::1] pairs = order, counts = array("i", [0]) * n, names = array("i", [0]) * n
        cdef int[::1] ready = array("i", [0]) * n, known = array("i", [0]) * n
        cdef int[::1] own = array("i", [pivot != 0 for pivot in pivots])
        for i in range(n):
            counts[i], names[i] = self.row_starts[i + 1] - self.row_starts[i] + own[i], i * own[i]
            for k in range(self.row_starts[i], self.row_starts[i + 1]):
                names[i] ^= self.columns[k]
            ready[waiting] = i
            waiting += counts[i] == 1
        while done < n:
            if waiting:
                waiting -= 1
                i = ready[waiting]
                j = names[i]
                if counts[i] != 1:
                    continue
            elif is_free:
                i, j, is_free = -1, self.free_unknown(counts, own, known), False
            else:
                return None
            pairs[2 * done], pairs[2 * done + 1], known[j] = i, j, True
            done += 1
            for k in range(self.column_starts[j] - own[j], self.column_starts[j + 1]):
                i = j if k < self.column_starts[j] else self.rows[k]
                counts[i] -= 1
                names[i] ^= j
                if counts[i] == 1:
                    ready[waiting] = i
                    waiting += 1
        return None if is_free else order

    cdef int free_unknown(self, int[::1] counts, int[::1] own, int[::1] known) noexcept:
        """One whose own row has as few others as any, and if possible lacks it too."""
        cdef int i, best = -1
        for i in range(self.n):
            if not known[i] and (best < 0 or 2 * counts[i] - own[i] < 2 * counts[best] - own[best]):
                best = i
        return best

    cdef list solved(self, list pivots, const int[::1] pairs):
        """An unknown that is a fraction makes all the earlier ones grow by its denominator. Each
        takes those factors only when it is next needed."""
        cdef list x = [0] * self.n, factors = []
        cdef int[::1] taken = array("i", [0]) * self.n
        cdef Py_ssize_t step, i, j, k, column
        for step in range(self.n):
            i, j = pairs[2 * step], pairs[2 * step + 1]
            if i < 0:
                x[j] = 1
                continue
            total, pivot = 0, pivots[i]
            for k in range(self.row_starts[i] - 1, self.row_starts[i + 1]):
                column = i if k < self.row_starts[i] else self.columns[k]
                value = pivots[i] if k < self.row_starts[i] else self.values[k]
                if column == j:
                    pivot = value
                elif x[column]:
                    while taken[column] < len(factors):
                        x[column] *= factors[taken[column]]
                        taken[column] += 1
                    total += value * x[column]
            if total:
                common = gcd(total, pivot) if pivot > 0 else -gcd(total, pivot)
                if common != pivot:
                    factors.append(pivot // common)
                x[j], taken[j] = -total // common, len(factors)
        factors.append(1)
        for k in reversed(range(len(factors) - 1)):
            factors[k] *= factors[k + 1]
        return [x[j] * factors[taken[j]] for j in range(self.n)]
