/* Residues in 0 ... p - 1 for a prime below 2^63, where one factor of a product is used often. */
#ifndef JF_SHOUP_H
#define JF_SHOUP_H

#include <stdint.h>

/* What `jf_times` needs to know of its factor. */
static inline uint64_t jf_quotient(uint64_t factor, uint64_t p)
{
    return (uint64_t)(((unsigned __int128)factor << 64) / p);
}

static inline uint64_t jf_times(uint64_t x, uint64_t factor, uint64_t quotient, uint64_t p)
{
    uint64_t rest = x * factor - (uint64_t)((unsigned __int128)x * quotient >> 64) * p;
    return rest - p < rest ? rest - p : rest;
}

static inline uint64_t jf_minus(uint64_t x, uint64_t y, uint64_t p)
{
    uint64_t difference = x - y;
    return difference + p < difference ? difference + p : difference;
}

static inline uint64_t jf_reciprocal(uint64_t x, uint64_t p)
{
    int64_t previous = 0, cofactor = 1;
    for (uint64_t a = p, b = x; b > 1;) {
        uint64_t quotient = a / b, rest = a % b;
        int64_t next = previous - (int64_t)quotient * cofactor;
        a = b, b = rest, previous = cofactor, cofactor = next;
    }
    return cofactor < 0 ? cofactor + p : (uint64_t)cofactor;
}

#endif
