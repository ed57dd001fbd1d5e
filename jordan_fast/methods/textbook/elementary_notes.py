"""The steps of the elementary method, told as a worked solution.

In a step's data, columns count from 1, and an operation is `(kind, *columns, c)` as in `Operation`,
with no c for a swap. A number is a string, or over an extension the tuple of its ascending
coefficients in α. `operations` are the step's own. `log` leads from A over I to `stacked`.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.extension import Extended, power_sums
from jordan_fast.linalg.steps import Notebook, field_name, shown

from .base import FieldChains, factored_text
from .elementary_stages import Number, Operation, Stack
from .phrases import in_words

PLAN = (
    "Stage 1 makes the column zero from the diagonal down.",
    "Stage 2 clears it beside the blocks of earlier eigenvalues.",
    "Stage 3 clears it beside this eigenvalue's blocks, except in their last rows.",
    "Stage 4 makes each entry that remains equal to $1$.",
    "Stage 5 clears all of these but one.",
    "Stage 6 moves the block that has this $1$ next to the column, which lengthens it.",
)


def text(number: Number) -> str:
    return polynomial_text(number.value, "α") if isinstance(number, Extended) else str(number)


def plain(number: Number) -> str | tuple[str, ...]:
    return tuple(map(str, number.value.coeffs())) if isinstance(number, Extended) else str(number)


def plain_log(log: Iterable[Operation]) -> list[tuple[Any, ...]]:
    return [
        (kind, *(i + 1 for i in columns), *([] if c is None else [plain(c)]))
        for kind, columns, c in log
    ]


def times(c: Number, name: str) -> str:
    factor = text(c)
    if factor in ("1", "-1"):
        return factor[:-1] + name
    return f"({factor})*{name}" if " " in factor else f"{factor}*{name}"


def plus(c: Number, name: str) -> str:
    term = times(c, name)
    return f" - {term[1:]}" if term.startswith("-") else f" + {term}"


def minus(c: Number, name: str) -> str:
    """Written as a subtraction, since over GF(p) the negative of c would not be recognized."""
    term = times(c, name)
    return f" + {term[1:]}" if term.startswith("-") else f" - {term}"


def pair(operation: Operation, one: Number) -> str:
    """A column operation and its inverse row operation."""
    kind, columns, c = operation
    i, j = columns[0] + 1, columns[-1] + 1
    if kind == "add":
        return f"C_{i} ← C_{i}{plus(c, f'C_{j}')},  R_{j} ← R_{j}{minus(c, f'R_{i}')}"
    if kind == "scale":
        return f"C_{i} ← {times(c, f'C_{i}')},  R_{i} ← {times(one / c, f'R_{i}')}"
    return f"C_{i} ↔ C_{j},  R_{i} ↔ R_{j}"


def shift(root: Number, undo: bool) -> str:
    """The instruction to subtract root·I, or to add it back, with no double sign."""
    amount = times(root, "I")
    if amount.startswith("-") == undo:
        return f"Subtract ${amount.lstrip('-')}$ from the top"
    return f"Add ${amount.lstrip('-')}$ to the top"


def span(columns: range) -> str:
    if len(columns) == 1:
        return f"column {columns.stop}"
    return f"columns {columns.start + 1} {'and' if len(columns) == 2 else 'to'} {columns.stop}"


def sizes(lengths: list[int]) -> str:
    return ("one block, of size " if len(lengths) == 1 else "blocks of sizes ") + in_words(lengths)


def vector(entries: Iterable[Number]) -> str:
    return f"({', '.join(map(text, entries))})"


class Narrator:
    def __init__(self, notes: Notebook, field: BaseField) -> None:
        self.notes, self.field = notes, field
        self.root: Number = None
        self.start = self.k = self.named = self.extensions = 0
        self.idle: list[int] = []

    def show(self, stack: Stack) -> None:
        rows = [[text(entry) for entry in row] for row in stack.top + stack.bottom]
        self.notes.show(shown("", rows, [stack.n]))

    def record(self, stack: Stack) -> None:
        stacked = [[plain(entry) for entry in row] for row in stack.top + stack.bottom]
        self.notes.record(log=plain_log(stack.log), stacked=stacked)

    def opening(self, stack: Stack, factors: list[tuple[Polynomial, int]]) -> None:
        notes = self.notes
        notes.step(
            "The eigenvalues, and the plan",
            factors=[(tuple(map(str, factor.coeffs())), power) for factor, power in factors],
        )
        notes.say(
            f"The method starts from the characteristic polynomial, factored over "
            f"{field_name(self.field)}:"
        )
        notes.formulas([f"det(x*I - A) = {factored_text(factors)}"])
        notes.say(
            "Stack $A$ over $I$. Each column operation acts on both halves, and is followed by its "
            "inverse row operation on the top alone. The top stays similar to $A$: if the bottom "
            "is $S$, the top is $S^(-1)*A*S$. We write $C_i$ for column $i$ and $R_i$ for row $i$."
        )
        self.show(stack)
        notes.say(
            "The Jordan form grows in the top left corner, one column at a time. Each new column "
            "goes through six stages."
        )
        for purpose in PLAN:
            notes.say(purpose)

    def eigenvalue(
        self, stack: Stack, factor: Polynomial, root: Number, start: int, multiplicity: int
    ) -> None:
        notes, self.root = self.notes, root
        data = {"factor": tuple(map(str, factor.coeffs())), "multiplicity": multiplicity}
        if factor.degree() == 1:
            notes.step(f"The eigenvalue ${text(root)}$", **data)
        else:
            notes.step(f"A root $α$ of ${polynomial_text(factor)}$", **data)
            power = factor.leading_coefficient() * self.field.polynomial([0, 1]) ** factor.degree()
            notes.say(
                f"This factor has no root in {field_name(self.field)}, so we adjoin "
                f"one, $α$, and compute with "
                f"$α^{factor.degree()} = {polynomial_text(power - factor, 'α')}$. One root is "
                "enough: the chains of the others are the conjugates of its chains."
            )
            if self.extensions:
                origin = f"the stacked matrix as it stood after column {start}" if start else ""
                origin = origin or "$A$ over $I$"
                notes.say(f"The previous root is no longer needed, so we go back to {origin}.")
            self.extensions += 1
        filled = span(range(start, start + multiplicity))
        opening = f"This eigenvalue has multiplicity {multiplicity}, so it will fill {filled}."
        if root != 0:
            action = shift(root, undo=False)
            notes.say(f"{opening} {action}, so that the eigenvalue is $0$ while we work on it.")
            self.show(stack)
        else:
            notes.say(f"{opening} It is $0$, so nothing need be subtracted from the diagonal.")

    def column(self, stack: Stack, start: int, k: int) -> None:
        self.start, self.k = start, k
        title = f"Column {k + 1}, for the eigenvalue ${text(self.root)}$"
        self.notes.step(title, column=k + 1, operations=[], stages={})

    def stage(self, number: int, stack: Stack, operations: list[Operation]) -> None:
        if not operations and number > 1:
            self.idle.append(number)
            return
        self.pass_over()
        if not operations:
            self.notes.say(f"Stage 1. Column {self.k + 1} is already zero from the diagonal down.")
            return
        self.notes.say(f"Stage {number}. {self.reason(number, stack, operations)}")
        self.notes.formulas(pair(operation, stack.one) for operation in operations)
        self.show(stack)
        data = self.notes.steps[-1].data
        data["stages"][number] = plain_log(operations)
        data["operations"] += plain_log(operations)

    def pass_over(self) -> None:
        if len(self.idle) > 2:
            self.notes.say(f"Stages {self.idle[0]} to {self.idle[-1]} have nothing to do.")
        elif len(self.idle) == 1:
            self.notes.say(f"Stage {self.idle[0]} has nothing to do.")
        elif self.idle:
            self.notes.say(f"Stages {in_words(self.idle)} have nothing to do.")
        self.idle = []

    def reason(self, number: int, stack: Stack, operations: list[Operation]) -> str:
        column = f"column {self.k + 1}"
        if number == 1:
            return self.dependence(operations)
        if number == 2:
            return (
                f"In {span(range(self.start))} the diagonal is nonzero, as it belongs to other "
                f"eigenvalues. Pivot on it to clear {column} from row {self.start} up."
            )
        if number == 3:
            return (
                "In a block of this eigenvalue, each row but the last has a $1$ above the "
                f"diagonal, alone in its column. Use it to clear that row's entry in {column}."
            )
        if number == 4:
            touched = {operation.columns[0] for operation in operations}
            scaled = [b for b in stack.linked(self.start, self.k) if b.start in touched]
            rows = ("rows " if len(scaled) > 1 else "row ") + in_words(b.stop for b in scaled)
            return (
                f"Make the entry of {column} in {rows} equal to $1$. Multiply every column of the "
                "block that ends there by the entry, so that the block itself is unchanged."
            )
        if number == 5:
            kept = stack.linked(self.start, self.k)[0]
            return (
                f"Several blocks have a $1$ in {column}, and only one of them can grow. Keep the "
                f"$1$ of a longest, the block in {span(kept)}, and subtract its last rows from the "
                "rows of the others."
            )
        return (
            f"Move the block that has the $1$ next to {column}, so that this $1$ stands just above "
            "the diagonal."
        )

    def dependence(self, operations: list[Operation]) -> str:
        k, additions = self.k + 1, [op for op in operations if op.kind == "add"]
        if not additions:
            j = operations[0].columns[1] + 1
            return f"From row {k} down, column {j} of the top is zero. Swap it with column {k}."
        j = additions[0].columns[0] + 1
        relation = f"C_{j}" + "".join(plus(op.c, f"C_{op.columns[1] + 1}") for op in additions)
        part = "The top" if k == 1 else f"The corner of the top from row and column {k} on"
        return (
            f"{part} has the eigenvalue $0$, so its columns are dependent. Elimination finds "
            f"that ${relation}$ is zero{'' if k == 1 else f' from row {k} down'}. Put this "
            f"combination in column {j}, and swap that with column {k}."
        )

    def column_added(self, stack: Stack) -> None:
        self.pass_over()
        block = stack.blocks(self.start, self.k + 1)[-1]
        if len(block) == 1:
            self.notes.say(f"Column {self.k + 1} of the top is zero: it starts a new block.")
        else:
            self.notes.say(
                f"Column {self.k + 1} of the top has a single $1$, just above the diagonal: it "
                f"lengthens a block to size {len(block)}."
            )

    def finished(self, stack: Stack, blocks: list[range], chains: FieldChains) -> None:
        notes, root = self.notes, self.root
        notes.step(
            f"The blocks of ${text(root)}$",
            factor=tuple(map(str, chains.factor.coeffs())),
            sizes=list(chains.lengths),
        )
        self.record(stack)
        outcome = f"The eigenvalue ${text(root)}$ has {sizes(chains.lengths)}."
        if root != 0:
            notes.say(f"{shift(root, undo=True)}, to undo the shift. {outcome}")
            self.show(stack)
        else:
            notes.say(outcome)
        if isinstance(root, Extended):
            notes.say(
                "The later columns of the top belong to other roots, and can stay as they are."
            )
        names = range(self.named + 1, self.named + len(blocks) + 1)
        self.named += len(blocks)
        ends = ("columns " if len(blocks) > 1 else "column ") + in_words(b.stop for b in blocks)
        notes.say(
            "Under each block, the columns of the bottom are a chain: "
            f"${'A' + minus(root, 'I') if root != 0 else 'A'}$ sends each to the one "
            f"before it, and the "
            f"first to zero. So the last one generates the chain. We take {ends}:"
        )
        letter = "w" if isinstance(root, Extended) else "v"
        notes.formulas(
            f"{letter}_{name} = {vector(stack.column(block[-1]))}"
            for name, block in zip(names, blocks, strict=True)
        )
        if isinstance(root, Extended):
            self.traces(chains, names)

    def traces(self, chains: FieldChains, names: range) -> None:
        powers = ["1", "α", *(f"α^{k}" for k in range(2, chains.factor.degree()))]
        values = zip(powers, power_sums(chains.factor, chains.factor.degree()), strict=True)
        self.notes.say(
            f"To return to {field_name(self.field)}, take the trace of each entry: the "
            f"sum of its values at "
            f"all the roots of ${polynomial_text(chains.factor)}$. The trace is linear, with "
            f"{in_words(f'$tr({power}) = {value}$' for power, value in values)}. The conjugates of "
            "a chain belong to different eigenvalues, so they cannot cancel in the sum: the chains "
            "keep their lengths and stay independent."
        )
        self.notes.formulas(
            f"v_{name} = tr(w_{name}) = {vector(generator)}"
            for name, generator in zip(names, chains.generators, strict=True)
        )

    def closing(self, stack: Stack, found: list[FieldChains]) -> None:
        rows = [
            (chains.factor, length, generator)
            for chains in found
            for length, generator in zip(chains.lengths, chains.generators, strict=True)
        ]
        self.notes.step(
            "The chains found",
            chains=[(tuple(map(str, f.coeffs())), size, tuple(map(str, v))) for f, size, v in rows],
        )
        self.record(stack)
        if self.extensions:
            self.notes.say(
                "A generator $v$ of length $k$ for a factor $Q$ of degree $d$ gives $k*d$ basis "
                "vectors: $A^i*Q(A)^j*v$ for $i < d$ and $j < k$."
            )
        else:
            self.notes.say(
                "The top is now a Jordan form of $A$, and the bottom is its basis. It remains only "
                "to put the blocks in the standard order"
                + (
                    ", and to scale each chain to coprime integers."
                    if self.field.has_denominators
                    else "."
                )
            )
        for name, (factor, length, generator) in enumerate(rows, 1):
            self.notes.say(
                f"$v_{name} = {vector(generator)}$ generates a chain of length {length} for "
                f"${polynomial_text(factor)}$."
            )
