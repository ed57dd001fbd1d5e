"""The notebook's formulas, which read as they stand in a terminal, translated to LaTeX."""

from __future__ import annotations

import re
import unicodedata

from jordan_fast.fields.display import GREEK

_SYMBOLS = {
    "←": r"\leftarrow", "→": r"\rightarrow", "↔": r"\leftrightarrow", "↦": r"\mapsto",
    "≠": r"\neq", "≤": r"\leq", "≥": r"\geq", "≡": r"\equiv", "≅": r"\cong", "±": r"\pm",
    "⊕": r"\oplus", "⊂": r"\subset", "∈": r"\in", "∉": r"\notin", "∣": r"\mid", "×": r"\times",
    "·": r"\cdot", "…": r"\ldots", "Σ": r"\sum", "Π": r"\prod", "{": r"\{", "}": r"\}",
    "−": "-", "′": "'", "²": "^2", "³": "^3",
}  # fmt: skip
_PROSE = {"–": "--", "—": "---", "§": r"\S{}", "’": "'", "“": "``", "”": "''"}
_PROSE |= {character: "\\" + character for character in "_#%&"}
_NAMES = "dim|deg|ker|rank|det|tr|Tr|mod|span|adj|GF|gcd|diag"
_WORDS = re.compile(rf"(?<![A-Za-z])({_NAMES})(?![A-Za-z])")
_SCRIPT = re.compile(r"([_^])(?:\(((?:[^()]|\([^()]*\))*)\)|(-?\d+))")
_ROOT = re.compile(r"\bsqrt\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)")
_FRACTION = re.compile(r"(?<![\w{}])(\d+)/(\d+)")


def formula_latex(formula: str) -> str:
    text = formula.replace("{", "\0").replace("}", "\1")
    while _ROOT.search(text):
        text = _ROOT.sub(r"\\sqrt{\1}", text)
    text = re.sub(
        rf"(?<![A-Za-z\\])({'|'.join(sorted(GREEK))}|exp|sin|cos)(?![A-Za-z])", r"\\\1 ", text
    )
    text = text.replace("root_of", r"\mathrm{root}").replace(" ~ ", r" \approx ")
    while _SCRIPT.search(text):
        text = _SCRIPT.sub(lambda m: f"{m[1]}{{{m[2] or m[3]}}}", text)
    text = _FRACTION.sub(r"\\frac{\1}{\2}", text)
    # A product of two numbers needs its dot. Elsewhere the factors stand side by side.
    text = re.sub(r"\*(?=-|\d|\\frac)", "·", text).replace("*", r"\,")
    text = _WORDS.sub(r"\\operatorname{\1}", text).replace(", ", r",\ ")
    text = "".join(c if c.isascii() else _symbol(c) for c in text)
    return text.replace("\0", _SYMBOLS["{"]).replace("\1", _SYMBOLS["}"])


def _symbol(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character] + " " * _SYMBOLS[character].startswith("\\")
    *kind, letter = unicodedata.name(character).lower().replace("lamda", "lambda").split()
    return f"\\{letter.capitalize() if 'capital' in kind else letter} "


def with_formulas(paragraph: str, escape: bool) -> str:
    """Prose with its formulas in LaTeX. With `escape` the prose is made fit for LaTeX too."""
    parts = paragraph.split("$")
    parts[1::2] = map(formula_latex, parts[1::2])
    if escape:
        parts[::2] = ("".join(map(_prose, part)) for part in parts[::2])
    return "$".join(parts)


def _prose(character: str) -> str:
    if character in _PROSE or character.isascii():
        return _PROSE.get(character, character)
    return rf"\ensuremath{{{_symbol(character)}}}"
