"""The steps that a method took, as plain data, and the notebook in which it records them.

Formulas are written as they read in a terminal: `x^2 - 1/2*x`, `E^(k-1)`, `R_1 ← R_1 + R_2`.
In prose it stands between dollar signs. The renderers translate it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.display import polynomial_text


class Shown(NamedTuple):
    """A named matrix. A rule is drawn under each row counted in `rules`, from 1."""

    name: str
    rows: tuple[tuple[str, ...], ...]
    rules: tuple[int, ...] = ()


class Item(NamedTuple):
    """One part of a step.

    | kind | content |
    | --- | --- |
    | "text" | a paragraph |
    | "formulas" | a tuple of formulas |
    | "matrices" | a tuple of `Shown` |
    | "diagram" | a tuple of rows of boxes, each the name of a vector or empty |
    """

    kind: str
    content: Any


@dataclass(frozen=True, repr=False)
class Step:
    """A `title`, the `items` that tell the step, and `data`: its values as built-in objects."""

    title: str
    items: list[Item] = field(default_factory=list)
    data: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Step {self.title.replace('$', '')!r:.100}>"


def field_name(field: BaseField) -> str:
    """For prose, in which a name that holds a formula stands between dollar signs."""
    return str(field) if field.is_prime else f"${field}$"


def cell(value: Any) -> str:
    """A scalar, or a polynomial in x, as a formula."""
    return polynomial_text(value) if hasattr(value, "coeffs") else str(value)


def shown(name: str, matrix: Any, rules: Sequence[int] = ()) -> Shown:
    """From a FLINT matrix, or from rows of scalars, polynomials or formulas."""
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    return Shown(name, tuple(tuple(map(cell, row)) for row in rows), tuple(rules))


class Notebook:
    """A method is given one only when its steps are wanted."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def step(self, title: str, **data: Any) -> None:
        self.steps.append(Step(title, [], data))

    def record(self, **data: Any) -> None:
        """Add to the current step's data: ints, strings, and lists, tuples and dicts of them."""
        self.steps[-1].data.update(data)

    def say(self, text: str) -> None:
        self.steps[-1].items.append(Item("text", text))

    def formulas(self, formulas: Iterable[str]) -> None:
        if formulas := tuple(formulas):
            self.steps[-1].items.append(Item("formulas", formulas))

    def show(self, *matrices: Shown) -> None:
        if matrices:
            self.steps[-1].items.append(Item("matrices", matrices))

    def diagram(self, rows: Iterable[Iterable[str]]) -> None:
        self.steps[-1].items.append(Item("diagram", tuple(tuple(row) for row in rows)))
