"""A first look at a long text, for a limit that it plainly passes.

The readers hold the same limits, but reach them only after several passes over the whole text.
Each pattern here stops at its limit, and whatever is in doubt is left to the readers.
"""

from __future__ import annotations

import re
from itertools import accumulate

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIGITS, MAX_DIMENSION, MAX_NESTING

from .cells import is_name, is_numeric, separator_of, split
from .latex import OPENING
from .literal import START
from .matrix_market import BANNER
from .source import Source

_LONG = 1 << 21
"""The readers refuse a shorter text soon enough."""
_HEAD = 1 << 17

_TOO_LONG = f"a number or a word has more digits or letters than the limit of {MAX_DIGITS}"
_TOO_DEEP = f"brackets are nested past the limit of {MAX_NESTING}"
_TOO_WIDE = f"a row has more entries than the limit of {MAX_DIMENSION}"
_TOO_TALL = f"there are more rows than the limit of {MAX_DIMENSION}"

# These are compiled on use, since few texts are long.
_WORD = r"[^\s,;|=/%#\[\](){}<>]++"
_CELL = rf"{_WORD}(?: *+/ *+{_WORD})*+"
_BRACKETED = {
    rf"[\s\[{{(<]*+(?:{_CELL}(?:[ \t]*+,\s*+|[ \t]++)){{{MAX_DIMENSION}}}{_WORD}": _TOO_WIDE,
    rf"[\s\[{{]*(?:[\[{{][^\[\]{{}}%#]*+[\]}}]\s*+,\s*+){{{MAX_DIMENSION + 1}}}": _TOO_TALL,
    rf"[\s\[]*+(?:[^;\[\]%#]*+;){{{MAX_DIMENSION + 1}}}": _TOO_TALL,
}
_LATEX = {
    rf"(?:[^&\\%#]*+&){{{MAX_DIMENSION}}}": _TOO_WIDE,
    rf"(?:\s*+[^\\%#]++\\\\){{{MAX_DIMENSION + 1}}}": _TOO_TALL,
}
# A table may have one more row and one more column, of labels.
_NUMBERS = "|".join(
    rf"(?:[-+]?[0-9][-+0-9.eE/{comma}]*+(?<!/){separator}){{{MAX_DIMENSION + 1}}}[-+]?[0-9]"
    for comma, separator in ((",", r"[ \t]++"), (",", " *+; *+"), ("", " *+, *+"))
)
_NUMBERED_LINES = rf"(?:\s*+[-+]?[0-9].*+){{{MAX_DIMENSION + 2}}}"
# A cell such as `1 / 2` counts thrice here, and a spreadsheet pads a row to 16,384 cells.
_ANY_CELLS = rf"(?:[^\s,;%#]*+(?:[ \t]*+[,;][ \t]*+|[ \t]++)){{{4 * MAX_DIMENSION}}}"


def screen(source: Source) -> None:
    """Refuse a matrix file, in whichever format, if that can be done at a glance."""
    if len(source.text) <= _LONG:
        return
    text, start = source.text, 0
    if text.isspace():
        raise source.error(None, "there is no matrix in it (the 0 x 0 matrix is written [])")
    lines = [line for line in re.finditer(r"\S.*", text[:_HEAD]) if line[0][0] not in "%#"]
    if re.match(r'\s*+\{\s*+"', text):
        with source.naming_errors():
            screen_json(text)
        return
    if (place := _long_word(text, r"[\s,;|&=\\\[\](){}<>]")) is not None:
        is_comment = any(text.find(c, text.rfind("\n", 0, place) + 1, place + 1) >= 0 for c in "%#")
        if not is_comment:
            raise _error(source, place, _TOO_LONG)
    for index, line in enumerate(lines):
        if opening := OPENING.search(line[0]):
            _refuse(source, line.start() + opening.end(), _LATEX)
            break
        if opening := START.match(line[0]):
            if _is_deep("".join(re.split("[%#]", rest[0])[0] for rest in lines[index:])):
                raise _error(source, line.start(), _TOO_DEEP)
            _refuse(source, line.start() + opening.end(), _BRACKETED)
            break
        if not is_name(line[0]):
            start = line.start()
            break
    if all(text.find(opener, start) < 0 for opener in "[{(<⎡"):
        _screen_table(source, [line for line in lines if line.start() >= start])


def screen_json(text: str) -> None:
    """The same for a list of rows, or an object with one under "matrix" among any other keys."""
    if len(text) <= _LONG:
        return
    if _long_word(text, "[^0-9]") is not None:
        raise InputError(_TOO_LONG)
    if rows := re.search(r'(?:^|"matrix"\s*+:)\s*+\[', text[:_HEAD]):
        if _is_deep(re.sub(r'"(?:[^"\\]|\\.)*+"?', "", text[:_HEAD])):
            raise InputError(_TOO_DEEP)
        for pattern, cause in _BRACKETED.items():
            if re.compile(pattern).match(text, rows.end()):
                raise InputError(cause)


def _screen_table(source: Source, lines: list[re.Match[str]]) -> None:
    text = source.text
    for line in lines:
        if len(line[0]) > MAX_DIMENSION or line is lines[-1]:
            _refuse(source, line.start(), {_NUMBERS: _TOO_WIDE})
    last = text.rfind("\n", 0, len(text) - 2) + 1
    # Only the last line of data cannot be a title.
    _refuse(source, last, {_ANY_CELLS: _TOO_WIDE})
    if lines and not any(map(BANNER.match, source.preamble())):
        cells = split(lines[0][0], separator_of(lines[0][0]))
        # Edges have no limit on their number.
        if len(cells) not in (2, 3) and all(map(is_numeric, cells)):
            _refuse(source, lines[0].start(), {_NUMBERED_LINES: _TOO_TALL})


def _is_deep(head: str) -> bool:
    steps = (1 if bracket in "[{(<" else -1 for bracket in re.findall(r"[][{}()<>]", head))
    return any(depth > MAX_NESTING for depth in accumulate(steps))


def _long_word(text: str, separator: str) -> int | None:
    """Where a run of more characters than a number may have begins."""
    last_separator, start = re.compile(f"(?s).*{separator}"), 0
    while start + MAX_DIGITS + 2 < len(text):
        # A number may have a quotation mark at each end.
        if not (found := last_separator.match(text, start, start + MAX_DIGITS + 3)):
            return start
        start = found.end()
    return None


def _refuse(source: Source, place: int, causes: dict[str, str]) -> None:
    for pattern, cause in causes.items():
        if re.compile(pattern).match(source.text, place):
            raise _error(source, place, cause)


def _error(source: Source, place: int, cause: str) -> InputError:
    return source.error(source.text.count("\n", 0, place) + 1, cause)
