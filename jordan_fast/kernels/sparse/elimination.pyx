"""Gaussian elimination of sparse rows modulo a prime, to which more rows can be added later.

Short rows are eliminated against each other, with Markowitz's choice of pivots. A row that is or
grows long waits: updating it at each step would cost its whole length. It is then reduced once, in
a dense accumulator, as every new row is. Each choice depends only on which entries are zero.
"""

cimport cython
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memset

from jordan_fast.kernels.arithmetic cimport MAX_WIDTH

from .containers cimport pop, push, release, reserve
from .words cimport erase, invert, is_zero, move, scale, scatter

from array import array

cdef enum:
    LONG = 64  # entries, past which a row waits
    STRIDE = 1 << 22  # operations between two calls of `watch`
    IDLE = 0
    ACTIVE = 1


cdef inline int64_t key(int size, int index) noexcept nogil:
    return <int64_t>size << 32 | index


cdef inline int find(Row* row, int column) noexcept nogil:
    cdef int k
    for k in range(row.size):
        if row.at[k] == column:
            return k
    return -1


@cython.final
cdef class Elimination:
    """Rows are numbered as they come.

    `watch(rank, size)` is called now and then, with the bytes that will yet be needed at the least.
    It may raise.
    """

    def __cinit__(self, p, int columns, watch):
        self.modulus, self.n, self.watch = Modulus(p), columns, watch
        self.width = self.modulus.c.width
        self.columns = <Column*>calloc(columns + 1, sizeof(Column))
        self.pivot_rows = <int*>calloc(3 * columns + 1, sizeof(int))
        self.inverses = <word*>calloc((2 * columns + 1) * self.width, sizeof(word))
        self.marked = <char*>calloc(columns + 1, 1)
        if not (self.columns and self.pivot_rows and self.inverses and self.marked):
            self.fail()
        self.pivot_columns, self.fresh = self.pivot_rows + columns, self.pivot_rows + 2 * columns
        self.dense = self.inverses + <Py_ssize_t>columns * self.width
        for j in range(columns):
            self.columns[j].step = -1

    def __dealloc__(self):
        cdef int i
        for i in range(self.rows):
            release(&self.lines[i].upper, 0, &self.used)
            release(&self.lines[i].lower, 0, &self.used)
        for i in range(self.n if self.columns else 0):
            release(&self.columns[i].rows, 0, &self.used)
        release(&self.touched, 0, &self.used)
        release(&self.waiting, 0, &self.used)
        release(&self.dependent, 0, &self.used)
        free(self.steps.keys)
        free(self.short_rows.keys)
        free(self.short_columns.keys)
        free(self.lines)
        free(self.columns)
        free(self.pivot_rows)
        free(self.inverses)
        free(self.marked)

    def extend(self, const int[::1] starts, const int[::1] indices, const word[::1] values):
        """Add rows. Gives those of them that depend on the others and on the earlier ones."""
        cdef int first = self.rows, i
        if values.shape[0] != indices.shape[0] * self.width:
            raise ValueError("the values do not match the entries")
        for i in range(indices.shape[0]):
            if not 0 <= indices[i] < self.n:
                raise IndexError("no such column")
        with nogil, cython.boundscheck(False):
            for i in range(starts.shape[0] - 1):
                self.add_row(
                    starts[i + 1] - starts[i], &indices[starts[i]], &values[starts[i] * self.width]
                )
                self.lines[first + i].source = starts[i]
            self.eliminate(first)
        return [self.dependent.at[i] for i in range(self.dependent.size)]

    def pivots(self):
        """The columns of the pivots."""
        return array("i", (<char*>self.pivot_columns)[:self.rank * sizeof(int)])

    def combination(self, int row):
        """The independent rows, and their weights, whose sum is this dependent one."""
        cdef Row result = Row(NULL, NULL, 0, 0)
        if not 0 <= row < self.rows:
            raise IndexError("no such row")
        try:
            self.solve(row, 0, self.rows, &result)
            return (
                array("i", (<char*>result.at)[:result.size * sizeof(int)]),
                array("Q", (<char*>result.values)[:result.size * self.width * sizeof(word)]),
            )
        finally:
            release(&result, self.width, &self.used)

    cdef int fail(self) except -1 nogil:
        with gil:
            raise MemoryError("cannot allocate the rows of an elimination")

    cdef int look(self, Py_ssize_t foreseen) except -1 nogil:
        if self.work > STRIDE:
            self.effort, self.work = self.effort + self.work, 0
            with gil:
                self.watch(self.rank, max(foreseen, self.used // 4))
        return 0

    cdef int append(self, Row* row, int at, const word* value) except -1 nogil:
        cdef int width = self.width if value else 0
        if row.size == row.room and not reserve(row, row.size + 1, width, &self.used):
            self.fail()
        row.at[row.size] = at
        if value:
            move(width, value, row.values + row.size * width)
        row.size += 1
        return 0

    cdef int add_row(self, int size, const int* at, const word* values) except -1 nogil:
        cdef void* block
        cdef int k
        if self.rows == self.room:
            block = realloc(self.lines, (2 * self.room + 16) * sizeof(Line))
            if block == NULL:
                self.fail()
            self.lines, self.room = <Line*>block, 2 * self.room + 16
        cdef Line* line = self.lines + self.rows
        memset(line, 0, sizeof(Line))
        line.given = size
        self.rows += 1
        if not reserve(&line.upper, size, self.width, &self.used):
            self.fail()
        for k in range(size):
            if not is_zero(self.width, values + k * self.width):
                self.append(&line.upper, at[k], values + k * self.width)
        return 0

    cdef int mark(self, int size, const int* at) except -1 nogil:
        """Note that the accumulator has these columns. One with a pivot is due to be cleared."""
        cdef char* marked = self.marked
        cdef int k, j
        for k in range(size):
            j = at[k]
            if not marked[j]:
                marked[j] = True
                if self.columns[j].step < 0:
                    self.append(&self.touched, j, NULL)
                elif not push(&self.steps, self.columns[j].step):
                    self.fail()
        return 0

    cdef int subtract(self, Row* row, const word* factor) noexcept nogil:
        """From the accumulator. Gives the number of places that held 0, which are in `fresh`."""
        self.work += row.size + 8
        return scatter(self.modulus, row.size, row.at, row.values, factor, self.dense, self.fresh)

    cdef int reduce(self, int r) except -1 nogil:
        """Clear every pivot's column from a row."""
        cdef Line* line = self.lines + r
        cdef int width = self.width, step, j, k
        cdef word factor[MAX_WIDTH]
        cdef Row* pivot
        self.touched.size = 0
        self.mark(line.upper.size, line.upper.at)
        for k in range(line.upper.size):
            move(width, line.upper.values + k * width, self.dense + line.upper.at[k] * width)
        while self.steps.size:
            step = pop(&self.steps)
            j, pivot = self.pivot_columns[step], &self.lines[self.pivot_rows[step]].upper
            move(width, self.dense + j * width, factor)
            erase(width, self.dense + j * width)
            self.marked[j] = False
            if not is_zero(width, factor):
                self.append(&line.lower, step, factor)
                self.mark(self.subtract(pivot, factor), self.fresh)
        line.upper.size = 0
        for k in range(self.touched.size):
            j = self.touched.at[k]
            if not is_zero(width, self.dense + j * width):
                self.append(&line.upper, j, self.dense + j * width)
                erase(width, self.dense + j * width)
            self.marked[j] = False
        return 0

    cdef int make_pivot(self, int r, int k) except -1 nogil:
        """Of entry k of a reduced row."""
        cdef Row* row = &self.lines[r].upper
        cdef int width = self.width, j = row.at[k]
        cdef word* inverse = self.inverses + self.rank * width
        move(width, row.values + k * width, inverse)
        invert(self.modulus, inverse)
        row.size -= 1
        row.at[k] = row.at[row.size]
        move(width, row.values + row.size * width, row.values + k * width)
        scale(self.modulus, row.size, inverse, row.values)
        self.pivot_rows[self.rank], self.pivot_columns[self.rank] = r, j
        self.columns[j].step = self.lines[r].step = self.rank
        self.rank += 1
        return 0

    cdef int activate(self, int r) except -1 nogil:
        cdef Row* row = &self.lines[r].upper
        cdef int k
        self.lines[r].state = ACTIVE
        for k in range(row.size):
            if not self.columns[row.at[k]].rows.size:
                self.append(&self.touched, row.at[k], NULL)
            self.append(&self.columns[row.at[k]].rows, r, NULL)
            self.columns[row.at[k]].count += 1
        return 0 if push(&self.short_rows, key(row.size, r)) else self.fail()

    cdef int retire(self, int r, int state) except -1 nogil:
        cdef Row* row = &self.lines[r].upper
        cdef Column* column
        cdef int k
        self.lines[r].state = state
        for k in range(row.size):
            column = self.columns + row.at[k]
            column.count -= 1
            if column.count and not push(&self.short_columns, key(column.count, row.at[k])):
                self.fail()
        return 0

    cdef int clear_column(self, int r) except -1 nogil:
        """Take the newest pivot row, which is r, from the active rows that have its column."""
        cdef int j = self.pivot_columns[self.rank - 1], width = self.width, i, t, k, c, kept
        cdef Row* pivot = &self.lines[r].upper
        cdef Row* others = &self.columns[j].rows
        cdef Row* row
        cdef word factor[MAX_WIDTH]
        for t in range(others.size):
            i = others.at[t]
            row = &self.lines[i].upper
            k = find(row, j) if self.lines[i].state == ACTIVE else -1
            if k < 0:
                continue
            self.work += row.size
            move(width, row.values + k * width, factor)
            erase(width, row.values + k * width)
            self.append(&self.lines[i].lower, self.rank - 1, factor)
            for k in range(row.size):
                move(width, row.values + k * width, self.dense + row.at[k] * width)
                self.marked[row.at[k]] = True
            self.subtract(pivot, factor)
            if not reserve(row, row.size + pivot.size, width, &self.used):
                self.fail()
            for k in range(pivot.size):
                c = pivot.at[k]
                if not self.marked[c]:
                    row.at[row.size] = c
                    row.size += 1
                    self.append(&self.columns[c].rows, i, NULL)
                    self.columns[c].count += 1
            kept = 0
            for k in range(row.size):
                c = row.at[k]
                self.marked[c] = False
                if is_zero(width, self.dense + c * width):
                    self.columns[c].count -= 1
                    continue
                row.at[kept] = c
                move(width, self.dense + c * width, row.values + kept * width)
                erase(width, self.dense + c * width)
                kept += 1
            row.size = kept
            if kept == 0 or kept > LONG:
                self.retire(i, IDLE)
                self.append(&self.waiting if kept else &self.dependent, i, NULL)
            elif not push(&self.short_rows, key(kept, i)):
                self.fail()
        release(others, 0, &self.used)
        for k in range(pivot.size):
            c = self.columns[pivot.at[k]].count
            if c and not push(&self.short_columns, key(c, pivot.at[k])):
                self.fail()
        return 0

    cdef int64_t choose(self) noexcept nogil:
        """The cheaper pivot, of the shortest row's best and the shortest column's. −1 if none."""
        cdef int64_t top
        cdef int r = -1, j = -1, i, k, best
        cdef Row* row
        cdef Column* column
        while self.short_rows.size:
            top = self.short_rows.keys[0]
            r = <int>top
            if self.lines[r].state == ACTIVE and self.lines[r].upper.size == top >> 32:
                break
            pop(&self.short_rows)
        else:
            return -1
        row, best = &self.lines[r].upper, 0
        for k in range(row.size):
            if self.columns[row.at[k]].count < self.columns[row.at[best]].count:
                best = k
        cdef int64_t cost = <int64_t>(row.size - 1) * (self.columns[row.at[best]].count - 1)
        while cost and self.short_columns.size:
            top = self.short_columns.keys[0]
            j = <int>top
            column = self.columns + j
            if column.step >= 0 or column.count != top >> 32:
                pop(&self.short_columns)
                continue
            for i in range(column.rows.size):
                row = &self.lines[column.rows.at[i]].upper
                top = <int64_t>(row.size - 1) * (column.count - 1)
                if top < cost and self.lines[column.rows.at[i]].state == ACTIVE:
                    k = find(row, j)
                    if k >= 0:
                        cost, r, best = top, column.rows.at[i], k
            break
        return key(best, r)

    cdef int eliminate(self, int first) except -1 nogil:
        """The rows from this one on. `dependent` receives those that vanish."""
        cdef int64_t chosen
        cdef int r, k, size
        cdef Py_ssize_t least
        self.dependent.size = self.waiting.size = 0
        for r in range(first, self.rows if self.rank else 0):
            self.reduce(r)
            self.look(0)
        self.touched.size = 0
        for r in range(first, self.rows):
            size = self.lines[r].upper.size
            if 0 < size <= LONG and not self.lines[r].is_late:
                self.activate(r)
            else:
                self.append(&self.waiting if size else &self.dependent, r, NULL)
        for k in range(self.touched.size):
            r = self.touched.at[k]
            if not push(&self.short_columns, key(self.columns[r].count, r)):
                self.fail()
        chosen = self.choose()
        while chosen >= 0:
            r = <int>chosen
            self.retire(r, IDLE)
            self.make_pivot(r, chosen >> 32)
            self.clear_column(r)
            self.look(0)
            chosen = self.choose()
        for k in range(self.touched.size):
            self.columns[self.touched.at[k]].rows.size = 0
        self.short_columns.size = 0
        for k in range(self.waiting.size):
            r = self.waiting.at[k]
            size = self.n + 1 if self.lines[r].is_late else self.lines[r].upper.size
            if not push(&self.short_rows, key(size, r)):
                self.fail()
        while self.short_rows.size:
            r = <int>pop(&self.short_rows)
            self.reduce(r)
            size = self.lines[r].upper.size
            if size:
                self.make_pivot(r, 0)
            else:
                self.append(&self.dependent, r, NULL)
            # The rows that are left are at least as long, and are as many as can be independent.
            least = min(self.short_rows.size, size) * <Py_ssize_t>size * (4 + 8 * self.width)
            self.look(least)
        return 0

    cdef int solve(self, int r, int start, int stop, Row* result) except -1 nogil:
        """Append the weights in a dependent row of the independent rows start … stop − 1."""
        cdef Row* lower = &self.lines[r].lower
        cdef int width = self.width, count = lower.size, step, k
        cdef word weight[MAX_WIDTH]
        for k in range(count):
            self.fresh[k] = lower.at[k]
            move(width, lower.values + k * width, self.dense + lower.at[k] * width)
        while True:
            for k in range(count):
                if not self.marked[self.fresh[k]]:
                    self.marked[self.fresh[k]] = True
                    if not push(&self.steps, -self.fresh[k]):
                        self.fail()
            step = -1
            while self.steps.size and step < 0:
                step = -pop(&self.steps)
                self.marked[step] = False
                if is_zero(width, self.dense + step * width):
                    step = -1
            if step < 0:
                return self.look(0)
            move(width, self.dense + step * width, weight)
            erase(width, self.dense + step * width)
            scale(self.modulus, 1, self.inverses + step * width, weight)
            if start <= self.pivot_rows[step] < stop:
                self.append(result, self.pivot_rows[step], weight)
            count = self.subtract(&self.lines[self.pivot_rows[step]].lower, weight)
