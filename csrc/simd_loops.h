/* The body of one instruction set. simd.c defines LANES, TARGET, NAME, LABEL and AVX2 for it. */

typedef double NAME(lanes) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define VECTOR NAME(lanes)
#define TILE_ROWS 4
#define TILE_COLUMNS (3 * LANES)
#define INLINE static inline __attribute__((always_inline)) TARGET

/* One tile of c, held in twelve registers while a panel of b streams past. */
INLINE void NAME(tile)(const int rows, jf_size k, const double *a, jf_size lda, const double *panel,
                       double *c, jf_size ldc, int mode, const jf_reducer *reducer)
{
    VECTOR sum[TILE_ROWS][3];
    UNROLLED(i, rows) UNROLLED(j, 3)
        sum[i][j] = (VECTOR){0};
    /* This loop needs all sixteen registers of AVX2. Unrolled, it spills its sums. */
#pragma GCC unroll 1
    for (jf_size t = 0; t < k; t++) {
        const VECTOR *b = (const VECTOR *)(panel + t * TILE_COLUMNS);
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
                                                            double *c, jf_size ldc, int mode,
                                                            const jf_reducer *reducer)
{
#define CASE(ROWS)                                                 \
    case ROWS:                                                     \
        NAME(tile)(ROWS, k, a, lda, panel, c, ldc, mode, reducer); \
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
                        const double *panel, double *c, jf_size ldc, int mode,
                        const jf_reducer *reducer)
{
    for (jf_size i = 0; i < m; i += TILE_ROWS) {
        int rows = (int)MIN(TILE_ROWS, m - i);
        if (columns == TILE_COLUMNS) {
            NAME(any_tile)(rows, k, a + i * lda, lda, panel, c + i * ldc, ldc, mode, reducer);
            continue;
        }
        double edge[TILE_ROWS * TILE_COLUMNS];
        if (mode != JF_SET)
            NAME(pack_panel)(rows, columns, c + i * ldc, ldc, edge);
        NAME(any_tile)(rows, k, a + i * lda, lda, panel, edge, TILE_COLUMNS, mode, reducer);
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
                const double *panel = scratch;
                if (o->ldb == JF_PACKED)
                    panel = b + j * o->k + t * TILE_COLUMNS;
                else
                    NAME(pack_panel)(depth, columns, b + t * o->ldb + j, o->ldb, scratch);
                NAME(strip)(rows, columns, depth, a + i * o->lda + t, o->lda, panel,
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

/* The rows are interleaved, so that each entry of b meets `count` vectors of them. */
INLINE void NAME(sparse_rows)(const int count, jf_size m, const double **x,
                              const jf_sparse *b, double **y, double *restrict scratch)
{
    const jf_size side = count * LANES;
    for (jf_size start = 0; start < b->rows; start += 64)
        for (jf_size i = 0; i < side; i++) {
            const double *row = x[MIN(i, m - 1)];
            for (jf_size t = start; t < MIN(start + 64, b->rows); t++)
                scratch[t * side + i] = row[t];
        }
    for (jf_size start = 0; start < b->columns; start += 64) {
        double sums[64][JF_SPARSE_ROWS];
        jf_size size = MIN(64, b->columns - start);
        for (jf_size j = 0; j < size; j++) {
            VECTOR sum[4] = {{0}};
            for (jf_size t = b->starts[start + j]; t < b->starts[start + j + 1]; t++)
                UNROLLED(v, count)
                    sum[v] += b->values[t] * ((const VECTOR *)(scratch + b->indices[t] * side))[v];
            UNROLLED(v, count)
                ((VECTOR *)sums[j])[v] = sum[v];
        }
        for (jf_size i = 0; i < m; i++)
            for (jf_size j = 0; j < size; j++)
                y[i][start + j] = sums[j][i];
    }
}

static TARGET void NAME(sparse)(jf_size m, const double **x, const jf_sparse *b,
                                double **y, double *scratch)
{
    const int most = MIN(4, JF_SPARSE_ROWS / LANES);
    for (jf_size i = 0, rows; i < m; i += rows)
        if (2 * (m - i) > most * LANES)
            NAME(sparse_rows)(most, rows = MIN(m - i, most * LANES), x + i, b, y + i, scratch);
        else
            NAME(sparse_rows)(1, rows = MIN(m - i, LANES), x + i, b, y + i, scratch);
}

#define PARTS (JF_LANES / LANES)

INLINE void NAME(lane_rows)(const int shared, const int horner, const jf_lanes *a,
                            const double *restrict x, double *restrict y, const double *c,
                            const double *v, double *projection)
{
    const int32_t *restrict starts = a->starts, *restrict indices = a->indices;
    const double *restrict values = a->values, *restrict weights = a->weights;
    const jf_size n = a->n, terms = a->terms;
    VECTOR p[PARTS], inverse[PARTS], total[PARTS];
    UNROLLED(j, PARTS) {
        p[j] = ((const VECTOR *)a->p)[j], inverse[j] = ((const VECTOR *)a->inverse)[j];
        total[j] = (VECTOR){0};
    }
    for (jf_size i = 0, k = 0; i < n; i++) {
        VECTOR sum[PARTS];
        UNROLLED(j, PARTS) {
            sum[j] = (VECTOR){0};
            if (horner)
                sum[j] = ((const VECTOR *)c)[j] * ((const VECTOR *)v)[i * PARTS + j];
        }
        const jf_size stop = starts[i + 1];
        /* In a long row, four products at a time, so that each need not wait for the last. */
        for (; shared && k + 4 <= stop; k += 4)
            UNROLLED(j, PARTS) {
                VECTOR four = values[k] * ((const VECTOR *)x)[(jf_size)indices[k] * PARTS + j];
                UNROLLED(t, 3)
                    four += values[k + t + 1]
                            * ((const VECTOR *)x)[(jf_size)indices[k + t + 1] * PARTS + j];
                sum[j] += four;
            }
        do {
#pragma GCC unroll 1
            for (const jf_size end = shared ? stop : MIN(stop, k + terms); k < end; k++) {
                const VECTOR *source = (const VECTOR *)x + (jf_size)indices[k] * PARTS;
                UNROLLED(j, PARTS)
                    if (shared)
                        sum[j] += values[k] * source[j];
                    else
                        sum[j] += ((const VECTOR *)values)[k * PARTS + j] * source[j];
            }
            UNROLLED(j, PARTS)
                sum[j] -= NEAREST(sum[j] * inverse[j]) * p[j];
        } while (!shared && k < stop);
        UNROLLED(j, PARTS) {
            ((VECTOR *)y)[i * PARTS + j] = sum[j];
            total[j] += weights[i] * sum[j];
        }
    }
    UNROLLED(j, PARTS)
        ((VECTOR *)projection)[j] = total[j] - NEAREST(total[j] * inverse[j]) * p[j];
}

static TARGET void NAME(lanes_product)(const jf_lanes *a, const double *x, double *y,
                                       const double *c, const double *v, double *projection)
{
    ROUND_TO_NEAREST;
    if (!a->shared)
        NAME(lane_rows)(0, c != NULL, a, x, y, c, v, projection);
    else if (c)
        NAME(lane_rows)(1, 1, a, x, y, c, v, projection);
    else
        NAME(lane_rows)(1, 0, a, x, y, c, v, projection);
}

INLINE void NAME(widen)(VECTOR *wide, const float *x)
{
    *wide = (VECTOR){0};
    UNROLLED(lane, LANES)
        (*wide)[lane] = x[lane];
}

static TARGET void NAME(replay)(jf_size count, const jf_instruction *at, const int32_t *places,
                                float *slots, double *accumulator, const double *primes)
{
    ROUND_TO_NEAREST;
    VECTOR *sums = (VECTOR *)accumulator, p[PARTS], inverse[PARTS];
    UNROLLED(j, PARTS)
        p[j] = ((const VECTOR *)primes)[j], inverse[j] = 1 / p[j];
    for (; count--; at++) {
        VECTOR factor[PARTS];
        UNROLLED(j, PARTS) {
            NAME(widen)(factor + j, slots + (jf_size)at->scale * JF_LANES + j * LANES);
            if (at->place >= 0) {
                factor[j] *= sums[(jf_size)at->place * PARTS + j];
                factor[j] -= NEAREST(factor[j] * inverse[j]) * p[j];
                sums[(jf_size)at->place * PARTS + j] = (VECTOR){0};
            }
            UNROLLED(lane, LANES)
                slots[(jf_size)at->slot * JF_LANES + j * LANES + lane] = (float)factor[j][lane];
        }
        for (jf_size k = at->start, stop = at->stop; k < stop; k++) {
            VECTOR *target = sums + (jf_size)places[k] * PARTS;
            UNROLLED(j, PARTS) {
                VECTOR sum;
                NAME(widen)(&sum, slots + k * JF_LANES + j * LANES);
                sum = target[j] - factor[j] * sum;
                target[j] = sum - NEAREST(sum * inverse[j]) * p[j];
            }
        }
    }
}

static const jf_simd NAME(simd) = {
    LABEL, AVX2, NAME(product), NAME(pack), NAME(scale), NAME(add), NAME(dot), NAME(update),
    NAME(largest), NAME(carry), NAME(peel), NAME(slice), NAME(horner), NAME(divide), NAME(sparse),
    NAME(lanes_product), NAME(replay), NAME(cross),
};

#undef PARTS
#undef VECTOR
#undef TILE_ROWS
#undef TILE_COLUMNS
#undef INLINE
#undef LANES
#undef TARGET
#undef NAME
#undef LABEL
#undef AVX2
