"""A matrix stacked over its change of basis, and the six stages that add a column to its form.

After Bujosa, Criado and Vega, "Jordan normal form via elementary transformations", SIAM Review 40.
Every stage sees the top with the eigenvalue subtracted. The columns before `start` hold the blocks
of earlier eigenvalues, those from `start` to `k - 1` hold the nilpotent blocks of this one, and
column `k` is being added.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

Number: TypeAlias = Any
"""A scalar of the base field, or an `Extended` one."""


class Operation(NamedTuple):
    """A column operation, which stands for its inverse row operation too, or a shift.

    | kind | columns | effect |
    | --- | --- | --- |
    | "add" | i, j | C_i ← C_i + c·C_j, then R_j ← R_j − c·R_i |
    | "scale" | i | C_i ← c·C_i, then R_i ← R_i / c |
    | "swap" | i, j | C_i ↔ C_j, then R_i ↔ R_j |
    | "shift" | | c·I is added to the top |
    """

    kind: str
    columns: tuple[int, ...]
    c: Number = None


class Stack:
    """P⁻¹·A·P over P, with the log of the operations that led there from A over I."""

    def __init__(self, top: list[list[Number]], one: Number) -> None:
        self.n, self.one, self.zero = len(top), one, one - one
        self.top = top
        self.bottom = [[one if i == j else self.zero for j in range(self.n)] for i in range(self.n)]
        self.log: list[Operation] = []

    def embedded(self, embed: Callable[[Number], Number]) -> Stack:
        """A copy over a larger field."""
        copy = Stack([list(map(embed, row)) for row in self.top], embed(self.one))
        copy.bottom = [list(map(embed, row)) for row in self.bottom]
        copy.log = [op if op.c is None else op._replace(c=embed(op.c)) for op in self.log]
        return copy

    def add(self, i: int, j: int, c: Number) -> None:
        for row in self.top + self.bottom:
            if row[j] != 0:
                row[i] = row[i] + c * row[j]
        self.top[j] = [
            a - c * b if b != 0 else a for a, b in zip(self.top[j], self.top[i], strict=True)
        ]
        self.log.append(Operation("add", (i, j), c))

    def scale(self, i: int, c: Number) -> None:
        for row in self.top + self.bottom:
            row[i] = row[i] * c
        inverse = self.one / c
        self.top[i] = [entry * inverse for entry in self.top[i]]
        self.log.append(Operation("scale", (i,), c))

    def swap(self, i: int, j: int) -> None:
        for row in self.top + self.bottom:
            row[i], row[j] = row[j], row[i]
        self.top[i], self.top[j] = self.top[j], self.top[i]
        self.log.append(Operation("swap", (i, j)))

    def shift(self, c: Number) -> None:
        if c != 0:
            for i, row in enumerate(self.top):
                row[i] = row[i] + c
            self.log.append(Operation("shift", (), c))

    def blocks(self, start: int, stop: int) -> list[range]:
        """The Jordan blocks that fill these columns."""
        blocks: list[range] = []
        for i in range(start, stop):
            if i + 1 == stop or self.top[i][i + 1] == 0:
                blocks.append(range(blocks[-1].stop if blocks else start, i + 1))
        return blocks

    def linked(self, start: int, k: int) -> list[range]:
        """The blocks whose last row has a nonzero entry in column k."""
        return [block for block in self.blocks(start, k) if self.top[block[-1]][k] != 0]

    def column(self, j: int) -> list[Number]:
        """Of P."""
        return [row[j] for row in self.bottom]


def first_relation(stack: Stack, k: int) -> list[Number]:
    """Coefficients, ending in 1, with which the fewest leading columns of the corner sum to zero.

    The corner is the top from row and column k on, and must be singular.
    """
    size = stack.n - k
    pivots: list[tuple[int, list[Number]]] = []
    for j in range(size):
        column = [row[k + j] for row in stack.top[k:]]
        column += [stack.one if i == j else stack.zero for i in range(size)]
        for row, reduced in pivots:
            if (c := column[row]) != 0:
                column = [a - c * b if b != 0 else a for a, b in zip(column, reduced, strict=True)]
        pivot = next(i for i, entry in enumerate(column) if entry != 0)
        if pivot >= size:
            break
        inverse = stack.one / column[pivot]
        pivots.append((pivot, [entry * inverse for entry in column]))
    return column[size : size + j + 1]


def clear_corner(stack: Stack, start: int, k: int) -> None:
    """Stage 1.

    Only the dependent column changes. Reducing the others too would not bring it any nearer to
    zero, and would compound their denominators from each step to the next.
    """
    *coefficients, _ = first_relation(stack, k)
    dependent = k + len(coefficients)
    for j, c in enumerate(coefficients, k):
        if c != 0:
            stack.add(dependent, j, c)
    if dependent != k:
        stack.swap(k, dependent)


def clear_other_eigenvalues(stack: Stack, start: int, k: int) -> None:
    """Stage 2. It goes upwards, since a block's ones disturb the row above."""
    for i in reversed(range(start)):
        if stack.top[i][k] != 0:
            stack.add(k, i, -stack.top[i][k] / stack.top[i][i])


def clear_inner_rows(stack: Stack, start: int, k: int) -> None:
    """Stage 3."""
    for block in stack.blocks(start, k):
        for i in block[:-1]:
            if stack.top[i][k] != 0:
                stack.add(k, i + 1, -stack.top[i][k])


def make_units(stack: Stack, start: int, k: int) -> None:
    """Stage 4."""
    for block in reversed(stack.linked(start, k)):
        entry = stack.top[block[-1]][k]
        if entry - stack.one != 0:
            for i in reversed(block):
                stack.scale(i, entry)


def keep_one_unit(stack: Stack, start: int, k: int) -> None:
    """Stage 5. Of equally long blocks the last is kept, which leaves stage 6 the least to do."""
    linked = stack.linked(start, k)[::-1]
    longest = max(linked, key=len, default=range(0))
    for block in linked:
        if block != longest:
            for i, j in zip(reversed(block), reversed(longest), strict=False):
                stack.add(j, i, stack.one)


def move_block_last(stack: Stack, start: int, k: int) -> None:
    """Stage 6."""
    for block in stack.linked(start, k):
        standing = list(range(k))
        for place, wanted in enumerate([*range(block.stop, k), *block], block.start):
            found = standing.index(wanted)
            if found != place:
                stack.swap(place, found)
                standing[place], standing[found] = wanted, standing[place]


STAGES = (
    clear_corner,
    clear_other_eigenvalues,
    clear_inner_rows,
    make_units,
    keep_one_unit,
    move_block_last,
)
