"""Results as JSON. Every number but sizes and counts is a string, so no reader rounds it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from jordan_fast._field import Matrix

SCHEMA = 1


def structure_json(structure: Any) -> Iterator[str]:
    """The pieces of one line of JSON."""
    yield _opening("structure", structure) + "}\n"


def form_json(form: Any) -> Iterator[str]:
    """The pieces of one line of JSON, a row at a time, since P can fill gigabytes."""
    yield _opening(form.kind, form.structure)
    for name, matrix in (("P", form.P), ("J", form.J)):
        yield f', "{name}": ['
        yield from _rows(matrix)
        yield "]"
    yield "}\n"


def _opening(kind: str, structure: Any) -> str:
    """The keys that every result has, with the object left open."""
    blocks = [
        {"factor": _strings(block.factor.coeffs()), "sizes": list(block.sizes)}
        for block in structure.blocks
    ]
    head = {"schema": SCHEMA, "kind": kind, "n": structure.n, "field": str(structure.field)}
    return json.dumps({**head, "blocks": blocks}).removesuffix("}")


def _rows(matrix: Matrix) -> Iterator[str]:
    n = matrix.nrows()
    for i in range(n):
        yield (", " if i else "") + json.dumps(_strings(matrix[i, k] for k in range(n)))


def _strings(numbers: Iterable[Any]) -> list[str]:
    return list(map(str, numbers))
