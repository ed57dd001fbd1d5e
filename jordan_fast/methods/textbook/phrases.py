"""Wording shared by the methods' accounts of their steps."""

from __future__ import annotations

from collections.abc import Iterable

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.display import polynomial_text


def listed(formulas: Iterable[object]) -> str:
    """Like `$a$, $b$ and $c$`."""
    return in_words(f"${formula}$" for formula in formulas)


def in_words(items: Iterable[object]) -> str:
    """Like `1, 2 and 3`."""
    *rest, last = map(str, items)
    return f"{', '.join(rest)} and {last}" if rest else last


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count} {singular if count == 1 else plural or singular + 's'}"


def at_matrix(polynomial: Polynomial) -> str:
    """The polynomial with A in the place of x, like `A^2 - 2*I`."""
    terms = polynomial_text(polynomial, "A").split(" ")
    if "A" not in terms[-1]:
        terms[-1] = terms[-1][:-1] + "I" if terms[-1] in ("1", "-1") else terms[-1] + "*I"
    return " ".join(terms)


def grouped(formula: str, power: int = 1) -> str:
    """The formula to a power, fit to be a factor of a product."""
    if " " in formula or (power > 1 and len(formula) > 1):
        formula = f"({formula})"
    return f"{formula}^{power}" if power > 1 else formula


def entries(vector: FieldMatrix) -> list[str]:
    return [str(entry) for entry in vector.entries()]
