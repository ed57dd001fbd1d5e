/* Loops over doubles that hold integers, compiled once for each instruction set.
 *
 * Every result is an integer of at most 2^53 in absolute value, so it is exact, with or without
 * fused multiply-add. The callers prove that bound. */
#ifndef JF_SIMD_H
#define JF_SIMD_H

#include <stddef.h>
#include <stdint.h>

typedef ptrdiff_t jf_size;

/* What a product does with its target: c = ab, c += ab or c -= ab. */
enum { JF_SET = 0, JF_ADD = 1, JF_SUBTRACT = -1 };

/* The most terms that a product sums between two reductions. */
#define JF_DEPTH 256
/* The stride of a right factor that has been through `pack`. */
#define JF_PACKED (-1)
/* Packed panels of every instruction set have a width that divides this. */
#define JF_PANEL 24

/* Sums of `terms` products are reduced modulo p. With p = 0 nothing is reduced. */
typedef struct {
    double p, inverse;
    jf_size terms;
} jf_reducer;

/* c (m by n) against a (m by k) times b (k by n), all in row order with the given strides. */
typedef struct {
    jf_size m, n, k;
    const void *a;
    jf_size lda;
    const void *b;
    jf_size ldb;
    void *c;
    jf_size ldc;
    int mode;
} jf_operands;

/* A matrix by its columns: column j has entries starts[j] ... starts[j + 1] - 1. */
typedef struct {
    jf_size rows, columns;
    const int32_t *starts, *indices;
    const double *values;
} jf_sparse;

/* The most rows that a sparse product takes side by side. */
#define JF_SPARSE_ROWS 16

/* The primes, or vectors, that advance side by side. Each entry of a vector has so many doubles. */
#define JF_LANES 8

/* A square sparse matrix by its rows, modulo a prime in each lane. If `shared`, all lanes have the
 * same value at an entry, and a row's products sum exactly. Else each lane has its own residue. */
typedef struct {
    jf_size n, terms;
    int shared;
    const int32_t *starts, *indices;
    const double *values;
    /* Of the projection. Their products with residues sum exactly. */
    const double *weights;
    double p[JF_LANES], inverse[JF_LANES];
} jf_lanes;

/* One instruction of a recorded elimination, which works on an accumulator and on slots of values.
 * It takes the accumulator's entry at `place`, or 1 if that is negative, and multiplies it by slot
 * `scale`. That goes into `slot`. The accumulator then loses so many times the slots from `start`
 * to before `stop`, each at its own place. */
typedef struct {
    int32_t place, scale, slot, start, stop;
} jf_instruction;

typedef struct {
    const char *name;
    int x86_bits; /* of the x86 vectors that products of words may use, or 0 */
    void (*product)(const jf_operands *operands, const jf_reducer *reducer);
    /* `packed` takes k times n doubles, with n rounded up to a multiple of JF_PANEL. */
    void (*pack)(jf_size k, jf_size n, const double *b, jf_size ldb, double *packed);
    /* y = factor * x modulo p. The two may coincide. */
    void (*scale)(jf_size n, double factor, const double *x, double *y, const jf_reducer *reducer);
    /* y += factor * x. */
    void (*add)(jf_size n, double factor, const double *x, double *y);
    /* The sum of x[j] * y[j] modulo p. */
    double (*dot)(jf_size n, const double *x, const double *y, const jf_reducer *reducer);
    /* y = y + factor * x modulo p. */
    void (*update)(jf_size n, double factor, const double *x, double *y, const jf_reducer *reducer);
    /* The largest absolute value. */
    double (*largest)(jf_size n, const double *x);
    /* Balances `low` modulo 2^width, and adds what it loses, over 2^width, to `high`. */
    void (*carry)(jf_size n, double *low, double *high, int width);
    /* Splits scale * x at 2^width: adds the balanced low part to `low`, and puts the rest in
     * `high`, which may be x. The scale is a power of two. */
    void (*peel)(jf_size n, double scale, const double *x, double *low, double *high, int width);
    /* y += the nearest integer to scale * x, balanced modulo 2^width. The scale is a power of two,
     * at most 2^width, and x is at most 2^50. */
    void (*slice)(jf_size n, double scale, const double *x, double *y, int width);
    /* y = y * x + c modulo p, for each point x: a step of Horner's rule. */
    void (*horner)(jf_size n, double c, const double *x, double *y, const jf_reducer *reducer);
    /* One step of long division by p: x + 2^width * rest = p * (new x) + (new rest). */
    void (*divide)(jf_size n, double *x, double *rest, int width, const jf_reducer *reducer);
    /* y[i] = x[i] b for i < m. The scratch has JF_SPARSE_ROWS doubles for each row of b. */
    void (*sparse)(jf_size m, const double **x, const jf_sparse *b, double **y, double *scratch);
    /* y = a x + c v modulo each lane's prime, and its projection. v has one small double for each
     * entry of each lane. With c NULL there is no such term. */
    void (*lanes)(const jf_lanes *a, const double *x, double *y, const double *c, const double *v,
                  double *projection);
    /* So many instructions, modulo each lane's prime. `places` has the place of each slot.
     * The primes are below 2^24, so a float holds a residue, in half the memory. */
    void (*replay)(jf_size count, const jf_instruction *instructions, const int32_t *places,
                   float *slots, double *accumulator, const double *p);
    /* x = x * y - z * w modulo p, entry by entry. */
    void (*cross)(jf_size n, double *x, const double *y, const double *z, const double *w,
                  const jf_reducer *reducer);
} jf_simd;

/* The instruction sets that this processor runs, best first, and then NULL. */
const jf_simd *jf_simd_supported(int index);

/* The one in use. It changes only while no kernel runs and nothing is packed. */
extern const jf_simd *jf_simd_current;

#endif
