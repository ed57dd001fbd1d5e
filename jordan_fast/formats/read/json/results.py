"""A structure or a form, read back from the JSON that this package writes."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from flint import fmpq

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.field import public
from jordan_fast.fields.matrices.matrix import Matrix, exposed, from_dense
from jordan_fast.fields.numbers.decimals import (
    Rational,
    check_exponents,
    parse_number,
    small_integers,
)
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import named
from jordan_fast.formats.objects.entries import exact_entries
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.assemble import dense_matrix
from jordan_fast.formats.read.source import Source
from jordan_fast.forms.algebraic.classical import AlgebraicForm
from jordan_fast.forms.algebraic.matrix import AlgebraicMatrix
from jordan_fast.forms.form import Form
from jordan_fast.forms.structure import JordanBlocks, JordanStructure
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_dimension
from jordan_fast.runtime.storage import GENERIC_SCHEMA, SCHEMA

from .parse import json_text, parse_json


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

    def result(self) -> Any:
        """What was stored, for a source that is trusted."""
        field = public(self.field)
        blocks = (JordanBlocks(factor, tuple(sizes), field) for factor, sizes in self.blocks)
        structure = JordanStructure(field, tuple(blocks), (), self.conditions)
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
    kind, n, field = _head(data)
    if kind in ("chevalley", "exp", "power", "similar", "verify", "cases"):
        raise InputError(f"this is a result of {kind}: only a result of form can be checked")
    if kind == "chains":
        raise InputError("these are the chains of one eigenvalue: only a whole form can be checked")
    listed = _get(data, "conditions", list) if field.parameters else []
    conditions = tuple(_numbers(listed, '"conditions", item', field))
    blocks = [(_factor(block, field), _sizes(block)) for block in _get(data, "blocks", list)]
    if kind == "structure":
        return StoredResult(kind, field, blocks, None, None, conditions)
    check_dimension(n)
    if "chains" in data:
        if kind not in ("classical", "real") or "P" in data or "J" in data:
            raise InputError('"chains" stands in place of "P" and "J", in a classical or real form')
        return StoredResult(kind, field, blocks, _chains(data, blocks, n, field), None, conditions)
    return StoredResult(
        kind, field, blocks, _matrix(data, "P", n, field), _matrix(data, "J", n, field), conditions
    )


def decoded_cases(data: Any) -> tuple[Matrix, list[Any]]:
    """The matrix, and each case's equations, inequations and block sizes."""
    _, n, field = _head(data)

    def parts(case: Any) -> tuple[Any, ...]:
        lists = (
            _numbers(_get(case, key, list), f'"{key}", item', field)
            for key in ("equations", "inequations")
        )
        segre = (
            None
            if case.get("segre") is None
            else tuple(tuple(_sizes({"sizes": sizes})) for sizes in _get(case, "segre", list))
        )
        return *map(tuple, lists), segre

    return from_dense(field, _matrix(data, "A", n, field)), list(
        map(parts, _get(data, "cases", list))
    )


def _head(data: Any) -> tuple[str, int, BaseField]:
    if (schema := _count(_get(data, "schema", str), '"schema"')) not in (SCHEMA, GENERIC_SCHEMA):
        raise InputError(f"this release reads only results of schema {SCHEMA} or {GENERIC_SCHEMA}")
    kind, n = _get(data, "kind", str), _count(_get(data, "n", str), '"n"')
    _check_definition(data, schema, field := named(_get(data, "field", str)))
    return kind, n, field


def _check_definition(data: Any, schema: int, field: Any) -> None:
    """Coordinates have their meaning from the definition, so it must be that of the name."""
    if field.is_prime != (schema == SCHEMA):
        raise InputError(
            f"a result over {field} has schema {SCHEMA if field.is_prime else GENERIC_SCHEMA}"
        )
    if not field.is_prime:
        own = json.loads(json.dumps(field.definition), parse_int=str)
        if data.get("definition") != own:
            raise InputError(f'"definition" is not that of the field {field}')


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


def _numbers(cells: list[Any], place: str, field: Any) -> Sequence[Any]:
    """Rational numbers for Q and GF(p), and scalars for any other field."""

    def number(cell: Any) -> Rational:
        return parse_number(json_text(cell))[0]

    def coordinate(cell: Any) -> Any:
        if (value := fmpq(number(cell))).q != 1 and field.characteristic:
            raise InputError("a residue must be an integer")
        return field.prime_field.scalar(value.p, value.q)

    if field.is_prime and (integers := small_integers(cells)):
        return integers
    values: list[Any] = []
    read = number if field.is_prime else partial(field.from_stored, number=coordinate)
    try:
        for cell in cells:
            values.append(read(cell))  # noqa: PERF401 (the count places an error)
    except InputError as error:
        raise InputError(f"{place} {len(values) + 1}: {error}") from None
    return values


def _factor(block: Any, field: BaseField) -> Polynomial:
    coefficients = list(_numbers(_get(block, "factor", list), '"factor", coefficient', field))
    if not field.is_prime:
        return field.polynomial(coefficients)
    coefficients = list(map(fmpq, coefficients))
    field.check_clearing(coefficients, '"factor"')
    place = '"factor", coefficient {}'.format
    cleared = exact_entries(coefficients, field, lambda index: place(index + 1))[1]
    return field.polynomial(cleared[0]) * field.scalar(1, cleared[1])


def _sizes(block: Any) -> list[int]:
    return [_count(size, 'each of "sizes"') for size in _get(block, "sizes", list)]


def _matrix(data: Any, name: str, n: int, field: BaseField) -> FieldMatrix:
    rows = _get(data, name, list)
    if len(rows) != n or not all(isinstance(row, list) and len(row) == n for row in rows):
        raise InputError(f'"{name}" must be {n} lists of {n} entries, since "n" is {n}')
    entries: list[Rational] = []
    for i, row in enumerate(rows, 1):
        entries += _numbers(row, f'"{name}", row {i}, column', field)
    return _in_field(n, entries, name, field)


def _chains(
    data: Any, blocks: list[tuple[Polynomial, list[int]]], n: int, field: BaseField
) -> FieldMatrix:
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
                    rows[i] += _numbers(
                        _sized(entry, degree, place), f"{place}, coefficient", field
                    )
    return _in_field(n, [entry for row in rows for entry in row], "chains", field)


def _sized(value: Any, length: int, place: str) -> list[Any]:
    if not isinstance(value, list) or len(value) != length:
        raise InputError(f"{place} must be a list of length {length}")
    return value


def _in_field(n: int, entries: list[Any], name: str, field: BaseField) -> FieldMatrix:
    if not field.is_prime:
        return field.matrix(n, n, entries)
    matrix = dense_matrix(n, entries)
    if field == Q:
        return matrix
    try:
        return exact_matrix(matrix, field=field).in_field()
    except InputError as error:
        raise InputError(f'"{name}", {error}') from None
