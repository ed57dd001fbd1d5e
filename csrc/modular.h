/* Arithmetic modulo a prime of any size, on doubles or on words as the prime needs. */
#ifndef JF_MODULAR_H
#define JF_MODULAR_H

#include "modulus.h"

void jf_modulus_init(jf_modulus *modulus, const jf_word *p, int width);

/* Strides count residues. Only a narrow prime takes a packed right factor. c overlaps nothing. */
void jf_multiply(const jf_modulus *modulus, const jf_operands *operands);

/* The same on doubles, with no reduction. */
void jf_multiply_doubles(const jf_operands *operands);

/* x *= factor, for n residues, none of which is `factor` itself. */
void jf_scale(const jf_modulus *modulus, jf_size n, const jf_word *factor, jf_word *x);

/* x = 1/x, for x other than zero. */
void jf_invert(const jf_modulus *modulus, jf_word *x);

/* x = value modulo p. */
void jf_set_integer(const jf_modulus *modulus, int64_t value, jf_word *x);

#endif
