"""Results as JSON. Every number but sizes and counts is a string, so no reader rounds it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.field import Field
from jordan_fast.fields.flint.numerals import Numerals
from jordan_fast.runtime.storage import SCHEMA

MOST_LISTED = 1 << 23
"""Entries of a sparse matrix that are written with their zeros."""


def result_json(
    kind: str, n: int, field: BaseField | Field, values: dict[str, Any], **matrices: FieldMatrix
) -> Iterator[str]:
    """The pieces of one line of JSON. Matrices come a row at a time: they can fill gigabytes."""
    yield _opening(kind, n, field, values)
    for name, matrix in matrices.items():
        yield f', "{name}": '
        yield from _array(map(_numbers, Numerals(matrix).rows()))
    yield "}\n"


def structure_json(structure: Any) -> Iterator[str]:
    return result_json("structure", structure.n, structure.field, _blocks(structure))


def form_json(form: Any) -> Iterator[str]:
    return result_json(form.kind, form.n, form.field, _blocks(form.structure), P=form.P, J=form.J)


def chains_json(chains: Any) -> Iterator[str]:
    """A matrix that is large and sparse has another key, and lists only its nonzero entries."""
    keys = {"factor": strings(chains.factor.coeffs()), **_blocks(chains.structure)}
    yield _opening("chains", chains.n, chains.field, keys)
    for name, matrix in (("P", chains.P), ("J", chains.J)):
        if matrix._sparse is None or matrix.nrows() * matrix.ncols() <= MOST_LISTED:
            yield f', "{name}": '
            yield from _array(_numbers(row) if row else ("[]",) for row in matrix._text_rows())
        else:
            yield f', "sparse_{name}": '
            yield from _array((f'[{i}, {j}, "{text}"]',) for i, j, text in matrix._text_cells())
    yield "}\n"


def algebraic_form_json(form: Any) -> Iterator[str]:
    """The chains for one root of each factor. They and the blocks determine P and J."""
    coefficients, n, done = Numerals(form.P._coefficients), form.n, 0

    def vector(degree: int) -> Iterator[str]:
        nonlocal done
        start, stop = done, done + degree
        done = stop
        return _array(_numbers(coefficients.row(i, start, stop)) for i in range(n))

    def chains(degree: int, sizes: Iterable[int]) -> Iterator[str]:
        return _array(_array(vector(degree) for _ in range(size)) for size in sizes)

    yield _opening(form.kind, n, form.field, _blocks(form.structure)) + ', "chains": '
    yield from _array(chains(factor.degree(), sizes) for factor, sizes in form.structure.blocks)
    yield "}\n"


def strings(numbers: Iterable[Any]) -> list[str]:
    return list(map(str, numbers))


def _opening(kind: str, n: int, field: BaseField | Field, values: dict[str, Any]) -> str:
    """The keys that every result has, then these values, with the object left open."""
    head = {"schema": SCHEMA, "kind": kind, "n": n, "field": str(field)}
    return json.dumps(head | values).removesuffix("}")


def _blocks(structure: Any) -> dict[str, Any]:
    blocks = [
        {"factor": strings(block.factor.coeffs()), "sizes": list(block.sizes)}
        for block in structure.blocks
    ]
    return {"blocks": blocks}


def _array(items: Iterable[Iterable[str]]) -> Iterator[str]:
    yield "["
    for index, pieces in enumerate(items):
        if index:
            yield ", "
        yield from pieces
    yield "]"


def _numbers(numbers: list[str]) -> tuple[str, ...]:
    """An array of one number or more. Digits need no escapes, and a search for them is slow."""
    return '["', '", "'.join(numbers), '"]'
