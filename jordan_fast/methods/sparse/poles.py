"""Block sizes from the poles of W·(xI − A)⁻¹·V, for a factor of high degree.

Q(A) is then too dense to eliminate, but Q has few blocks, so a few vectors V reach them all. The
orders of the pole at Q, in that small matrix's Smith form, are the sizes. Modulo a prime they can
only seem smaller, or more evenly spread, than they are.
"""

from __future__ import annotations

from itertools import product

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.linalg.sparse.krylov import Krylov, Lane, lane_count, numerator

from .wiedemann import SPARE_TERMS, Wiedemann


class Poles:
    """With so many vectors on each side. What it says holds if `annihilator(A)·V` = 0."""

    def __init__(self, wiedemann: Wiedemann, annihilator: Polynomial, count: int) -> None:
        self.seeds, self._wiedemann = range(count), wiedemann
        self._field: PrimeField = wiedemann.fields()[0]
        image, size = wiedemann.image(annihilator, self._field), lane_count(self._field)
        self._numerators: list[list[Polynomial]] = [[] for _ in self.seeds]
        for i, start in product(self.seeds, self.seeds[::size]):
            wiedemann.run.report("repeated factors", i, count)
            lanes = [Lane(self._field, seed) for seed in self.seeds[start : start + size]]
            krylov = Krylov(wiedemann.matrix, lanes, i, wiedemann.run.poll)
            sequences = krylov.terms(image.degree() + SPARE_TERMS)
            self._numerators[i] += (numerator(image, terms, self._field) for terms in sequences)

    def orders(self, factor: Polynomial, exponent: int) -> list[int]:
        """Descending, for a factor that has this exponent in the annihilator."""
        if any(f is None for row in self._numerators for f in row):
            return []
        divisor = self._wiedemann.image(factor, self._field)
        modulus, orders = divisor**exponent, []
        rows = [[f % modulus for f in row] for row in self._numerators]
        while rows and exponent:
            places = (
                (i, j) for i, row in enumerate(rows) for j, f in enumerate(row) if f % divisor
            )
            if (place := next(places, None)) is None:
                rows = [[f // divisor for f in row] for row in rows]
                modulus, exponent = modulus // divisor, exponent - 1
                continue
            pivots, j = rows.pop(place[0]), place[1]
            if pivots[j].gcd(divisor).degree():
                break  # the factor has split modulo the prime
            orders.append(exponent)
            rows = [
                [
                    (f * pivots[j] - g * row[j]) % modulus
                    for k, (f, g) in enumerate(zip(row, pivots, strict=True))
                    if k != j
                ]
                for row in rows
            ]
        return orders


def are_fixed(orders: list[int]) -> bool:
    """Whether no other sizes have the same sum and the same largest one, and are less even."""
    return orders[:-1] == orders[:1] * (len(orders) - 1)
