"""What other systems write around a matrix, rewritten as the readers know it.

No rule adds or removes a line, so that a message still names the right one.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from jordan_fast.fields.numbers.decimals import quoted, warn_caller

from .cells import Line
from .source import Source
from .wrapped import unwrapped

HEAD = 1 << 12
"""A dialect shows within so many characters, and so a long file is not searched."""


class _Dialect(NamedTuple):
    sign: str
    """What shows the dialect. Without rules, it is itself removed."""
    rules: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = ()


_LINE = r"(?m)^[ \t]*+"
_PROMPT = (
    r"Out ?\[[0-9]++\]:|In ?\[[0-9]++\]:=?|\(%[io][0-9]++\)|(?:gap|julia)>|sage:|[0-9]*+>>>?|[>?] "
)
_RING = r"(?:Rationals|RationalField|Integers|IntegerRing)(?:\(\))?"
_JULIA_TYPE = (
    r"(?:Rational|Complex)\{[\w{}]{1,60}(?<=\})|U?Int\d*+|BigInt|Float(?:32|64)|ComplexF64"
    r"|Any|Bool|QQ|ZZ"
)
_R_COLUMNS = r"(?:[ \t]*+\[,[0-9]++\])++"
_OCTAVE = r"# type: sparse matrix\n# nnz: ([0-9]++)\n# rows: ([0-9]++)\n# columns: ([0-9]++)"
_MAGMA_SPACE = r"[RK]?Matrix(?:Algebra|Ring|Space)"
_RULES = r"(?m)^(?:--++(?:  ++--++)++|==++(?:  ++==++)++)$"
_DOT = r"(?<!\S)\.(?!\S)"
_BOX = "─━═┼╪╬├┤╞╡┌┐└┘┬┴╒╕╘╛╤╧╭╮╰╯"


def _rejoined(number: re.Match[str]) -> str:
    return number[0].replace("\\\n", "") + "\n" * number[0].count("\n")


_DIALECTS = {
    "R's output in a report": _Dialect(
        r"\A\s*+(?:##|#>) ++\[,1\].*+(?:\n(?:##|#>).*+)++\s*+\Z", ((r"(?m)^(?:##|#>)", ""),)
    ),
    "a prompt": _Dialect(rf"{_LINE}(?:{_PROMPT})(?=[ \t]*+(?:[A-Za-z\[{{(]|$))"),
    "PARI/GP's history": _Dialect(rf"{_LINE}%[0-9]++ =(?=\s*+(?:\[|Mat\())"),
    "an assignment of R or Maxima": _Dialect(rf"{_LINE}[A-Za-z][\w.]*+ *+(?:<-|:(?= *+matrix\())"),
    "R's sparse matrix": _Dialect(r'sparse Matrix of class "', ((_DOT, "0"),)),
    "R's printed matrix": _Dialect(
        rf"{_LINE}(?:\[,1\]|\[1,\] ++[^\s,\[])",
        ((rf"(?m)^(?=[ \t]*+\[,1\]){_R_COLUMNS}", ""), (rf"{_LINE}\[[0-9]++,\]", "")),
    ),
    "Julia's type of entries": _Dialect(
        rf"(?m)(?:^|(?<==)|(?<== ))(?:{_JULIA_TYPE})(?=\[[^\]]*?[ ;])"
    ),
    "Julia's printed matrix": _Dialect(
        r"(?m)^[0-9]++×[0-9]++ .*:[ \t]*+$",
        ((r"(?m)^[0-9]++×[0-9]++ .*:[ \t]*+$", ""), (r"(?<!\S)⋅(?!\S)", "0")),
    ),
    "Maxima's printed matrix": _Dialect(
        rf"{_LINE}\[ ++\]$", ((r"(?:(?<=\[ )|(?<=  ))- (?=[0-9])", "-"),)
    ),
    "a file that GAP reads": _Dialect(r"\A\s*+return(?=\s*+\[)"),
    "a long number of GAP or Magma": _Dialect(
        r"[0-9]\\\n[0-9/]|/\\\n[0-9]", ((r"(?<![0-9/])(?:[0-9/]++\\\n)++[0-9/]++", _rejoined),)
    ),
    "Magma's list of integers": _Dialect(r"(?<=[,!] )\\(?=\[ *+-?[0-9])"),
    "Magma's coercion": _Dialect(
        rf"{_MAGMA_SPACE}\(",
        (
            (
                rf"{_MAGMA_SPACE}\( *+{_RING}, *+([0-9]++)(?:, *+\1)? *+\) *+! *+(\[[^;]*\])",
                r"Matrix(\1, \2)",
            ),
        ),
    ),
    "a ring of Magma or GAP": _Dialect(
        rf"Matrix\(\s*+{_RING} *+,", ((rf"(Matrix\(\s*+){_RING}", r"\1QQ"),)
    ),
    "Sage's subdivisions": _Dialect(
        r"(?m)^\[(?:[^\[\],|\n]*+\|[^\[\],\n]*+|-[-+]*+)\]$",
        ((r"(?m)^\[-[-+]*+\]$", ""), (r"\|", " ")),
    ),
    "a table with rules": _Dialect(_RULES, ((_RULES, ""), (r"(?m)^ *+\.\.(?= )", ""))),
    "a table in a box": _Dialect(r"(?m)^│.*│$", ((rf"(?m)^[{_BOX}]++$", ""), ("│", "|"))),
    "Octave's sparse matrix": _Dialect(
        _OCTAVE, ((_OCTAVE, r"%%MatrixMarket matrix coordinate real general\n\n\n\2 \3 \1"),)
    ),
}

_FACTOR = re.compile(
    r"[0-9)] *+[*×·⋅]$|^[^=]*+=.*(?:[*×·⋅]|[0-9)] x)$|= *+[-−]$"
    r"|^[A-Z]\w*+ *+= *+\(?[-−]?[0-9]++/[\w()]++$"
    r"|^\(?[0-9][0-9./]*+\)? *+\*? *+[A-Z] *+=$|(?:^[*×]|\([*×x]) ?[0-9]"
    r"|\b(?i:times|(?:multiplied|divided|scaled) by) \(?[0-9]"
    r"|= *+[¼-¾⅐-⅞]$|^[A-Z] *+[*/] *+[0-9.]++ *+=$"
)
_MAY_BE_FACTOR = re.compile(
    r"^[AM] *+= *+[-−]?[0-9.][-0-9.e]*+$|\(%\)|\b(?i:in (?:%|per ?cent\b|thousands|millions)"
    r"|(?:scale|factor|multiplier)\W{1,3}[0-9])"
)


def translate(source: Source) -> None:
    source.text = unwrapped(source.text)
    for sign, rules in _DIALECTS.values():
        if re.search(sign, source.text[:HEAD]):
            for pattern, replacement in rules or ((sign, ""),):
                source.text = re.sub(pattern, replacement, source.text)


def check_titles(source: Source, titles: list[Line]) -> None:
    """Refuse lines that would be skipped, if one of them changes the matrix."""
    for number, line in titles:
        if _FACTOR.search(text := line.strip(',; \t"')):
            raise source.error(
                number,
                f"{quoted(text)} looks like a factor of the whole matrix: multiply the entries by "
                "it, or remove the line if it is a title",
            )
        if _MAY_BE_FACTOR.search(text) and not re.search("[0-9] ?%", source.text):
            warn_caller(
                f"{source.place(number)}: {quoted(text)} was skipped as a title; if it gives a "
                "factor, multiply the entries by it"
            )
