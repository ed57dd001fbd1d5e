"""A set of values of the parameters: those where some polynomials are 0, and others are not.

All polynomials here are in the user's own atoms, so the relations among those are equations too.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from jordan_fast.fields.parametric.conditions import zeros
from jordan_fast.fields.parametric.ring import Multivariate

from .budget import MeteredRing
from .points import Point, generic_points

CELL_WORK = 100_000
"""What each costs of the budget, however short its polynomials are."""


class Equation(NamedTuple):
    polynomial: Multivariate
    is_implied: bool = False
    """Whether it follows from the others and from the relations, and so is not shown."""


@dataclass(frozen=True)
class Cell:
    """It is never empty. An equation that gives a variable as a polynomial is `solved`, and that
    variable is then in no later polynomial."""

    field: Any
    ring: MeteredRing
    free: tuple[int, ...]
    solved: tuple[tuple[int, Equation], ...] = ()
    unsolved: tuple[Equation, ...] = ()
    inequations: tuple[Multivariate, ...] = ()
    points: tuple[Point, ...] = ()
    """A generic one of each component."""

    @classmethod
    def whole(cls, field: Any, ring: MeteredRing) -> Cell:
        free = [k for k, node in zip(ring.slots, field.variables, strict=True) if any(node.names())]
        relations = [Equation(f, True) for f in field.chart.relations]
        inequations = zeros(field, field.chart.radicand_denominators)
        [cell] = cls(field, ring, tuple(free), inequations=tuple(inequations))._with(relations)
        return cell

    @property
    def equations(self) -> list[Multivariate]:
        listed = [*(equation for _, equation in self.solved), *self.unsolved]
        return [equation.polynomial for equation in listed if not equation.is_implied]

    @property
    def dimension(self) -> int:
        return max(point.dimension for point in self.points)

    def restricted(self, f: Multivariate) -> Multivariate:
        """The same function on the cell, in its free variables."""
        for slot, equation in self.solved:
            f = self._substituted(f, slot, equation.polynomial)
        return f

    def _substituted(self, f: Multivariate, slot: int, equation: Multivariate) -> Multivariate:
        if f.degrees()[slot] < 1:
            return f
        rest, slope = self.ring.split(equation, slot)
        return self.ring.substituted(f, slot, self.ring.quotient(-rest, slope))

    def vanishes(self, f: Multivariate) -> bool:
        """Whether a restricted polynomial is 0 on all of it."""
        return all(point.is_root(f) for point in self.points)

    def zeros(self, f: Multivariate) -> list[Multivariate]:
        """The factors of a restricted polynomial that may be 0 here, the plainest first."""
        if len(self.unsolved) == 1 and self.dimension == 0:
            return []
        shorter = (self.ring.reduced(f % equation.polynomial) for equation in self.unsolved)
        return self._factors(min([f, *shorter], key=lambda g: (g.total_degree(), len(g))))

    def _factors(self, f: Multivariate) -> list[Multivariate]:
        self.ring.spend(len(f) ** 2)
        found = zeros(self.field, [f], by_angle=self._has_circles)
        return sorted(
            (g for g in found if g not in self.inequations), key=self.field.polynomial_order
        )

    @property
    def _has_circles(self) -> bool:
        """Whether no sine or cosine is solved, so that an angle tells a polynomial's factors."""
        return all(self._kind(slot) not in ("sin", "cos") for slot, _ in self.solved)

    def where_nonzero(self, f: Multivariate) -> Cell | None:
        """For an irreducible restricted polynomial."""
        points = tuple(point for point in self.points if not point.is_root(f))
        return replace(self, inequations=(*self.inequations, f), points=points) if points else None

    def where_zero(self, f: Multivariate) -> list[Cell]:
        """Disjoint cells."""
        kept = [point for point in self.points if point.is_root(f)]
        if all(point.dimension == 0 for point in self.points if point not in kept):
            return list(self._with([Equation(f)], kept)) if kept else []
        return list(self._with([Equation(f)]))

    def unexplored(self, f: Multivariate) -> Cell:
        """The part where f is 0, of which nothing is known. It may be empty."""
        return replace(self, unsolved=(*self.unsolved, Equation(f)), points=())

    def _with(
        self, pending: Sequence[Equation], known: list[Point] | None = None
    ) -> Iterator[Cell]:
        """With these equations too. If its points are `known`, they need not be found again."""
        self.ring.spend(CELL_WORK)
        if not pending:
            yield from self._located(known)
            return
        (f, is_implied), *rest = pending
        if not (f := self.restricted(f)):
            yield from self._with(rest, known)
            return
        parts, cell = self._factors(f), self
        if any(g == equation.polynomial for g in parts for equation in self.unsolved):
            yield from self._with(rest, known)
            return
        for g in parts:
            yield from cell._with_irreducible(
                Equation(g, is_implied and len(parts) == 1), rest, known
            )
            cell = replace(cell, inequations=(*cell.inequations, g))

    def _with_irreducible(
        self, equation: Equation, pending: list[Equation], known: list[Point] | None
    ) -> Iterator[Cell]:
        if (slot := self._solvable(f := equation.polynomial)) is None:
            yield from replace(self, unsolved=(*self.unsolved, equation))._with(pending, known)
            return
        if all(nonzero := [self._substituted(g, slot, f) for g in self.inequations]):
            yield from Cell(
                self.field,
                self.ring,
                tuple(k for k in self.free if k != slot),
                (*self.solved, (slot, equation)),
                inequations=tuple(zeros(self.field, nonzero, by_angle=False)),
            )._with([*self.unsolved, *pending], known)

    def _kind(self, slot: int) -> str:
        return str(self.field.variables[self.ring.slots.index(slot)].kind)

    def _solvable(self, f: Multivariate) -> int | None:
        """A variable that it has only in one term, with a constant coefficient."""
        used = self.ring.used(f)
        slots = [
            slot
            for slot in used
            if slot in self.free
            and f.degrees()[slot] == 1
            and not self.ring.used(f.derivative(slot))
            and (self._kind(slot) == "name" or used == [slot])
        ]
        return max(slots, default=None)

    def _located(self, known: list[Point] | None) -> Iterator[Cell]:
        equations = [equation.polynomial for equation in self.unsolved]
        if known is None or len(equations) < 2:
            known = generic_points(self.ring, equations, self.free)
        else:
            solved = [equation.polynomial for _, equation in self.solved]
            known = [x for x in known if all(map(x.is_root, equations + solved))]
        exponentials = [self.ring.variables[k] for k in self.free if self._kind(k) == "exp"]
        nonzero = [*self.inequations, *exponentials]
        if points := tuple(x for x in known if not any(map(x.is_root, nonzero))):
            yield replace(self, points=points)
