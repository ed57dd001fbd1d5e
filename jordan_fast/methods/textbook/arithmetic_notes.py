"""The arithmetic that a person would write down: a determinant's expansion, and row operations."""

from __future__ import annotations

from collections.abc import Iterator

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.display import bracketed, polynomial_text

WORKED_SIZE = 4
"""Past this size, only the results are shown."""


def _minor(rows: list[list[Polynomial]], j: int) -> list[list[Polynomial]]:
    return [row[:j] + row[j + 1 :] for row in rows[1:]]


def _determinant(rows: list[list[Polynomial]]) -> Polynomial:
    if len(rows) == 1:
        return rows[0][0]
    return sum(x * _determinant(_minor(rows, j)) * (-1) ** j for j, x in enumerate(rows[0]))


def expansion(rows: list[list[Polynomial]]) -> list[str]:
    """Along the first row."""
    if not 1 < len(rows) <= WORKED_SIZE:
        return []
    terms = (
        f" {'+-'[j % 2]} ({polynomial_text(x)})*({polynomial_text(_determinant(_minor(rows, j)))})"
        for j, x in enumerate(rows[0])
        if x != 0
    )
    return ["det(x*I - A) = " + "".join(terms).removeprefix(" + ")]


def row_operations(matrix: FieldMatrix) -> Iterator[str]:
    """Those that lead to its reduced echelon form, in one line for each pivot."""
    rows, rank = matrix.tolist(), 0
    for j in range(len(rows)) if len(rows) <= WORKED_SIZE else ():
        filled = [i for i in range(rank, len(rows)) if rows[i][j] != 0]
        if not filled:
            continue
        at, own = next((i for i in filled if rows[i][j] == 1), filled[0]), f"R_{rank + 1}"
        steps = [f"{own} ↔ R_{at + 1}"] * (at != rank)
        rows[at], rows[rank] = rows[rank], rows[at]
        if (scale := 1 / rows[rank][j]) != 1:
            rows[rank] = [x * scale for x in rows[rank]]
            steps.append(f"{own} ← {_times(str(scale), own)}")
        for i, row in enumerate(rows):
            if i != rank and (multiple := -row[j]) != 0:
                rows[i] = [x + multiple * y for x, y in zip(row, rows[rank], strict=True)]
                steps.append(
                    f"R_{i + 1} ← R_{i + 1} + {_times(str(multiple), own)}".replace("+ -", "- ")
                )
        rank += 1
        if steps:
            yield ", ".join(steps)


def _times(number: str, row: str) -> str:
    return {"1": "", "-1": "-"}.get(number, f"{bracketed(number)}*") + row
