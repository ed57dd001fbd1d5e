/* Division by a word, and the fast products modulo a prime of one word. */
#ifndef JF_ONE_WORD_H
#define JF_ONE_WORD_H

#include "modulus.h"

#define INLINE static inline __attribute__((always_inline))

typedef unsigned __int128 pair;

/* Divides high:low by the divisor, for high below it (Möller and Granlund, 2011). */
INLINE jf_word divide(jf_word high, jf_word low, jf_word divisor, jf_word reciprocal,
                      jf_word *quotient)
{
    pair estimate = (pair)reciprocal * high + ((pair)high << 64 | low);
    jf_word q = (jf_word)(estimate >> 64) + 1, rest = low - q * divisor;
    jf_word over = -(jf_word)(rest > (jf_word)estimate);
    q += over, rest += over & divisor;
    if (__builtin_expect(rest >= divisor, 0))
        q++, rest -= divisor;
    *quotient = q;
    return rest;
}

/* The residue of high * 2^128 + low, for a modulus of one word. */
INLINE jf_word residue(const jf_modulus *modulus, jf_word high, pair low)
{
    const int shift = modulus->shift;
    const jf_word divisor = modulus->shifted[0], reciprocal = modulus->reciprocal;
    jf_word quotient, middle = (jf_word)(low << shift >> 64);
    jf_word top = (jf_word)(((pair)high << 64 | low >> 64) << shift >> 64);
    if (top || middle >= divisor)
        middle = divide(top, middle, divisor, reciprocal, &quotient);
    return divide(middle, (jf_word)low << shift, divisor, reciprocal, &quotient) >> shift;
}

INLINE void store(const jf_modulus *modulus, jf_word sum, jf_word *c, int mode)
{
    const jf_word p = modulus->p[0], taken = mode == JF_ADD ? p - sum : sum;
    *c = mode == JF_SET ? sum : *c - taken + (p & -(jf_word)(*c < taken));
}

/* With AVX-512. Takes the whole product if the processor and the prime suit it, and returns whether
 * it did. */
int jf_multiply_fused(const jf_modulus *modulus, const jf_operands *operands);

/* With AVX2. Takes as many of the first columns as suit it, and returns how many. */
jf_size jf_multiply_pieces(const jf_modulus *modulus, const jf_operands *operands);

/* Takes the whole product if it is large enough and there is memory, and returns whether it did. */
int jf_multiply_views(const jf_modulus *modulus, const jf_operands *operands);

#endif
