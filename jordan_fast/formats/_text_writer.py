"""Results as text for people to read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast._field import Matrix

MAX_SHOWN_DIMENSION = 24
MAX_SHOWN_WIDTH = 200

_TITLES = {"rational": "Rational Jordan form", "pseudo": "Pseudo-rational Jordan form"}


def structure_text(structure: Any) -> Iterator[str]:
    yield f"{structure}\n"


def form_text(form: Any) -> Iterator[str]:
    """The structure, then J and P, or a summary of each that is too large to read."""
    yield from structure_text(form.structure)
    yield f"\n{_TITLES[form.kind]}, with A P = P J:\n"
    complete = True
    for name, matrix in (("J", form.J), ("P", form.P)):
        lines = _aligned(matrix)
        if lines is None:
            complete = False
            yield f"\n{name} is {form.n} x {form.n}, and too large to show.\n"
        else:
            yield f"\n{name} =\n" + "".join(f"  {line}\n" for line in lines)
    if not complete:
        yield "\nFor all of it, add: --format json -o result.json\n"


def _aligned(matrix: Matrix) -> list[str] | None:
    if matrix.nrows() > MAX_SHOWN_DIMENSION:
        return None
    rows = [list(map(str, row)) for row in matrix.tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if sum(widths) + 2 * len(widths) > MAX_SHOWN_WIDTH:
        return None
    return ["  ".join(map(str.rjust, row, widths)) for row in rows] or ["[]"]
