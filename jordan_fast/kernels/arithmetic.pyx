"""A prime field, and matrices over it. The other kernels reach `csrc/` through this module.

Vectors are rows. So a matrix A acts as `vectors @ action`, where the action is A transposed.
"""

cimport cython
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdlib cimport calloc, free, malloc

from array import array


cdef extern from "modular.h" nogil:
    const jf_simd* jf_simd_current
    const jf_simd* jf_simd_supported(int index)
    void jf_modulus_init(jf_modulus*, const word* p, int width)
    void jf_multiply(const jf_modulus*, const jf_operands*)
    void jf_multiply_doubles(const jf_operands*)
    void jf_scale(const jf_modulus*, Py_ssize_t n, const word* factor, word* x)
    void jf_invert(const jf_modulus*, word* x)
    void jf_set_integer(const jf_modulus*, int64_t value, word* x)


cdef extern from "rounding.h" nogil:
    ctypedef struct jf_rounding:
        pass
    void jf_rounding_enter(jf_rounding*)
    void jf_rounding_leave(jf_rounding*)


cdef extern from "pages.h" nogil:
    void jf_prefer_large_pages(void* block, size_t size)


cdef extern from "team.h" nogil:
    ctypedef struct jf_team:
        pass
    jf_team* jf_team_enter(int threads, double patience)
    void jf_team_leave(jf_team*)
    void jf_team_share(Task task, void* context, double work, Py_ssize_t most)


def instruction_sets():
    """The names of those that this processor runs, best first."""
    names = []
    while jf_simd_supported(len(names)) != NULL:
        names.append(jf_simd_supported(len(names)).name.decode())
    return names


def use_instruction_set(name):
    """Switch to another, for tests. Matrices made before must not be used after."""
    global jf_simd_current
    jf_simd_current = jf_simd_supported(instruction_sets().index(name))


cdef check_build():
    """A compiler that rearranges sums loses the reductions, and not all of them say so."""
    cdef jf_reducer seven = jf_reducer(7, 1 / 7.0, DEPTH)
    cdef double x
    for index in range(len(instruction_sets())):
        x = 10
        jf_simd_supported(index).scale(1, 1, &x, &x, &seven)
        if x != 3:
            raise ImportError(
                "jordan-fast was compiled with unsafe floating-point optimisations, and would "
                "give wrong answers: build it again without -ffast-math or the like in CFLAGS"
            )


check_build()
use_instruction_set(instruction_sets()[0])


cdef const jf_simd* simd() noexcept nogil:
    return jf_simd_current


cdef void multiply_doubles(const jf_operands* operands) noexcept nogil:
    """A product with no reduction."""
    jf_multiply_doubles(operands)


cdef void share(Task task, void* context, double work, Py_ssize_t most) noexcept nogil:
    """Run a task of `work` multiplications in at most `most` parts, on this thread's team."""
    jf_team_share(task, context, work, most)


@cython.final
cdef class Rounding:
    """A context in which this thread, and any that it starts, rounds to nearest."""

    cdef jf_rounding state

    def __enter__(self):
        jf_rounding_enter(&self.state)

    def __exit__(self, kind, error, traceback):
        jf_rounding_leave(&self.state)


@cython.final
cdef class Team:
    """A context in which the calling thread's large products are shared among threads."""

    cdef int threads
    cdef double patience
    cdef jf_team* team

    def __cinit__(self, threads, double patience=0):
        """Sharing starts once such products have added up to `patience` multiplications."""
        self.threads, self.patience = min(threads, 1 << 20), patience

    def __enter__(self):
        self.team = jf_team_enter(self.threads, self.patience)
        return self

    def __exit__(self, kind, error, traceback):
        if self.team != NULL:
            with nogil:
                jf_team_leave(self.team)
        self.team = NULL


cdef void* reserve(Py_ssize_t count, Py_ssize_t size, void** block, bint zeroed) except NULL nogil:
    """Memory that starts on a cache line. `block` receives the pointer to free."""
    count += 64 // size + 1
    block[0] = calloc(count, size) if zeroed else malloc(count * size)
    if block[0] == NULL:
        with gil:
            raise MemoryError(f"cannot allocate {count * size} bytes")
    jf_prefer_large_pages(block[0], count * size)
    return <void*>((<size_t>block[0] + 63) & ~<size_t>63)


@cython.final
cdef class Modulus:
    """GF(p). `operations` counts the field operations that kernels have asked of it."""

    def __cinit__(self, p):
        cdef word words[MAX_WIDTH]
        cdef int i, width = (p.bit_length() + 63) // 64
        if p < 2 or width > MAX_WIDTH:
            raise ValueError("the modulus is out of range")
        for i in range(width):
            words[i] = (p >> (64 * i)) & 0xFFFFFFFFFFFFFFFF
        jf_modulus_init(&self.c, words, width)
        self.p = p

    @property
    def terms(self):
        """How many products a sum of doubles takes between reductions, or 0 for a larger prime."""
        return self.c.reducer.terms

    cdef void multiply(
        self, Py_ssize_t m, Py_ssize_t n, Py_ssize_t k, const word* a, Py_ssize_t lda,
        const word* b, Py_ssize_t ldb, word* c, Py_ssize_t ldc, int mode,
    ) noexcept nogil:
        """Set, add to or subtract from c (m×n) the product of a (m×k) and b (k×n)."""
        cdef jf_operands operands = jf_operands(m, n, k, a, lda, b, ldb, c, ldc, mode)
        if m and n and (k or mode == SET):
            self.operations += 2 * m * n * k
            jf_multiply(&self.c, &operands)

    cdef void scale(self, Py_ssize_t n, const word* factor, word* x) noexcept nogil:
        self.operations += n
        jf_scale(&self.c, n, factor, x)

    cdef void add(self, Py_ssize_t n, int64_t factor, const word* x, word* y) noexcept nogil:
        """y += factor·x."""
        cdef word scalar[MAX_WIDTH]
        self.set(scalar, factor)
        self.multiply(1, n, 1, scalar, 1, x, n, y, n, ADD)

    cdef void invert(self, word* x) noexcept nogil:
        self.operations += 1
        jf_invert(&self.c, x)

    cdef void set(self, word* x, int64_t value) noexcept nogil:
        jf_set_integer(&self.c, value, x)

    cdef Py_ssize_t leading_zeros(self, Py_ssize_t n, const word* x) noexcept nogil:
        cdef Py_ssize_t i = 0
        cdef int sign = self.c.narrow  # a double's zero may carry a sign bit
        while i < n * self.c.width and x[i] << sign == 0:
            i += 1
        return i if self.c.width == 1 else i // self.c.width

    cdef void fill_random(self, Py_ssize_t n, word* x, uint64_t seed) noexcept nogil:
        """The residues of pseudo-random 21-bit integers, which are the same for every prime."""
        cdef Py_ssize_t i
        for i in range(n):
            self.set(x + i * self.c.width, random_word(seed, i) >> 43)

    cdef int store(self, word* x, object value) except -1:
        cdef int i, overflow
        cdef int64_t small = PyLong_AsLongLongAndOverflow(value, &overflow)
        if not overflow:
            self.set(x, small)
        elif self.c.narrow:
            self.set(x, value % self.p)
        else:
            value %= self.p
            for i in range(self.c.width):
                x[i] = value & 0xFFFFFFFFFFFFFFFF
                value >>= 64
        return 0

    cdef object load(self, const word* x):
        cdef int64_t small
        cdef int i
        if self.c.narrow:
            small = <int64_t>(<const double*>x)[0]
            return small + <int64_t>self.c.p[0] if small < 0 else small
        cdef object value = x[self.c.width - 1]
        for i in reversed(range(self.c.width - 1)):
            value = value << 64 | x[i]
        return value


cdef Residues zeros(Modulus modulus, Py_ssize_t rows, Py_ssize_t columns):
    cdef Residues matrix = Residues.__new__(Residues)
    matrix.modulus, matrix.width = modulus, modulus.c.width
    matrix.rows, matrix.columns = rows, columns
    matrix.data = <word*>allocate(rows * columns, matrix.width * sizeof(word), &matrix.block)
    return matrix


@cython.final
@cython.no_gc
cdef class Residues:
    """A matrix over a `Modulus`. Once Python has seen one, it does not change."""

    def __dealloc__(self):
        free(self.block)
        free(self.panel_block)

    @staticmethod
    def from_ints(Modulus modulus not None, Py_ssize_t rows, Py_ssize_t columns, entries):
        cdef Residues matrix = zeros(modulus, rows, columns)
        cdef Py_ssize_t i = 0
        if len(entries) != rows * columns:
            raise ValueError("the entries do not fill the matrix")
        cdef const long long[::1] words
        if type(entries) is array:
            words = entries
            for i in range(rows * columns):
                modulus.set(matrix.at(0, i), words[i])
            return matrix
        for entry in entries:
            modulus.store(matrix.at(0, i), entry)
            i += 1
        return matrix

    @staticmethod
    def identity(Modulus modulus not None, Py_ssize_t n):
        cdef Residues matrix = zeros(modulus, n, n)
        cdef Py_ssize_t i
        for i in range(n):
            modulus.set(matrix.at(i, i), 1)
        return matrix

    @staticmethod
    def flag(Modulus modulus not None, Py_ssize_t n, Py_ssize_t start, Py_ssize_t stop):
        """Rows of a fixed pseudo-random unit upper triangular matrix.

        Its first rows behave as random vectors do, and all n together are sure to be a basis.
        """
        cdef Residues matrix = zeros(modulus, stop - start, n)
        cdef Py_ssize_t i
        if not 0 <= start <= stop <= n:
            raise ValueError("no such rows")
        for i in range(start, stop):
            modulus.fill_random(n - i, matrix.at(i - start, i), i)
            modulus.set(matrix.at(i - start, i), 1)
        return matrix

    @staticmethod
    def stack(list parts not None):
        """The rows of all the parts, of which there is at least one."""
        if not parts:
            raise ValueError("nothing to stack")
        cdef Residues part, first = parts[0]
        cdef Py_ssize_t rows = 0
        for part in parts:
            if part.columns != first.columns or part.width != first.width:
                raise ValueError("the parts do not match")
            rows += part.rows
        cdef Residues matrix = zeros(first.modulus, rows, first.columns)
        rows = 0
        for part in parts:
            first.modulus.copy(part.rows * part.columns, part.data, matrix.at(rows, 0))
            rows += part.rows
        return matrix

    def ints(self):
        """The entries in row order, in 0 … p−1."""
        cdef Py_ssize_t i
        return [self.modulus.load(self.at(0, i)) for i in range(self.rows * self.columns)]

    def take(self, rows):
        """The matrix of these rows."""
        cdef Residues matrix = zeros(self.modulus, len(rows), self.columns)
        cdef Py_ssize_t i = 0, row
        for row in rows:
            if not 0 <= row < self.rows:
                raise IndexError("no such row")
            self.modulus.copy(self.columns, self.at(row, 0), matrix.at(i, 0))
            i += 1
        return matrix

    def reshaped(self, Py_ssize_t rows, Py_ssize_t columns):
        if rows < 0 or rows * columns != self.rows * self.columns:
            raise ValueError("the entries do not fill the matrix")
        cdef Residues matrix = Residues.stack([self])
        matrix.rows, matrix.columns = rows, columns
        return matrix

    def split(self):
        """Each row as a matrix of its own."""
        return [self.take((i,)) for i in range(self.rows)]

    def transpose(self):
        cdef Residues matrix = zeros(self.modulus, self.columns, self.rows)
        cdef Py_ssize_t i, j, band
        with nogil:
            for band in range(0, self.rows, 16):
                for j in range(self.columns):
                    for i in range(band, min(band + 16, self.rows)):
                        self.modulus.copy(1, self.at(i, j), matrix.at(j, i))
        return matrix

    def minus(self, Residues other not None, multipliers):
        """Each row, less its multiplier times the same row of `other`."""
        if (other.rows, other.columns, other.width) != (self.rows, self.columns, self.width):
            raise ValueError("the shapes do not match")
        cdef Residues scalars = Residues.from_ints(self.modulus, self.rows, 1, multipliers)
        cdef Residues matrix = Residues.stack([self])
        cdef Py_ssize_t i, n = self.columns
        with nogil:
            for i in range(self.rows):
                self.modulus.multiply(
                    1, n, 1, scalars.at(i, 0), 1, other.at(i, 0), n, matrix.at(i, 0), n, SUBTRACT
                )
        return matrix

    def __bool__(self):
        cdef Py_ssize_t size = self.rows * self.columns
        return self.modulus.leading_zeros(size, self.data) < size

    def __matmul__(self, Residues other not None):
        if self.columns != other.rows or self.width != other.width:
            raise ValueError("the shapes do not match")
        cdef Residues matrix = zeros(self.modulus, self.rows, other.columns)
        with nogil:
            other.apply(self.rows, self.data, self.columns, matrix.data, other.columns, SET)
        return matrix

    def packed(self):
        """This matrix, made ready to be the right factor of many products."""
        self.pack()
        return self

    cdef int pack(self) except -1:
        cdef Py_ssize_t size = self.rows * (self.columns + PANEL)
        if self.modulus.c.narrow and self.panels == NULL:
            self.panels = <double*>allocate(size, sizeof(double), &self.panel_block)
            simd().pack(self.rows, self.columns, <double*>self.data, self.columns, self.panels)
        return 0

    cdef void apply(
        self, Py_ssize_t m, const word* a, Py_ssize_t lda, word* c, Py_ssize_t ldc, int mode
    ) noexcept nogil:
        """`Modulus.multiply`, with this matrix on the right."""
        cdef bint packed = self.panels != NULL and m > 1
        self.modulus.multiply(
            m, self.columns, self.rows, a, lda, <word*>self.panels if packed else self.data,
            PACKED if packed else self.columns, c, ldc, mode,
        )
