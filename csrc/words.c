#include "words.h"

#include <string.h>

#include "one_word.h"
#include "shoup.h"

/* x += y and x -= y, on `width` words. Both return what spills over. */
static inline jf_word add(int width, jf_word *x, const jf_word *y)
{
    pair carry = 0;
    for (int i = 0; i < width; i++, carry >>= 64)
        x[i] = (jf_word)(carry += (pair)x[i] + y[i]);
    return (jf_word)carry;
}

static inline jf_word subtract(int width, jf_word *x, const jf_word *y)
{
    jf_word borrow = 0;
    for (int i = 0; i < width; i++) {
        pair difference = (pair)x[i] - y[i] - borrow;
        x[i] = (jf_word)difference;
        borrow = (jf_word)(difference >> 127);
    }
    return borrow;
}

/* x += factor * y, on `width` words. Returns the next word. */
static inline jf_word add_multiple(int width, jf_word *x, const jf_word *y, jf_word factor)
{
    pair carry = 0;
    for (int i = 0; i < width; i++, carry >>= 64)
        x[i] = (jf_word)(carry += (pair)factor * y[i] + x[i]);
    return (jf_word)carry;
}

static inline void shift_up(int width, jf_word *x, int shift)
{
    for (int i = width - 1; i >= 0; i--)
        x[i] = (jf_word)(((pair)x[i] << 64 | (i ? x[i - 1] : 0)) << shift >> 64);
}

void jf_words_init(jf_modulus *modulus)
{
    int width = modulus->width;
    modulus->shift = __builtin_clzll(modulus->p[width - 1]);
    memcpy(modulus->shifted, modulus->p, sizeof modulus->p);
    shift_up(width, modulus->shifted, modulus->shift);
    modulus->reciprocal = (jf_word)(~(pair)0 / modulus->shifted[width - 1]);
}

/* Leaves in its first `width` words the residue of a sum of under 2^63 products, which has
 * 2 * width + 1 words. Long division: each digit is guessed from the top, at most two too high. */
static void reduce(const jf_modulus *modulus, int width, jf_word *sum)
{
    const jf_word *divisor = modulus->shifted, top = divisor[width - 1];
    shift_up(2 * width + 1, sum, modulus->shift);
    for (int i = width; i >= 0; i--) {
        jf_word digit = ~(jf_word)0, multiple[JF_MAX_WIDTH + 1], *window = sum + i;
        if (window[width] < top)
            divide(window[width], window[width - 1], top, modulus->reciprocal, &digit);
        memset(multiple, 0, sizeof(jf_word) * width);
        multiple[width] = add_multiple(width, multiple, divisor, digit);
        subtract(width + 1, window, multiple);
        while (window[width])
            window[width] += add(width, window, divisor);
    }
    for (int i = 0; i < width; i++)
        sum[i] = (jf_word)(((pair)sum[i + 1] << 64 | sum[i]) >> modulus->shift);
}

/* Reduces a sum, and sets, adds or subtracts it. */
static void settle(const jf_modulus *modulus, int width, jf_word *sum, jf_word *c, int mode)
{
    reduce(modulus, width, sum);
    if (mode == JF_SET) {
        memcpy(c, sum, sizeof(jf_word) * width);
        return;
    }
    jf_word taken[JF_MAX_WIDTH], back[JF_MAX_WIDTH];
    memcpy(taken, mode == JF_ADD ? modulus->p : sum, sizeof(jf_word) * width);
    if (mode == JF_ADD)
        subtract(width, taken, sum);
    jf_word mask = -subtract(width, c, taken);
    for (int i = 0; i < width; i++)
        back[i] = modulus->p[i] & mask;
    add(width, c, back);
}

/* Columns whose sums are held at once. Several rows take fewer, so that b stays in the cache. */
#define STRETCH 1024
#define SHARED_STRETCH 128

/* Adds `terms` rows of b, weighted by a, to sums of three words. The terms must fit in two.
 *
 * If `paired`, it takes one multiplication for two terms, by Winograd's identity:
 * (a0 + b1)(a1 + b0) = a0 b0 + a1 b1 + a0 a1 + b0 b1. The caller cancels the last two. */
INLINE void gather(const int terms, const int paired, jf_size n, const jf_word *a, const jf_word *b,
                   jf_size ldb, pair *low, jf_word *high)
{
    jf_word w[8], any = paired;
    for (int t = 0; t < terms; t++)
        any |= w[t] = a[t];
    for (jf_size j = 0; any && j < n; j++) {
        pair sum = 0;
#pragma GCC unroll 8
        for (int t = 0; t < terms; t += 1 + paired)
            sum += paired ? (pair)(w[t] + b[(t + 1) * ldb + j]) * (w[t + 1] + b[t * ldb + j])
                          : (pair)w[t] * b[t * ldb + j];
        high[j] += __builtin_add_overflow(low[j], sum, &low[j]);
    }
}

/* Eight terms, plain and paired. Inlined into the loop over rows, these would spill their sums. */
typedef void gatherer(jf_size n, const jf_word *a, const jf_word *b, jf_size ldb, pair *restrict low,
                      jf_word *restrict high);
#define GATHERER(name, paired, ...)                                                           \
    static __attribute__((noinline, __VA_ARGS__)) void name(                                  \
        jf_size n, const jf_word *a, const jf_word *b, jf_size ldb, pair *restrict low,       \
        jf_word *restrict high)                                                               \
    {                                                                                         \
        gather(8, paired, n, a, b, ldb, low, high);                                           \
    }
GATHERER(plain, 0, hot)
GATHERER(in_pairs, 1, hot)

static void multiply_one_word(const jf_modulus *modulus, const jf_operands *o)
{
    static const jf_word zeros[8];
    const jf_word p = modulus->p[0];
    /* With residues below 2^62, eight products sum to less than 2^127, and four paired ones to less
     * than 2^128. Pairing pays once a few rows share the terms b0 b1. */
    const jf_size grouped = modulus->shift >= 2 ? o->k / 8 * 8 : 0;
    const int paired = grouped >= 32 && o->m >= 4 && o->n >= 16;
    const jf_size stretch = o->m > 1 ? SHARED_STRETCH : STRETCH;
    gatherer *const eight = paired ? in_pairs : plain;
    pair low[STRETCH];
    jf_word high[STRETCH], column_terms[SHARED_STRETCH];
    for (jf_size start = 0; start < o->n; start += stretch) {
        const jf_size n = o->n - start < stretch ? o->n - start : stretch;
        const jf_word *b = (const jf_word *)o->b + start;
        if (paired) {
            memset(low, 0, sizeof(pair) * n);
            memset(high, 0, sizeof(jf_word) * n);
            for (jf_size t = 0; t < grouped; t += 8)
                eight(n, zeros, b + t * o->ldb, o->ldb, low, high);
            for (jf_size j = 0; j < n; j++)
                column_terms[j] = p - residue(modulus, high[j], low[j]);
        }
        for (jf_size i = 0; i < o->m; i++) {
            const jf_word *a = (const jf_word *)o->a + i * o->lda;
            jf_word *c = (jf_word *)o->c + i * o->ldc + start, spilt = 0;
            pair own = 0;
            for (jf_size t = 0; paired && t < grouped; t += 2)
                spilt += __builtin_add_overflow(own, (pair)a[t] * a[t + 1], &own);
            const jf_word row_term = paired ? p - residue(modulus, spilt, own) : 0;
            for (jf_size j = 0; j < n; j++)
                low[j] = paired ? row_term + column_terms[j] : 0, high[j] = 0;
            for (jf_size t = 0; t < grouped; t += 8)
                eight(n, a + t, b + t * o->ldb, o->ldb, low, high);
            for (jf_size t = grouped; t < o->k; t++)
                gather(1, 0, n, a + t, b + t * o->ldb, o->ldb, low, high);
            for (jf_size j = 0; j < n; j++)
                store(modulus, residue(modulus, high[j], low[j]), c + j, o->mode);
        }
    }
}

/* Each entry of a meets a whole row of b, so Shoup's product pays. */
static void multiply_one_term(const jf_modulus *modulus, const jf_operands *o)
{
    const jf_modulus own = *modulus;
    const jf_word *b = o->b;
    for (jf_size i = 0, n = o->n; i < o->m; i++) {
        const jf_word a = ((const jf_word *)o->a)[i * o->lda], quotient = jf_quotient(a, own.p[0]);
        jf_word *c = (jf_word *)o->c + i * o->ldc;
        for (jf_size j = 0, mode = o->mode; j < n; j++)
            store(&own, jf_times(b[j], a, quotient, own.p[0]), c + j, (int)mode);
    }
}

static void multiply_many_words(const jf_modulus *modulus, const jf_operands *o)
{
    const int width = modulus->width;
    for (jf_size i = 0; i < o->m; i++)
        for (jf_size j = 0; j < o->n; j++) {
            jf_word sum[2 * JF_MAX_WIDTH + 1];
            pair spilt[JF_MAX_WIDTH], carry = 0;
            memset(sum, 0, sizeof(jf_word) * 2 * width);
            memset(spilt, 0, sizeof(pair) * width);
            for (jf_size t = 0; t < o->k; t++) {
                const jf_word *a = (const jf_word *)o->a + (i * o->lda + t) * width;
                const jf_word *b = (const jf_word *)o->b + (t * o->ldb + j) * width;
                for (int w = 0; w < width; w++)
                    if (a[w])
                        spilt[w] += add_multiple(width, sum + w, b, a[w]);
            }
            for (int w = 0; w < width; w++, carry >>= 64)
                sum[width + w] = (jf_word)(carry += spilt[w] + sum[width + w]);
            sum[2 * width] = (jf_word)carry;
            settle(modulus, width, sum, (jf_word *)o->c + (i * o->ldc + j) * width, o->mode);
        }
}

void jf_words_multiply(const jf_modulus *modulus, const jf_operands *operands)
{
    jf_operands o = *operands;
#ifdef __x86_64__
    if (modulus->width == 1 && jf_simd_current->x86_bits == 512 && jf_multiply_fused(modulus, &o))
        return;
#endif
    if (modulus->width == 1 && modulus->shift && o.k == 1 && o.n >= 8) {
        multiply_one_term(modulus, &o);
        return;
    }
    if (modulus->width == 1 && jf_multiply_views(modulus, &o))
        return;
#ifdef __x86_64__
    if (modulus->width == 1 && jf_simd_current->x86_bits) {
        const jf_size done = jf_multiply_pieces(modulus, &o);
        o.n -= done, o.b = (const jf_word *)o.b + done, o.c = (jf_word *)o.c + done;
    }
#endif
    (modulus->width == 1 ? multiply_one_word : multiply_many_words)(modulus, &o);
}

/* A product of one row and one term may overwrite its right factor. */
void jf_words_scale(const jf_modulus *modulus, jf_size n, const jf_word *factor, jf_word *x)
{
    jf_words_multiply(modulus, &(jf_operands){1, n, 1, factor, 1, x, n, x, n, JF_SET});
}

void jf_words_set_integer(const jf_modulus *modulus, int64_t value, jf_word *x)
{
    if (modulus->width == 1 && value >= 0 && (jf_word)value < modulus->p[0]) {
        *x = (jf_word)value;
        return;
    }
    jf_word size[JF_MAX_WIDTH] = {value < 0 ? -(jf_word)value : (jf_word)value};
    if (modulus->width == 1 && size[0] >= modulus->p[0])
        size[0] %= modulus->p[0];
    int negative = value < 0 && size[0];
    memcpy(x, negative ? modulus->p : size, sizeof(jf_word) * modulus->width);
    if (negative)
        subtract(modulus->width, x, size);
}

/* x^(p - 2). */
void jf_words_invert(const jf_modulus *modulus, jf_word *x)
{
    const int width = modulus->width;
    jf_word exponent[JF_MAX_WIDTH], square[JF_MAX_WIDTH], factor[JF_MAX_WIDTH];
    jf_words_set_integer(modulus, -2, exponent);
    memcpy(square, x, sizeof(jf_word) * width);
    jf_words_set_integer(modulus, 1, x);
    for (int bit = 0; bit < 64 * width - modulus->shift; bit++) {
        memcpy(factor, square, sizeof(jf_word) * width);
        if (exponent[bit / 64] >> bit % 64 & 1)
            jf_words_scale(modulus, 1, factor, x);
        jf_words_scale(modulus, 1, factor, square);
    }
}
