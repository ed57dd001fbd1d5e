/* A product of matrices of words, as a few products of doubles: views of each sum S.
 *
 * One view is S rounded. With residues of either sign, for a prime of b bits, a sum of 256 terms is
 * at most 2^(2b + 6), and that view is off by less than 2^(2b - 38.9). The others are exact modulo
 * small numbers, whose product M is at least 2^(2b - 37). Together they fix S. */
#include <stdlib.h>

#include "one_word.h"
#include "rounding.h"
#include "shoup.h"

#define MOST_VIEWS 4
/* This and the next odd numbers below it are coprime, and each lets 256 products sum exactly. */
#define LARGEST_MODULUS 11863279
/* The multiple of M in a sum is below 2^(2b + 6) / M, and so has fewer bits than this. */
#define SIGN_BIT 44

#define ROWS 192
#define COLUMNS 48
/* Each view of b has to serve so many rows, and each sum that is joined so many terms. */
#define ROWS_PER_VIEW 12
#define LEAST_TERMS 32

typedef struct {
    int count;
    jf_reducer reducers[MOST_VIEWS + 1]; /* the last reduces nothing */
    double bases[MOST_VIEWS];            /* 2^32, modulo each m */
    double inverses[MOST_VIEWS];         /* of M/m, modulo m */
    jf_word weights[MOST_VIEWS + 1];     /* each M/m, and then M, modulo p */
    jf_word start;                       /* what cancels the offsets of the weights' factors */
    double reciprocal;                   /* of M */
    double low[ROWS * JF_DEPTH], high[ROWS * JF_DEPTH], spare[ROWS * JF_DEPTH];
    double a[MOST_VIEWS + 1][ROWS * JF_DEPTH], b[JF_DEPTH * COLUMNS];
    double c[MOST_VIEWS + 1][ROWS * COLUMNS];
} views;

static double least(jf_word x, jf_word m)
{
    return x % m > m / 2 ? (double)(x % m) - (double)m : (double)(x % m);
}

static int exact_views(const jf_modulus *modulus)
{
    return (2 * (64 - modulus->shift) - 37 + 22) / 23;
}

static void choose(const jf_modulus *modulus, views *v)
{
    pair product = 1;
    v->count = exact_views(modulus);
    for (int i = 0; i < v->count; i++)
        product *= LARGEST_MODULUS - 2 * i;
    for (int i = 0; i < v->count; i++) {
        const jf_word m = LARGEST_MODULUS - 2 * i;
        v->reducers[i] = (jf_reducer){(double)m, 1.0 / (double)m, JF_DEPTH};
        v->bases[i] = least((jf_word)1 << 32, m);
        v->inverses[i] = least(jf_reciprocal((jf_word)(product / m % m), m), m);
        v->weights[i] = residue(modulus, 0, product / m);
    }
    v->reducers[v->count] = (jf_reducer){0, 0, JF_DEPTH};
    v->weights[v->count] = residue(modulus, 0, product);
    v->reciprocal = 1 / (double)product;
    pair offsets = 0;
    for (int i = 0; i <= v->count; i++)
        offsets += (pair)v->weights[i] << SIGN_BIT;
    v->start = modulus->p[0] - residue(modulus, 0, offsets);
}

/* The halves of the least residues of a block, and their rounded values, with no gap between rows. */
static void cut(jf_word p, jf_size rows, jf_size n, const jf_word *x, jf_size stride, views *v,
                double *restrict rounded)
{
    for (jf_size i = 0, at = 0; i < rows; i++, x += stride)
        for (jf_size j = 0; j < n; j++, at++) {
            const int64_t value = (int64_t)(x[j] - (p & -(jf_word)(x[j] > p / 2)));
            v->low[at] = (uint32_t)value, v->high[at] = (int32_t)(value >> 32);
            rounded[at] = (double)value;
        }
}

/* From those halves to one of the exact views. */
static void view(views *v, int i, jf_size size, double *target)
{
    jf_simd_current->scale(size, 1, v->high, v->spare, v->reducers + i);
    jf_simd_current->scale(size, 1, v->low, target, v->reducers + i);
    jf_simd_current->update(size, v->bases[i], v->spare, target, v->reducers + i);
}

/* At this offset a double is a whole number, and its last bits are those of a positive one. */
#define OFFSET (4503599627370496.0 + (double)((jf_word)1 << SIGN_BIT))

INLINE void join(const int count, const jf_modulus *modulus, const jf_operands *o, const views *v)
{
    const jf_modulus own = *modulus;
    const int mode = o->mode;
    for (jf_size i = 0, at = 0, n = o->n; i < o->m; i++) {
        jf_word *restrict c = (jf_word *)o->c + i * o->ldc;
        for (jf_size j = 0; j < n; j++, at++) {
            pair sum = v->start;
#pragma GCC unroll 5
            for (int t = 0; t <= count; t++) {
                const union { double value; jf_word bits; } y = {v->c[t][at] + OFFSET};
                sum += (pair)v->weights[t] * (y.bits & (((jf_word)2 << SIGN_BIT) - 1));
            }
            store(&own, residue(&own, 0, sum), c + j, mode);
        }
    }
}

/* The views of a have the inverses in them. So S is the sum of the y M/m, and a multiple of M. */
static void multiply_block(const jf_modulus *modulus, const jf_operands *o, views *v)
{
    const int count = v->count;
    cut(modulus->p[0], o->k, o->n, o->b, o->ldb, v, v->b);
    for (int i = count; i >= 0; i--) {
        const jf_operands part = {o->m, o->n, o->k, v->a[i], o->k, v->b, o->n, v->c[i], o->n, JF_SET};
        if (i < count)
            view(v, i, o->k * o->n, v->b);
        jf_simd_current->product(&part, v->reducers + i);
        if (i < count)
            jf_simd_current->add(o->m * o->n, -v->reducers[i].inverse, v->c[i], v->c[count]);
    }
#define CASE(COUNT)                 \
    case COUNT:                     \
        join(COUNT, modulus, o, v); \
        break;
    switch (count) { CASE(1) CASE(2) CASE(3) CASE(4) }
}

static void view_rows(const jf_modulus *modulus, const jf_operands *o, views *v)
{
    const jf_size size = o->m * o->k;
    cut(modulus->p[0], o->m, o->k, o->a, o->lda, v, v->a[v->count]);
    for (jf_size at = 0; at < size; at++)
        v->a[v->count][at] *= v->reciprocal;
    for (int i = 0; i < v->count; i++) {
        view(v, i, size, v->a[i]);
        jf_simd_current->scale(size, v->inverses[i], v->a[i], v->a[i], v->reducers + i);
    }
}

int jf_multiply_views(const jf_modulus *modulus, const jf_operands *o)
{
    if (o->m < ROWS_PER_VIEW * exact_views(modulus) || o->n < COLUMNS || o->k < LEAST_TERMS)
        return 0;
    views *v = malloc(sizeof *v);
    if (!v)
        return 0;
    ROUND_TO_NEAREST;
    choose(modulus, v);
    const jf_size bands = (o->m + ROWS - 1) / ROWS, passes = (o->k + JF_DEPTH - 1) / JF_DEPTH;
    for (jf_size band = 0; band < bands; band++)
        for (jf_size pass = 0; pass < passes; pass++) {
            const jf_size top = o->m * band / bands, first = o->k * pass / passes;
            jf_operands part = *o;
            part.m = o->m * (band + 1) / bands - top, part.k = o->k * (pass + 1) / passes - first;
            part.a = (const jf_word *)o->a + top * o->lda + first;
            part.mode = pass && o->mode == JF_SET ? JF_ADD : o->mode;
            view_rows(modulus, &part, v);
            for (jf_size j = 0; j < o->n; j += COLUMNS) {
                part.n = o->n - j < COLUMNS ? o->n - j : COLUMNS;
                part.b = (const jf_word *)o->b + first * o->ldb + j;
                part.c = (jf_word *)o->c + top * o->ldc + j;
                multiply_block(modulus, &part, v);
            }
        }
    free(v);
    return 1;
}
