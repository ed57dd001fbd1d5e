"""The semisimple part of −z·d/dz + Σ z^j·ω_j, by (3.3)–(3.7) of Schmidt (2000)."""

from __future__ import annotations

from math import prod

from jordan_fast.fields.field import Field, Matrix, Polynomial
from jordan_fast.runtime.run import Run

from .newton import newton_polynomial


def first_block_column(
    omegas: list[Matrix], charpoly: Polynomial, k: int, field: Field, run: Run
) -> list[Matrix]:
    """That of s(A), for the block triangular A of (3.6), which is never built.

    `charpoly` is that of ω_0.
    """
    m = omegas[0].nrows()
    p = prod(charpoly(field._polynomial([j, 1])) for j in range(k + 1))
    # With the denominator of s held back, integer matrices stay integral through Horner's rule.
    numerators, denominator = field._dump(newton_polynomial(p, field, run).coeffs())
    identity = field._matrix(m, m, [int(i == j) for i in range(m) for j in range(m)])
    column = [identity * 0 for _ in range(k + 1)]
    for done, numerator in enumerate(reversed(numerators), 1):
        column = [
            sum((w * column[i - j] for j, w in enumerate(omegas[: i + 1])), column[i] * -i)
            for i in range(k + 1)
        ]
        column[0] += identity * numerator
        run.report("block column", done, len(numerators))
    return [block * field._scalar(1, denominator) for block in column]
