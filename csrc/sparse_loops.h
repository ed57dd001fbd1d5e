/* The loops of one instruction set that work on sparse matrices. simd_loops.h includes them. */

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

#undef PARTS
