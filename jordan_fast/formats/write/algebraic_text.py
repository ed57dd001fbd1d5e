"""The classical and real forms as text, and the eigenvectors that they hold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from jordan_fast.fields.display import conditions_text, polynomial_text
from jordan_fast.fields.field import base_of
from jordan_fast.forms.algebraic.eigenvectors import eigenspaces
from jordan_fast.forms.algebraic.text import RootNames, factor_text

from .text import HOW_TO_GET_ALL, MAX_SHOWN_DIMENSION, aligned, form_heading, named


def algebraic_form_text(form: Any, inverse: bool = False) -> Iterator[str]:
    """The structure, the roots, then J and P. A large form is summarised, with no root isolated."""
    yield form_heading(form)
    n = form.n
    if n > MAX_SHOWN_DIMENSION:
        yield named("J", n, None) + named("P", n, None) + HOW_TO_GET_ALL
        return
    names = RootNames(form.structure)
    yield from names.legend()

    def table(matrix: Any, labels: Any = None) -> str | None:
        return aligned((map(names.entry, row) for row in matrix.tolist()), labels)

    j, p = table(form.J), table(form.P, form.labels)
    yield named("J", n, j)
    chains = _chains(form, names.letter) if p is None else None
    yield chains or named("P", n, p)
    last = table(form.P_inverse) if inverse else ""
    if inverse:
        yield named("P^-1", n, last)
    if j is None or last is None or (p is None and chains is None):
        yield HOW_TO_GET_ALL


def eigenvalues_text(structure: Any) -> Iterator[str]:
    yield f"Eigenvalues of a {structure.n}x{structure.n} matrix over {structure.field}"
    yield conditions_text(structure.conditions) + "\n\nmultiplicity  eigenvalue\n"
    names = RootNames(structure)
    yield from (f"{count:<12}  {names.eigenvalue(x)}\n" for x, count in structure.eigenvalues)


def eigenvectors_text(form: Any) -> Iterator[str]:
    yield f"Eigenvectors of a {form.n}x{form.n} matrix over {form.field}"
    yield conditions_text(form.conditions) + "\n"
    names, complete = RootNames(form.structure), form.n <= MAX_SHOWN_DIMENSION
    yield from names.legend() if complete else ()
    for value, vectors in eigenspaces(form) if complete else ():
        rows = (map(names.entry, row) for row in zip(*vectors, strict=True))
        table = aligned(rows, form.labels)
        complete = complete and table is not None
        yield f"\nFor the eigenvalue {names.entry(value)}:\n"
        yield table or "  They are too wide to show.\n"
    if not complete:
        yield HOW_TO_GET_ALL


def _chains(form: Any, letter: str) -> str | None:
    """P without its conjugate columns, which is narrower by the degree of each factor."""
    coefficients, start = form.P._coefficients, 0
    text = "\nP has these columns, for each root in turn.\n"
    if form.kind == "real":
        text += "A pair of roots gives Re and Im of each column, at the root with Im > 0.\n"
    for factor, sizes in form.structure.blocks:
        degree = factor.degree()
        starts = range(start, start + degree * sum(sizes), degree)
        start = starts.stop
        rows = [
            [base_of(form).polynomial([row[k + m] for m in range(degree)]) for k in starts]
            for row in coefficients.tolist()
        ]
        table = aligned(([polynomial_text(x, letter) for x in row] for row in rows), form.labels)
        if table is None:
            return None
        text += f"\nFor a root {letter} of {factor_text(factor)}:\n{table}"
    return text
