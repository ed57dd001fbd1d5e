"""A matrix in JSON: a list of rows, an object that has one under "matrix", or a DataFrame."""

from __future__ import annotations

import json
import re
from itertools import chain
from typing import Any

from jordan_fast.fields.numbers.decimals import small_integers
from jordan_fast.formats.read.assemble import dense_matrix
from jordan_fast.formats.read.source import Entry, Source
from jordan_fast.runtime.errors import InputError

from .frames import frame_rows
from .parse import json_text, parse_json

_INTEGER_ROWS = re.compile(
    r"\s*+\[\s*+(?:\[(?:[-,\s]*+[0-9]{1,600}+(?![0-9]))++\s*+\][,\s]*+)++\]\s*+"
)


def read_json_matrix(source: Source) -> Any:
    data = parse_json(source)
    values: list[Entry] = []
    with source.naming_errors():
        rows = _matrix_rows(source, data)
        for i, row in enumerate(rows, 1):
            if len(row) != len(rows[0]):
                raise InputError(
                    f"row {i} has length {len(row)}, but row 1 has length {len(rows[0])}"
                )
            values += small_integers(row) or _row(source, row, i)
    source.check_shape(len(rows), len(rows[0]) if rows else 0, None)
    return dense_matrix(len(rows), values)


def integer_rows(source: Source) -> Any:
    """The matrix, if the text is a square of short integers in JSON: the commonest literal."""
    if not _INTEGER_ROWS.fullmatch(source.text):
        return None
    try:
        rows = json.loads(source.text)
    except json.JSONDecodeError:
        return None
    if set(map(len, rows)) != {len(rows)}:
        return None
    source.check_shape(len(rows), len(rows), None)
    return dense_matrix(len(rows), list(chain.from_iterable(rows)))


def _row(source: Source, cells: list[Any], i: int) -> list[Entry]:
    values = []
    for k, cell in enumerate(cells, 1):
        try:
            if cell is None:
                raise InputError("null is a missing value: write 0 for zero")
            value, looks_rounded = source.parsed(json_text(cell))
        except InputError as error:
            raise InputError(f"row {i}, column {k}: {error}") from None
        if looks_rounded and source.rounded is None:
            source.rounded = f"{source.name}, row {i}, column {k}", cell
        if source.is_new_fraction(value, cell):
            source.fractions[cell] = f"{source.name}, row {i}, column {k}", value
        values.append(value)
    return values


def _matrix_rows(source: Source, data: Any) -> list[list[Any]]:
    is_own = isinstance(data, dict) and isinstance(data.get("matrix"), list)
    if not is_own and (rows := frame_rows(source, data)) is not None:
        data = rows
    if isinstance(data, dict):
        if "matrix" not in data:
            raise InputError(
                'the object has no key "matrix", and is not a table as pandas writes one; for '
                "several matrices, use batch"
            )
        # Passing over these would answer another question.
        if data.get("modulus") is not None or data.get("field") not in (None, "Q"):
            raise InputError(
                'only batch takes "modulus" or "field" from a file: remove the key, and give '
                "--modulus or --field (modulus= or field= in Python)"
            )
        labels, data = data.get("labels"), data["matrix"]
        if is_own and isinstance(labels, list) and len(labels) == len(data):
            source.labels = tuple(map(str, labels))
    if not isinstance(data, list) or not all(isinstance(row, list) for row in data):
        raise InputError("a matrix must be a list of rows, such as [[1, 2], [3, 4]]")
    return data
