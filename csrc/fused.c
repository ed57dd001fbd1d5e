/* A product of matrices of words, by AVX-512's fused products of 52-bit digits.
 *
 * An entry has a low digit and a short high one. Four fused products give a sum S modulo 2^104, and
 * one product of doubles gives S rounded. For a prime below 2^63 and at most 2^12 terms, that is off
 * by less than 2^99, so together they fix S. A prime of one digit takes two products in all. */
#include "one_word.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

#define TARGET __attribute__((target("avx512f,avx512dq,avx512ifma")))
#define UNROLLED(i, count) _Pragma("GCC unroll 4") for (int i = 0; i < (count); i++)
#define MIN(x, y) ((x) < (y) ? (x) : (y))

#define DIGIT_BITS 52
/* A word holds the sum of so many digits. */
#define MOST_TERMS 4096
/* A tile is the sums of four rows and two vectors of columns, over so many terms. */
#define ROWS 4
#define COLUMNS 16
#define DEPTH 16
/* Tiles whose sums are held at once. One row takes four times as many, to stream b in long runs. */
#define TILES 16

/* Of the low and the high halves of the products, of which the second may wrap, and of the doubles. */
typedef struct {
    __m512i low, high;
    __m512d rounded;
} sums;

/* Some terms of a row of a. */
typedef struct {
    jf_word whole[DEPTH], high[DEPTH];
    double rounded[DEPTH];
} terms;

/* Which of a tile's columns exist, if so many are left. */
INLINE unsigned present(jf_size columns)
{
    return (1u << MIN(columns, COLUMNS)) - 1;
}

/* Returns whether any is other than zero. */
INLINE TARGET int cut(jf_size depth, const jf_word *a, terms *row)
{
    int any = 0;
    UNROLLED(v, DEPTH / 8) {
        const __m512i x = _mm512_maskz_loadu_epi64(((1u << depth) - 1) >> 8 * v, a + 8 * v);
        _mm512_storeu_si512(row->whole + 8 * v, x);
        _mm512_storeu_si512(row->high + 8 * v, _mm512_srli_epi64(x, DIGIT_BITS));
        _mm512_storeu_pd(row->rounded + 8 * v, _mm512_cvtepi64_pd(x));
        any |= _mm512_test_epi64_mask(x, x);
    }
    return any;
}

INLINE TARGET void add_tile(const int rows, const int is_long, jf_size depth, const terms *a,
                            const jf_word *b, jf_size ldb, unsigned columns, sums *tile)
{
    __m512i low[ROWS][2], high[ROWS][2];
    __m512d rounded[ROWS][2];
    UNROLLED(i, rows) UNROLLED(v, 2) {
        low[i][v] = tile[2 * i + v].low, high[i][v] = tile[2 * i + v].high;
        rounded[i][v] = tile[2 * i + v].rounded;
    }
#pragma GCC unroll 1
    for (jf_size t = 0; t < depth; t++, b += ldb)
        UNROLLED(v, 2) {
            __builtin_prefetch((const void *)((uintptr_t)b + 256 + 64 * v));
            const __m512i y = _mm512_maskz_loadu_epi64(columns >> 8 * v, b + 8 * v);
            UNROLLED(i, rows) {
                const __m512i x = _mm512_set1_epi64((long long)a[i].whole[t]);
                low[i][v] = _mm512_madd52lo_epu64(low[i][v], x, y);
                high[i][v] = _mm512_madd52hi_epu64(high[i][v], x, y);
                if (!is_long)
                    continue;
                const __m512i top = _mm512_set1_epi64((long long)a[i].high[t]);
                high[i][v] = _mm512_madd52lo_epu64(high[i][v], top, y);
                high[i][v] = _mm512_madd52lo_epu64(high[i][v], x, _mm512_srli_epi64(y, DIGIT_BITS));
                rounded[i][v] = _mm512_fmadd_pd(_mm512_cvtepi64_pd(y),
                                                _mm512_set1_pd(a[i].rounded[t]), rounded[i][v]);
            }
            /* Kept in this order, the loop holds all its sums in registers. */
            __asm__ volatile("" ::: "memory");
        }
    UNROLLED(i, rows) UNROLLED(v, 2)
        tile[2 * i + v] = (sums){low[i][v], high[i][v], rounded[i][v]};
}

static __attribute__((noinline)) TARGET void add_tiles(int rows, int is_long, jf_size depth,
                                                       jf_size n, const terms *a, const jf_word *b,
                                                       jf_size ldb, sums *tile)
{
#define CASE(ROWS, IS_LONG)                                                     \
    case 2 * ROWS + IS_LONG:                                                    \
        for (jf_size j = 0; j < n; j += COLUMNS, tile += 2 * ROWS)              \
            add_tile(ROWS, IS_LONG, depth, a, b + j, ldb, present(n - j), tile); \
        break;
    switch (2 * rows + is_long) {
        CASE(1, 0) CASE(2, 0) CASE(3, 0) CASE(4, 0) CASE(1, 1) CASE(2, 1) CASE(3, 1) CASE(4, 1)
    }
}

/* The first powers of 2^52 modulo p, and floor(2^52 power / p) for Shoup's product. */
typedef struct {
    jf_word p, powers[3], quotients[3];
} weights;

static weights weights_of(const jf_modulus *modulus)
{
    weights w = {.p = modulus->p[0]};
    jf_word power = 1;
    for (int i = 0; i < 3; i++) {
        const pair next = (pair)(power << modulus->shift) << DIGIT_BITS;
        w.powers[i] = power;
        power = divide((jf_word)(next >> 64), (jf_word)next, modulus->shifted[0],
                       modulus->reciprocal, w.quotients + i) >> modulus->shift;
    }
    return w;
}

/* For x below 2p. */
INLINE TARGET __m512i reduced(__m512i x, __m512i p)
{
    return _mm512_min_epu64(x, _mm512_sub_epi64(x, p));
}

INLINE TARGET __m512i residues(const weights *w, int is_long, const sums *s)
{
    const __m512i mask = _mm512_set1_epi64((1LL << DIGIT_BITS) - 1), zero = _mm512_setzero_si512();
    const __m512i p = _mm512_set1_epi64((long long)w->p);
    const __m512i high = _mm512_add_epi64(s->high, _mm512_srli_epi64(s->low, DIGIT_BITS));
    __m512i digits[3] = {s->low & mask, high & mask, _mm512_srli_epi64(high, DIGIT_BITS)};
    __m512i total = zero;
    if (is_long)
        digits[2] = _mm512_cvt_roundpd_epi64(
            s->rounded * 0x1p-104 - _mm512_cvtepi64_pd(digits[1]) * 0x1p-52,
            _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    UNROLLED(i, 3) {
        const __m512i power = _mm512_set1_epi64((long long)w->powers[i]);
        const __m512i quotient
            = _mm512_madd52hi_epu64(zero, digits[i], _mm512_set1_epi64((long long)w->quotients[i]));
        const __m512i term
            = _mm512_sub_epi64(_mm512_mullo_epi64(digits[i], power), _mm512_mullo_epi64(quotient, p));
        total = reduced(_mm512_add_epi64(total, reduced(term, p)), p);
    }
    return total;
}

/* At most ROWS rows, as many columns as the tiles hold, and at most MOST_TERMS terms. */
static TARGET void multiply_strip(const weights *w, const jf_operands *o)
{
    const int rows = (int)o->m, is_long = w->p >> DIGIT_BITS != 0;
    const __m512i p = _mm512_set1_epi64((long long)w->p);
    sums tiles[TILES * ROWS * 2];
    terms a[ROWS];
    memset(tiles, 0, sizeof(sums) * 2 * rows * ((o->n + COLUMNS - 1) / COLUMNS));
    for (jf_size t = 0; t < o->k; t += DEPTH) {
        const jf_size depth = MIN(DEPTH, o->k - t);
        int any = 0;
        for (int i = 0; i < rows; i++)
            any |= cut(depth, (const jf_word *)o->a + i * o->lda + t, a + i);
        if (any)
            add_tiles(rows, is_long, depth, o->n, a, (const jf_word *)o->b + t * o->ldb, o->ldb, tiles);
    }
    for (int i = 0; i < rows; i++)
        for (jf_size j = 0; j < o->n; j += 8) {
            const __mmask8 columns = (__mmask8)present(o->n - j);
            jf_word *c = (jf_word *)o->c + i * o->ldc + j;
            __m512i x = residues(w, is_long, tiles + (j / COLUMNS * rows + i) * 2 + j / 8 % 2);
            if (o->mode == JF_SUBTRACT)
                x = _mm512_sub_epi64(p, x);
            if (o->mode != JF_SET)
                x = reduced(_mm512_add_epi64(x, _mm512_maskz_loadu_epi64(columns, c)), p);
            _mm512_mask_storeu_epi64(c, columns, x);
        }
}

int jf_multiply_fused(const jf_modulus *modulus, const jf_operands *o)
{
    if (!modulus->shift || o->n < 4 || o->k < 1 || !__builtin_cpu_supports("avx512ifma")
        || !__builtin_cpu_supports("avx512dq"))
        return 0;
    const weights w = weights_of(modulus);
    const jf_size stretch = o->m > 1 ? TILES * COLUMNS : ROWS * TILES * COLUMNS;
    for (jf_size t = 0; t < o->k; t += MOST_TERMS)
        for (jf_size j = 0; j < o->n; j += stretch)
            for (jf_size i = 0; i < o->m; i += ROWS) {
                const jf_operands part = {
                    MIN(ROWS, o->m - i), MIN(stretch, o->n - j), MIN(MOST_TERMS, o->k - t),
                    (const jf_word *)o->a + i * o->lda + t, o->lda,
                    (const jf_word *)o->b + t * o->ldb + j, o->ldb,
                    (jf_word *)o->c + i * o->ldc + j, o->ldc,
                    t && o->mode == JF_SET ? JF_ADD : o->mode,
                };
                multiply_strip(&w, &part);
            }
    return 1;
}
#endif
