"""The elementary divisors of a sparse matrix, from those of its strong components.

In their order the matrix is block triangular, so their characteristic polynomials multiply to its
own. A factor of only one component has that component's blocks. Where several have it, its blocks
are those of their hull: the nodes on the paths between them. On the rest, Q(A) is invertible.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.matrices.sparse import Array, SparseMatrix
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.chains import Divisors
from jordan_fast.linalg.sparse.graph import components, descendants, pieces
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.run import Run

from .blocks import (
    DENSE_SIZE,
    LOW_DEGREE,
    MOST_VECTORS,
    DenseRoute,
    eliminated_sizes,
    unsettled_sizes,
)
from .component import component_divisors
from .poles import Poles, are_fixed
from .wiedemann import wiedemann_for

THIN_ROWS, THIN_DEGREE = 3, 6
"""With at most so many entries a row, as in a road map, Q(A) stays sparse up to this degree."""


@dataclass
class Primary:
    """One irreducible factor, and where it occurs."""

    factor: Polynomial
    own: dict[int, list[int]] = field(default_factory=dict)
    """Its block sizes in each kind of component that has it."""


class Decomposition:
    """Components that are the same matrix are of one kind, and are worked on once."""

    def __init__(self, matrix: SparseMatrix, dense: DenseRoute, run: Run) -> None:
        self.matrix, self._dense, self._run = matrix, dense, run
        labels = components(matrix)
        self._order = np.argsort(labels, kind="stable")
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(labels))])
        self._labels, self._kinds = labels, np.empty(len(self._starts) - 1, np.int64)
        found: dict[Hashable, Primary] = {}
        for kind, divisors in enumerate(self._classify()):
            for factor, sizes in divisors:
                key = matrix.field.polynomial_key(factor)
                found.setdefault(key, Primary(factor)).own[kind] = sizes
        self.primaries = list(found.values())
        self._counts = np.bincount(self._kinds).tolist()

    def _classify(self) -> Iterator[Divisors]:
        """Give each component its kind, and yield each new kind's divisors."""
        matrix, base, starts = self.matrix, self.matrix.field, self._starts
        inside = self._labels[matrix.rows] == self._labels[matrix.indices]
        places = np.argsort(self._order)
        shape = matrix.n, matrix.n
        blocks = matrix.moved(
            shape, inside, places[matrix.rows[inside]], places[matrix.indices[inside]]
        )
        bounds, tops = blocks.starts[starts], blocks.numerators.tolist()
        bottoms = None if blocks.denominators is None else blocks.denominators.tolist()
        # Most components of a network are one node with no loop.
        empty = (np.diff(starts) == 1) & (np.diff(bounds) == 0)
        kinds: dict[Hashable, int] = {}
        if empty.any():
            self._kinds[empty] = kinds[None] = 0
            yield [(base.polynomial([0, 1]), [1])]
        starts, bounds, others = starts.tolist(), bounds.tolist(), np.flatnonzero(~empty).tolist()
        for done, label in enumerate(others):
            (first, last), (a, b) = starts[label : label + 2], bounds[label : label + 2]
            cells = (
                (blocks.rows[a:b] - first, blocks.indices[a:b] - first) if last - first > 1 else ()
            )
            key = (*(x.tobytes() for x in cells), *tops[a:b], bottoms and tuple(bottoms[a:b]))
            if key not in kinds:
                kinds[key] = len(kinds)
                if cells:
                    self._run.report("components", done, len(others))
                    block = blocks.moved((last - first,) * 2, slice(a, b), *cells)
                    yield component_divisors(block, self._dense, self._run)
                else:
                    yield [(base.polynomial([-blocks.entry(first, first), 1]), [1])]
            self._kinds[label] = kinds[key]

    def multiplicity(self, primary: Primary) -> int:
        return sum(self._counts[kind] * sum(sizes) for kind, sizes in primary.own.items())

    def nodes(self, primary: Primary) -> Array:
        """Those of the components that have it."""
        return np.flatnonzero(np.isin(self._kinds, list(primary.own))[self._labels])

    def exponents(self, nodes: Array) -> list[int]:
        """Of each primary, in the characteristic polynomial of some whole components."""
        counts = np.bincount(
            self._kinds[np.unique(self._labels[nodes])], minlength=len(self._counts)
        )
        return [sum(int(counts[k]) * sum(ks) for k, ks in p.own.items()) for p in self.primaries]

    @cached_property
    def transpose(self) -> SparseMatrix:
        return self.matrix.transpose()

    @cached_property
    def _by_kind(self) -> list[Array]:
        return np.split(np.argsort(self._kinds, kind="stable"), np.cumsum(self._counts)[:-1])

    @cached_property
    def _pieces(self) -> Array:
        return pieces(self.matrix)

    def divisors(self) -> Divisors:
        sizes: list[list[int]] = [[] for _ in self.primaries]
        sharing: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for index, primary in enumerate(self.primaries):
            (kind, own), *others = primary.own.items()
            if others or self._counts[kind] > 1:
                sharing[tuple(primary.own)].append(index)
            else:
                sizes[index] += own
        for done, (kinds, indices) in enumerate(sharing.items()):
            self._run.report("shared factors", done, len(sharing))
            labels = np.concatenate([self._by_kind[kind] for kind in kinds])
            for index, found in self._shared(labels, indices):
                sizes[index] += found
        for primary, found in zip(self.primaries, sizes, strict=True):
            confirm(sum(found) == self.multiplicity(primary))
        pairs = zip(self.primaries, sizes, strict=True)
        return [(primary.factor, sorted(found, reverse=True)) for primary, found in pairs]

    def _shared(self, labels: Array, indices: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Blocks of the primaries that exactly these components have."""
        leaders = self._order[self._starts[labels]]
        linked = _has_company(self._pieces[leaders])
        hull = piece = np.empty(0, np.int64)
        if linked.any():
            sources = leaders[linked]
            hull = np.flatnonzero(
                descendants(self.matrix, sources) & descendants(self.transpose, sources)
            )
            piece = pieces(self.matrix.take(hull, hull))
            own = piece[np.searchsorted(hull, sources)]
            linked[linked] = company = _has_company(own)
            hull, piece = (x[np.isin(piece, own[company])] for x in (hull, piece))
        kinds, counts = np.unique(self._kinds[labels[~linked]], return_counts=True)
        for index in indices:
            for kind, count in zip(kinds.tolist(), counts.tolist(), strict=True):
                yield index, self.primaries[index].own[kind] * count
        if not len(hull):
            return
        low = THIN_DEGREE if self.matrix.nonzeros <= THIN_ROWS * self.matrix.n else LOW_DEGREE
        high = [i for i in indices if self.primaries[i].factor.degree() > low]
        for index in (i for i in indices if i not in high):
            primary = self.primaries[index]
            total = sum(sum(primary.own[kind]) for kind in self._kinds[labels[linked]].tolist())
            yield (
                index,
                eliminated_sizes(self.matrix.take(hull, hull), primary.factor, self._run, total),
            )
        order = np.argsort(piece, kind="stable")
        cuts = [0, *np.flatnonzero(np.diff(piece[order])) + 1, len(order)]
        for start, stop in pairwise(cuts if high else ()):
            yield from self._high_degrees(hull[order[start:stop]], high).items()

    def _high_degrees(self, nodes: Array, indices: list[int]) -> dict[int, list[int]]:
        matrix, found = self.matrix.take(nodes, nodes), {}
        if matrix.n > 2 * DENSE_SIZE:
            found = self._by_poles(matrix, self.exponents(nodes), indices)
        left = [index for index in indices if index not in found]
        factors = [self.primaries[index].factor for index in left]
        sizes = unsettled_sizes(matrix, factors, self._dense, self._run)
        return found | dict(zip(left, sizes, strict=True))

    def _by_poles(
        self, matrix: SparseMatrix, exponents: list[int], indices: list[int]
    ) -> dict[int, list[int]]:
        """The vectors reach all of a factor's blocks if the orders add up to its multiplicity. Then
        no block is longer than the factor's exponent in any polynomial that annihilates them."""
        wiedemann = wiedemann_for(matrix, self._run)

        def polynomial(powers: list[int]) -> Polynomial:
            pairs = zip(self.primaries, powers, strict=True)
            return matrix.field.product([(primary.factor, k) for primary, k in pairs])

        count = min(max(exponents[index] for index in indices), MOST_VECTORS)
        poles, found = Poles(wiedemann, polynomial(exponents), count), {}
        for index in indices:
            orders = poles.orders(self.primaries[index].factor, exponents[index])
            if sum(orders) == exponents[index] and are_fixed(orders):
                found[index] = orders
        least = [found.get(index, [k])[0] for index, k in enumerate(exponents)]
        return (
            found
            if least == exponents or wiedemann.annihilates(polynomial(least), poles.seeds)
            else {}
        )


def _has_company(labels: Array) -> Array:
    _, which, counts = np.unique(labels, return_inverse=True, return_counts=True)
    return counts[which] > 1
