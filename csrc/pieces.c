/* A few rows times a matrix of words, which is read once and as it lies. */
#include "one_word.h"

#ifdef __x86_64__
#include <immintrin.h>
#include <string.h>

/* AVX2 multiplies halves of words. So an entry of a is cut in three pieces of 22 bits, and one of b
 * in two of 32. A word then holds the sum of 1024 products of pieces. */
#define PIECE_BITS 22
#define PIECE_TERMS 1024
#define PIECE_STRETCH 1024

/* For eight columns of b, adds the six sums of products of pieces over `terms` rows. */
static __attribute__((noinline, target("avx2"))) void
add_pieces(jf_size terms, const jf_word *pieces, const jf_word *b, jf_size ldb, __m256i *sums)
{
    __m256i sum[12];
#pragma GCC unroll 12
    for (int i = 0; i < 12; i++)
        sum[i] = sums[i];
#pragma GCC unroll 1
    for (; terms--; pieces += 3, b += ldb) {
        __builtin_prefetch((const void *)((uintptr_t)b + 192));
#pragma GCC unroll 2
        for (int j = 0; j < 2; j++) {
            __m256i low = _mm256_loadu_si256((const __m256i *)b + j);
            __m256i high = _mm256_srli_epi64(low, 32);
#pragma GCC unroll 3
            for (int i = 0; i < 3; i++) {
                __m256i piece = _mm256_set1_epi64x((long long)pieces[i]);
                sum[i * 2 + j] = _mm256_add_epi64(sum[i * 2 + j], _mm256_mul_epu32(piece, low));
                sum[6 + i * 2 + j]
                    = _mm256_add_epi64(sum[6 + i * 2 + j], _mm256_mul_epu32(piece, high));
                /* Kept in this order, the loop needs all sixteen registers and no more. */
                __asm__ volatile("" : "+x"(sum[i * 2 + j]), "+x"(sum[6 + i * 2 + j]) : : "memory");
            }
        }
    }
#pragma GCC unroll 12
    for (int i = 0; i < 12; i++)
        sums[i] = sum[i];
}

/* For a multiple of eight columns, and at most PIECE_TERMS terms. */
static void multiply_pieces(const jf_modulus *modulus, const jf_operands *o)
{
    /* One row streams b from memory, a few of its rows at a time. Several keep it in the cache. */
    const jf_size stretch = o->m > 1 ? PIECE_STRETCH / 4 : PIECE_STRETCH, band = 16;
    jf_word pieces[3 * 16], sums[6 * PIECE_STRETCH] __attribute__((aligned(32)));
    for (jf_size start = 0; start < o->n; start += stretch)
        for (jf_size i = 0; i < o->m; i++) {
            const jf_size n = o->n - start < stretch ? o->n - start : stretch;
            const jf_word *a = (const jf_word *)o->a + i * o->lda;
            memset(sums, 0, sizeof(jf_word) * 6 * n);
            for (jf_size t = 0; t < o->k; t += band) {
                const jf_size terms = o->k - t < band ? o->k - t : band;
                const jf_word *b = (const jf_word *)o->b + t * o->ldb + start;
                jf_word any = 0;
                for (jf_size u = 0; u < terms; u++) {
                    any |= a[t + u];
                    for (int v = 0; v < 3; v++)
                        pieces[3 * u + v] = a[t + u] >> v * PIECE_BITS & ((1 << PIECE_BITS) - 1);
                }
                for (jf_size j = 0; any && j < n; j += 8)
                    add_pieces(terms, pieces, b + j, o->ldb, (__m256i *)(sums + 6 * j));
            }
            for (jf_size j = 0; j < n; j++) {
                const jf_word *sum = sums + j / 8 * 48 + j % 8;
                pair low = sum[0] + ((pair)sum[8] << PIECE_BITS) + ((pair)sum[16] << 2 * PIECE_BITS);
                pair high = sum[24] + ((pair)sum[32] << PIECE_BITS)
                            + ((pair)sum[40] << 2 * PIECE_BITS);
                jf_word top = (jf_word)(high >> 96) + __builtin_add_overflow(low, high << 32, &low);
                store(modulus, residue(modulus, top, low),
                      (jf_word *)o->c + i * o->ldc + start + j, o->mode);
            }
        }
}

jf_size jf_multiply_pieces(const jf_modulus *modulus, const jf_operands *o)
{
    jf_operands part = *o;
    part.n = o->k < 16 ? 0 : o->n / 8 * 8;
    for (jf_size t = 0; t < o->k; t += PIECE_TERMS) {
        part.k = o->k - t < PIECE_TERMS ? o->k - t : PIECE_TERMS;
        part.a = (const jf_word *)o->a + t, part.b = (const jf_word *)o->b + t * o->ldb;
        part.mode = t && o->mode == JF_SET ? JF_ADD : o->mode;
        multiply_pieces(modulus, &part);
    }
    return part.n;
}
#endif
