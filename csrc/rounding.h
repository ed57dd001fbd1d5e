/* The loops on doubles are exact only if each operation is done as written, and rounds to nearest.
 *
 * Any library in the process may change the rounding, so each loop sets it for as long as it runs. */
#ifndef JF_ROUNDING_H
#define JF_ROUNDING_H

#include <fenv.h>
#include <float.h>

#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || defined __RECIPROCAL_MATH__ || \
    FLT_EVAL_METHOD == 2
#error "The kernels need IEEE arithmetic: build without -ffast-math or -funsafe-math-optimizations."
#endif

/* Clang defines no macro for these flags, but it refuses this pragma under them. */
#if defined __clang__ && __clang_major__ >= 12 && defined __x86_64__
static inline void jf_refuse_unsafe_math(void)
{
#pragma float_control(except, on) /* Build without -funsafe-math-optimizations and its parts. */
}
#endif

/* The nearest integer to x, for |x| <= 2^51: at 1.5 * 2^52 a double has no fraction bits. */
#define NEAREST(x) (((x) + 6755399441055744.0) - 6755399441055744.0)

typedef struct {
    int changed;
    fenv_t before;
} jf_rounding;

/* Two sums tell the mode in less time than it takes to read it. */
static inline void jf_rounding_enter(jf_rounding *rounding)
{
    static const volatile double quarter = 0.25;
    rounding->changed = NEAREST(quarter) != NEAREST(-quarter);
    if (__builtin_expect(rounding->changed, 0)) {
        fegetenv(&rounding->before);
        fesetround(FE_TONEAREST);
    }
}

static inline void jf_rounding_leave(jf_rounding *rounding)
{
    if (__builtin_expect(rounding->changed, 0))
        fesetenv(&rounding->before);
}

/* Until the end of the enclosing block. What is computed there must be stored there too. */
#define ROUND_TO_NEAREST                                              \
    jf_rounding rounding __attribute__((cleanup(jf_rounding_leave))); \
    jf_rounding_enter(&rounding)

#endif
