"""The paper's bounds, and the exponents that the measured costs fit."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from . import costs
from .special import SPECIAL, make_special
from .workloads import Rows, make

TOLERANCE = 0.25
"""By how much an exponent may exceed its bound: room for lower-order terms, not for a power."""


@dataclass(frozen=True)
class Bound:
    """The claim that a cost is O(n^exponent · ln(n)^logarithms) on these kinds of matrices."""

    cost: Callable[[Rows], float]
    exponent: int
    logarithms: int
    matrices: tuple[str, ...]
    smallest: int
    points: int

    def fit(self, matrix: str, worse: bool = False) -> float:
        """The least-squares exponent of the cost, once its allowed logarithms are divided out.

        The sizes are the first multiples of the smallest. With `worse`, the work at the k-th is
        done k times over, which makes it a power of n dearer.
        """
        log_sizes, log_costs = [], []
        for multiple in range(1, self.points + 1):
            n = multiple * self.smallest
            rows = make_special(matrix, n) if matrix in SPECIAL else make(matrix, n)
            cost = sum(self.cost(rows) for _ in range(multiple if worse else 1))
            log_sizes.append(math.log(n))
            log_costs.append(math.log(cost / math.log(n) ** self.logarithms))
        return statistics.linear_regression(log_sizes, log_costs).slope

    def allows(self, exponent: float) -> bool:
        return exponent <= self.exponent + TOLERANCE

    def __str__(self) -> str:
        return f"n^{self.exponent}" + " ln n" * self.logarithms


# All but the first are derogatory. A reduction needs a column of B(λ) for each block of a factor,
# so `equal_pairs` is the hardest.
STRUCTURES = ("generic", "split", "nilpotent", "algebraic", "equal_pairs")

# Scrambling lets entries grow with n, which the bounds over Q do not allow for.
BOUNDED_ENTRIES = ("generic",)

BOUNDS = {
    "operations": Bound(costs.faddeev_operations, 4, 0, STRUCTURES, smallest=48, points=4),
    "auto-operations": Bound(costs.auto_operations, 4, 0, STRUCTURES, smallest=48, points=4),
    "primes": Bound(costs.faddeev_primes, 1, 1, BOUNDED_ENTRIES, smallest=40, points=4),
    "time": Bound(costs.faddeev_seconds, 5, 1, BOUNDED_ENTRIES, smallest=70, points=3),
}
