"""A structure or a form, read back from the JSON that this package writes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.field import public
from jordan_fast.fields.matrices.matrix import exposed
from jordan_fast.fields.numbers.decimals import (
    Rational,
    check_exponents,
)
from jordan_fast.formats.read.source import Source
from jordan_fast.forms.algebraic.classical import AlgebraicForm
from jordan_fast.forms.algebraic.matrix import AlgebraicMatrix
from jordan_fast.forms.form import Form
from jordan_fast.forms.structure import JordanBlocks, JordanStructure
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension

from .parse import parse_json
from .values import Stored, sized


@dataclass(frozen=True)
class StoredResult:
    """What a file claims. It is well formed, but nothing in it has been verified."""

    kind: str
    field: BaseField
    blocks: list[tuple[Polynomial, list[int]]]
    P: FieldMatrix | None
    """None for a structure. With J None, the chains: a column for each coefficient of a vector."""
    J: FieldMatrix | None
    conditions: tuple[Scalar, ...] = ()
    labels: tuple[Any, ...] | None = None

    def result(self) -> Any:
        """What was stored, for a source that is trusted."""
        field = public(self.field)
        blocks = (JordanBlocks(factor, tuple(sizes), field) for factor, sizes in self.blocks)
        structure = JordanStructure(field, tuple(blocks), (), self.conditions, self.labels)
        if self.P is None:
            return structure
        if self.J is None:
            return AlgebraicForm._from_state(AlgebraicMatrix(structure, self.kind, self.P))
        return Form(exposed(self.field, self.P), exposed(self.field, self.J), structure, self.kind)


def read_form(source: Source) -> StoredResult:
    data = parse_json(source, ": write a result with --format json")
    with source.naming_errors():
        check_exponents(source.text)
        if isinstance(data, dict) and data.get("kind") == "structure":
            raise InputError(
                "a structure has no P and J to check: write a result with the form command"
            )
        return decoded(data)


def decoded(data: Any) -> StoredResult:
    """From parsed JSON, whose numbers have been left as text."""
    stored = Stored(data)
    kind, field = stored.kind, stored.field
    if kind == "chains":
        raise InputError("these are the chains of one eigenvalue: only a whole form can be checked")
    if kind in _NO_FORMS:
        raise InputError(f"this is a result of {kind}: only a result of form can be checked")
    conditions = tuple(stored.scalars("conditions")) if field.parameters else ()
    blocks = [(stored.factor(block), stored.sizes(block)) for block in stored.get("blocks", list)]
    if kind == "structure":
        return StoredResult(kind, field, blocks, None, None, conditions)
    check_dimension(stored.n)
    if "chains" not in data:
        return StoredResult(kind, field, blocks, stored.matrix("P"), stored.matrix("J"), conditions)
    if kind not in ("classical", "real") or "P" in data or "J" in data:
        raise InputError('"chains" stands in place of "P" and "J", in a classical or real form')
    return StoredResult(kind, field, blocks, _chains(stored, blocks), None, conditions)


_NO_FORMS = [
    "chevalley",
    "exp",
    "power",
    "ode",
    "function",
    "matrix",
    "values",
    "similar",
    "verify",
    "cases",
    "eigenvalues",
    "eigenvectors",
]


def _chains(stored: Stored, blocks: list[tuple[Polynomial, list[int]]]) -> FieldMatrix:
    n = stored.n
    if sum(max(factor.degree(), 0) * sum(sizes) for factor, sizes in blocks) != n:
        raise InputError(f'the degrees and sizes in "blocks" must add up to "n", which is {n}')
    # The rows grow with the file, since "n" and "sizes" alone prove nothing.
    rows: list[list[Rational]] = [[] for _ in range(n)]
    for f, chains in enumerate(sized(stored.data["chains"], len(blocks), '"chains"')):
        degree, sizes = blocks[f][0].degree(), blocks[f][1]
        for b, chain in enumerate(sized(chains, len(sizes), f'"chains", factor {f + 1}')):
            block = f'"chains", factor {f + 1}, block {b + 1}'
            for v, vector in enumerate(sized(chain, sizes[b], block)):
                for i, entry in enumerate(sized(vector, n, f"{block}, vector {v + 1}")):
                    place = f"{block}, vector {v + 1}, row {i + 1}"
                    rows[i] += stored.numbers(sized(entry, degree, place), f"{place}, coefficient")
    return stored.in_field([entry for row in rows for entry in row], "chains", n)
