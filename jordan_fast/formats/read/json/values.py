"""The numbers, polynomials and matrices in a result's JSON. Each error names its key."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from flint import fmpq, fmpq_mat

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.numbers.decimals import Rational, parse_number, small_integers
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import named
from jordan_fast.formats.objects.entries import exact_entries
from jordan_fast.formats.objects.matrices import exact_matrix
from jordan_fast.formats.read.assemble import dense_matrix
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_sparse_size
from jordan_fast.runtime.storage import GENERIC_SCHEMA, SCHEMA

from .parse import json_text


class Stored:
    """Parsed JSON whose numbers have been left as text, with the keys that every result has."""

    def __init__(self, data: Any) -> None:
        self.data = data
        if (schema := self.count("schema")) not in (SCHEMA, GENERIC_SCHEMA):
            raise InputError(
                f"this release reads only results of schema {SCHEMA} or {GENERIC_SCHEMA}"
            )
        self.kind, self.n = self.get("kind", str), self.count("n")
        field: Any = named(self.get("field", str))
        self.field = field
        own = SCHEMA if self.field.is_prime else GENERIC_SCHEMA
        if schema != own:
            raise InputError(f"a result over {self.field} has schema {own}")
        # Coordinates have their meaning from the definition, so it must be that of the name.
        definition = None if self.field.is_prime else json.dumps(field.definition)
        if definition and data.get("definition") != json.loads(definition, parse_int=str):
            raise InputError(f'"definition" is not that of the field {self.field}')

    def get(self, key: str, expected: type, within: Any = ...) -> Any:
        data = self.data if within is ... else within
        if not isinstance(data, dict) or key not in data:
            raise InputError(f'"{key}" is missing: give a result of the form command')
        if not isinstance(data[key], expected):
            wanted = "a list" if expected is list else "a string or a number"
            raise InputError(f'"{key}" must be {wanted}')
        return data[key]

    def count(self, key: str) -> int:
        return _count(self.get(key, str), f'"{key}"')

    def sizes(self, block: Any) -> list[int]:
        return [_count(size, 'each of "sizes"') for size in self.get("sizes", list, block)]

    def numbers(self, cells: list[Any], place: str) -> Sequence[Any]:
        """Rational numbers for Q and GF(p), and scalars for any other field."""
        field = self.field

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

    def scalars(self, key: str, within: Any = ...) -> Sequence[Scalar]:
        """Of a field with parameters."""
        return self.numbers(self.get(key, list, within), f'"{key}", item')

    def factor(self, block: Any) -> Polynomial:
        field = self.field
        coefficients = list(self.numbers(self.get("factor", list, block), '"factor", coefficient'))
        if not field.is_prime:
            return field.polynomial(coefficients)
        coefficients = list(map(fmpq, coefficients))
        field.check_clearing(coefficients, '"factor"')
        place = '"factor", coefficient {}'.format
        cleared = exact_entries(coefficients, field, lambda index: place(index + 1))[1]
        return field.polynomial(cleared[0]) * field.scalar(1, cleared[1])

    def matrix(
        self, key: str, shape: tuple[int, int] | None = None, within: Any = ...
    ) -> FieldMatrix:
        rows, (n, columns) = self.get(key, list, within), shape or (self.n, self.n)
        if len(rows) != n or not all(isinstance(row, list) and len(row) == columns for row in rows):
            raise InputError(f'"{key}" must be {n} lists of {columns} entries, since "n" is {n}')
        entries: list[Rational] = []
        for i, row in enumerate(rows, 1):
            entries += self.numbers(row, f'"{key}", row {i}, column')
        return self.in_field(entries, key, columns)

    def in_field(self, entries: list[Any], key: str, columns: int) -> FieldMatrix:
        if not self.field.is_prime:
            return self.field.matrix(self.n, columns, entries)
        is_square = columns == self.n
        matrix = dense_matrix(self.n, entries) if is_square else fmpq_mat(self.n, columns, entries)
        if self.field == Q:
            return matrix
        try:
            return exact_matrix(matrix, field=self.field, square=False).in_field()
        except InputError as error:
            raise InputError(f'"{key}", {error}') from None

    def sparse(self, key: str, shape: tuple[int, int]) -> Any:
        from jordan_fast.fields.matrices.sparse import RepeatedCellError
        from jordan_fast.formats.objects.sparse import from_cells

        cells = [sized(cell, 3, f'each of "{key}"') for cell in self.get(key, list)]
        check_sparse_size(max(shape))
        rows, columns = ([_count(cell[k], "an index") for cell in cells] for k in (0, 1))
        values = list(self.numbers([cell[2] for cell in cells], f'"{key}", item'))
        try:
            if max(rows, default=0) < shape[0] and max(columns, default=0) < shape[1]:
                return from_cells(shape, rows, columns, values, self.field)
        except RepeatedCellError:
            pass
        raise InputError(f'"{key}" has a cell twice, or one outside the matrix')


def _count(text: Any, name: str) -> int:
    if not isinstance(text, str) or not re.fullmatch(r"[0-9]{1,18}", text):
        raise InputError(f"{name} must be a whole number")
    return int(text)


def sized(value: Any, length: int, place: str) -> list[Any]:
    if not isinstance(value, list) or len(value) != length:
        raise InputError(f"{place} must be a list of length {length}")
    return value
