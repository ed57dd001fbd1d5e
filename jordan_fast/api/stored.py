"""Results from the JSON that this package writes."""

from __future__ import annotations

from typing import Any

from jordan_fast.formats.read.json.results import decoded, decoded_cases

from .cases import JordanCase, JordanCases


def stored_result(data: Any) -> Any:
    """From parsed JSON, whose numbers have been left as text. Nothing in it is proved again."""
    if isinstance(data, dict) and data.get("kind") == "cases":
        matrix, cases = decoded_cases(data)
        return JordanCases(
            tuple(JordanCase(zero, nonzero, segre, matrix) for zero, nonzero, segre in cases)
        )
    return decoded(data).result()
