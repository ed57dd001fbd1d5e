"""One entry in LaTeX, as the text of a formula. What a reader could take in two ways is refused."""

from __future__ import annotations

import re
from collections.abc import Container

from jordan_fast.fields.display import GREEK
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_FORMULA, MAX_NESTING

_SPACE = re.compile(r"~|\\[,;:! ]|\\(?:left|right|[bB]igg?[lr]?|displaystyle|q?quad)(?![A-Za-z])")
_UPRIGHT = re.compile(r"\\(?:mathrm|mathit|operatorname|text)\{([ie])\}|\\imath\b")
_TOKEN = re.compile(
    r"[0-9.]++(?:(?=[A-Za-z])(?:[ij]\b|\w++))?|(?:\\[A-Za-z]++|[^\W\d_]++)(?:_(?:\w|\{\w++\}))?|\S"
)
_OPERATORS = {r"\cdot": "*", r"\times": "*", "−": "-"} | {sign: sign for sign in "+-*/"}
_CLOSERS = {"{": "}", "(": ")", "[": "]"}
_FUNCTIONS = (r"\sin", r"\cos", r"\exp")
_FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac")


def formula_of(latex: str, declared: Container[str]) -> str:
    try:
        if len(latex) > MAX_FORMULA:
            raise InputError(f"a formula's limit is {MAX_FORMULA} characters")
        return _Translator(latex, declared).until("")
    except InputError as error:
        raise InputError(f"{quoted(latex)} is not a number: {error}") from None


class _Translator:
    def __init__(self, latex: str, declared: Container[str]) -> None:
        plain = _UPRIGHT.sub(lambda match: f" {match[1] or 'i'}", _SPACE.sub(" ", latex))
        self._tokens = ["", *reversed(_TOKEN.findall(plain))]
        self._declared, self._depth = declared, 0

    def until(self, closer: str) -> str:
        """Factors side by side are a product."""
        pieces = [""]
        while (token := self._tokens[-1]) != closer:
            if token in _OPERATORS:
                pieces.append(_OPERATORS[self._tokens.pop()])
                continue
            factor = self._power()
            if pieces[-1] not in ("", *_OPERATORS):
                is_mixed = pieces[-1].isdigit() and re.fullmatch(r"[()0-9]+/[()0-9]+", factor)
                if token[0] in "0123456789." or pieces[-2] == "/" or is_mixed:
                    raise InputError(rf"write \cdot or + before {quoted(token)}")
                pieces.append("*")
            pieces.append(factor)
        self._tokens.pop()
        return "".join(pieces)

    def _power(self) -> str:
        base = self._atom()
        if self._tokens[-1] != "^":
            return base
        self._tokens.pop()
        if base[-1] == "i" and base[0].isdigit():
            base = base[:-1] + "*i"
        return f"{base}^{self._argument()}"

    def _argument(self) -> str:
        """TeX takes a group, or else one digit."""
        if (token := self._tokens[-1])[:1].isdigit() and token[1:]:
            self._tokens[-1:] = [*reversed(_TOKEN.findall(token[1:])), token[0]]
        return f"({self._atom()})"

    def _atom(self) -> str:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(f"it is nested more than {MAX_NESTING} deep, which is the limit")
        if not (token := self._tokens.pop()):
            raise InputError("it ends too soon")
        if token in _CLOSERS:
            text = f"({self.until(_CLOSERS[token])})"
        elif token in _FRACTIONS:
            text = f"({self._argument()}/{self._argument()})"
        elif token == r"\sqrt":
            index = self._atom() if self._tokens[-1] == "[" else "(2)"
            text = "cbrt" * (index == "(3)") + self._argument()
            text = text if index == "(3)" else f"({text}^(1/{index}))"
        else:
            text = self._function(token) if token in _FUNCTIONS else self._word(token)
        self._depth -= 1
        return text

    def _function(self, token: str) -> str:
        exponent = ""
        if self._tokens[-1] == "^":
            self._tokens.pop()
            if "-" in (exponent := f"^{self._argument()}"):
                raise InputError("the inverse of a function is not supported")
        is_closed, argument = self._tokens[-1] in _CLOSERS, self._atom()
        ends = "", "+", "-", *_CLOSERS.values(), *_FUNCTIONS
        if not is_closed and self._tokens[-1] not in ends:
            raise InputError(f"put the argument of {token} in brackets")
        return f"{token[1:]}({argument}){exponent}"

    def _word(self, token: str) -> str:
        stem, _, index = token.partition("_")
        stem, index = stem.replace("\\var", "\\"), index.strip("{}")
        if stem[:1] == "\\" and stem[1:] not in GREEK:
            raise InputError(f"{quoted(stem)} is not supported")
        name = stem.lstrip("\\") + f"_{index}" * bool(index)
        for spelling in (name, name.replace("_", "")):
            if spelling in self._declared:
                return spelling
        if stem.isalpha() and len(stem) > 1:
            raise InputError("part its letters by spaces, or name it in `field` (--field)")
        if not (name[:1].isalnum() or name[:1] == "."):
            raise InputError(f"{quoted(token)} is out of place")
        return name
