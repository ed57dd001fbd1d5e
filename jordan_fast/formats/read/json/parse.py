"""JSON with its numbers kept exact."""

from __future__ import annotations

import json
import re
from itertools import accumulate
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_NESTING

_BRACKET = re.compile(r"[\[\]{}]")


def parse_json(source: Source, advice: str = "") -> Any:
    source.check_room(line_bytes=0, cell_bytes=40)
    try:
        with source.naming_errors():
            return _parse(source.text)
    except json.JSONDecodeError as error:
        if not advice and error.msg == "Extra data":
            advice = ": give one matrix, or use batch"
        raise source.error(error.lineno, f"this is not JSON ({error.msg}){advice}") from None


def json_text(cell: Any) -> str:
    """Of a number or a string that `parse_json` gave."""
    if not isinstance(cell, str):
        raise InputError("this is not a number")
    return cell


def _parse(text: str) -> Any:
    steps = (1 if bracket[0] in "[{" else -1 for bracket in _BRACKET.finditer(text))
    too_deep = InputError(f"brackets are nested past the limit of {MAX_NESTING}")
    if any(depth > MAX_NESTING for depth in accumulate(steps)):
        raise too_deep
    try:
        # Numbers stay text, so that none passes through a double or the digit limit of `int`.
        return json.loads(
            text,
            parse_int=str,
            parse_float=str,
            parse_constant=str,
            object_pairs_hook=without_repeats,
        )
    except RecursionError:
        # Brackets inside strings can hide the depth from the count above.
        raise too_deep from None


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Left to itself, `json` would keep the last of a repeated key."""
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {quoted(key)} appears twice")
        result[key] = value
    return result
