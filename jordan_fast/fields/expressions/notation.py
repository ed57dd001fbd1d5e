"""A formula as text that `syntax` reads back, as LaTeX, and in SymPy."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from flint import fmpq

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import name_latex, number_latex, polynomial_latex, polynomial_text
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.optional import require

from .syntax import CONSTANTS, NAME, is_reserved
from .tree import I, Node, number, power

_SUM, _PRODUCT, _POWER, _ATOM = range(4)


def name_text(name: str) -> str:
    """In quotes, if it would otherwise be read as something else."""
    is_plain = re.fullmatch(NAME, name) and name not in CONSTANTS and not is_reserved(name)
    return name if is_plain else "'" + name.replace("'", "''") + "'"


class Dialect(NamedTuple):
    """How a language spells the parts of a formula."""

    name: Callable[[str], str] = name_text
    constant: Callable[[str], str] = str
    call: Callable[[str, str], str] = "{}({})".format
    root: Callable[[Polynomial, int], str] = lambda f, k: f"root_of({polynomial_text(f)}, {k})"


_OWN = Dialect()


def formula_text(node: Node, is_factor: bool = False, dialect: Dialect = _OWN) -> str:
    return _Writer(False, dialect).operand(node, _PRODUCT if is_factor else _SUM)


def formula_latex(node: Node, is_factor: bool = False) -> str:
    return _Writer(True).operand(node, _PRODUCT if is_factor else _SUM)


class _Writer:
    def __init__(self, latex: bool, dialect: Dialect = _OWN) -> None:
        self._latex, self._dialect = latex, dialect

    def operand(self, node: Node, least: int) -> str:
        """In brackets, unless it binds so tightly."""
        text, binding = self._written(node)
        return text if binding >= least else self._bracketed(text)

    def _bracketed(self, text: str) -> str:
        return rf"\left({text}\right)" if self._latex else f"({text})"

    def _written(self, node: Node) -> tuple[str, int]:
        kind, first = node.kind, node.parts[0]
        if kind == "number":
            text = number_latex(first) if self._latex else str(first)
            return text, _SUM if first < 0 else _ATOM if first.q == 1 else _PRODUCT
        if kind in ("name", "constant"):
            return (name_latex if self._latex else getattr(self._dialect, kind))(first), _ATOM
        if kind == "sum":
            texts = [self.operand(term, _SUM) for term in node.parts]
            if first.kind == "number" and any(node.names()) and texts[1][0] != "-":
                texts.append(texts.pop(0))
            return " + ".join(texts).replace(" + -", " - "), _SUM
        if kind == "product":
            return self._product(node)
        if kind == "power" and node.parts[1] == -1:
            return self._product(Node("product", (node,)))
        if kind == "power":
            return self._power(*node.parts)
        if kind == "root":
            factor, index = Q.polynomial(first), node.parts[1]
            if self._latex:
                return rf"\operatorname{{root}}({polynomial_latex(factor)}, {index})", _ATOM
            return self._dialect.root(factor, index), _ATOM
        inside = self.operand(first, _SUM)
        if not self._latex:
            return self._dialect.call(kind, inside), _ATOM
        if kind == "exp":
            return f"e^{{{inside}}}", _POWER
        if kind == "cbrt":
            return rf"\sqrt[3]{{{inside}}}", _POWER
        return f"\\{kind}{self._bracketed(inside)}", _POWER

    def _product(self, node: Node) -> tuple[str, int]:
        has_number = node.parts[0].kind == "number"
        factor = node.parts[0].parts[0] if has_number else fmpq(1)
        factors = [number(abs(factor.p))] * (abs(factor.p) != 1) + list(node.parts[has_number:])
        below = [x for x in factors if x.kind == "power" and x.parts[1] < 0 and x.parts[1].q == 1]
        above = (self.operand(x, _POWER) for x in factors if x not in below)
        divisors = [number(factor.q)] * (factor.q != 1) + [
            power(x.parts[0], -x.parts[1]) for x in below
        ]
        text = "-" * (factor < 0) + ((" " if self._latex else "*").join(above) or "1")
        text += "".join(f"/{self.operand(x, _POWER)}" for x in divisors)
        return text, _SUM if factor < 0 else _PRODUCT

    def _power(self, base: Node, exponent: fmpq) -> tuple[str, int]:
        if self._latex and exponent.p == 1:
            index = f"[{exponent.q}]" * (exponent.q != 2)
            return rf"\sqrt{index}{{{self.operand(base, _SUM)}}}", _POWER
        if self._latex:
            return f"{self.operand(base, _ATOM)}^{{{exponent}}}", _POWER
        if exponent == fmpq(1, 2):
            return self._dialect.call("sqrt", self.operand(base, _SUM)), _ATOM
        return f"{self.operand(base, _ATOM)}^{self.operand(number(exponent), _ATOM)}", _POWER


def formula_sympy(node: Node, symbols: dict[str, Any] | None = None) -> Any:
    """`symbols` has the user's own, with their assumptions."""
    sympy, kind, first = require("sympy", "sympy"), node.kind, node.parts[0]
    if kind == "number":
        return Q.to_sympy(first)
    if kind == "constant":
        return sympy.I if node == I else sympy.pi
    if kind == "name":
        return (symbols or {}).get(first) or sympy.Symbol(first)
    if kind == "root":
        return Roots(Q.polynomial(first)).symbols[node.parts[1]]
    if kind == "power":
        return formula_sympy(first, symbols) ** Q.to_sympy(node.parts[1])
    build = {"sum": sympy.Add, "product": sympy.Mul}.get(kind) or getattr(sympy, kind)
    return build(*(formula_sympy(part, symbols) for part in node.parts))
