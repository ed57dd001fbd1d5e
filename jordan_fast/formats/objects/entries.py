"""A user's numbers, those of a matrix, a vector or a polynomial, as integers over one field."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import islice
from typing import Any

from jordan_fast.fields.base import BaseField, Cleared, Place
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.numbers.decimals import Rational
from jordan_fast.fields.numbers.floats import intended_value
from jordan_fast.fields.numbers.rounding import MAX_SPELLINGS, Sighting, warn_of_fractions
from jordan_fast.fields.numbers.scalars import exact_scalar, expanded_bits, scalar_field
from jordan_fast.fields.numbers.words import split_fractions
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.registry import agreed_field
from jordan_fast.runtime.errors import InputError, NotRationalError
from jordan_fast.runtime.memory import UNCHECKED_BYTES, check_memory


def exact_entries(
    entries: list[Any],
    field: BaseField | None,
    place: Place,
    read_float: Callable[[Any], Rational] = intended_value,
    warn: bool = True,
    free: bool = False,
) -> tuple[BaseField, Cleared]:
    """The list is used up. With no field given, it is the one that the entries generate."""
    if operator.countOf(map(type, entries), int) == len(entries):
        return field or Q, (field or Q).from_rationals((entries, 1), place)
    given = list(entries)
    try:
        own, denominators = exact_fractions(entries, field, place, read_float, warn)
    except NotRationalError:
        from jordan_fast.fields.values import scalars_of

        own, scalars = scalars_of(given, field, place, read_float, warn=warn, free=free)
        whole = ExactMatrix.of(own, own.matrix(1, len(scalars), scalars))
        return own, (whole.entries, whole.denominator)
    return own, own.from_fractions(entries, denominators, place)


def exact_fractions(
    entries: list[Any],
    field: BaseField | None,
    place: Place,
    read_float: Callable[[Any], Rational] = intended_value,
    warn: bool = True,
) -> tuple[BaseField, dict[int, int]]:
    """Each entry becomes its numerator. Gives the denominators other than 1, by their indices."""
    if (plain := split_fractions(entries)) is not None:
        return field or Q, plain
    denominators: dict[int, int] = {}
    rounded, spellings, largest = None, dict[str, Sighting](), 1
    unchecked: float = 8 * UNCHECKED_BYTES
    for index, entry in enumerate(entries):
        if type(entry) is int:
            continue
        try:
            value, looks_rounded = exact_scalar(entry, read_float)
            if (own := scalar_field(entry)) is not None and own != (field and field.prime_field):
                field = agreed_field(field, own)
        except InputError as error:
            raise type(error)(f"{place(index)}: {error}") from None
        if looks_rounded and rounded is None:
            rounded = place(index), str(entry)
        if isinstance(value, int):
            entries[index] = value
            unchecked -= value.bit_length()
        else:
            entries[index], denominators[index] = int(value.p), int(value.q)
            unchecked -= value.height_bits()
            if not isinstance(entry, str | float):
                largest = max(largest, denominators[index])
            elif len(spellings) < MAX_SPELLINGS and (text := str(entry)) not in spellings:
                spellings[text] = place(index), value
        if unchecked < 0:
            # A short text can stand for a long number, and one object for many entries.
            rest = sum(map(expanded_bits, islice(entries, index + 1, None))) / 8
            check_memory(rest, "the input, with its numbers written out,", "use more memory")
            unchecked = math.inf
    if warn and (rounded or spellings):
        warn_of_fractions(spellings, rounded, largest)
    return field or Q, denominators
