/* modular.h for primes too large for doubles, on integer words. */
#ifndef JF_WORDS_H
#define JF_WORDS_H

#include "modular.h"

void jf_words_init(jf_modulus *modulus);
/* With one row and one term, c may be b. */
void jf_words_multiply(const jf_modulus *modulus, const jf_operands *operands);
void jf_words_invert(const jf_modulus *modulus, jf_word *x);
void jf_words_set_integer(const jf_modulus *modulus, int64_t value, jf_word *x);

#endif
