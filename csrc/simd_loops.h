/* The body of one instruction set. simd.c defines LANES, TARGET, NAME, LABEL and X86_BITS for it. */

typedef double NAME(lanes) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define VECTOR NAME(lanes)
#define TILE_ROWS 4
#define TILE_COLUMNS (3 * LANES)
#define INLINE static inline __attribute__((always_inline)) TARGET

/* One tile of c, held in twelve registers while a panel of b streams past. */
INLINE void NAME(tile)(const int rows, jf_size k, const double *a, jf_size lda, const double *panel,
                       jf_size ldb, double *c, jf_size ldc, int mode, const jf_reducer *reducer)
{
    VECTOR sum[TILE_ROWS][3];
    UNROLLED(i, rows) UNROLLED(j, 3)
        sum[i][j] = (VECTOR){0};
    /* This loop needs all sixteen registers of AVX2. Unrolled, it spills its sums. */
#pragma GCC unroll 1
    for (jf_size t = 0; t < k; t++) {
        const VECTOR *b = (const VECTOR *)(panel + t * ldb);
        UNROLLED(i, rows) UNROLLED(j, 3)
            sum[i][j] += a[i * lda + t] * b[j];
    }
    /* Constants read before this point would take registers from the loop above. */
    __asm__ volatile("" ::: "memory");
    if (mode != JF_SET)
        UNROLLED(i, rows) UNROLLED(j, 3)
            sum[i][j] = ((VECTOR *)(c + i * ldc))[j] + (double)mode * sum[i][j];
    if (reducer->p)
        UNROLLED(i, rows) UNROLLED(j, 3)
            sum[i][j] -= NEAREST(sum[i][j] * reducer->inverse) * reducer->p;
    UNROLLED(i, rows) UNROLLED(j, 3)
        ((VECTOR *)(c + i * ldc))[j] = sum[i][j];
}

/* Inlined into the loops over tiles, this would spill its sums. */
static __attribute__((noinline)) TARGET void NAME(any_tile)(int rows, jf_size k, const double *a,
                                                            jf_size lda, const double *panel,
                                                            jf_size ldb, double *c, jf_size ldc,
                                                            int mode, const jf_reducer *reducer)
{
#define CASE(ROWS)                                                      \
    case ROWS:                                                          \
        NAME(tile)(ROWS, k, a, lda, panel, ldb, c, ldc, mode, reducer); \
        break;
    switch (rows) { CASE(1) CASE(2) CASE(3) CASE(4) }
#undef CASE
}

INLINE void NAME(pack_panel)(jf_size k, jf_size columns, const double *b, jf_size ldb, double *panel)
{
    if (columns == TILE_COLUMNS)
        for (jf_size t = 0; t < k; t++)
            memcpy(panel + t * TILE_COLUMNS, b + t * ldb, sizeof(double) * TILE_COLUMNS);
    else
        for (jf_size t = 0; t < k; t++)
            for (jf_size j = 0; j < TILE_COLUMNS; j++)
                panel[t * TILE_COLUMNS + j] = j < columns ? b[t * ldb + j] : 0;
}

static TARGET void NAME(pack)(jf_size k, jf_size n, const double *b, jf_size ldb, double *packed)
{
    for (jf_size j = 0; j < n; j += TILE_COLUMNS)
        NAME(pack_panel)(k, MIN(TILE_COLUMNS, n - j), b + j, ldb, packed + j * k);
}

/* Rows of a against one panel. A narrow last panel goes through a full-width copy of c. */
INLINE void NAME(strip)(jf_size m, jf_size columns, jf_size k, const double *a, jf_size lda,
                        const double *panel, jf_size ldb, double *c, jf_size ldc, int mode,
                        const jf_reducer *reducer)
{
    for (jf_size i = 0; i < m; i += TILE_ROWS) {
        int rows = (int)MIN(TILE_ROWS, m - i);
        if (columns == TILE_COLUMNS) {
            NAME(any_tile)(rows, k, a + i * lda, lda, panel, ldb, c + i * ldc, ldc, mode, reducer);
            continue;
        }
        double edge[TILE_ROWS * TILE_COLUMNS];
        if (mode != JF_SET)
            NAME(pack_panel)(rows, columns, c + i * ldc, ldc, edge);
        NAME(any_tile)(rows, k, a + i * lda, lda, panel, ldb, edge, TILE_COLUMNS, mode, reducer);
        for (int r = 0; r < rows; r++)
            for (jf_size j = 0; j < TILE_COLUMNS; j++)
                if (j < columns)
                    c[(i + r) * ldc + j] = edge[r * TILE_COLUMNS + j];
    }
}

INLINE int NAME(is_zero)(jf_size rows, const double *column, jf_size stride)
{
    while (rows && column[(rows - 1) * stride] == 0)
        rows--;
    return !rows;
}

static TARGET void NAME(tiled)(const jf_operands *o, const jf_reducer *reducer)
{
    /* A panel of b stays in the first-level cache, and this many rows of a in the second. */
    const jf_size band = 96;
    const double *a = o->a, *b = o->b;
    double *c = o->c;
    double scratch[JF_DEPTH * TILE_COLUMNS] __attribute__((aligned(64)));
    jf_size deepest = o->ldb == JF_PACKED && !reducer->p ? 2 * JF_DEPTH : reducer->terms;
    for (jf_size i = 0; i < o->m; i += band) {
        /* The vectors of a triangular matrix start or end with zeros. */
        jf_size first = 0, last = o->k, rows = MIN(band, o->m - i);
        while (last > 1 && NAME(is_zero)(rows, a + i * o->lda + last - 1, o->lda))
            last--;
        while (first + 1 < last && NAME(is_zero)(rows, a + i * o->lda + first, o->lda))
            first++;
        jf_size passes = (last - first + deepest - 1) / deepest;
        jf_size step = (last - first + passes - 1) / passes;
        for (jf_size t = first; t < last; t += step) {
            jf_size depth = MIN(step, last - t);
            int mode = t > first && o->mode == JF_SET ? JF_ADD : o->mode;
            for (jf_size j = 0; j < o->n; j += TILE_COLUMNS) {
                jf_size columns = MIN(TILE_COLUMNS, o->n - j);
                jf_size ldb = TILE_COLUMNS;
                const double *panel = scratch;
                if (o->ldb == JF_PACKED)
                    panel = b + j * o->k + t * TILE_COLUMNS;
                /* A few rows do not repay the packing of a panel that the cache holds as it lies. */
                else if (rows <= 24 && columns == TILE_COLUMNS && MIN(depth, o->ldb) <= 32)
                    panel = b + t * o->ldb + j, ldb = o->ldb;
                else
                    NAME(pack_panel)(depth, columns, b + t * o->ldb + j, o->ldb, scratch);
                NAME(strip)(rows, columns, depth, a + i * o->lda + t, o->lda, panel, ldb,
                            c + i * o->ldc + j, o->ldc, mode, reducer);
            }
        }
    }
}

static TARGET void NAME(scale)(jf_size n, double factor, const double *x, double *y,
                               const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    const double p = reducer->p, inverse = reducer->inverse;
    for (jf_size j = 0; j < n; j++) {
        double value = factor * x[j];
        y[j] = value - NEAREST(value * inverse) * p;
    }
}

static TARGET void NAME(add)(jf_size n, double factor, const double *restrict x, double *restrict y)
{
    for (jf_size j = 0; j < n; j++)
        y[j] += factor * x[j];
}

static TARGET void NAME(update)(jf_size n, double factor, const double *restrict x,
                                double *restrict y, const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    const double p = reducer->p, inverse = reducer->inverse;
    for (jf_size j = 0; j < n; j++) {
        double value = y[j] + factor * x[j];
        y[j] = value - NEAREST(value * inverse) * p;
    }
}

static TARGET double NAME(dot)(jf_size n, const double *x, const double *y,
                               const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    double total = 0;
    for (jf_size j = 0; j < n;) {
        jf_size end = MIN(n, j + reducer->terms);
        VECTOR sums[4] = {{0}};
        for (; j + 4 * LANES <= end; j += 4 * LANES)
            for (int i = 0; i < 4; i++)
                sums[i] += *(const VECTOR *)(x + j + i * LANES) * *(const VECTOR *)(y + j + i * LANES);
        for (; j + LANES <= end; j += LANES)
            sums[0] += *(const VECTOR *)(x + j) * *(const VECTOR *)(y + j);
        for (; j < end; j++)
            total += x[j] * y[j];
        sums[0] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
        for (int i = 0; i < LANES; i++)
            total += sums[0][i];
        total -= NEAREST(total * reducer->inverse) * reducer->p;
    }
    volatile double stored = total;
    return stored;
}

/* One row of a against b as it lies: each entry of b is used once, so packing would not pay. */
INLINE void NAME(row)(jf_size n, jf_size k, const double *a, const double *restrict b, jf_size ldb,
                      double *restrict c, double sign, const jf_reducer *reducer)
{
    for (jf_size t = 0; t < k;) {
        jf_size end = MIN(k, t + reducer->terms);
        int changed = 0;
        for (; t + 4 <= end; t += 4) {
            double a0 = sign * a[t], a1 = sign * a[t + 1];
            double a2 = sign * a[t + 2], a3 = sign * a[t + 3];
            const double *b0 = b + t * ldb, *b1 = b0 + ldb, *b2 = b1 + ldb, *b3 = b2 + ldb;
            int terms = !!a0 + !!a1 + !!a2 + !!a3;
            changed |= terms;
            if (terms == 1)
                NAME(add)(n, a0 + a1 + a2 + a3, a0 ? b0 : a1 ? b1 : a2 ? b2 : b3, c);
            else if (terms)
                for (jf_size j = 0; j < n; j++)
                    c[j] = c[j] + a0 * b0[j] + a1 * b1[j] + a2 * b2[j] + a3 * b3[j];
        }
        for (; t < end; t++)
            if (a[t]) {
                NAME(add)(n, sign * a[t], b + t * ldb, c);
                changed = 1;
            }
        if (reducer->p && changed)
            NAME(scale)(n, 1, c, c, reducer);
    }
}

/* Whether so few entries of a are nonzero that rows, which skip them, beat tiles. */
INLINE int NAME(mostly_zero)(const jf_operands *o)
{
    jf_size allowed = o->m * o->k / 24;
    for (jf_size i = 0; i < o->m && allowed >= 0; i++)
        for (jf_size t = 0; t < o->k; t++)
            allowed -= ((const double *)o->a)[i * o->lda + t] != 0;
    return allowed >= 0;
}

static TARGET void NAME(product)(const jf_operands *o, const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    if (o->k && (o->ldb == JF_PACKED || (o->m > 3 && o->k > 2 && !NAME(mostly_zero)(o)))) {
        NAME(tiled)(o, reducer);
        return;
    }
    if (o->k == 1 && o->mode != JF_SET && reducer->p) {
        for (jf_size i = 0; i < o->m; i++)
            NAME(update)(o->n, o->mode * ((const double *)o->a)[i * o->lda], o->b,
                         (double *)o->c + i * o->ldc, reducer);
        return;
    }
    /* So much of a row of c stays in the first-level cache. */
    const jf_size stretch = 1024;
    for (jf_size j = 0; j < o->n; j += stretch)
        for (jf_size i = 0; i < o->m; i++) {
            jf_size n = MIN(stretch, o->n - j);
            double *c = (double *)o->c + i * o->ldc + j;
            if (o->mode == JF_SET)
                memset(c, 0, sizeof(double) * n);
            NAME(row)(n, o->k, (const double *)o->a + i * o->lda, (const double *)o->b + j, o->ldb,
                      c, o->mode == JF_SUBTRACT ? -1 : 1, reducer);
        }
}

static TARGET double NAME(largest)(jf_size n, const double *x)
{
    /* Without their signs, doubles are ordered as their bits are, and integer maxima vectorise. */
    int64_t best = 0;
    for (jf_size j = 0; j < n; j++) {
        int64_t bits;
        memcpy(&bits, x + j, sizeof bits);
        bits &= INT64_MAX;
        best = bits > best ? bits : best;
    }
    double result;
    memcpy(&result, &best, sizeof result);
    return result;
}

static TARGET void NAME(carry)(jf_size n, double *restrict low, double *restrict high, int width)
{
    ROUND_TO_NEAREST;
    const double base = (double)((int64_t)1 << width), inverse = 1 / base;
    for (jf_size j = 0; j < n; j++) {
        double over = NEAREST(low[j] * inverse);
        low[j] -= over * base;
        high[j] += over;
    }
}

static TARGET void NAME(peel)(jf_size n, double scale, const double *x, double *restrict low,
                              double *high, int width)
{
    ROUND_TO_NEAREST;
    const double base = (double)((int64_t)1 << width), inverse = scale / base;
    for (jf_size j = 0; j < n; j++) {
        double over = NEAREST(x[j] * inverse), part = x[j] * scale - over * base;
        low[j] += part;
        high[j] = over;
    }
}

static TARGET void NAME(slice)(jf_size n, double scale, const double *restrict x,
                               double *restrict y, int width)
{
    ROUND_TO_NEAREST;
    const double base = (double)((int64_t)1 << width), inverse = scale / base;
    /* Past 2^51, x * scale is a short integer times a power of two, which NEAREST leaves alone. */
    for (jf_size j = 0; j < n; j++)
        y[j] += NEAREST(x[j] * scale) - NEAREST(x[j] * inverse) * base;
}

static TARGET void NAME(horner)(jf_size n, double c, const double *restrict x, double *restrict y,
                                const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    const double p = reducer->p, inverse = reducer->inverse;
    for (jf_size j = 0; j < n; j++) {
        double value = y[j] * x[j] + c;
        y[j] = value - NEAREST(value * inverse) * p;
    }
}

static TARGET void NAME(cross)(jf_size n, double *restrict x, const double *y, const double *z,
                               const double *w, const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    const double p = reducer->p, inverse = reducer->inverse;
    for (jf_size j = 0; j < n; j++) {
        double value = x[j] * y[j] - z[j] * w[j];
        x[j] = value - NEAREST(value * inverse) * p;
    }
}

static TARGET void NAME(divide)(jf_size n, double *restrict x, double *restrict rest, int width,
                                const jf_reducer *reducer)
{
    ROUND_TO_NEAREST;
    const double base = (double)((int64_t)1 << width), p = reducer->p, inverse = reducer->inverse;
    for (jf_size j = 0; j < n; j++) {
        double value = x[j] + base * rest[j];
        x[j] = NEAREST(value * inverse);
        rest[j] = value - x[j] * p;
    }
}

#include "sparse_loops.h"

static const jf_simd NAME(simd) = {
    LABEL, X86_BITS, NAME(product), NAME(pack), NAME(scale), NAME(add), NAME(dot), NAME(update),
    NAME(largest), NAME(carry), NAME(peel), NAME(slice), NAME(horner), NAME(divide), NAME(sparse),
    NAME(lanes_product), NAME(replay), NAME(cross),
};

#undef VECTOR
#undef TILE_ROWS
#undef TILE_COLUMNS
#undef INLINE
#undef LANES
#undef TARGET
#undef NAME
#undef LABEL
#undef X86_BITS
