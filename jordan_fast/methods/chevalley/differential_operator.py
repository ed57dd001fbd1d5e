"""The semisimple part of −z·d/dz + Σ z^j·ω_j, by (3.3)–(3.7) of Schmidt (2000)."""

from __future__ import annotations

from math import prod

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.runtime.run import Run

from .newton import newton_polynomial


def first_block_column(
    omegas: list[FieldMatrix], charpoly: Polynomial, k: int, field: BaseField, run: Run
) -> list[FieldMatrix]:
    """That of s(A), for the block triangular A of (3.6), which is never built.

    `charpoly` is that of ω_0.
    """
    m = omegas[0].nrows()
    p = prod(charpoly(field.polynomial([j, 1])) for j in range(k + 1))
    # With the denominator of s held back, integer matrices stay integral through Horner's rule.
    numerators, denominator = field.clear_denominators(newton_polynomial(p, field, run).coeffs())
    identity = field.identity(m)
    column = [identity * 0 for _ in range(k + 1)]
    for done, numerator in enumerate(reversed(numerators), 1):
        column = [
            sum((w * column[i - j] for j, w in enumerate(omegas[: i + 1])), column[i] * -i)
            for i in range(k + 1)
        ]
        column[0] += identity * numerator
        run.report("block column", done, len(numerators))
    return [block * field.scalar(1, denominator) for block in column]
