"""Cases as a table, in text and in LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import Any, Protocol, TypeAlias

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.display import abridged

Segre: TypeAlias = tuple[tuple[int, ...], ...]

_LONGEST = 200
"""Characters of a polynomial. The JSON has all of it."""

_ALIGNED = 60


class Case(Protocol):
    @property
    def equations(self) -> Sequence[Scalar]: ...

    @property
    def inequations(self) -> Sequence[Scalar]: ...

    @property
    def segre(self) -> Segre | None: ...

    @property
    def is_diagonalizable(self) -> bool | None: ...


def _sides(value: Scalar, latex: bool) -> tuple[str, str]:
    """A polynomial of two terms has one on each side, and a constant stands on the right."""
    from jordan_fast.fields.parametric.writing import expanded

    field = value._field
    ring, notation = field.ring, field.latex_notation if latex else field.notation
    terms = ring.terms(field.shown(value)[0])
    terms.sort(key=lambda term: -sum(term[0]))
    cut = len(terms) - (len(terms) == 2)
    left, right = ring.from_terms(terms[:cut]), -ring.from_terms(terms[cut:])
    if right and not field.characteristic:
        left, right = (ring.times(f, ring.scale([right, left])) for f in (left, right))
    texts = [expanded(field, f, notation) for f in (left, right)]
    return (texts[0], texts[1]) if latex else (abridged(texts[0], _LONGEST), texts[1])


def _paired(values: Sequence[Scalar]) -> list[Scalar]:
    """With (z − 1)·(z + 1) as z² − 1."""

    def length(value: Scalar) -> int:
        return len(value._field.ring.terms(value._field.shown(value)[0]))

    for f, g in combinations(values, 2):
        if length(f) == length(g) == 2 and length(f * g) == 2:
            return _paired([f * g if h is f else h for h in values if h is not g])
    return list(values)


def _conditions(case: Case, latex: bool) -> list[str]:
    signs = [(f, "=") for f in case.equations]
    signs += [(f, r"\neq" if latex else "!=") for f in _paired(case.inequations)]
    return [f" {sign} ".join(_sides(f, latex)) for f, sign in signs]


def segre_text(segre: Segre | None) -> str:
    if segre is None:
        return "undecided"
    return " ".join(f"[{', '.join(map(str, sizes))}]" for sizes in segre)


def row_text(case: Case) -> list[str]:
    where = ", ".join(_conditions(case, False)) or "always"
    return [where, segre_text(case.segre), "diagonalizable" * bool(case.is_diagonalizable)]


def cases_text(cases: Iterable[Case]) -> str:
    rows = list(map(row_text, cases))
    widths = [
        max((len(row[k]) for row in rows if len(row[k]) <= _ALIGNED), default=0) for k in (0, 1)
    ]
    return "\n".join(
        f"{where.ljust(widths[0])}   {sizes.ljust(widths[1])}   {note}".rstrip()
        for where, sizes, note in rows
    )


def cases_latex(cases: Iterable[Any]) -> str:
    def row(case: Case) -> str:
        where = r",\ ".join(_conditions(case, True)) or r"\text{always}"
        note = r"\text{diagonalizable}" * bool(case.is_diagonalizable)
        return rf"{where} & \text{{{segre_text(case.segre)}}} & {note}"

    head = r"\text{where} & \text{block sizes} & \\ \hline"
    body = " \\\\\n".join(map(row, cases))
    return f"\\begin{{array}}{{lll}}\n{head}\n{body}\n\\end{{array}}"
