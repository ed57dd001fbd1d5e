/* Arithmetic modulo a prime of any size. A residue is `width` words of 64 bits.
 *
 * A narrow prime's residue is a double of either sign, at most p/2 + 2 in absolute value.
 * Any other is its value in 0 ... p - 1, least significant word first. Zeroed memory is zero. */
#ifndef JF_MODULAR_H
#define JF_MODULAR_H

#include <stdint.h>

#include "simd.h"

#define JF_NARROW_BITS 26
#define JF_MAX_WIDTH 16

typedef uint64_t jf_word;

typedef struct {
    int narrow, width;
    jf_reducer reducer;
    jf_word p[JF_MAX_WIDTH];
    /* p shifted until its top bit is set, and floor((2^128 - 1) / its top word) - 2^64. */
    int shift;
    jf_word shifted[JF_MAX_WIDTH], reciprocal;
} jf_modulus;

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
