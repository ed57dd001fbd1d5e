"""A form, read back from the JSON that this package writes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from jordan_fast.fields.denominators import check_clearing
from jordan_fast.fields.field import Field, Matrix, Polynomial, Q, field_of
from jordan_fast.fields.numbers.decimals import Rational, check_exponents, quoted, small_integers
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.assemble import dense_matrix
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension
from jordan_fast.runtime.storage import SCHEMA

from .parse import json_number, parse_json

_PRIME_FIELD = re.compile(r"GF\(([0-9]{1,600})\)")


@dataclass(frozen=True)
class StoredForm:
    """What a file claims. It is well formed, but nothing in it has been verified."""

    kind: str
    field: Field
    blocks: list[tuple[Polynomial, list[int]]]
    P: Matrix
    """With J None, the chains: a column for each coefficient of each vector."""
    J: Matrix | None


def read_form(source: Source) -> StoredForm:
    data = parse_json(source, ": write a result with --format json")
    with source.naming_errors():
        check_exponents(source.text)
        return _form(data)


def _form(data: Any) -> StoredForm:
    if _count(_get(data, "schema", str), '"schema"') != SCHEMA:
        raise InputError(f"this release reads only results of schema {SCHEMA}")
    kind = _get(data, "kind", str)
    if kind == "structure":
        raise InputError(
            "a structure has no P and J to check: write a result with the form command"
        )
    if kind in ("chevalley", "exp", "power", "similar", "verify"):
        raise InputError(f"this is a result of {kind}: only a result of form can be checked")
    n, field = _count(_get(data, "n", str), '"n"'), _field(_get(data, "field", str))
    check_dimension(n)
    blocks = [_block(block, field) for block in _get(data, "blocks", list)]
    if "chains" in data:
        if kind not in ("classical", "real") or "P" in data or "J" in data:
            raise InputError('"chains" stands in place of "P" and "J", in a classical or real form')
        return StoredForm(kind, field, blocks, _chains(data, blocks, n, field), None)
    return StoredForm(
        kind, field, blocks, _matrix(data, "P", n, field), _matrix(data, "J", n, field)
    )


def _get(data: Any, key: str, expected: type) -> Any:
    if not isinstance(data, dict) or key not in data:
        raise InputError(f'"{key}" is missing: give a result of the form command')
    if not isinstance(data[key], expected):
        wanted = "a list" if expected is list else "a string or a number"
        raise InputError(f'"{key}" must be {wanted}')
    return data[key]


def _count(text: Any, name: str) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(f"{name} must be a whole number")
    return int(text)


def _field(name: str) -> Field:
    if name == "Q":
        return Q
    if match := _PRIME_FIELD.fullmatch(name):
        return field_of(int(match[1]))
    raise InputError(f"the field {quoted(name)} is not supported: it must be Q or GF(p)")


def _numbers(cells: list[Any], place: str) -> Sequence[Rational]:
    if integers := small_integers(cells):
        return integers
    values: list[Rational] = []
    try:
        for cell in cells:
            values.append(json_number(cell)[0])  # noqa: PERF401 (the count places an error)
    except InputError as error:
        raise InputError(f"{place} {len(values) + 1}: {error}") from None
    return values


def _block(block: Any, field: Field) -> tuple[Polynomial, list[int]]:
    coefficients = list(map(fmpq, _numbers(_get(block, "factor", list), '"factor", coefficient')))
    if field.modulus and any(c.q % field.modulus == 0 for c in coefficients):
        raise InputError('a denominator in "factor" is divisible by the modulus')
    if field == Q:
        check_clearing(coefficients, '"factor"')
    factor = field._polynomial([field._scalar(int(c.p), int(c.q)) for c in coefficients])
    return factor, [_count(size, 'each of "sizes"') for size in _get(block, "sizes", list)]


def _matrix(data: Any, name: str, n: int, field: Field) -> Matrix:
    rows = _get(data, name, list)
    if len(rows) != n or not all(isinstance(row, list) and len(row) == n for row in rows):
        raise InputError(f'"{name}" must be {n} lists of {n} entries, since "n" is {n}')
    entries: list[Rational] = []
    for i, row in enumerate(rows, 1):
        entries += _numbers(row, f'"{name}", row {i}, column')
    return _in_field(dense_matrix(n, entries), name, field)


def _chains(data: Any, blocks: list[tuple[Polynomial, list[int]]], n: int, field: Field) -> Matrix:
    if sum(max(factor.degree(), 0) * sum(sizes) for factor, sizes in blocks) != n:
        raise InputError(f'the degrees and sizes in "blocks" must add up to "n", which is {n}')
    # The rows grow with the file, since "n" and "sizes" alone prove nothing.
    rows: list[list[Rational]] = [[] for _ in range(n)]
    for f, chains in enumerate(_sized(data["chains"], len(blocks), '"chains"')):
        degree, sizes = blocks[f][0].degree(), blocks[f][1]
        for b, chain in enumerate(_sized(chains, len(sizes), f'"chains", factor {f + 1}')):
            block = f'"chains", factor {f + 1}, block {b + 1}'
            for v, vector in enumerate(_sized(chain, sizes[b], block)):
                for i, entry in enumerate(_sized(vector, n, f"{block}, vector {v + 1}")):
                    place = f"{block}, vector {v + 1}, row {i + 1}"
                    rows[i] += _numbers(_sized(entry, degree, place), f"{place}, coefficient")
    return _in_field(dense_matrix(n, [entry for row in rows for entry in row]), "chains", field)


def _sized(value: Any, length: int, place: str) -> list[Any]:
    if not isinstance(value, list) or len(value) != length:
        raise InputError(f"{place} must be a list of length {length}")
    return value


def _in_field(matrix: Matrix, name: str, field: Field) -> Matrix:
    if field == Q:
        return matrix
    try:
        return exact_matrix(matrix, field.modulus).to_flint()
    except InputError as error:
        raise InputError(f'"{name}", {error}') from None
