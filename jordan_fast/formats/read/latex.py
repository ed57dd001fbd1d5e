"""A matrix as LaTeX writes it. Anything around it that could change its value is refused."""

from __future__ import annotations

import re
from typing import Any

from jordan_fast.fields.numbers.decimals import quoted, small_integers

from .assemble import Rows, from_rows
from .cells import is_numeric
from .source import Entry, Source

OPENING = re.compile(
    r"\\begin\{((?:[pbB]?(?:small)?matrix)\*?|array)\}(?:\[[lcr]\])?(?:\{[lcr| ]++\})?|\\pmatrix\{"
)

_SPACE = r"\s|~|\\[,;:! ]|\\q?quad\b"
_DISPLAY = rf"{_SPACE}|\$|\\[][()]|\\(?:begin|end)\{{(?:equation|align|displaymath)\*?\}}"
_BEFORE = re.compile(
    rf"(?:{_DISPLAY}|\\displaystyle|[A-Za-z][\w{{}}]*+\s*+=|(?:\\left\s*+)?[(\[])*+"
)
_AFTER = re.compile(rf"(?:{_DISPLAY}|[.,]|(?:\\right\s*+)?[)\]])*+")
_ROW_END = re.compile(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?|\\cr\b")
_IGNORED = re.compile(rf"^(?:{_SPACE}|\\hline|\\noalign\{{\\[a-z]+\}}|\\phantom\{{-\}})++")
_PART = r"\s*+(?:\{\s*+(-?[0-9]++)\s*+\}|([0-9]))"
_FRACTION = re.compile(rf"([-+−]?)\s*+\\[dt]?frac{_PART}{_PART}")
_SCIENTIFIC = re.compile(rf"(-?[0-9.]++)\s*+\\(?:cdot|times)\s*+10\^{_PART}")


def read_latex(source: Source) -> Any:
    source.check_room(line_bytes=0, cell_bytes=40)
    text = re.sub(r"(?m)(?:^#|(?<![\\0-9])%).*", "", source.text)

    def line_at(position: int) -> int:
        return text.count("\n", 0, position) + 1

    opening = OPENING.search(text)
    if not opening:
        raise source.error(None, r"there is no matrix in it, such as \begin{pmatrix} 1 & 2 ...")
    closing = rf"\end{{{opening[1]}}}" if opening[1] else "}"
    end = text.find(closing, opening.end()) if opening[1] else text.rfind(closing, opening.end())
    if end < 0:
        raise source.error(line_at(opening.start()), f"the matrix has no closing {closing}")
    for pattern, start, stop in ((_BEFORE, 0, opening.start()), (_AFTER, end + len(closing), None)):
        around = text[start:stop]
        if (known := pattern.match(around)) and known.end() < len(around):
            raise source.error(
                line_at(start + known.end()),
                f"{quoted(around[known.end() :].strip())} stands beside the matrix: "
                "give the matrix alone",
            )
    rows: Rows = []
    line = line_at(opening.end())
    for row in _ROW_END.split(text[opening.end() : end]):
        if _IGNORED.sub("", row):
            first = line + row.count("\n", 0, len(row) - len(row.lstrip()))
            cells = row.split("&")
            rows.append((first, small_integers(cells) or [_entry(source, x, first) for x in cells]))
        line += row.count("\n")
    return from_rows(source, rows)


def _entry(source: Source, cell: str, line: int) -> Entry:
    text = _IGNORED.sub("", cell).strip()
    if not text:
        raise source.error(line, "a cell is empty: write 0 for zero")
    if text[0] == "{" and text[-1] == "}" and not re.match(r"\{[^{]*\}.", text):
        text = text[1:-1].strip()
    if match := _FRACTION.fullmatch(text):
        value = source.number(f"{match[2] or match[3]}/{match[4] or match[5]}", line)
        return value if match[1] in ("", "+") else -value
    if match := _SCIENTIFIC.fullmatch(text):
        text = f"{match[1]}e{match[2] or match[3]}"
    if re.search(r"[^-+−0-9./\s]", text) and not is_numeric(text):
        from .latex_formula import formula_of

        with source.naming_errors(line):
            text = formula_of(text, source.declared)
    return source.entry(re.sub(r"^([-+−])\s+", r"\1", text), line, is_free=True)
