"""A bound on the work of a case discussion that is the same on every machine."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.parametric.ring import Multivariate, Ring, SwellError


class MeteredRing(Ring):
    """It counts the products of two terms, and refuses a step that would pass its budget."""

    def __init__(self, constants: Any, count: int, budget: float) -> None:
        super().__init__(constants, count)
        self.left = budget

    def spend(self, work: float) -> None:
        if work > self.left:
            raise SwellError("the budget has run out")
        self.left -= work

    def product(self, f: Multivariate, g: Multivariate) -> Multivariate:
        self.spend(len(f) * len(g))
        return super().product(f, g)
