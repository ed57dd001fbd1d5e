#include "modular.h"

#include <string.h>

#include "rounding.h"
#include "team.h"
#include "words.h"

void jf_modulus_init(jf_modulus *modulus, const jf_word *p, int width)
{
    memset(modulus, 0, sizeof *modulus);
    memcpy(modulus->p, p, sizeof(jf_word) * width);
    modulus->width = width;
    modulus->narrow = width == 1 && p[0] >> JF_NARROW_BITS == 0;
    if (!modulus->narrow) {
        jf_words_init(modulus);
        return;
    }
    ROUND_TO_NEAREST;
    /* For |x| <= 2^53, x * (1/p) is off by at most 2/p, so a reduction leaves at most
     * h = p/2 + 2. A sum of t products onto a residue is at most t h^2 + h, and the multiple of p
     * taken from it at most h more. All are exact while t h^2 + 2h <= 2^53. */
    jf_word h = p[0] / 2 + 2, terms = (((jf_word)1 << 53) - 2 * h) / (h * h);
    modulus->reducer.p = (double)p[0];
    modulus->reducer.inverse = 1 / modulus->reducer.p;
    modulus->reducer.terms = terms < JF_DEPTH ? (jf_size)terms : JF_DEPTH;
}

typedef struct {
    const jf_modulus *modulus;
    const jf_operands *operands;
} job;

/* One part of a product: a range of whole panels of its columns. */
static void multiply_part(void *context, jf_size part, jf_size parts)
{
    const jf_modulus *modulus = ((job *)context)->modulus;
    jf_operands o = *((job *)context)->operands;
    if (parts > 1) {
        jf_size panels = (o.n + JF_PANEL - 1) / JF_PANEL, start = panels * part / parts * JF_PANEL;
        jf_size stop = part + 1 < parts ? panels * (part + 1) / parts * JF_PANEL : o.n;
        o.n = stop - start;
        o.b = (const jf_word *)o.b + start * (o.ldb == JF_PACKED ? o.k : modulus->width);
        o.c = (jf_word *)o.c + start * modulus->width;
    }
    if (modulus->narrow)
        jf_simd_current->product(&o, &modulus->reducer);
    else
        jf_words_multiply(modulus, &o);
}

void jf_multiply(const jf_modulus *modulus, const jf_operands *operands)
{
    /* A product on words takes about four times as long as one on doubles. */
    double cost = modulus->narrow ? 1 : 4 * modulus->width * modulus->width;
    double work = cost * operands->m * operands->n * operands->k;
    /* One row streams b from memory, which is fastest in long runs. */
    jf_size most = operands->n / (operands->m > 1 ? JF_PANEL : 5 * JF_PANEL);
    jf_team_share(multiply_part, &(job){modulus, operands}, work, most);
}

void jf_multiply_doubles(const jf_operands *operands)
{
    static const jf_modulus none = {.narrow = 1, .width = 1, .reducer = {0, 0, JF_DEPTH}};
    jf_multiply(&none, operands);
}

void jf_scale(const jf_modulus *modulus, jf_size n, const jf_word *factor, jf_word *x)
{
    if (modulus->narrow) {
        double value;
        memcpy(&value, factor, sizeof value);
        jf_simd_current->scale(n, value, (double *)x, (double *)x, &modulus->reducer);
    } else {
        jf_words_scale(modulus, n, factor, x);
    }
}

void jf_set_integer(const jf_modulus *modulus, int64_t value, jf_word *x)
{
    if (!modulus->narrow) {
        jf_words_set_integer(modulus, value, x);
        return;
    }
    int64_t p = (int64_t)modulus->p[0], half = p / 2;
    if (value > half || value < -half) {
        value %= p;
        value += value > half ? -p : value < -half ? p : 0;
    }
    double residue = (double)value;
    memcpy(x, &residue, sizeof residue);
}

void jf_invert(const jf_modulus *modulus, jf_word *x)
{
    if (!modulus->narrow) {
        jf_words_invert(modulus, x);
        return;
    }
    double residue;
    memcpy(&residue, x, sizeof residue);
    uint32_t a = (uint32_t)modulus->p[0], b = (uint32_t)(residue < 0 ? residue + a : residue);
    int64_t previous = 0, cofactor = 1;
    while (b > 1) {
        uint32_t quotient = a / b, remainder = a % b;
        int64_t next = previous - quotient * cofactor;
        a = b, b = remainder;
        previous = cofactor, cofactor = next;
    }
    jf_set_integer(modulus, cofactor, x);
}
