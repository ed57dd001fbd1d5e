#include "simd.h"

#include <stdint.h>
#include <string.h>

#include "rounding.h"

#define MIN(x, y) ((x) < (y) ? (x) : (y))

#define UNROLLED(i, count) _Pragma("GCC unroll 4") for (int i = 0; i < (count); i++)

#define LANES 2
#define TARGET
#define NAME(name) portable_##name
#define LABEL "portable"
#define X86_BITS 0
#include "simd_loops.h"

/* The shapes of AVX-512 in portable instructions, so that any machine can test them. */
#define LANES 8
#define TARGET
#define NAME(name) wide_##name
#define LABEL "portable-wide"
#define X86_BITS 0
#include "simd_loops.h"

#ifdef __x86_64__
#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define NAME(name) avx2_##name
#define LABEL "avx2"
#define X86_BITS 256
#include "simd_loops.h"

#define LANES 8
#define TARGET __attribute__((target("avx512f,fma")))
#define NAME(name) avx512_##name
#define LABEL "avx512"
#define X86_BITS 512
#include "simd_loops.h"
#endif

const jf_simd *jf_simd_current = &portable_simd;

const jf_simd *jf_simd_supported(int index)
{
#ifdef __x86_64__
    __builtin_cpu_init();
    int modern = __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx2");
    if (modern && __builtin_cpu_supports("avx512f") && index-- == 0)
        return &avx512_simd;
    if (modern && index-- == 0)
        return &avx2_simd;
#endif
    return index == 0 ? &portable_simd : index == 1 ? &wide_simd : NULL;
}
