"""Numbers written as text: integers, fractions and decimals, all read exactly."""

from __future__ import annotations

import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from jordan_fast.runtime.errors import InputError, NotRationalError, PrecisionWarning
from jordan_fast.runtime.limits import MAX_DIGITS, MAX_EXPONENT
from jordan_fast.runtime.memory import check_memory

Rational: TypeAlias = int | fmpq

TRUSTED_DIGITS = 12
"""A decimal of more significant digits than this is more likely rounded than meant."""

# A program may lower the limit on the digits that `int` converts, but not below 640.
_SHORT = 600
_DASHES = ("\N{EN DASH}", "\N{HYPHEN}", "\N{NON-BREAKING HYPHEN}", "\N{FIGURE DASH}")
"""What a word processor makes of a minus sign."""
_FRACTION = re.compile(r"([+-]?[0-9]+) */ *([+-]?[0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*+)(?:\.([0-9]*+))?(?:[eEdD]([+-]?[0-9]+))?")
# The caret is that of Mathematica's `1*^100` and LaTeX's `10^{100}`.
_LONG_EXPONENT = re.compile(
    r"[eEdD^](?:(?<=[0-9.].)|(?<=\^)\s*+\{?\s*+)[-+−]?0*+([0-9]{3,6}+)(?![0-9])"
)
_BYTES_PER_DIGIT = 0.85
"""A number is held twice while it is read: by Python, and by FLINT."""


def quoted(text: str) -> str:
    """A user's text, cut short and escaped so that it fits in a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def parse_number(text: str) -> tuple[Rational, bool]:
    """The value of a number that a user wrote, and whether it looks rounded."""
    if len(text) <= _SHORT and text.isascii() and text.removeprefix("-").isdigit():
        return int(text), False
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if text.startswith(_DASHES):
        text = "-" + text[1:]
    _check_length(text)
    if "/" in text and (fraction := _FRACTION.fullmatch(text)):
        denominator = _integer(fraction[2])
        if not denominator:
            raise InputError(f"{quoted(text)} has a zero denominator")
        return fmpq(_integer(fraction[1]), denominator), False
    value = decimal_value(text)
    if "." not in text or len(text) <= TRUSTED_DIGITS or significant_digits(text) <= TRUSTED_DIGITS:
        return value, False
    short = _short_form(text)
    if short is not None:
        return decimal_value(short), False
    has_fraction_part = bool(_parts(text)[2].strip("0"))
    # NumPy saves every integer with an exponent, and a double holds those below 2^53 exactly.
    is_small_integer = isinstance(value, int) and abs(value) <= 1 << 53
    return value, has_fraction_part and not is_small_integer


def small_integers(cells: Sequence[Any]) -> list[int] | None:
    """The values in bulk, if every cell is the text of a short integer."""
    try:
        joined = "".join(cells)
        # `int` also takes underscores and the digits of other scripts, and is quadratic.
        if joined.isascii() and "_" not in joined and max(map(len, cells)) <= _SHORT:
            return list(map(int, cells))
    except (TypeError, ValueError):
        pass
    return None


def check_exponents(text: str) -> None:
    """Refuse a text whose numbers cannot fit in memory together: `1e99999` alone takes 40 kB."""
    size = _BYTES_PER_DIGIT * exponent_digits(text)
    check_memory(size, "expanding its powers of ten", "use more memory")


def exponent_digits(text: str) -> int:
    """The digits that the long exponents in a text stand for, but those past the limit."""
    exponents = (int(match[1]) for match in _LONG_EXPONENT.finditer(text))
    return sum(exponent for exponent in exponents if exponent <= MAX_EXPONENT)


def decimal_value(text: str) -> Rational:
    """The exact value of an integer or a decimal, as an `int` if it is whole."""
    _check_length(text)
    sign, whole, fraction, exponent_text = _parts(text)
    exponent = _integer(exponent_text) if exponent_text else 0
    if abs(exponent) > MAX_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is past the limit of {MAX_EXPONENT}")
    fraction = fraction.rstrip("0")
    digits = _integer(sign + (whole or "0") + fraction)
    exponent -= len(fraction)
    if not exponent or not digits:
        return digits
    power = 10 ** abs(exponent) if abs(exponent) <= _SHORT else fmpz(10) ** abs(exponent)
    if exponent > 0:
        return int(digits * power)
    value = fmpq(digits, power)
    # A fraction part that is left ends in a digit other than 0.
    return value if fraction or value.q != 1 else int(value.p)


def significant_digits(text: str) -> int:
    _, whole, fraction, _ = _parts(text)
    return len((whole + fraction).strip("0"))


def warn_rounded(place: str, text: str) -> None:
    warn_caller(
        f"{place}: {quoted(text)} looks rounded, but was read exactly as typed; for the nearest "
        "simple fractions use rationalize (--rationalize on the command line)",
        PrecisionWarning,
    )


def warn_caller(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line of the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("jordan_fast."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def _check_length(text: str) -> None:
    if len(text) > MAX_DIGITS:
        raise InputError(f"a number has {len(text)} digits, and the limit is {MAX_DIGITS}")


def _parts(text: str) -> tuple[str, ...]:
    """The sign, the digits before and after the point, and the exponent."""
    match = _DECIMAL.fullmatch(text)
    if match:
        return match.groups("")
    if text.lower().lstrip("+-") in ("nan", "snan", "inf", "infinity"):
        raise InputError(f"{quoted(text)} is not a finite number")
    raise NotRationalError(f"{quoted(text)} is not a number such as -3, 2/7 or 1.5e-3")


def _integer(digits: str) -> int:
    if len(digits) <= _SHORT:
        return int(digits)
    import gmpy2  # type: ignore[import-untyped, unused-ignore]

    return int(gmpy2.mpz(digits, 10))


def _short_form(text: str) -> str | None:
    """The short decimal whose double `%.17g` or `%.18e` writes as this text, if there is one."""
    text = text.lower().removeprefix("+").replace("d", "e")
    double = float(text)
    if text in (f"{double:.17g}", f"{double:.18e}"):
        short = repr(double)
        if significant_digits(short) <= TRUSTED_DIGITS:
            return short
    return None
