"""Wording shared by the methods' accounts of their steps."""

from __future__ import annotations

import re
from collections.abc import Iterable

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.display import bracketed, polynomial_text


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
    constant = bracketed(str(polynomial[0])) if polynomial.degree() == 0 else ""
    text = constant or polynomial_text(polynomial, "A")
    if polynomial[0] == 0:
        return text
    return re.sub(r"(?<![^ -])1\*I$", "I", f"{text}*I")


def grouped(formula: str, power: int = 1) -> str:
    """The formula to a power, fit to be a factor of a product."""
    if " " in formula or (power > 1 and len(formula) > 1):
        formula = f"({formula})"
    return f"{formula}^{power}" if power > 1 else formula


def entries(vector: FieldMatrix) -> list[str]:
    return [str(entry) for entry in vector.entries()]
