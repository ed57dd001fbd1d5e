"""Results as text for people to read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Scalar
from jordan_fast.fields.display import conditions_text, labelled, short_polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.matrix import Matrix, held

MAX_SHOWN_DIMENSION = 24
MAX_SHOWN_WIDTH = 200

HOW_TO_GET_ALL = "\nFor all of it, add: --format json -o result.json\n"

FORM_TITLES = {
    "rational": "Rational Jordan form",
    "pseudo": "Pseudo-rational Jordan form",
    "frobenius": "Frobenius form",
    "classical": "Jordan form",
    "real": "Real Jordan form",
}


def structure_text(structure: Any) -> Iterator[str]:
    yield f"{structure}\n"


def form_heading(form: Any) -> str:
    table = form.structure._text() + conditions_text(form.conditions)
    return f"{table}\n\n{FORM_TITLES[form.kind]}, with A P = P J:\n"


def form_text(form: Any, inverse: bool = False) -> Iterator[str]:
    """The structure, then J and P, or a summary of each that is too large to read."""
    yield form_heading(form)
    more = {"P^-1": form.P_inverse} if inverse else {}
    yield from matrices_text(form.labels, J=form.J, P=form.P, **more)
    if any(factor.degree() > 1 for factor, _ in form.structure.blocks):
        yield "\nJ has companion matrices. For eigenvalues on its diagonal, add: --kind classical\n"


def chains_text(chains: Any) -> Iterator[str]:
    factor = short_polynomial(chains.factor)
    yield f"Jordan chains of a {chains.n}x{chains.n} matrix over {chains.field}, at {factor}\n"
    if not chains.sizes:
        yield f"There are none: {factor} is not a factor of the characteristic polynomial.\n"
        return
    yield (
        chains.structure._text().partition("\n")[2]
        + conditions_text(chains.conditions)
        + "\n\nThe chains, with A P = P J:\n"
    )
    yield from matrices_text(chains.labels, J=chains.J, P=chains.P)


def chevalley_text(parts: Any) -> Iterator[str]:
    yield f"Jordan-Chevalley decomposition of a {parts.n}x{parts.n} matrix over {parts.field}"
    yield conditions_text(parts.conditions) + "\n"
    yield "A = S + N, with S semisimple, N nilpotent and S N = N S:\n"
    yield from matrices_text(parts.labels, S=parts.S, N=parts.N)


def similarity_text(transform: FieldMatrix | None) -> Iterator[str]:
    if transform is None:
        yield "the matrices are similar\n"
        return
    yield "the matrices are similar: A X = X B, with X nonsingular"
    if (conditions := transform_conditions(transform)) is not None:
        yield f", over {transform.field}{conditions_text(conditions)}"
    yield "\n"
    yield from matrices_text(None, X=transform)


def transform_conditions(transform: Any) -> tuple[Scalar, ...] | None:
    """None for one that has no parameters."""
    if not (isinstance(transform, Matrix) and transform.field.parameters):
        return None
    return base_of(transform).conditions((), [held(transform).det()], ())


def matrices_text(labels: Any, /, **matrices: FieldMatrix) -> Iterator[str]:
    """The rows of J and of P's inverse are not those of the user's matrix, and have no labels."""
    complete = True
    for name, matrix in matrices.items():
        n = matrix.nrows()
        table = (
            aligned(matrix.tolist(), None if name in ("J", "P^-1") else labels)
            if n <= MAX_SHOWN_DIMENSION
            else None
        )
        complete = complete and table is not None
        yield named(name, n, table, matrix.ncols())
    if not complete:
        yield HOW_TO_GET_ALL


def named(name: str, n: int, table: str | None, columns: int | None = None) -> str:
    if table is None:
        return f"\n{name} is {n} x {columns or n}, and too large to show.\n"
    return f"\n{name} =\n{table}"


def aligned(entries: Iterable[Iterable[Any]], labels: Any = None) -> str | None:
    """Indented lines with the columns aligned, or None if they would be too wide."""
    rows = [list(map(str, row)) for row in entries]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    # An entry with spaces of its own needs a wider gap to stand apart.
    gap = " " * (4 if any(" " in cell for row in rows for cell in row) else 2)
    if sum(widths) + len(gap) * len(widths) > MAX_SHOWN_WIDTH:
        return None
    lines = [gap.join(map(str.rjust, row, widths)) for row in rows] or ["[]"]
    return "".join(f"  {line}\n" for line in labelled(lines, labels))
