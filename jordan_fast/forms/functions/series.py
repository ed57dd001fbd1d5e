"""The exponential of a matrix of balls, by Taylor's series and as few squarings as it needs.

Arb's own scales by the norm, which may be far above the eigenvalues. Each squaring then costs the
bits of that gap. The norm of a power shows how much scaling is enough.
"""

from __future__ import annotations

from math import ceil, log2
from typing import Any

import flint

from jordan_fast.runtime.cached import cached_property

STRIDE = 8
"""The powers that are kept, for Paterson and Stockmeyer's evaluation."""

RADIUS_BITS = 2
"""The matrix is scaled until its powers grow by at most so many bits a step."""

_NO_BITS = -(1 << 62)


class Series:
    def __init__(self, matrix: Any) -> None:
        """An `arb_mat` or an `acb_mat`. Its powers are taken at the working precision."""
        self._powers = [matrix**0, matrix]
        while len(self._powers) <= STRIDE:
            self._powers.append(self._powers[-1] * matrix)
        norms = {k: _norm_bits(self._powers[k]) for k in (1, 2, 4, STRIDE)}
        self._is_zero = norms[1] == _NO_BITS
        rate = max(-(-norms[STRIDE] // STRIDE), norms[1] - 64)
        self._squarings = max(rate - RADIUS_BITS, 0)
        self._rate = rate - self._squarings
        gaps = [max(norms[k] - k * rate, 0) for k in (1, 2, 4)]
        self._excess = sum(gaps)
        """The k-th power of the scaled matrix has a norm of at most 2^(excess + k·rate)."""
        self.loss = (self._squarings + 1) * (max(gaps) + 2) + 12
        """About the bits that the sum and the squarings lose."""

    @cached_property
    def is_exact(self) -> bool:
        """Whether the powers serve any precision."""
        return all(z.is_exact() for k in (1, STRIDE) for z in self._powers[k].entries())

    def exponential(self, bits: int) -> Any:
        if self._is_zero:
            return self._powers[0] * 1
        terms, size = 0, float(self._excess)
        while size > -bits or terms < 2 << RADIUS_BITS or terms % STRIDE:
            terms += 1
            size += self._rate - log2(terms)
        scale = flint.arb(2) ** -self._squarings
        weights = [scale**k / flint.arb.fac_ui(k) for k in range(terms)]
        *babies, giant = self._powers
        total = giant * 0
        for start in reversed(range(0, terms, STRIDE)):
            pairs = zip(babies, weights[start:], strict=False)
            total = sum((power * weight for power, weight in pairs), total * giant)
        # Each term that is left out is at most half of the one before.
        tail, n = flint.arb(0, flint.arb(2) ** (ceil(size) + 2)), total.nrows()
        error = flint.acb(tail, tail) if isinstance(total, flint.acb_mat) else tail
        total += type(total)(n, n, [error] * (n * n))
        for _ in range(self._squarings):
            total *= total
        return total


def _norm_bits(matrix: Any) -> int:
    """Of a bound on the largest sum of a row."""
    norm = max(sum(map(abs, row), flint.arb(0)).upper() for row in matrix.tolist())
    mantissa, exponent = norm.man_exp()
    return int(mantissa.bit_length() + exponent) if mantissa else _NO_BITS
