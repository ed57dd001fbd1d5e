"""The text of a formula, in the spellings of the systems whose literals are read."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from typing import Any

from flint import fmpq

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.numbers.decimals import parse_number, quoted
from jordan_fast.fields.rationals import Q
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_FORMULA, MAX_NESTING, check_degree

from .tree import (
    PI,
    Formula,
    I,
    Node,
    check_exponent,
    evaluate,
    name,
    negative,
    number,
    power,
    product_of,
    sum_of,
)

NAME = r"[^\W\d_]\w*+"
_TOKEN = re.compile(
    r"\s*+(?:(?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?)"
    rf"|(?P<name>%?(?:(?:np|numpy|sp|sympy|c?math)\.)?{NAME})|(?P<quoted>'(?:[^']|'')++')"
    r"|(?P<sign>\*\*|//|\S))"
)
_DATE = re.compile(r"\s*+[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4}\s*+")
_SIGNS = str.maketrans("−×·⋅÷", "-***/")

CONSTANTS = {
    **dict.fromkeys(["i", "I", "%i", "ⅈ"], I),
    **dict.fromkeys(["pi", "Pi", "%pi", "π"], PI),
}
_IMAGINARY_SUFFIXES = frozenset(("i", "j", "I", "J", "im"))
_EULER = frozenset(("e", "E", "%e", "ℯ"))
_NO_VALUE = re.compile(
    r"true|false|null|nil|none|nothing|missing|na|nat|s?nan|inf|infinity|z?oo|undef|undefined"
    r"|indeterminate|complexinfinity",
    re.IGNORECASE,
)


def _root(base: Node, index: Node) -> Node:
    return _raised(base, power(index, fmpq(-1)))


def _raised(base: Node, exponent: Node) -> Node:
    if base.kind == "exp" and exponent.kind != "number" and base.parts == (number(1),):
        return Node("exp", (exponent,))
    if exponent.kind != "number":
        raise InputError("an exponent must be a rational number")
    return power(base, exponent.parts[0])


def _root_of(polynomial: Node, index: Node) -> Node:
    value = polynomial_in(polynomial, "x", Q)
    if value.degree() < 1 or [power for _, power in Q.factor(value)] != [1]:
        raise InputError("root_of takes an irreducible polynomial in x")
    if index not in [number(k) for k in range(value.degree())]:
        raise InputError(f"the roots of this polynomial count from 0 to {value.degree() - 1}")
    return Node("root", (tuple((value / value[value.degree()]).coeffs()), int(index.parts[0])))


def polynomial_in(node: Node, variable: str, field: BaseField) -> Polynomial:
    """Over Q or GF(p), and of a degree that a field may have."""

    def atom(node: Node) -> Polynomial:
        if node != name(variable):
            raise InputError(f"it must be a polynomial in {variable} over {field}")
        return field.polynomial([0, 1])

    def raised(base: Polynomial, k: int) -> Polynomial:
        if k < 0:
            raise InputError("it is not a polynomial")
        check_degree(k * base.degree())
        check_exponent(k, field.height(base))
        return base**k

    value = evaluate(node, lambda q: field.polynomial([field.scalar(q.p, q.q)]), atom, raised)
    check_degree(value.degree())
    return value


def _function(kind: str) -> tuple[int, Callable[..., Node]]:
    return 1, lambda argument: Node(kind, (argument,))


_FUNCTIONS: dict[str, tuple[int, Callable[..., Node]]] = {
    "sqrt": (1, lambda x: power(x, fmpq(1, 2))),
    **dict.fromkeys(["cbrt", "cuberoot"], _function("cbrt")),
    **{kind: _function(kind) for kind in ("exp", "sin", "cos")},
    **dict.fromkeys(["root", "sqrtn"], (2, _root)),
    **dict.fromkeys(["pow", "power"], (2, _raised)),
    **dict.fromkeys(
        ["rational", "fraction"], (2, lambda p, q: product_of([p, power(q, fmpq(-1))]))
    ),
    "root_of": (2, _root_of),
    "complex": (2, lambda a, b: sum_of([a, product_of([b, I])])),
}
"""By their names in lower case, with the number of their arguments."""


def is_reserved(text: str) -> bool:
    """Whether a name can never be a user's own."""
    return bool(_NO_VALUE.fullmatch(text)) or text.lower() in _FUNCTIONS


def parse(text: str, declared: Container[str] = ()) -> tuple[Node, bool]:
    """The formula, and whether a number in it looks rounded. A declared name is always a name."""
    if len(text) > MAX_FORMULA:
        raise InputError(f"it has {len(text)} characters, and a formula's limit is {MAX_FORMULA}")
    if _DATE.fullmatch(text):
        raise InputError("it looks like a date")
    parser = _Parser(text.translate(_SIGNS), declared)
    node = parser.sum()
    parser.expect("")
    return node, parser.looks_rounded


def parse_entry(text: str, declared: Container[str], is_free: bool) -> tuple[Any, bool]:
    """The same as a `Formula`, or as a rational number if it works out to one."""
    try:
        node, looks_rounded = parse(text, declared)
        for found in () if is_free else node.names():
            if found not in declared:
                raise undeclared(found)
    except InputError as error:
        is_shown = str(error).startswith(quoted(text))
        raise InputError(
            error if is_shown else f"{quoted(text)} is not a number: {error}"
        ) from None
    if node.kind != "number":
        return Formula(node, text, is_free), looks_rounded
    return int(node.parts[0]) if node.parts[0].q == 1 else node.parts[0], looks_rounded


def undeclared(text: str, field: BaseField | None = None) -> InputError:
    return InputError(
        f"{quoted(text)} is not a number{f' of {field}' if field else ''}: if it is a parameter or "
        f"a generator, name it in `field` (--field), as in Q({text:.20})"
    )


class _Parser:
    def __init__(self, text: str, declared: Container[str]) -> None:
        self._tokens = [(m.lastgroup, m[m.lastgroup or 0]) for m in _TOKEN.finditer(text.rstrip())]
        self._tokens = [("end", ""), *reversed(self._tokens)]
        self._declared, self._depth, self.looks_rounded = declared, 0, False

    def _take(self, *texts: str) -> str | None:
        return self._tokens.pop()[1] if self._tokens[-1][1] in texts else None

    def expect(self, text: str) -> None:
        if self._take(text) is None:
            raise self._unexpected(f"'{text}'" if text else "an operator")

    def _unexpected(self, wanted: str) -> InputError:
        found = self._tokens[-1][1]
        return InputError(
            f"expected {wanted}, but {f'found {quoted(found)}' if found else 'it ends'}"
        )

    def sum(self) -> Node:
        terms = [self._term()]
        while sign := self._take("+", "-"):
            terms.append(self._term() if sign == "+" else negative(self._term()))
        return sum_of(terms)

    def _term(self) -> Node:
        factors = [self._signed()]
        while sign := self._take("*", "/", "//"):
            # Julia's 1//2 is a fraction, and Python's is 0.
            if sign == "//":
                raise InputError("'//' has several meanings: write '/'")
            factors.append(self._signed() if sign == "*" else power(self._signed(True), fmpq(-1)))
        return product_of(factors)

    def _signed(self, is_bound: bool = False) -> Node:
        """What `is_bound` follows / or ^, where systems differ on how much of 2i belongs to it."""
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(f"it is nested more than {MAX_NESTING} deep, which is the limit")
        if sign := self._take("+", "-", "√"):
            node = self._signed(is_bound or sign == "√")
            node = (
                power(node, fmpq(1, 2)) if sign == "√" else negative(node) if sign == "-" else node
            )
        else:
            node = self._power(is_bound)
        self._depth -= 1
        return node

    def _power(self, is_bound: bool) -> Node:
        kind, text = self._tokens[-1]
        if kind == "number" and self._tokens[-2][0] == "name":
            return self._multiple(is_bound)
        if text.rpartition(".")[2] in _EULER and text not in self._declared:
            self._tokens.pop()
            if not self._take("^", "**"):
                raise InputError(
                    f"{quoted(text)} may be Euler's number or a name: write exp(u), or declare it"
                )
            return Node("exp", (self._signed(True),))
        base = self._primary()
        return _raised(base, self._signed(True)) if self._take("^", "**") else base

    def _multiple(self, is_bound: bool) -> Node:
        """Such as 2i, or 3a^2 for a declared a."""
        written, coefficient, text = self._tokens[-1][1], self._primary(), self._tokens[-1][1]
        is_imaginary = text in _IMAGINARY_SUFFIXES and text not in self._declared
        if not (is_imaginary or text in self._declared):
            raise InputError(
                f"only i, j or a declared name may follow a number, not {quoted(text)}"
            )
        if is_bound or (is_imaginary and self._tokens[-2][1] in ("^", "**")):
            raise InputError(f"{written}{text} can be read in two ways there: use * or brackets")
        if is_imaginary:
            self._tokens.pop()
        return product_of([coefficient, I if is_imaginary else self._power(False)])

    def _primary(self) -> Node:
        kind, text = self._tokens[-1]
        if kind not in ("number", "name", "quoted") and text != "(":
            raise self._unexpected("a number")
        self._tokens.pop()
        if kind == "number":
            value, looks_rounded = parse_number(text)
            self.looks_rounded |= looks_rounded
            return number(value)
        if kind == "quoted":
            return name(text[1:-1].replace("''", "'"))
        if text == "(":
            inside = self.sum()
            self.expect(")")
            return inside
        if opening := self._take("(", "["):
            return self._call(text.rpartition(".")[2], ")" if opening == "(" else "]")
        if text in self._declared:
            return name(text)
        if (constant := CONSTANTS.get(text.rpartition(".")[2])) is not None:
            return constant
        if is_reserved(text) or not re.fullmatch(NAME, text):
            raise InputError(f"{quoted(text)} is not a finite number")
        return name(text)

    def _call(self, function: str, closing: str) -> Node:
        if function.lower() not in _FUNCTIONS:
            raise InputError(
                f"the function {quoted(function)} is not supported: there are sqrt, cbrt, exp, "
                "sin and cos"
            )
        count, build = _FUNCTIONS[function.lower()]
        arguments = [self.sum()]
        while len(arguments) < count:
            self.expect(",")
            arguments.append(self.sum())
        self.expect(closing)
        return build(*arguments)
