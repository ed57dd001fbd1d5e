"""Which root is which, in terms that do not depend on another system's order of roots."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import roots_of
from jordan_fast.runtime.context import precision

_FIRST_DIGITS = 10


def isolating_decimals(
    factor: Polynomial, field: BaseField = Q
) -> tuple[list[tuple[str, str]], int, int]:
    """Points (a + bi)/10^places, each far nearer to its root than to any other.

    The result is the integers a and b for each root in the canonical order, `places`, and a number
    of significant digits that is enough to tell which root is the nearest.
    """
    roots, places = roots_of(factor, field), _FIRST_DIGITS
    with precision(64):
        largest = max(flint.arb(1) / 2**64, *(abs(z).upper() for z in roots.balls(64)))
        whole = max(0, _nearest(largest.log() / flint.arb(10).log())) + 1
    while True:
        bits = 4 * (digits := whole + places + _FIRST_DIGITS)
        with precision(bits):
            scaled = [z * flint.fmpz(10) ** places for z in roots.balls(bits)]
            if all(abs(z - w) > 1000 for z, w in combinations(scaled, 2)):
                points = [
                    (flint.fmpz(_nearest(z.real)), flint.fmpz(_nearest(z.imag))) for z in scaled
                ]
                return [(str(a), str(b)) for a, b in points], places, digits
        places *= 2


def _nearest(ball: Any) -> int:
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa << exponent if exponent >= 0 else ((mantissa >> (-exponent - 1)) + 1) >> 1


def point_text(point: tuple[str, str], places: int, unit: str = "I") -> str:
    """An exact number, so that no reader rounds it."""
    a, b = point
    if b == "0":
        return f"{a}/10^{places}"
    return f"({a} {'-' if b.startswith('-') else '+'} {b.lstrip('-')}*{unit})/10^{places}"


def conjugates(factor: Polynomial, field: BaseField) -> Iterator[Polynomial]:
    """Over a finite field, each root after the first as a polynomial in the first."""
    power = field.polynomial([0, 1])
    for _ in range(1, factor.degree()):
        power = power.pow_mod(field.order, factor)
        yield power
