from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memmove, memset

ctypedef uint64_t word


cdef extern from "modular.h" nogil:
    enum:
        SET "JF_SET"
        ADD "JF_ADD"
        SUBTRACT "JF_SUBTRACT"
        DEPTH "JF_DEPTH"
        PACKED "JF_PACKED"
        PANEL "JF_PANEL"
        SPARSE_ROWS "JF_SPARSE_ROWS"
        LANES "JF_LANES"
        MAX_WIDTH "JF_MAX_WIDTH"

    ctypedef struct jf_reducer:
        double p, inverse
        Py_ssize_t terms

    ctypedef struct jf_operands:
        Py_ssize_t m, n, k
        const void* a
        Py_ssize_t lda
        const void* b
        Py_ssize_t ldb
        void* c
        Py_ssize_t ldc
        int mode

    ctypedef struct jf_sparse:
        Py_ssize_t rows, columns
        const int32_t* starts
        const int32_t* indices
        const double* values

    ctypedef struct jf_instruction:
        int32_t place, scale, slot, start, stop

    ctypedef struct jf_lanes:
        Py_ssize_t n, terms
        int shared
        const int32_t* starts
        const int32_t* indices
        const double* values
        const double* weights
        double p[8]
        double inverse[8]

    ctypedef struct jf_simd:
        const char* name
        void product(const jf_operands*, const jf_reducer*) nogil
        void pack(Py_ssize_t, Py_ssize_t, const double*, Py_ssize_t, double*) nogil
        void scale(Py_ssize_t, double, const double*, double*, const jf_reducer*) nogil
        void add(Py_ssize_t, double, const double*, double*) nogil
        double dot(Py_ssize_t, const double*, const double*, const jf_reducer*) nogil
        void update(Py_ssize_t, double, const double*, double*, const jf_reducer*) nogil
        double largest(Py_ssize_t, const double*) nogil
        void carry(Py_ssize_t, double*, double*, int) nogil
        void peel(Py_ssize_t, double, const double*, double*, double*, int) nogil
        void slice(Py_ssize_t, double, const double*, double*, int) nogil
        void horner(Py_ssize_t, double, const double*, double*, const jf_reducer*) nogil
        void divide(Py_ssize_t, double*, double*, int, const jf_reducer*) nogil
        void sparse(Py_ssize_t, const double**, const jf_sparse*, double**, double*) nogil
        void lanes(
            const jf_lanes*, const double*, double*, const double*, const double*, double*
        ) nogil
        void replay(
            Py_ssize_t, const jf_instruction*, const int32_t*, float*, double*, const double*
        ) nogil
        void cross(
            Py_ssize_t, double*, const double*, const double*, const double*, const jf_reducer*
        ) nogil

    ctypedef struct jf_modulus:
        int narrow, width
        jf_reducer reducer
        word p[16]


ctypedef void (*Task)(void* context, Py_ssize_t part, Py_ssize_t parts) noexcept nogil

cdef void share(Task task, void* context, double work, Py_ssize_t most) noexcept nogil
cdef const jf_simd* simd() noexcept nogil
cdef void multiply_doubles(const jf_operands* operands) noexcept nogil
cdef void* reserve(Py_ssize_t count, Py_ssize_t size, void** block, bint zeroed) except NULL nogil


cdef inline void* allocate(Py_ssize_t count, Py_ssize_t size, void** block) except NULL nogil:
    return reserve(count, size, block, True)


cdef class Modulus:
    cdef jf_modulus c
    cdef readonly object p
    cdef readonly int64_t operations

    cdef void multiply(
        self, Py_ssize_t m, Py_ssize_t n, Py_ssize_t k, const word* a, Py_ssize_t lda,
        const word* b, Py_ssize_t ldb, word* c, Py_ssize_t ldc, int mode,
    ) noexcept nogil
    cdef void scale(self, Py_ssize_t n, const word* factor, word* x) noexcept nogil
    cdef void add(self, Py_ssize_t n, int64_t factor, const word* x, word* y) noexcept nogil
    cdef void invert(self, word* x) noexcept nogil
    cdef void set(self, word* x, int64_t value) noexcept nogil
    cdef Py_ssize_t leading_zeros(self, Py_ssize_t n, const word* x) noexcept nogil
    cdef void fill_random(self, Py_ssize_t n, word* x, uint64_t seed) noexcept nogil
    cdef int store(self, word* x, object value) except -1
    cdef object load(self, const word* x)

    cdef inline void copy(self, Py_ssize_t n, const word* source, word* target) noexcept nogil:
        if n == 1 and self.c.width == 1:
            target[0] = source[0]
        else:
            memmove(target, source, n * self.c.width * sizeof(word))

    cdef inline void clear(self, Py_ssize_t n, word* x) noexcept nogil:
        memset(x, 0, n * self.c.width * sizeof(word))


cdef class Residues:
    cdef readonly Modulus modulus
    cdef readonly Py_ssize_t rows, columns
    cdef Py_ssize_t width
    cdef word* data
    cdef void* block
    cdef double* panels
    cdef void* panel_block

    cdef int pack(self) except -1
    cdef void apply(
        self, Py_ssize_t m, const word* a, Py_ssize_t lda, word* c, Py_ssize_t ldc, int mode
    ) noexcept nogil

    cdef inline word* at(self, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
        return self.data + (i * self.columns + j) * self.width


cdef Residues zeros(Modulus modulus, Py_ssize_t rows, Py_ssize_t columns)


cdef inline uint64_t random_word(uint64_t seed, uint64_t index) noexcept nogil:
    """The SplitMix64 mixer."""
    cdef uint64_t state = (seed * 0x100000001ULL + index + 1) * 0x9E3779B97F4A7C15ULL
    state = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9ULL
    return (state ^ (state >> 27)) * 0x94D049BB133111EBULL
