"""Arguments that count something."""

from __future__ import annotations

import operator
from typing import Any


def whole_number(value: Any) -> int:
    """The value of an integer of any library, or else −1, which no count can be."""
    try:
        return int(operator.index(value))
    except TypeError:
        return -1
