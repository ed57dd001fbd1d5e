"""Numbers, polynomials and matrices as text and LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any

from .base import Polynomial

SHORT = 60
"""The characters beyond which a polynomial is abridged in a table or a `repr`."""

SHOWN_SIZE = 12
SHOWN_CHARACTERS = 4000
"""A notebook shows a matrix in full up to this size and length."""


_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
)
GREEK = frozenset(_LETTERS.split())


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """A name for a variable of ours, which none of the user's is merged with."""
    used = set(taken)
    return next(name for k in count(1) if (name := wanted + wanted[0] * (k - 1)) not in used)


def variable_of(polynomial: Polynomial, wanted: str = "x") -> str:
    """What it is written in: `wanted`, unless its field has that name."""
    if hasattr(polynomial, "_field"):
        return free_name(wanted, polynomial._field.names)
    context = (
        getattr(polynomial.context(), "base_field", None)
        if hasattr(polynomial, "context")
        else None
    )
    return free_name(wanted, [str(context().gen())]) if context else wanted


def polynomial_text(
    polynomial: Polynomial, variable: str | None = None, write: Callable[[Any], str] = str
) -> str:
    """Like `x^2 - 1/2*x + 3`. `write` gives a coefficient's text."""
    variable = variable or variable_of(polynomial)
    return _sum(polynomial, write, "*", lambda k: variable + (f"^{k}" if k > 1 else ""))


def polynomial_latex(polynomial: Polynomial, variable: str | None = None) -> str:
    variable = variable or name_latex(variable_of(polynomial))
    return _sum(polynomial, number_latex, " ", lambda k: variable + (f"^{{{k}}}" if k > 1 else ""))


def is_sum(text: str) -> bool:
    """Whether it has two terms or more outside its brackets."""
    depth = 0
    for token in re.findall(r"[][(){}]| [-+] ", text) if " " in text else ():
        if token[0] == " " and depth == 0:
            return True
        depth += (token in "([{") - (token in ")]}")
    return False


def bracketed(text: str) -> str:
    """Fit to be a factor."""
    return f"({text})" if is_sum(text) else text


def _sum(
    polynomial: Polynomial, write: Callable[[Any], str], times: str, power: Callable[[int], str]
) -> str:
    parts, coefficients = [], polynomial.coeffs()
    if len(coefficients) == 1:
        return write(coefficients[0])
    for degree, coefficient in reversed(list(enumerate(coefficients))):
        if (text := write(coefficient)) == "0":
            continue
        if is_negative := text.startswith("-"):
            text = write(-coefficient) if is_sum(text) else text[1:]
        factors = [bracketed(text)] * (text != "1" or not degree) + [power(degree)] * (degree > 0)
        parts += [" - " if is_negative else " + ", times.join(factors)]
    return "-" * (parts[0] == " - ") + "".join(parts[1:]) if parts else "0"


def name_latex(name: str) -> str:
    """A user's name, whatever is in it."""
    stem, index = re.fullmatch(r"(.+?)(?:_?([0-9]+))?", name).groups()  # type: ignore[union-attr]
    if len(stem) == 1 and not stem.isascii():
        *kind, letter = unicodedata.name(stem, "x").lower().replace("lamda", "lambda").split()
        letter = letter.capitalize() if "capital" in kind else letter
        stem = letter if "greek" in kind and letter in GREEK else stem
    if stem in GREEK:
        stem = "\\" + stem
    elif len(stem) > 1 or not stem.isascii():
        plain = re.sub(r"[^A-Za-z0-9_]", lambda c: f"u{ord(c[0]):x}", stem)
        stem = "\\mathit{" + plain.replace("_", r"\_") + "}"
    return f"{{{stem}_{{{index}}}}}" if index else stem


def short_polynomial(polynomial: Polynomial) -> str:
    """The polynomial's text, cut after the terms that fit."""
    return abridged(polynomial_text(polynomial))


def abridged(text: str, length: int = SHORT) -> str:
    if len(text) <= length:
        return text
    cut = max((m.end() for m in re.finditer(" [+-] ", text[: length - 3])), default=length - 3)
    return text[:cut] + "..."


def printable(text: object) -> str:
    """With its control characters escaped."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def labelled(lines: list[str], labels: Sequence[Any] | None) -> list[str]:
    """Each row of a matrix after its label."""
    if not labels:
        return lines
    names = [f"{printable(label):.{SHORT}}" for label in labels]
    width = max(map(len, names))
    return [f"{name:{width}}  {line}" for name, line in zip(names, lines, strict=True)]


def conditions_text(conditions: Sequence[Any]) -> str:
    """A sentence after a line break, or nothing."""
    listed = ", ".join(f"{abridged(str(f), 2 * SHORT)} != 0" for f in conditions)
    return listed and f"\nThis holds where {listed}."


def conditions_latex(conditions: Sequence[Any]) -> str:
    """What follows a formula, or nothing."""
    listed = r",\ ".join(rf"{number_latex(f)} \neq 0" for f in conditions)
    return listed and rf"\quad \text{{where }} {listed}"


def number_latex(number: Any) -> str:
    if hasattr(number, "_latex"):
        return str(number._latex())
    if hasattr(number, "frobenius"):  # of GF(p^k)
        text = re.sub(r"[^\W\d]\w*", lambda name: name_latex(name[0]), str(number))
        return re.sub(r"\^(\d+)", r"^{\1}", text).replace("*", " ")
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


def matrix_text(matrix: Any, labels: Sequence[Any] | None = None) -> str:
    """A bracketed line for each row, with the columns aligned."""
    return "\n".join(
        labelled(aligned_rows([list(map(str, row)) for row in matrix.tolist()]), labels)
    )


def aligned_rows(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["[" + ", ".join(map(str.rjust, row, widths)) + "]" for row in rows]
