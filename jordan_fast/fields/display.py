"""Numbers, polynomials and matrices as text and LaTeX."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .base import Polynomial

SHORT = 60
"""The characters beyond which a polynomial is abridged in a table or a `repr`."""

SHOWN_SIZE = 12
SHOWN_CHARACTERS = 4000
"""A notebook shows a matrix in full up to this size and length."""


def polynomial_text(polynomial: Polynomial, variable: str = "x") -> str:
    """Like `x^2 - 1/2*x + 3`."""
    return _sum(polynomial, lambda c, k: _term(c, "*", variable + (f"^{k}" if k > 1 else ""), k))


def polynomial_latex(polynomial: Polynomial, variable: str = "x") -> str:
    def term(coefficient: str, k: int) -> str:
        return _term(number_latex(coefficient), " ", variable + (f"^{{{k}}}" if k > 1 else ""), k)

    return _sum(polynomial, term)


def _term(coefficient: str, times: str, power: str, degree: int) -> str:
    if degree == 0:
        return coefficient
    return power if coefficient == "1" else f"{coefficient}{times}{power}"


def _sum(polynomial: Polynomial, term: Callable[[str, int], str]) -> str:
    parts = []
    for degree, coefficient in reversed(list(enumerate(map(str, polynomial.coeffs())))):
        if coefficient != "0":
            sign = " - " if coefficient.startswith("-") else " + "
            parts += [sign, term(coefficient.lstrip("-"), degree)]
    if not parts:
        return "0"
    return "".join(["-" if parts[0] == " - " else "", *parts[1:]])


def short_polynomial(polynomial: Polynomial) -> str:
    """The polynomial's text, cut after the terms that fit."""
    text = polynomial_text(polynomial)
    if len(text) <= SHORT:
        return text
    cut = max((m.end() for m in re.finditer(" [+-] ", text[: SHORT - 3])), default=SHORT - 3)
    return text[:cut] + "..."


def number_latex(number: Any) -> str:
    # A search from every digit of a long integer would take quadratic time.
    return re.sub(r"(?<!\d)(\d++)/(\d+)", r"\\frac{\1}{\2}", str(number))


def array_latex(rows: Iterable[Iterable[str]]) -> str:
    """A bracketed matrix of LaTeX cells. Unlike `pmatrix`, an array takes any width."""
    return "".join(array_latex_pieces(rows))


def array_latex_pieces(rows: Iterable[Iterable[str]]) -> Iterator[str]:
    """The same, a row at a time."""
    rows = iter(rows)
    first = list(next(rows, ()))
    yield f"\\left(\\begin{{array}}{{{'r' * max(1, len(first))}}}\n{' & '.join(first)}"
    for row in rows:
        yield f" \\\\\n{' & '.join(row)}"
    yield "\n\\end{array}\\right)"


def matrix_latex(matrix: Any) -> str:
    return array_latex(map(number_latex, row) for row in matrix.tolist())


def matrix_text(matrix: Any) -> str:
    """A bracketed line for each row, with the columns aligned."""
    return "\n".join(aligned_rows([list(map(str, row)) for row in matrix.tolist()]))


def aligned_rows(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["[" + ", ".join(map(str.rjust, row, widths)) + "]" for row in rows]
