/* A prime of any size, made ready for arithmetic. A residue is `width` words of 64 bits.
 *
 * A narrow prime's residue is a double of either sign, at most p/2 + 2 in absolute value.
 * Any other is its value in 0 ... p - 1, least significant word first. Zeroed memory is zero. */
#ifndef JF_MODULUS_H
#define JF_MODULUS_H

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

#endif
