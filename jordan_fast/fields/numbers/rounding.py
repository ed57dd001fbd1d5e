"""Decimals that look like simple fractions, rounded: 0.333333 for 1/3."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import fmpq

from jordan_fast.runtime.errors import PrecisionWarning

from .decimals import quoted, warn_caller, warn_rounded

Sighting: TypeAlias = tuple[str, fmpq]
"""Where an entry first occurs, and its value."""

MAX_SPELLINGS = 5000
"""Distinct entries that are kept to be looked at. A matrix with more is not of simple fractions."""

_DECIMAL = re.compile(r"\s*+[-+−–]?[0-9]{0,20}\.[0-9]{0,40}(?:[eEdD][-+]?[0-9]{1,2})?\s*+")
_MIN_PLACES = 4
_DOUBLE_PLACES = 15
_MAX_UNEXPLAINED = 20
_CHANCE = 1e-3
"""The most that the odds may be of random digits coming as near to such simple fractions."""


class _Suspect(NamedTuple):
    text: str
    typed: Fraction
    meant: Fraction
    chance: float


def warn_of_fractions(
    entries: Mapping[str, Sighting], long: tuple[str, str] | None, denominator: int = 1
) -> None:
    """Warn once, if the matrix looks rounded.

    `entries` has each distinct text of a number that is not whole, and `denominator` is
    the largest of any others. `long` is the first entry that has too many digits to be meant.
    """
    suspects, bound = _suspects(entries) if len(entries) < MAX_SPELLINGS else ([], 1)
    if not suspects:
        if long:
            warn_rounded(*long)
        return
    bound = max(bound, denominator)
    if bound < 10**_DOUBLE_PLACES and all(
        x.typed.limit_denominator(bound) == x.meant for x in suspects
    ):
        advice = (
            f"to mend every entry, give --rationalize --max-denominator {bound} "
            f"(in Python, rationalize(A, max_denominator={bound}))"
        )
    else:
        advice = "write it as a fraction, since rationalize would change other entries too"
    first = suspects[0]
    warn_caller(
        f"{entries[first.text][0]}: {quoted(first.text)} looks rounded from {first.meant}, but was "
        f"read exactly as typed; {advice}",
        PrecisionWarning,
    )


def _suspects(entries: Mapping[str, Sighting]) -> tuple[list[_Suspect], int]:
    """The entries that look rounded, and the largest denominator that any is meant to have."""
    suspects, bound, unexplained = [], 1, 0
    for text, (_, value) in entries.items():
        denominator = int(value.q)
        if _DECIMAL.fullmatch(text) and (places := _places(denominator)) >= _MIN_PLACES:
            typed = Fraction(int(value.p), denominator)
            scale = 10 ** min(places, _DOUBLE_PLACES - len(str(abs(int(typed)))) + 1)
            near = typed.limit_denominator(max(1, math.isqrt(int(scale)) // 2))
            if near != typed and near.denominator > 1 and abs(near - typed) * scale < 1:
                denominator = near.denominator
                suspects.append(_Suspect(text, typed, near, 0.6 * near.denominator**2 / scale))
            elif near != typed and (unexplained := unexplained + 1) > _MAX_UNEXPLAINED:
                return [], 1
        bound = max(bound, denominator)
    suspects.sort(key=lambda x: x.meant.denominator)
    chances = [x.chance for x in suspects]
    chance = min(chances, default=1) * (1 + unexplained) if unexplained else math.prod(chances)
    return suspects if chance <= _CHANCE else [], bound


def _places(denominator: int) -> int:
    places = 0
    while 10**places % denominator:
        places += 1
    return places
