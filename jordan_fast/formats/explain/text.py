"""Steps for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from jordan_fast.linalg.steps import Item, Shown, Step

WIDTH = 92
_INDENT = "    "


def as_text(title: str, steps: Sequence[Step]) -> str:
    blocks = [f"{title}\n{'=' * len(title)}"]
    for number, step in enumerate(steps, 1):
        heading = f"{number}. {step.title.replace('$', '')}"
        blocks.append(f"{heading}\n{'-' * min(len(heading), WIDTH)}")
        blocks += map(_item, step.items)
    return "\n\n".join(blocks)


def _item(item: Item) -> str:
    if item.kind == "text":
        # No line breaks inside a short formula.
        parts = item.content.split("$")
        parts[1::2] = (p.replace(" ", "\0") if len(p) < 40 else p for p in parts[1::2])
        return textwrap.fill("".join(parts), WIDTH, break_on_hyphens=False).replace("\0", " ")
    if item.kind == "formulas":
        lines: Iterable[str] = item.content
    else:
        lines = _diagram(item.content) if item.kind == "diagram" else _matrices(item.content)
    return "\n".join((_INDENT + line).rstrip() for line in lines)


def _matrices(matrices: Iterable[Shown]) -> Iterator[str]:
    """Side by side, as many as fit."""
    row: list[list[str]] = []
    for lines in map(_matrix, matrices):
        if row and sum(len(block[0]) + 4 for block in (*row, lines)) > WIDTH:
            yield from (*_beside(row), "")
            row = []
        row.append(lines)
    yield from _beside(row)


def _beside(blocks: list[list[str]]) -> Iterator[str]:
    for lines in zip_longest(*blocks, fillvalue=""):
        yield _INDENT.join(line.ljust(len(b[0])) for line, b in zip(lines, blocks, strict=True))


def _matrix(matrix: Shown) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*matrix.rows, strict=True)]
    lines = []
    for number, row in enumerate(matrix.rows, 1):
        lines.append(f"[ {'  '.join(map(str.rjust, row, widths))} ]")
        if number in matrix.rules:
            lines.append(f"[{'-' * (len(lines[0]) - 2)}]")
    lines, name = lines or ["[ ]"], f"{matrix.name} = " if matrix.name else ""
    middle = (len(lines) - 1) // 2
    return [(name if i == middle else " " * len(name)) + line for i, line in enumerate(lines)]


def _diagram(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    width = max((len(box) for row in rows for box in row), default=0) + 2
    above = 0
    for row in (*rows, ()):
        yield "+" + f"{'-' * width}+" * max(above, len(row))
        if row:
            yield "|" + "".join(f"{box.center(width)}|" for box in row)
        above = len(row)
