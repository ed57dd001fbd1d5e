"""Results as JSON. Every number but sizes and counts is a string, so no reader rounds it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.fields.flint.numerals import Numerals, word_entries
from jordan_fast.fields.matrices.matrix import held
from jordan_fast.runtime.storage import GENERIC_SCHEMA, SCHEMA

MOST_LISTED = 1 << 23
"""Entries of a sparse matrix that are written with their zeros."""

SMALL_ENTRIES = 1024
"""So many short integers are written in one piece."""


def result_json(
    kind: str, n: int, field: BaseField, values: dict[str, Any], **matrices: FieldMatrix
) -> Iterator[str]:
    """The pieces of one line of JSON. Matrices come a row at a time: they can fill gigabytes."""
    yield _opening(kind, n, field, values)
    for name, matrix in matrices.items():
        yield f', "{name}": '
        yield from _rows(held(matrix), field)
    yield "}\n"


def structure_json(structure: Any, kind: str = "structure") -> Iterator[str]:
    return result_json(
        kind,
        structure.n,
        base_of(structure),
        _blocks(structure) | added_keys(structure),
    )


def form_json(form: Any, inverse: bool = False) -> Iterator[str]:
    keys = _blocks(form.structure) | added_keys(form)
    more = {"P_inverse": form.P_inverse} if inverse else {}
    return result_json(form.kind, form.n, base_of(form), keys, P=form.P, J=form.J, **more)


def chains_json(chains: Any) -> Iterator[str]:
    """A matrix that is large and sparse has another key, and lists only its nonzero entries."""
    field = base_of(chains)
    keys = {"factor": coefficients(chains.factor, field), **_blocks(chains.structure)}
    yield _opening("chains", chains.n, field, keys | added_keys(chains))
    for name, matrix in (("P", chains.P), ("J", chains.J)):
        if not field.is_prime:
            yield f', "{name}": '
            yield from _rows(held(matrix), field)
        elif matrix._sparse is None or matrix.nrows() * matrix.ncols() <= MOST_LISTED:
            yield f', "{name}": '
            yield from _array(_numbers(row) if row else ("[]",) for row in matrix._text_rows())
        else:
            yield f', "sparse_{name}": '
            yield from _array((f'[{i}, {j}, "{text}"]',) for i, j, text in matrix._text_cells())
    yield "}\n"


def algebraic_form_json(form: Any, inverse: bool = False, kind: str | None = None) -> Iterator[str]:
    """The chains for one root of each factor. They and the blocks determine P and J."""
    keys = _blocks(form.structure) | added_keys(form)
    yield _opening(kind or form.kind, form.n, base_of(form), keys) + ', "chains": '
    yield from _chains(form.P)
    if inverse:
        yield ', "left_chains": '
        yield from _chains(form.P_inverse)
    yield "}\n"


def _chains(matrix: Any) -> Iterator[str]:
    row, n, done = _row_writer(matrix._coefficients, base_of(matrix)), matrix.nrows(), 0

    def vector(degree: int) -> Iterator[str]:
        nonlocal done
        start, stop = done, done + degree
        done = stop
        return _array(row(i, start, stop) for i in range(n))

    def chains(degree: int, sizes: Iterable[int]) -> Iterator[str]:
        return _array(_array(vector(degree) for _ in range(size)) for size in sizes)

    return _array(chains(factor.degree(), sizes) for factor, sizes in matrix._structure.blocks)


def coefficients(polynomial: Polynomial, field: BaseField) -> list[Any]:
    return list(map(field.stored, polynomial.coeffs()))


def _opening(kind: str, n: int, field: Any, values: dict[str, Any]) -> str:
    """The keys that every result has, then these values, with the object left open."""
    head = {"schema": SCHEMA, "kind": kind, "n": n, "field": str(field)}
    if not field.is_prime:
        head |= {"schema": GENERIC_SCHEMA, "definition": field.definition}
    return json.dumps(head | values).removesuffix("}")


def _row_writer(matrix: FieldMatrix, field: BaseField) -> Callable[[int, int, int], Iterable[str]]:
    """It takes a row, and the columns at which to start and to stop."""
    if field.is_prime:
        numerals = Numerals(matrix)
        return lambda *place: _numbers(numerals.row(*place))
    return lambda i, *ends: [json.dumps([field.stored(matrix[i, j]) for j in range(*ends)])]


def _rows(matrix: FieldMatrix, field: BaseField) -> Iterator[str]:
    row, columns = _row_writer(matrix, field), matrix.ncols()
    if 0 < matrix.nrows() * columns <= SMALL_ENTRIES and (words := word_entries(matrix)):
        line = "".join(_numbers(["%d"] * columns))
        yield f"[{', '.join([line] * matrix.nrows())}]" % tuple(words)
        return
    for i in range(matrix.nrows()):
        yield "".join([", " if i else "[", *row(i, 0, columns)])
    yield "]" if matrix.nrows() else "[]"


def _blocks(structure: Any) -> dict[str, Any]:
    blocks = [
        {"factor": coefficients(block.factor, base_of(structure)), "sizes": list(block.sizes)}
        for block in structure.blocks
    ]
    return {"blocks": blocks}


def added_keys(result: Any) -> dict[str, Any]:
    """Those that only a result with parameters, or with labels, has."""
    field, keys = base_of(result), dict[str, Any]()
    if field.parameters and hasattr(result, "conditions"):
        keys["conditions"] = list(map(field.stored, result.conditions))
    if result.labels:
        keys["labels"] = [x if type(x) is int else str(x) for x in result.labels]
    return keys


def cases_json(cases: Any) -> Iterator[str]:
    field = base_of(cases)
    listed = [
        {
            "equations": list(map(field.stored, case.equations)),
            "inequations": list(map(field.stored, case.inequations)),
            "segre": case.segre,
        }
        for case in cases
    ]
    matrix = cases[0]._matrix._dense
    return result_json("cases", cases.n, field, {"cases": listed} | added_keys(cases), A=matrix)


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
