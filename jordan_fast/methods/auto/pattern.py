"""What the zeros of an integer matrix give away: its diagonal eigenvalues, and eigenvectors."""

from __future__ import annotations

from collections import Counter

import flint

from jordan_fast.fields.flint.columns import from_ints
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.sparse.graphs import strong_components
from jordan_fast.kernels.substitution import Substitution
from jordan_fast.linalg.audit import RANK_PRIME, confirm
from jordan_fast.linalg.chains import ElementaryDivisors
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.run import Run

LEAST_SIZE = 24
"""A smaller matrix is not worth the look."""

MOST_RANKS = 4
"""With more repeated eigenvalues, the chains cost less than a rank for each."""

TINY_BITS = 20
"""One prime finds eigenvectors this short, by matrix products. Those beat a dense substitution."""


class Pattern:
    def __init__(self, operator: IntegerOperator) -> None:
        self._operator, n = operator, operator.n
        self._is_hollow = n >= LEAST_SIZE and 2 * operator.matrix.nonzeros <= n * (n + 3)

    @cached_property
    def _substitution(self) -> Substitution:
        return Substitution(self._operator.matrix.entries, self._operator.n)

    @cached_property
    def diagonal(self) -> Counter[int]:
        """The eigenvalues, if some order of the coordinates makes the matrix triangular."""
        if not self._is_hollow:
            return Counter()
        n, entries = self._operator.n, self._operator.matrix.entries
        labels = strong_components(self._substitution.starts, self._substitution.indices)
        if max(labels) + 1 < n:
            return Counter()
        order = sorted(range(n), key=labels.__getitem__)
        for place, i in enumerate(order, 1):
            confirm(not any(map(entries[i * n : (i + 1) * n].__getitem__, order[place:])))
        return Counter(entries[:: n + 1])

    def single_blocks(self) -> ElementaryDivisors | None:
        """Those of a triangular matrix, if FLINT's ranks prove one block for each eigenvalue."""
        n, repeated = self._operator.n, [x for x, count in self.diagonal.items() if count > 1]
        if not self.diagonal or len(repeated) > MOST_RANKS:
            return None
        entries = self._operator.matrix.entries
        for eigenvalue in repeated:
            residues = [x % RANK_PRIME for x in entries]
            residues[:: n + 1] = [(x - eigenvalue) % RANK_PRIME for x in entries[:: n + 1]]
            if flint.nmod_mat(from_ints(n, n, residues), RANK_PRIME).rank() < n - 1:
                return None
        return [([-x, 1], [count]) for x, count in self.diagonal.items()]

    def eigenvectors(self, divisors: ElementaryDivisors, run: Run) -> dict[int, list[Vector]]:
        """Those of simple integer eigenvalues, by their places, while substitution gives them."""
        keys = [key for key, (f, lengths) in enumerate(divisors) if len(f) == 2 and lengths == [1]]
        found: dict[int, list[Vector]] = {}
        # A typical one comes first, to tell whether the others are worth it.
        for key in keys[len(keys) // 2 :] + keys[: len(keys) // 2] if self._is_hollow else ():
            if (entries := self._substitution.eigenvector(-divisors[key][0][0])) is None:
                break
            vector = Vector.from_ints(entries)
            if not found and vector.bits <= TINY_BITS and not self._operator.is_sparse:
                break
            found[key] = [vector]
            run.report("generators", len(found), len(keys))
        return found
