"""A matrix too wide for the screen, which R, pandas and MATLAB print some columns at a time."""

from __future__ import annotations

import re

_MAX_TEXT = 1 << 20
"""A longer text was not copied from a screen."""
_MATLAB = re.compile(r" *+Columns? [0-9]++(?: (?:through|and) [0-9]++)?:? *+")


def unwrapped(text: str) -> str:
    """With each row whole on its first line, if the parts make a square. No line moves."""
    if len(text) > _MAX_TEXT or "  " not in text:
        return text
    lines = text.split("\n")
    filled = [k for k, line in enumerate(lines) if line.strip()]
    heads = [i for i, k in enumerate(filled) if _MATLAB.fullmatch(lines[k])]
    firsts = [lines[k].split(maxsplit=1)[0] for k in reversed(filled)]
    again = next((i for i in range(2, len(firsts)) if firsts[i : i + 2] == firsts[:2]), 0)
    # A part is a header and n rows, which have the same labels in every part, or else have none.
    n = len(filled) - heads[-1] - 1 if heads else again - 1
    skip, width = int(not heads), 0
    parts: list[list[list[str]]] = []
    while width < n < len(filled) - len(parts) * (n + 1):
        end = len(filled) - len(parts) * (n + 1)
        places = filled[end - n - 1 : end]
        header, *rows = (lines[k].rstrip("\\ ").split() for k in places)
        size = len(rows[0]) - skip if heads else len(header)
        is_part = end - n - 1 in heads if heads else lines[places[0]].startswith(" ")
        if not is_part or not size or any(len(row) != size + skip for row in rows):
            return text
        if skip and [row[0] for row in rows] != firsts[n - 1 :: -1]:
            return text
        parts.insert(0, [header * skip, *rows])
        width += size
    if len(parts) < 2 or width != n:
        return text
    for i, k in enumerate(filled[-len(parts) * (n + 1) :]):
        rest = (x for part in parts[1:] for x in part[i][skip if i else 0 :])
        lines[k] = " ".join(["", *parts[0][i], *rest]) if i <= n else ""
    return "\n".join(lines)
