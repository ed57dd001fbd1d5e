"""Cells on each of which the Jordan structure is one and the same.

Subresultants tell the multiplicities of the eigenvalues, and ranks tell their blocks. Each of those
is a number that one polynomial holds steady where it is not 0. So a cell is split by that
polynomial, and the parts where it is 0 are measured again.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain, combinations_with_replacement, islice, pairwise, product
from math import inf
from typing import Any, NamedTuple, TypeAlias

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.generic.matrix import berkowitz
from jordan_fast.fields.parametric.conditions import subresultants, zeros
from jordan_fast.fields.parametric.factoring import gcd_of
from jordan_fast.fields.parametric.matrix import eliminated
from jordan_fast.fields.parametric.ring import Multivariate, SwellError, X
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run

from .budget import MeteredRing
from .cells import Cell

Segre: TypeAlias = tuple[tuple[int, ...], ...]
Rows: TypeAlias = list[list[Multivariate]]
Labelled: TypeAlias = list[tuple[Cell, Any]]
"""Each cell with what holds on it, or with None if that could not be told."""

Generic: TypeAlias = Callable[[list[Scalar], list[Scalar]], tuple[Segre, Sequence[Scalar]]]
"""For entries and equations: the structure at their generic solution, and its conditions."""

TIDYING_WORK = 20_000_000
"""Of the budget that each case has to itself, to show that one of its conditions is needless."""

_MOST_STRUCTURES, _LARGEST_MULTIPLICITY = 5000, 20
"""Past these, a cell's possible structures are too many to list."""


class Found(NamedTuple):
    equations: list[Scalar]
    inequations: list[Scalar]
    segre: Segre | None


def discussion(matrix: Any, budget: float, generic: Generic, run: Run) -> list[Found]:
    """The generic case comes first."""
    return _Tree(matrix, budget, generic, run).cases()


class _Tree:
    def __init__(self, matrix: Any, budget: float, generic: Generic, run: Run) -> None:
        self._field, self._n, self._generic, self._run = matrix.field, matrix.nrows(), generic, run
        self._ring = ring = MeteredRing(self._field.constants, len(self._field.variables), inf)
        self._budget, self._decided = budget, 0
        self._whole = Cell.whole(self._field, ring)
        fractions = list(map(self._field.shown, matrix.entries()))
        common = ring.one
        for _, bottom in fractions:
            common = ring.times(common, ring.quotient(bottom, gcd_of(ring, [common, bottom])))
        # A multiple of the matrix has the same blocks.
        self._entries = [
            ring.times(top, ring.quotient(common, bottom)) for top, bottom in fractions
        ]
        self._defined = _where_nonzero(self._whole, [common])

    def cases(self) -> list[Found]:
        if self._defined is None:
            raise fault("the matrix is nowhere defined")
        self._ring.left = self._budget
        found = _guarded(self._defined, lambda cell: self._by_roots(cell, [self._charpoly()]))
        first, *others = (self._tidied(*pair) for pair in found)
        return [first, *sorted(others, key=lambda case: (case.segre is None, len(case.equations)))]

    def _rows(self, cell: Cell) -> Rows:
        entries, n = list(map(cell.restricted, self._entries)), self._n
        return [entries[i : i + n] for i in range(0, n * n, n)]

    def _dot(self, xs: Sequence[Multivariate], ys: Sequence[Multivariate]) -> Multivariate:
        return sum(map(self._ring.times, xs, ys), self._ring.zero)

    def _product(self, left: Rows, right: Rows) -> Rows:
        return [[self._dot(row, column) for column in zip(*right, strict=True)] for row in left]

    def _charpoly(self) -> Multivariate:
        rows = [self._entries[i : i + self._n] for i in range(0, self._n**2, self._n)]
        return self._ring.joined(berkowitz(rows, self._dot, self._ring.one), X)

    # Multiplicities

    def _by_roots(self, cell: Cell, gcds: list[Multivariate]) -> Labelled:
        """Each of `gcds` is that of the one before it and its derivative, so it has each root once
        less. Their leading coefficients are nowhere 0 on the cell."""
        ring, f = self._ring, cell.restricted(gcds[-1])
        degree = int(f.degrees()[X])
        if degree == 0:
            return self._by_blocks(cell, gcds)
        derivative = ring.split(f.derivative(X), X)

        def leading(part: Cell) -> tuple[int, Multivariate]:
            """In characteristic p the derivative's degree can fall."""
            terms = reversed(list(enumerate(map(part.restricted, derivative), 1)))
            return next(((k, c) for k, c in terms if not part.vanishes(c)), (0, ring.one))

        def by_gcd(part: Cell, length: int) -> Labelled:
            if not length:
                return self._by_engine(part)
            sequence = subresultants(ring, f, ring.joined(derivative[:length], X))

            def lowest(piece: Cell) -> tuple[int, Multivariate]:
                leads = (piece.restricted(ring.split(g, X)[-1]) for g in sequence)
                return next((k, c) for k, c in enumerate(leads) if not piece.vanishes(c))

            def further(piece: Cell, k: int) -> Labelled:
                g = piece.restricted(sequence[k])
                return self._by_roots(
                    piece, [*gcds, ring.quotient(g, gcd_of(ring, ring.split(g, X)))]
                )

            return _refined(_strata(part, lowest), further)

        if 0 < self._field.characteristic <= degree:
            return _refined(_strata(cell, leading), by_gcd)
        return by_gcd(cell, degree)

    # Blocks

    def _by_blocks(self, cell: Cell, gcds: list[Multivariate]) -> Labelled:
        distinct = [int(f.degrees()[X] - g.degrees()[X]) for f, g in pairwise(gcds)]
        counts = {k: a - b for k, (a, b) in enumerate(pairwise([*distinct, 0]), 1) if a > b}
        choices = (combinations_with_replacement(_partitions(k, k), e) for k, e in counts.items())
        if max(counts) > _LARGEST_MULTIPLICITY:
            return self._by_engine(cell)
        possible = [
            tuple(sorted(chain(*c), reverse=True))
            for c in islice(product(*choices), _MOST_STRUCTURES)
        ]
        if len(possible) == _MOST_STRUCTURES:
            return self._by_engine(cell)
        tests: list[_Test] = [_Test(lambda segre: sum(sizes[0] for sizes in segre), self._powers)]
        tests += (
            _Test(partial(_rank_of, self._n, k, j), partial(self._at_factor, gcds, k, j))
            for k in counts
            for j in range(1, k)
        )
        return self._by_ranks(cell, possible, tests)

    def _by_ranks(self, cell: Cell, possible: list[Segre], tests: list[_Test]) -> Labelled:
        if len(possible) == 1:
            self._decided += 1
            self._run.report("cases", self._decided, self._decided + 1)
            return [(cell, possible[0])]
        if (test := next((t for t in tests if len(set(map(t.rank, possible))) > 1), None)) is None:
            return self._by_engine(cell)
        rows = test.matrix(cell)

        def rank(part: Cell) -> tuple[int, Multivariate]:
            own = [list(map(part.restricted, row)) for row in rows]
            points = sorted(part.points, key=lambda point: -point.dimension)
            best = None
            for point in points:
                if best is None or len(best.pivots) < len(own[0]):
                    found = eliminated(self._ring, own, point.is_root)
                    best = found if best is None or len(found.pivots) > len(best.pivots) else best
            assert best is not None
            return len(best.pivots), best.minor

        def further(part: Cell, found: int) -> Labelled:
            if not (fitting := [segre for segre in possible if test.rank(segre) == found]):
                raise fault("a rank fits no Jordan structure")
            return self._by_ranks(part, fitting, tests)

        return _refined(_strata(cell, rank), further)

    def _powers(self, cell: Cell) -> Rows:
        """A column for each power of the matrix. Their rank is the minimal polynomial's degree."""
        ring, n, rows = self._ring, self._n, self._rows(cell)
        powers = [[[ring.one * int(i == j) for j in range(n)] for i in range(n)]]
        while len(powers) < n:
            powers.append(self._product(powers[-1], rows))
        return [[power[i][j] for power in powers] for i in range(n) for j in range(n)]

    def _at_factor(self, gcds: list[Multivariate], k: int, j: int, cell: Cell) -> Rows:
        """q(A)^j, where q has the eigenvalues of multiplicity k."""
        ring, n, rows = self._ring, self._n, self._rows(cell)
        f, g, h = (cell.restricted([*gcds, ring.one][i]) for i in (k - 1, k, k + 1))
        factor = ring.divided(ring.times(f, h), ring.times(g, g), X)[0]
        factor = ring.quotient(factor, gcd_of(ring, ring.split(factor, X)))
        value = [[ring.zero] * n for _ in range(n)]
        for coefficient in reversed(ring.split(ring.power(factor, j), X)):
            value = self._product(value, rows)
            for i in range(n):
                value[i][i] = value[i][i] + coefficient
        return value

    def _by_engine(self, cell: Cell) -> Labelled:
        """Where those numbers leave a doubt, as they do if p divides a multiplicity."""
        field = self._field

        def structure(part: Cell) -> tuple[Segre, Multivariate]:
            is_point = part.dimension == 0 and len(part.points) == 1
            if not is_point and (part.unsolved or field.chart.bounds):
                raise SwellError("the cell has no parametrisation")
            entries = [field.of_shown(part.restricted(x)) for x in self._entries]
            equations = [field.of_shown(f) for f in part.equations if is_point]
            segre, conditions = self._generic(entries, equations)
            whole = self._ring.one
            for condition in conditions:
                whole = self._ring.times(whole, field.shown(condition)[0])
            return segre, whole

        return _strata(cell, structure)

    # Conditions

    def _tidied(self, cell: Cell, segre: Segre | None) -> Found:
        """Without the conditions that the others imply."""
        equations, inequations = cell.equations, list(cell.inequations)
        self._ring.left = TIDYING_WORK if self._budget < inf else inf
        for f in list(inequations) if equations and segre else ():
            others = [g for g in inequations if g is not f]
            with suppress(SwellError):
                inequations = inequations if self._cells([*equations, f], others) else others
        for f in equations[: len(equations) * (len(equations) > 1)] if segre else ():
            others = [g for g in equations if g is not f]
            with suppress(SwellError):
                cells = self._cells(others, inequations)
                equations = others if all(c.vanishes(c.restricted(f)) for c in cells) else equations
        ordered = (sorted(fs, key=self._field.polynomial_order) for fs in (equations, inequations))
        zero, nonzero = ([self._field.of_shown(f) for f in fs] for fs in ordered)
        return Found(zero, nonzero, segre)

    def _cells(self, equations: list[Multivariate], inequations: list[Multivariate]) -> list[Cell]:
        cells = [self._whole]
        for f in sorted(equations, key=len):
            cells = [part for cell in cells for part in cell.where_zero(cell.restricted(f))]
        return list(filter(None, (_where_nonzero(cell, inequations) for cell in cells)))


class _Test(NamedTuple):
    rank: Callable[[Segre], int]
    """That which the matrix has, for each structure."""

    matrix: Callable[[Cell], Rows]


def _rank_of(n: int, multiplicity: int, j: int, segre: Segre) -> int:
    return n - sum(min(size, j) for sizes in segre if sum(sizes) == multiplicity for size in sizes)


@cache
def _partitions(total: int, largest: int) -> list[tuple[int, ...]]:
    firsts = range(min(total, largest), 0, -1)
    return [(k, *rest) for k in firsts for rest in _partitions(total - k, k)] if total else [()]


def _where_nonzero(cell: Cell, polynomials: list[Multivariate]) -> Cell | None:
    restricted = list(map(cell.restricted, polynomials))
    part = cell if all(restricted) else None
    for f in zeros(cell.field, restricted):
        part = part if part is None or f in part.inequations else part.where_nonzero(f)
    return part


def _strata(cell: Cell, measure: Callable[[Cell], tuple[Any, Multivariate]]) -> Labelled:
    """`measure` gives a label that holds somewhere on a cell, and holds wherever a polynomial is
    not 0. A factor of that on whose zeros the label stays the same splits nothing."""
    label, polynomial = measure(cell)
    rest, found = cell, list[tuple[Cell, Any]]()
    for f in cell.zeros(polynomial):
        try:
            parts = rest.where_zero(f)
        except SwellError:
            _allow_undecided(cell)
            inside: Labelled = [(rest.unexplored(f), None)]
        else:
            inside = [x for part in parts for x in _guarded(part, _strata, measure)]
        if any(other != label for _, other in inside):
            if (smaller := rest.where_nonzero(f)) is None:
                return found + inside
            rest, found = smaller, found + inside
    return [(rest, label), *found]


def _refined(cells: Labelled, further: Callable[[Cell, Any], Labelled]) -> Labelled:
    found: Labelled = []
    for cell, label in cells:
        found += [(cell, None)] if label is None else _guarded(cell, further, label)
    return found


def _guarded(cell: Cell, decide: Callable[..., Labelled], *arguments: Any) -> Labelled:
    try:
        return decide(cell, *arguments)
    except SwellError:
        _allow_undecided(cell)
        return [(cell, None)]


def _allow_undecided(cell: Cell) -> None:
    """With no budget, the refusal that is being handled goes on to the user."""
    if cell.ring.left == inf:
        raise  # noqa: PLE0704
