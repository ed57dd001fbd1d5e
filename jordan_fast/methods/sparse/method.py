"""The questions that the sparse route answers, and the whole forms that it starts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import log2
from operator import mul
from typing import Any

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.sparse import INSTEAD, Array, SparseMatrix
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.certificate import Proof, RefutedError, certify
from jordan_fast.linalg.chains import Chains, Divisors
from jordan_fast.linalg.operator import integral_factor
from jordan_fast.linalg.sparse.graph import components
from jordan_fast.linalg.sparse.kernel_chains import TooLongError
from jordan_fast.linalg.sparse.operator import SparseOperator
from jordan_fast.methods.base import Answers, Method
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.limits import MAX_DIMENSION
from jordan_fast.runtime.memory import check_memory, integer_bytes
from jordan_fast.runtime.run import Run

from .blocks import LOW_DEGREE, DenseRoute
from .generators import Generators, eliminated_chains
from .structure import Decomposition

LARGE_FACTOR = 4
"""A whole form takes the dense route if a component has more than one in so many of the rows.
Its P is then dense and long whichever way it is found, and limbs are faster than objects."""

SUBSTITUTED_SIZE = 100
"""Below this size the eliminations are as fast."""

_POWERS = 64
_ENTRY_BYTES = 72

FORESEEN_SIZE = 2000
"""Past this, the dense route would take a minute to find that P is too large."""


class SparseAuto(Answers):
    def __init__(self, matrix: SparseMatrix, dense: DenseRoute, run: Run) -> None:
        self.matrix, self._dense, self.run = matrix, dense, run

    @cached_property
    def _parts(self) -> Decomposition:
        return Decomposition(self.matrix, self._dense, self.run)

    @cached_property
    def _divisors(self) -> Divisors:
        return self._parts.divisors()

    def structure(self) -> Divisors:
        key = self.matrix.field.factor_key
        return sorted(self._divisors, key=lambda pair: key(pair[0].coeffs()))

    def charpoly(self) -> Polynomial:
        """It needs no block sizes."""
        powers = [(p.factor, self._parts.multiplicity(p)) for p in self._parts.primaries]
        return self.matrix.field.product(powers)

    def minpoly(self) -> Polynomial:
        return self.matrix.field.product([(f, sizes[0]) for f, sizes in self._divisors])

    def primary(
        self, factor: Polynomial, most_bits: int | None
    ) -> tuple[SparseOperator, Proof] | None:
        """The proved chains of one irreducible polynomial, unless they need more bits."""
        operator, chains = SparseOperator(self.matrix), []
        if factor.degree() > LOW_DEGREE:
            generators = Generators(self._parts, self._divisors, self.run)
            for index, (own, sizes) in enumerate(self._divisors):
                if own == factor:
                    chains.append(generators.chains(index))
                    confirm(chains[0].lengths == sizes)
        elif integral := integral_factor(operator.field, factor, operator.denominator):
            try:
                chains.append(eliminated_chains(operator, integral, None, self.run, most_bits))
            except TooLongError:
                return None
        try:
            found = [c for c in chains if c.lengths]
            return operator, certify(operator, found, False, self.run, whole=False)
        except RefutedError:
            raise fault("no chains could be proved") from None

    def all_chains(self) -> Iterator[Chains]:
        generators = Generators(self._parts, self._divisors, self.run)
        for index in range(len(self._divisors)):
            self.run.report("factors", index, len(self._divisors))
            yield generators.chains(index)


def check_whole_form(n: int) -> None:
    """P, J and the operator are dense, however short their entries are."""
    if n <= MAX_DIMENSION:
        check_memory(_ENTRY_BYTES * n * n, f"the whole form of a matrix of {n} rows", INSTEAD)


class SparseForms(Method):
    """The generators come from the sparse route. The dense method is there if they fail."""

    def __init__(self, sparse: SparseAuto, dense: Method) -> None:
        super().__init__(dense.operator, dense.run)
        self._sparse, self._dense = sparse, dense

    def candidates(self) -> Iterator[list[Chains]]:
        sizes = np.bincount(components(self._sparse.matrix))
        if LARGE_FACTOR * sizes.max() <= self.operator.n and not self._is_substituted(sizes):
            yield [
                c._replace(generators=self._filled(c.generators)) for c in self._sparse.all_chains()
            ]
        elif self.operator.n > FORESEEN_SIZE:
            self._check_room()
        yield from self._dense.candidates()

    def _is_substituted(self, sizes: Array) -> bool:
        """Whether the matrix is triangular, with mostly simple eigenvalues. The dense method finds
        their eigenvectors by substitution, far sooner than an elimination for each."""
        if sizes.max() > 1 or self.operator.n < SUBSTITUTED_SIZE:
            return False
        return 2 * sum(blocks == [1] for _, blocks in self._sparse.structure()) > self.operator.n

    def _check_room(self) -> None:
        """A factor of degree d has d columns, each longer than the last by its largest root."""
        field, n = self.operator.field, self.operator.n
        factor = max((f for f, _ in self._sparse.structure()), key=lambda f: f.degree())
        degree = factor.degree()
        step = _root_bits(integral_factor(field, factor, self.operator.denominator) or [1])
        size = 2 * n * degree * integer_bytes(int(field.height(factor) and step * degree / 2))
        check_memory(size, f"the basis P, for a factor of degree {degree},", INSTEAD)

    def _filled(self, vectors: Iterable[dict[int, int]]) -> list[Any]:
        filled = []
        for vector in vectors:
            entries = [0] * self.operator.n
            for j, x in vector.items():
                entries[j] = x
            filled.append(self.operator.vector(entries))
        return filled


def _root_bits(factor: list[int]) -> float:
    """A lower bound for the largest root, from a sum of powers by Newton's identities."""
    degree, sums = len(factor) - 1, list[int]()
    top = [*factor[-2::-1], *[0] * _POWERS][:_POWERS]
    for k, coefficient in enumerate(top, 1):
        sums.append(-k * coefficient - sum(map(mul, top, reversed(sums))))
    return max(log2(max(abs(s) // max(degree, 1), 1)) / k for k, s in enumerate(sums, 1))
