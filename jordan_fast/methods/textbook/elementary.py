"""The Jordan form by paired column and row operations on A stacked over I."""

from __future__ import annotations

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.extension import Extended, traced
from jordan_fast.runtime.cached import cached_property

from .base import FieldChains, Textbook
from .elementary_notes import Narrator
from .elementary_stages import STAGES, Number, Stack


class Elementary(Textbook):
    """The eigenvalues in the base field share one stack.

    Each factor of higher degree continues from a copy of it, over the field extended by one root.
    A single stack for them all would need the splitting field, whose degree can reach n!.
    """

    @cached_property
    def narrator(self) -> Narrator | None:
        return None if self.notes is None else Narrator(self.notes, self.field)

    def solve(self) -> list[FieldChains]:
        factors = self.factored(self.a.charpoly())
        stack = base = Stack(self.a.tolist(), self.field.scalar(1))
        if self.narrator:
            self.narrator.opening(base, factors)
        found: list[FieldChains] = []
        start = done = 0
        # The canonical order puts the linear factors first, so every copy is of the finished base.
        for factor, multiplicity in factors:
            degree = factor.degree()
            stack, root = (base, -factor.coeffs()[0]) if degree == 1 else self.extend(base, factor)
            stack.shift(-root)
            if self.narrator:
                self.narrator.eigenvalue(stack, factor, root, start, multiplicity)
            for k in range(start, start + multiplicity):
                self.run.report("columns", done, self.n)
                self.add_column(stack, start, k)
                done += degree
            stack.shift(root)
            blocks = stack.blocks(start, start + multiplicity)
            ends = [stack.column(block[-1]) for block in blocks]
            generators = ends if degree == 1 else [traced(end) for end in ends]
            found.append(FieldChains(factor, [len(block) for block in blocks], generators))
            if self.narrator:
                self.narrator.finished(stack, blocks, found[-1])
            if degree == 1:
                start += multiplicity
        self.run.report("columns", self.n, self.n)
        if self.narrator:
            self.narrator.closing(stack, found)
        return found

    def extend(self, base: Stack, factor: Polynomial) -> tuple[Stack, Number]:
        """A copy of the stack over the field extended by a root of the factor, and that root."""
        polynomial = self.field.polynomial
        stack = base.embedded(lambda scalar: Extended(polynomial([scalar]), factor))
        return stack, Extended(polynomial([0, 1]), factor)

    def add_column(self, stack: Stack, start: int, k: int) -> None:
        if self.narrator:
            self.narrator.column(stack, start, k)
        for number, stage in enumerate(STAGES, 1):
            before = len(stack.log)
            stage(stack, start, k)
            if self.narrator:
                self.narrator.stage(number, stack, stack.log[before:])
        if self.narrator:
            self.narrator.column_added(stack)
