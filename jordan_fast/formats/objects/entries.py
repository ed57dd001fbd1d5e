"""A user's numbers, those of a matrix, a vector or a polynomial, as integers over one field."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from itertools import islice
from typing import Any, TypeAlias

from jordan_fast.fields.denominators import common_denominator
from jordan_fast.fields.field import Field, Q, field_of
from jordan_fast.fields.numbers.decimals import Rational, warn_rounded
from jordan_fast.fields.numbers.floats import intended_value
from jordan_fast.fields.numbers.scalars import exact_scalar, expanded_bits, scalar_modulus
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import UNCHECKED_BYTES, check_memory

Place: TypeAlias = Callable[[int], str]
"""What a message calls the entry of this index."""

Entries: TypeAlias = tuple[Field, list[int], int]
"""Numerators and their least common denominator, or over GF(p) residues and 1."""


def exact_entries(
    entries: list[Any],
    field: Field,
    place: Place,
    read_float: Callable[[Any], Rational] = intended_value,
    warn: bool = True,
) -> Entries:
    """The list is used up. A residue among the entries brings its field."""
    if operator.countOf(map(type, entries), int) == len(entries):
        return reduced(field, entries, 1, place)
    denominators: dict[int, int] = {}
    rounded = None
    unchecked: float = 8 * UNCHECKED_BYTES
    for index, entry in enumerate(entries):
        if type(entry) is int:
            continue
        try:
            value, looks_rounded = exact_scalar(entry, read_float)
            field = agreed_field(field, scalar_modulus(entry))
        except InputError as error:
            raise InputError(f"{place(index)}: {error}") from None
        if looks_rounded and rounded is None:
            rounded = place(index), str(entry)
        if isinstance(value, int):
            entries[index] = value
            unchecked -= value.bit_length()
        else:
            entries[index], denominators[index] = int(value.p), int(value.q)
            unchecked -= value.height_bits()
        if unchecked < 0:
            # A short text can stand for a long number, and one object for many entries.
            rest = sum(map(expanded_bits, islice(entries, index + 1, None))) / 8
            check_memory(rest, "the input, with its numbers written out,", "use more memory")
            unchecked = math.inf
    if warn and rounded:
        warn_rounded(*rounded)
    if field.modulus is not None:
        inverses = {
            d: pow(d, -1, field.modulus) for d in {*denominators.values()} if d % field.modulus
        }
        for index, denominator in denominators.items():
            if denominator not in inverses:
                raise _not_invertible(place(index), field)
            entries[index] *= inverses[denominator]
        return reduced(field, entries, 1, place)
    distinct = {1, *denominators.values()}
    # Beside the numerators, there is a multiplier for each distinct denominator.
    count = len(entries) - entries.count(0) + len(distinct)
    common = common_denominator(denominators.values(), count, "the input") if denominators else 1
    if common > 1:
        scale = {d: common // d for d in distinct}
        entries = [x * scale[denominators.get(i, 1)] for i, x in enumerate(entries)]
    return field, entries, common


def agreed_field(field: Field, own_modulus: int | None) -> Field:
    """The field to work in, once a matrix or an entry has shown its own modulus."""
    if own_modulus is None or own_modulus == field.modulus:
        return field
    own = field_of(own_modulus)
    if field != Q:
        raise InputError(f"the input is over {own}, which conflicts with {field}: use one modulus")
    return own


def reduced(field: Field, entries: list[int], denominator: int, place: Place) -> Entries:
    """`entries / denominator`, which is in lowest terms, over the field."""
    p = field.modulus
    if p is None:
        return field, entries, denominator
    if denominator == 1:
        return field, _residues(entries, p), 1
    if denominator % p == 0:
        # In lowest terms, an entry whose denominator has the most factors p has none above.
        raise _not_invertible(place(next(i for i, x in enumerate(entries) if x % p)), field)
    inverse = pow(denominator, -1, p)
    return field, [x * inverse % p for x in entries], 1


def _not_invertible(place: str, field: Field) -> InputError:
    return InputError(
        f"{place}: the denominator is divisible by the modulus {field.modulus}: "
        "choose another prime"
    )


def _residues(entries: list[int], p: int) -> list[int]:
    # Python divides by a modulus of more than 30 bits far more slowly than it compares or adds.
    if p >> 30:
        return [x if 0 <= x < p else x + p if -p <= x < 0 else x % p for x in entries]
    return [x % p for x in entries]
