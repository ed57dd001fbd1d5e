/* Arithmetic modulo a prime that is too large for doubles, on integer words. */
#ifndef JF_WORDS_H
#define JF_WORDS_H

#include "modulus.h"

void jf_words_init(jf_modulus *modulus);
void jf_words_multiply(const jf_modulus *modulus, const jf_operands *operands);
void jf_words_scale(const jf_modulus *modulus, jf_size n, const jf_word *factor, jf_word *x);
void jf_words_invert(const jf_modulus *modulus, jf_word *x);
void jf_words_set_integer(const jf_modulus *modulus, int64_t value, jf_word *x);

#endif
