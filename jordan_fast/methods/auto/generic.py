"""`method="auto"` over the other fields: random vectors, split into their primary parts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from jordan_fast.fields.base import Polynomial
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.generic.operator import GenericOperator
from jordan_fast.linalg.generic.primary import primary_chains
from jordan_fast.methods.base import Method

ATTEMPTS = 8
"""Each fails only if a prime of 23 bits is unlucky."""


_SPARE = 2
_FEW = 4


class AutoOverAnyField(Method):
    """Vectors are added until the subspace that they generate is the whole space."""

    operator: GenericOperator[Any]

    def candidates(self) -> Iterator[list[Chains]]:
        for attempt in range(ATTEMPTS):
            with suppress(RefutedError):
                yield _Search(self, attempt).chains()
            self.operator.forget()


class _Search:
    def __init__(self, method: AutoOverAnyField, attempt: int) -> None:
        self._operator, self._run = method.operator, method.run
        self._seed = attempt * self._operator.n
        self._annihilator = self._operator.field.polynomial([1])
        self._factors: list[tuple[Polynomial, int]] = []
        self._found: dict[int, Chains] = {}
        self._full: set[int] = set()
        """The factors that had vectors to spare, and so probably have all their chains."""

    def chains(self) -> list[Chains]:
        """Vectors that are drawn later join the generators that have been found."""
        operator, n = self._operator, self._operator.n
        missing, count = n, 1
        for _ in range(n + 64):
            self._run.report("generators", n - missing, n)
            vectors = operator.random_vectors(count, self._seed)
            self._seed += count
            self._annihilate(vectors)
            self._split(vectors, missing)
            before = missing
            missing = n - sum((len(c.factor) - 1) * sum(c.lengths) for c in self._found.values())
            if missing <= 0:
                return [chains for chains in self._found.values() if chains.lengths]
            if missing == before:
                self._full.clear()
            # Chains get shorter: on average they are half as long as the first, and then far less.
            gain = max(1, (before - missing) // (count if count == 1 else 4 * count))
            count = min(missing + (missing < _FEW), 2 * missing // gain + 2, 32 * count)
        raise RefutedError("the vectors do not fill the space")

    def _annihilate(self, vectors: list[Any]) -> None:
        """Raise the polynomial until it takes these vectors to zero."""
        operator, field = self._operator, self._operator.field
        for _ in range(operator.n + 1):
            if self._annihilator.degree() >= operator.n:
                return
            images = self._applied([self._annihilator], vectors)[0] if self._factors else vectors
            vectors = [v for v, image in zip(vectors, images, strict=True) if image]
            if not vectors:
                return
            more = operator.annihilator(next(filter(None, images)))
            self._annihilator *= more
            for factor, power in field.factor(more):
                known = [k for k, (f, _) in enumerate(self._factors) if f == factor]
                if known:
                    self._full.discard(known[0])
                    self._factors[known[0]] = factor, self._factors[known[0]][1] + power
                else:
                    self._factors.append((factor, power))
            if len(vectors) == 1:
                return

    def _split(self, vectors: list[Any], missing: int) -> None:
        """A factor of higher degree than is missing has all its chains already."""
        factors = (item for item in enumerate(self._factors) if item[0] not in self._full)
        wanted = {k: pair for k, pair in factors if pair[0].degree() <= missing}
        cofactors = [self._annihilator // f**e for f, e in wanted.values()]
        for key, images in zip(wanted, self._applied(cofactors, vectors), strict=True):
            known = self._found[key].generators if key in self._found else []
            self._found[key] = primary_chains(self._operator, *wanted[key], known + images)
            if len(self._found[key].lengths) + _SPARE <= len(known + images):
                self._full.add(key)

    def _applied(self, polynomials: list[Polynomial], vectors: list[Any]) -> list[list[Any]]:
        """For each polynomial, its image of each vector."""
        if not polynomials:
            return []
        operator, rows = self._operator, [list(f.coeffs()) for f in polynomials]
        sequences = operator.krylov(vectors, [max(map(len, rows))] * len(vectors), keep=True)
        rows = operator.prepared(rows)
        images = [operator.combine(rows, s) if len(s) > 1 else s * len(rows) for s in sequences]
        return list(map(list, zip(*images, strict=True)))
