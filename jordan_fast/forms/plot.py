"""A picture of a Jordan structure: the eigenvalues, beside the box diagrams."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any, Protocol

import flint

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import polynomial_text, printable
from jordan_fast.fields.field import HasField, base_of
from jordan_fast.fields.roots import roots_of
from jordan_fast.runtime.context import precision

# Lengths in inches, so that boxes and text keep their size however many there are.
_BOX, _PLANE, _MARGIN, _HEADER, _PANEL = 0.2, 4.8, 0.9, 0.8, 4.2
_PANEL_LINES, _PANELS = 30, 2
_ROWS, _COLUMNS, _LONG_RUN, _LABEL = 8, 18, 5, 40
_DRAWN_DEGREE = 150

# The colours of Okabe and Ito. The shapes differ too, for print.
STYLES = (
    ("#0072B2", "o"),
    ("#E69F00", "s"),
    ("#009E73", "^"),
    ("#D55E00", "D"),
    ("#CC79A7", "v"),
    ("#56B4E9", "P"),
    ("#777777", "X"),
)
# A title may hold a file's name, in which $ and _ are not markup.
PLAIN = {"parse_math": False, "usetex": False}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Blocks(Protocol):
    @property
    def factor(self) -> Polynomial: ...
    @property
    def sizes(self) -> tuple[int, ...]: ...


class Structure(HasField, Protocol):
    """What is drawn of a `JordanStructure`, which imports this module to draw itself."""

    @property
    def blocks(self) -> Sequence[Blocks]: ...
    def _title(self) -> str: ...


def draw(structure: Structure, figure: Any, title: str | None = None) -> Any:
    has_plane = base_of(structure).embedded
    shown = [b for b in structure.blocks if sum(b.sizes) > 1 or not has_plane]
    shown.sort(key=lambda block: (-block.sizes[0], -sum(block.sizes)))
    panels = _arranged(shown)
    lines = max(sum(map(_lines, panel)) for panel in panels) + 2
    left = _PLANE + _MARGIN + 0.4 if has_plane else 0.4
    width = left + _PANEL * len(panels) + 0.2
    height = _HEADER + max(lines * _BOX + 0.2, _PLANE + _MARGIN + 0.4 if has_plane else 1)
    figure.set_layout_engine("none")
    figure.set_size_inches(width, height)

    def axes(x: float, wide: float, high: float) -> Any:
        return figure.add_axes(
            (x / width, 1 - (_HEADER + high) / height, wide / width, high / height)
        )

    heading = structure._title() if title is None else f"{printable(title)}\n{structure._title()}"
    figure.suptitle(heading, y=1 - 0.15 / height, fontsize=11, wrap=False, **PLAIN)
    largest = sorted({block.sizes[0] for block in structure.blocks} | {1})
    styles = {size: STYLES[min(i, len(STYLES) - 1)] for i, size in enumerate(largest)}
    if has_plane:
        _plane(axes(_MARGIN, _PLANE, _PLANE), structure, styles)
    boxes = axes(left, _PANEL * len(panels), lines * _BOX)
    boxes.set(xlim=(-0.1, _PANEL * len(panels) / _BOX - 0.1), ylim=(lines, 0))
    boxes.set_axis_off()
    for index, panel in enumerate(panels):
        y = 0
        for block in panel:
            _diagram(boxes, block, index * _PANEL / _BOX, y, styles[block.sizes[0]][0])
            y += _lines(block)
    note = "A column of boxes is one Jordan block."
    if not shown:
        note = "No eigenvalue is repeated."
    elif hidden := len(shown) - sum(map(len, panels)):
        note += f" Factors not shown: {hidden}."
    _text(boxes, 0, lines - 1, note, color="0.35")
    return figure


def _lines(block: Blocks) -> int:
    return min(block.sizes[0], _ROWS) + 4


def _arranged(blocks: list[Blocks]) -> list[list[Blocks]]:
    panels: list[list[Blocks]] = [[]]
    for block in blocks:
        if sum(map(_lines, [*panels[-1], block])) > _PANEL_LINES:
            if len(panels) == _PANELS:
                break
            panels.append([])
        panels[-1].append(block)
    return panels


def _text(axes: Any, x: float, y: float, text: str, **style: Any) -> None:
    axes.text(x, y, text, **({"fontsize": 9, "va": "center"} | PLAIN | style))


def _name(block: Blocks) -> str:
    factor, degree = block.factor, block.factor.degree()
    text = f"λ = {-factor[0]}" if degree == 1 else f"each root of {polynomial_text(factor)}"
    if len(text) > _LABEL:
        text = (
            text[: _LABEL - 1] + "…" if degree == 1 else f"each root of a factor of degree {degree}"
        )
    text = re.sub(r"\^(\d+)", lambda power: power[1].translate(_RAISED), text)
    return text.replace("-", "−").replace("*", "·" if "(" in text else "")


def _diagram(axes: Any, block: Blocks, x: float, y: float, colour: str) -> None:
    """A column for each block. Where they are too many, one stands for a run, with its count."""
    count = len(block.sizes)
    _text(axes, x, y + 0.5, _name(block), fontweight="bold")
    summary = f"multiplicity {sum(block.sizes)}, in {count} block{'s' * (count > 1)}"
    _text(axes, x, y + 1.4, summary, color="0.35")
    end, top = x + _COLUMNS, y + 2.1
    for size, run in groupby(block.sizes):
        length, rows = len(list(run)), min(size, _ROWS)
        folded = length > (_LONG_RUN if count > _COLUMNS else _COLUMNS)
        if folded and size < block.sizes[0]:
            x += 0.5
        for _ in range(1 if folded else length):
            if x >= end:
                _text(axes, x + 0.2, top + 0.5, "…")
                return
            filled = [k for k in range(rows) if size <= _ROWS or k != rows - 2]
            axes.bar(x, 1, 1, [top + k for k in filled], align="edge", fc=colour, ec="white")
            if size > _ROWS:
                _text(axes, x + 0.5, top + rows - 1.5, "⋮", ha="center")
            if size > 3:
                _text(axes, x + 0.5, top + rows + 0.5, str(size), ha="center", fontsize=7)
            x += 1
        if folded:
            _text(axes, x + 0.1, top + 0.5, f"×{length}")
            x += 0.7 + 0.45 * len(str(length))


def _balls(block: Blocks, field: BaseField) -> list[Any]:
    """None are given where finding them would take far longer than the structure did."""
    if block.factor.degree() == 1:
        return [field.ball(-block.factor[0])]
    roots = roots_of(block.factor, field)
    factor = roots.factor
    if order := roots.field.is_prime and factor.denom() == 1 and factor.numer().is_cyclotomic():
        turns = (
            flint.fmpq(2 * k, order) for k in reversed(range(order)) if math.gcd(k, order) == 1
        )
        return [flint.acb(turn).exp_pi_i() for turn in turns]
    return roots.balls(53) if factor.degree() <= _DRAWN_DEGREE else []


def _eigenvalues(structure: Structure) -> tuple[list[list[complex]], int]:
    """Each factor's roots, in units of a power of ten that lets doubles hold them."""
    roots = [_balls(block, base_of(structure)) for block in structure.blocks]
    with precision(64):
        radius = max((abs(z).mid() for own in roots for z in own), default=flint.arb(0))
        power = math.floor(float(radius.log() / flint.arb(10).log())) if radius != 0 else 0
        power = power if abs(power) > 4 else 0
        return [[complex(z / flint.arb(10) ** power) for z in own] for own in roots], power


def _plane(axes: Any, structure: Structure, styles: dict[int, tuple[str, str]]) -> None:
    roots, power = _eigenvalues(structure)
    if missing := [
        b.factor.degree() for b, own in zip(structure.blocks, roots, strict=True) if not own
    ]:
        note = f"Not drawn: {sum(missing)} roots of factors of degree up to {max(missing)}."
        axes.set_title(note, fontsize=9, color="0.35")
    crowded = sum(map(len, roots)) > 40
    for style, run in groupby(styles, styles.__getitem__):
        sizes = list(run)
        pairs = zip(structure.blocks, roots, strict=True)
        points = [z for block, own in pairs if block.sizes[0] in sizes for z in own]
        if points:
            axes.scatter(
                [z.real for z in points],
                [z.imag for z in points],
                s=22 if crowded and sizes == [1] else 75,
                color=style[0],
                marker=style[1],
                edgecolors="white",
                linewidths=0.5,
                zorder=3,
                label=f"{sizes[0]}–{sizes[-1]}" if sizes[1:] else str(sizes[0]),
            )
    unit = f" / 1e{power}" if power else ""
    axes.set(xlabel=f"Re λ{unit}", ylabel=f"Im λ{unit}")
    # A square about the points and the origin, which keeps circles round.
    points = [0j, *(z for own in roots for z in own)]
    low, high = min(z.real for z in points), max(z.real for z in points)
    half = 1.12 * max((high - low) / 2, *(abs(z.imag) for z in points)) or 1
    axes.set(xlim=((low + high) / 2 - half, (low + high) / 2 + half), ylim=(-half, half))
    axes.axhline(0, color="0.8", linewidth=0.8)
    axes.axvline(0, color="0.8", linewidth=0.8)
    if any(roots):
        axes.legend(
            title="largest block",
            loc="upper center",
            bbox_to_anchor=(0.5, -0.11),
            ncols=len(STYLES),
            frameon=False,
            columnspacing=0.8,
            handletextpad=0.1,
        )
