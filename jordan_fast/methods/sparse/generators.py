"""Generators of the chains of a sparse matrix, one irreducible factor at a time."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.sparse import Array
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.chains import Chains, Divisors
from jordan_fast.linalg.operator import integral_factor
from jordan_fast.linalg.sparse.graph import descendants
from jordan_fast.linalg.sparse.kernel_chains import are_all, kernel_chains
from jordan_fast.linalg.sparse.operator import SparseOperator, SparseVector, polynomial_at
from jordan_fast.linalg.sparse.residues import (
    from_vectors,
    new_elimination,
    residue_fields,
    rows_modulo,
)
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run

from .blocks import LOW_DEGREE
from .structure import Decomposition

SPARE_VECTORS = 64
"""Pseudo-random ones beyond the number of chains, of which a small field can need a few."""


def eliminated_chains(
    operator: SparseOperator,
    factor: list[int],
    nodes: Array | None,
    run: Run,
    most: int | None = None,
) -> Chains:
    """From the chains of Q(A) on nodes to which no other has a path, within `most` bits.

    With None for the nodes, it is proved that the whole matrix has no further chain.
    """
    matrix = operator.integral if nodes is None else operator.integral.take(nodes, nodes)
    value = polynomial_at(matrix, factor).transpose()
    found = kernel_chains(value, run, most)
    confirm(nodes is not None or are_all(value, found))
    names = range(operator.n) if nodes is None else nodes.tolist()
    pairs = [
        (
            chain.length,
            SparseVector(
                zip(map(names.__getitem__, chain.generator), chain.generator.values(), strict=True)
            ),
        )
        for chain in reversed(found)
    ]
    if len(factor) == 2:
        return Chains(factor, [length for length, _ in pairs], [vector for _, vector in pairs])
    return _independent(
        operator, factor, iter(pairs), sum(k for k, _ in pairs) // (len(factor) - 1)
    )


def _independent(
    operator: SparseOperator,
    factor: list[int],
    pairs: Iterator[tuple[int, SparseVector]],
    total: int,
) -> Chains:
    """Of generators with descending lengths, the first that are independent over the field of Q."""
    field, chains = next(residue_fields(operator.field)), Chains(factor, [], [])
    elimination, degree = new_elimination(field, operator.n), len(factor) - 1
    while total and (pair := next(pairs, None)):
        length, socle = pair[0], [pair[1]]
        for _ in range(length - 1):
            socle = operator.evaluate(factor, socle)
        [rows] = operator.krylov(operator.primitive(socle), [degree])
        if not elimination.extend(
            *rows_modulo(from_vectors(operator.field, rows, operator.n), field)
        ):
            chains.lengths.append(length)
            chains.generators.append(pair[1])
            total -= length
    if total:
        raise fault("too few chains are independent")
    return chains


class Generators:
    """For a matrix whose elementary divisors are known. They are in the order of its primaries."""

    def __init__(self, parts: Decomposition, divisors: Divisors, run: Run) -> None:
        self.operator = SparseOperator(parts.matrix)
        self._parts, self._divisors, self._run = parts, divisors, run

    def chains(self, index: int) -> Chains:
        primary, (_, sizes) = self._parts.primaries[index], self._divisors[index]
        factor, sources = self._integral(primary.factor), self._parts.nodes(primary)
        # A generalised eigenvector is zero at every node that has no path to those components.
        nodes = np.flatnonzero(descendants(self._parts.transpose, sources))
        if len(factor) - 1 <= LOW_DEGREE or sizes[0] > sizes[-1]:
            return eliminated_chains(self.operator, factor, nodes, self._run)
        powers = zip(self._divisors, self._parts.exponents(nodes), strict=True)
        others = [(f, min(ks[0], k)) for (f, ks), k in powers if f is not primary.factor]
        cofactor = self._integral(self.operator.field.product(others))
        vectors = islice(_starts(sources), len(sizes) + SPARE_VECTORS)
        pairs = ((sizes[0], self.operator.evaluate(cofactor, [vector])[0]) for vector in vectors)
        return _independent(self.operator, factor, pairs, sum(sizes))

    def _integral(self, factor: Polynomial) -> list[int]:
        found = integral_factor(self.operator.field, factor, self.operator.denominator)
        if found is None:
            raise fault("a factor is not integral")
        return found


def _starts(nodes: Array) -> Iterator[SparseVector]:
    """A unit vector, whose image is the smallest, and then pseudo-random ones."""
    yield SparseVector({int(nodes[0]): 1})
    random = np.random.default_rng(0)
    while True:
        yield SparseVector.fromkeys(nodes[random.integers(2, size=len(nodes)) > 0].tolist(), 1)  # type: ignore[misc]
