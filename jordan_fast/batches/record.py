"""One line of JSON Lines input: a matrix, and optionally its name, kind and field."""

from __future__ import annotations

import json
import re
import warnings
from contextlib import suppress
from typing import Any

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.field import Field
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.fields.registry import modulo, named
from jordan_fast.formats.read.json.parse import without_repeats
from jordan_fast.formats.read.screen import screen_json
from jordan_fast.runtime.errors import InputError

from .kinds import KINDS
from .task import Options, check_choice

_KEYS = ("matrix", "name", "kind", "modulus", "field")
_LEADING_NAME = re.compile(r'\{ ?"name": ?"([^"\\]*)"')
_ROWS = re.compile(r'"matrix": ?\[')
_MODULUS = re.compile(r"[0-9]{1,600}")
_INTEGERS = re.compile(
    r'(?:[-0-9\[\]{}, \r\n]++|"matrix":|"name":(?: ?"[^"\\]*+")?|"modulus": ?[0-9]{1,19}\b)*+'
)


def has_only_integers(line: str) -> bool:
    """Whether a line has no more than a matrix of integers, its name and a short modulus."""
    return _INTEGERS.fullmatch(line) is not None


def name_in(line: str) -> str | None:
    """The name that a line gives itself. Most lines show it without being parsed."""
    if match := _LEADING_NAME.match(line):
        return match[1]
    if '"name"' not in line:
        return None
    for text in (_without_rows(line), line):
        with suppress(InputError):
            name = _parse(text).get("name")
            return str(name) if type(name) in (str, int) else None
    return None


def _without_rows(line: str) -> str:
    """Parsing them is a worker's job: here it would hold up every other item, and Ctrl-C."""
    if rows := _ROWS.search(line):
        colon = line.find(":", rows.end())
        # The rows end before the next key, or with the line.
        limit = len(line) if colon < 0 else line.rfind(",", 0, colon)
        if (end := line.rfind("]", rows.end(), limit)) >= 0:
            return line[: rows.end()] + line[end:]
    return line


def read_record(line: str, options: Options) -> tuple[Any, str, BaseField | None]:
    """The rows, the kind and the field."""
    screen_json(line)
    record = _parse(line)
    for key in record:
        if key not in _KEYS:
            known = ", ".join(_KEYS)
            warnings.warn(f"the key {quoted(key)} is ignored: the keys are {known}", stacklevel=1)
    if type(record.get("name")) not in (str, int, type(None)):
        raise InputError('"name" must be a string')
    if not isinstance(record.get("matrix"), list):
        raise InputError('"matrix" must be given, as a list of rows such as [[1, 2], [3, 4]]')
    kind = options.kind if record.get("kind") is None else record["kind"]
    return record["matrix"], check_choice("kind", kind, KINDS), _field(record, options.field)


def _parse(line: str) -> dict[str, Any]:
    try:
        try:
            value = _DECODER.decode(line)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:
            value = _LONG_INTEGER_DECODER.decode(line)
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg} (column {error.pos + 1})") from None
    except RecursionError:
        raise InputError("the brackets are nested too deeply for a matrix") from None
    return value if isinstance(value, dict) else {"matrix": value}


# Decimals stay text, so that none passes through a double. So do integers too long for `int`.
_DECODER = json.JSONDecoder(parse_float=str, parse_constant=str, object_pairs_hook=without_repeats)
_LONG_INTEGER_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=without_repeats
)


def _field(record: dict[str, Any], default: Field | None) -> BaseField | None:
    claims = {} if default is None else {"the batch's options": default._base}
    if (modulus := record.get("modulus")) is not None:
        if not _MODULUS.fullmatch(str(modulus)):
            raise InputError(f'"modulus" must be a prime integer, not {quoted(str(modulus))}')
        claims['"modulus"'] = modulo(int(modulus))
    if (field := record.get("field")) is not None:
        claims['"field"'] = named(str(field))
    # A modulus names only the characteristic of a larger field.
    fields = {claim for claim in claims.values() if not claim.is_prime}
    if len(fields) > 1 or len({claim.characteristic for claim in claims.values()}) > 1:
        raise InputError(f"{' and '.join(claims)} name different fields: give only one")
    return next(iter(fields or claims.values()), None)
