"""Which route finds each factor's generators over Q, by rough counts of operations.

The counts depend on the matrix alone, so P is the same on every machine. A wrong estimate costs
time, and never the answer.
"""

from __future__ import annotations

from jordan_fast.kernels.products import Multiplier
from jordan_fast.linalg.chains import ElementaryDivisors
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.methods.faddeev.few_columns import PrimaryComponent, adjugate_cost
from jordan_fast.runtime.cached import cached_property

CALL = 5e4
"""What a step in Python costs, in operations of a matrix product."""

ENTRY = 7e3
"""What an entry of P costs on its way into python-flint, at the least."""

TIDY_SIZE = 8
"""Up to this size people read P, so it is made of echelon vectors even where that is slower."""

PLANNED_SIZE = 24
"""Below this size an estimate costs more than it saves. A factor's only chain comes from its
cofactor, and other factors get a few primes."""

SMALL_PRIMES = 8


def product_work(multiplier: Multiplier) -> int:
    """The multiplications that take as long as the image of one limb."""
    n = multiplier.rows
    return (10 * multiplier.nonzeros if multiplier.sparse else n * n * multiplier.limbs) + 30 * n


class Plan:
    def __init__(self, operator: IntegerOperator, divisors: ElementaryDivisors) -> None:
        self._operator, self._divisors, self._n = operator, divisors, operator.n
        self._degree = sum((len(factor) - 1) * lengths[0] for factor, lengths in divisors)
        self._splits: dict[tuple[int, ...], tuple[float, int]] = {}

    @cached_property
    def _growth(self) -> float:
        """The bits that a Krylov step adds: those of the largest root, which these terms bound."""
        return 1 + max(
            (c.bit_length() - 0.5) / (len(factor) - 1 - i)
            for factor, _ in self._divisors
            for i, c in enumerate(factor[:-1])
        )

    def _steps(self, vectors: float, steps: int) -> float:
        """Exact Krylov steps from small vectors."""
        multiplier = self._operator.multiplier
        limbs = 1 + (self._operator.bits + self._growth * steps / 2) / multiplier.width
        step = 2 * product_work(multiplier) * limbs
        return steps * (vectors * (step + CALL / 10) + CALL)

    def _by_cofactors(self, key: int, count: int, sharing: int) -> float:
        factor, lengths = self._divisors[key]
        d, shortest = len(factor) - 1, lengths[count - 1]
        steps = self._degree - d * lengths[0]
        rank = d * sum(length - shortest for length in lengths[:count])
        vectors = count if rank == 0 else 2 * count + rank
        limbs = 1 + self._growth * steps / 45
        cost = self._steps(vectors / sharing, steps)
        cost += vectors * (steps * self._n * limbs * (2 * limbs + 20) + 4 * CALL)
        if rank:
            systems = len(set(lengths[:count])) - 1
            cost += self._steps(count, d * lengths[0]) + count * self._n * 1e4
            cost += systems * (rank * self._n * (rank + 100) + 400 * CALL)
        return cost

    def _by_kernels(self, key: int, start: int) -> float:
        factor, lengths = self._divisors[key]
        n, d, kernels = self._n, len(factor) - 1, len(set(lengths[start:]))
        solving = (
            kernels * (5 * n**3 + 400 * CALL) + (len(lengths) - start) * (d * 100 * n + 1e4) * n
        )
        # A kernel vector is made of minors, and divides a cofactor's. Sparse minors are tiny.
        bits = min(n * self._operator.bits, self._growth * (self._degree - d * lengths[0])) / 2
        if self._operator.multiplier.nonzeros <= 4 * n and self._operator.bits < 4:
            bits = 0
        return self._steps(n, d * lengths[start]) + solving + kernels * bits * (n * n + 2 * CALL)

    def by_cofactors(self, keys: list[int]) -> dict[int, int]:
        """How many of each factor's generators come from its cofactor, and not from kernels."""
        if self._n < PLANNED_SIZE:
            return {key: len(self._divisors[key][1]) for key in keys}
        return {key: self._split(key, len(keys))[1] for key in keys}

    def _split(self, key: int, sharing: int) -> tuple[float, int]:
        """The least cost of a factor's generators, and how many its cofactor gives."""
        factor, lengths = self._divisors[key]
        if (shape := (sharing, len(factor), *lengths)) in self._splits:
            return self._splits[shape]
        size = len(lengths)
        cuts = [i for i in range(size + 1) if i in (0, size) or lengths[i] != lengths[i - 1]]
        self._splits[shape] = min(
            (
                (self._by_cofactors(key, cut, sharing) if cut else 0)
                + (self._by_kernels(key, cut) if cut < size else 0),
                cut,
            )
            for cut in cuts
        )
        return self._splits[shape]

    def by_adjugate(self, keys: list[int]) -> tuple[dict[int, PrimaryComponent], float, float]:
        """The factors to try modulo a few primes first, the cost of a prime, and how many to spend.

        Echelon generators are often tiny, and then far the cheapest. That shows only by trying, so
        a factor is tried if the primes that it seems to need cost less than its other routes.
        """
        components = {}
        for key in keys:
            factor, lengths = self._divisors[key]
            if not TIDY_SIZE < self._n < PLANNED_SIZE or len(lengths) > 1:
                components[key] = PrimaryComponent(factor, lengths[0], sum(lengths), len(lengths))
        if self._n < PLANNED_SIZE:
            return components, 0, SMALL_PRIMES
        needs = {key: self._primes_needed(key) for key in keys}
        exact = {key: self._split(key, len(keys))[0] for key in keys}
        while components:
            cost = adjugate_cost(self._n, self._degree, list(components.values()))
            share = sum((len(c.factor) - 1) * c.multiplicity for c in components.values())
            primes = (
                sum(exact[key] for key in components) / 2 + ENTRY * self._n * share / 4
            ) / cost
            if primes >= max(needs[key] for key in components):
                return components, cost, primes
            hardest = max((needs[key], c.columns) for key, c in components.items())
            components = {k: c for k, c in components.items() if (needs[k], c.columns) < hardest}
        return {}, 0, 0

    def needs_primes(self, keys: list[int]) -> bool:
        """Whether these factors' echelon generators seem too large for a single prime."""
        return self._n >= PLANNED_SIZE and self._primes_needed(keys[0]) > 1

    def _primes_needed(self, key: int) -> int:
        """An echelon vector is made of minors, of the size of its kernel or of the complement."""
        factor, lengths = self._divisors[key]
        if self._operator.multiplier.nonzeros <= 4 * self._n:
            return 1
        kernels = [(len(factor) - 1) * sum(min(k, j) for j in lengths) for k in set(lengths)]
        size = max(min(kernel, self._n - kernel) for kernel in kernels)
        return 2 + size * self._operator.bits // 64 if size else 1
