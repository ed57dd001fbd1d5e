"""Traces in the field of one root of an irreducible factor."""

from __future__ import annotations

from ._field import Polynomial, Scalar


def power_sums(factor: Polynomial, count: int) -> list[Scalar]:
    """Σ α^k over the roots of a monic polynomial, for k < count.

    Newton's identities divide by nothing, so they hold in every characteristic.
    """
    q, d = factor.coeffs(), factor.degree()
    sums = [q[d] * d]
    for k in range(1, count):
        first = q[d - k] * k if k <= d else q[d] * 0
        sums.append(-sum((q[d - i] * sums[k - i] for i in range(1, min(k, d + 1))), first))
    return sums
