"""The base field extended by one root α of an irreducible factor."""

from __future__ import annotations

from .base import Polynomial, Scalar


class Extended:
    """A polynomial in α, of lower degree than the `factor` whose root α is."""

    __slots__ = ("factor", "value")

    def __init__(self, value: Polynomial, factor: Polynomial) -> None:
        self.value, self.factor = value, factor

    def __eq__(self, other: object) -> bool:
        """With a number of the base field."""
        return bool(self.value == other)

    __hash__ = None  # type: ignore[assignment]

    def __neg__(self) -> Extended:
        return Extended(-self.value, self.factor)

    def __add__(self, other: Extended) -> Extended:
        return Extended(self.value + other.value, self.factor)

    def __sub__(self, other: Extended) -> Extended:
        return Extended(self.value - other.value, self.factor)

    def __mul__(self, other: Extended) -> Extended:
        return Extended(self.value * other.value % self.factor, self.factor)

    def __truediv__(self, other: Extended) -> Extended:
        # The factor is irreducible, so the gcd is a constant.
        gcd, inverse, _ = other.value.xgcd(self.factor)
        return self * Extended(inverse // gcd, self.factor)


def traced(vector: list[Extended]) -> list[Scalar]:
    """The sum of a vector's conjugates, which lies over the base field.

    The factor is separable, so the conjugates of α are distinct, and those of a generalized
    eigenvector lie in independent spaces. So the trace is injective on α's generalized
    eigenvectors, however many single entries it sends to zero. It commutes with A, and α acts there
    as a polynomial in A. Hence independent chains for α give independent chains for the factor.
    """
    traces = power_sums(vector[0].factor, vector[0].factor.degree())
    return [
        sum((c * t for c, t in zip(entry.value.coeffs(), traces, strict=False)), traces[0] * 0)
        for entry in vector
    ]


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
