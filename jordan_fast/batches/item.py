"""An item of a batch, as users hold it. Its result is rebuilt from its line when first wanted."""

from __future__ import annotations

import json
from functools import cached_property
from typing import Any

from flint import fmpq

from jordan_fast.fields.field import Field, Scalar, field_of
from jordan_fast.forms.algebraic.classical import AlgebraicForm
from jordan_fast.forms.algebraic.matrix import AlgebraicMatrix
from jordan_fast.forms.canonical import canonical_matrix
from jordan_fast.forms.form import Form
from jordan_fast.forms.structure import JordanBlocks, JordanStructure
from jordan_fast.runtime.storage import reduction


class BatchItem:
    """`status` is "ok", with a `result`; or else "error" or "timeout", with a `message`."""

    def __init__(self, name: Any, status: str, line: bytes) -> None:
        self.name, self.status, self._line = name, status, line

    @cached_property
    def result(self) -> Any:
        return _rebuild(json.loads(self._line)) if self.status == "ok" else None

    @property
    def message(self) -> str | None:
        return None if self.status == "ok" else str(json.loads(self._line)["message"])

    @property
    def field(self) -> Field | None:
        return None if self.result is None else self.result.field

    def __repr__(self) -> str:
        detail = repr(self.result) if self.message is None else f"{self.message:.200}"
        return f"<BatchItem {self.name!r:.60} {self.status}: {detail}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("batch item", self.name, self.status, self._line)

    @classmethod
    def _from_state(cls, name: Any, status: str, line: bytes) -> BatchItem:
        return cls(name, status, line)


def _rebuild(record: dict[str, Any]) -> Any:
    kind, n = record["kind"], record["n"]
    field = field_of(None if record["field"] == "Q" else int(record["field"][len("GF(") : -1]))

    def scalars(texts: list[str]) -> list[Scalar]:
        if field.modulus is None:
            return list(map(fmpq, texts))
        return [field._scalar(int(text)) for text in texts]

    blocks = tuple(
        JordanBlocks(field._polynomial(scalars(block["factor"])), tuple(block["sizes"]), field)
        for block in record["blocks"]
    )
    structure = JordanStructure(field, blocks)
    if kind == "structure":
        return structure
    if "chains" not in record:
        basis = field._matrix(n, n, scalars([entry for row in record["P"] for entry in row]))
        return Form(basis, canonical_matrix(structure, kind), structure, kind)
    vectors = [vector for factor in record["chains"] for chain in factor for vector in chain]
    entries = scalars([c for i in range(n) for vector in vectors for c in vector[i]])
    return AlgebraicForm._from_state(AlgebraicMatrix(structure, kind, field._matrix(n, n, entries)))
