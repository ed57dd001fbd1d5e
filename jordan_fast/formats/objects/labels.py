"""Whether the labels of a table's rows and of its columns name the same things."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, warn_caller
from jordan_fast.runtime.errors import InputError

MARGIN = re.compile(
    r"\W*+(?:(?:grand|row|col|column)[ _]?)?(?:all|totals?|totale|sums?|summe|gesamt|σ)"
    r"(?: ?\(\w{1,10}\))?\W*+",
    re.IGNORECASE,
)
"""The label of a row or a column of totals."""

_ANOTHER_ORDER = "the rows have the columns' labels in another order: sort both alike"


def counts_up(labels: Sequence[str]) -> bool:
    """Whether they are 0, 1, 2, … or 1, 2, 3, …."""
    first = 1 if labels and labels[0] == "1" else 0
    return len(labels) > 1 and all(x == str(k) for k, x in enumerate(labels, first))


def column_order(rows: Sequence[Any], columns: Sequence[Any]) -> list[int] | None:
    """Where each row's label is among the columns, if they are the same labels in another order."""
    ours, theirs = list(map(str, rows)), list(map(str, columns))
    if ours == theirs or len(set(ours)) < len(ours) or sorted(ours) != sorted(theirs):
        return None
    places = {label: j for j, label in enumerate(theirs)}
    return [places[label] for label in ours]


def agreed_labels(rows: Sequence[Any], columns: Sequence[Any], place: str) -> tuple[Any, ...]:
    """The labels of the matrix, if row k and column k can stand for the same thing."""
    ours, theirs = list(map(str, rows)), list(map(str, columns))
    if ours == theirs:
        return tuple(rows)
    _check_disjoint(ours, theirs, ours)
    # Such as `from A` and `to A`, or R's `3` and `X3`.
    stems, others = _stems(ours), _stems(theirs)
    if counts_up(ours) and (counts_up(others) or sorted(stems) != sorted(others)):
        return tuple(rows if counts_up(others) else columns)
    if stems == others or (counts_up(stems) and counts_up(others)):
        return tuple(rows)
    if not counts_up(ours) and counts_up(sorted(ours, key=lambda x: (len(x), x))):
        raise InputError("the rows are numbered out of order: sort them, or remove the numbers")
    if not counts_up(theirs) or sorted(stems) == sorted(others):
        _check_disjoint(stems, others, ours)
    if not counts_up(stems) and not counts_up(others):
        warn_caller(
            f"{place}: the rows and the columns have different labels, and were matched by position"
        )
    return tuple(rows)


def _check_disjoint(rows: list[str], columns: list[str], shown: list[str]) -> None:
    if sorted(rows) == sorted(columns):
        raise InputError(_ANOTHER_ORDER)
    if not set(rows).isdisjoint(columns):
        k = next(k for k, label in enumerate(rows) if label != columns[k])
        raise InputError(
            f"the rows and the columns have different labels, from row {quoted(shown[k])} on: "
            "give every label both a row and a column, in the same order"
        )


def _stems(labels: list[str]) -> list[str]:
    """Without letter case, punctuation, and what all of them begin or end with."""
    plain = [re.sub(r"[\W_]", "", label.casefold()) for label in labels]
    start = _shared(plain)
    ends = [label[start:][::-1] for label in plain]
    end = _shared(ends)
    return [label[end:][::-1] for label in ends]


def _shared(labels: list[str]) -> int:
    """How many characters all of them begin with, short of any that begin a number."""
    places = takewhile(lambda letters: len(set(letters)) == 1, zip(*labels, strict=False))
    return len("".join(letters[0] for letters in places).rstrip("0123456789"))
