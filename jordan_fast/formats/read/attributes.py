"""The weight in the `{'weight': 2, 'color': 'red'}` that NetworkX writes after an edge."""

from __future__ import annotations

import re

EDGE = re.compile(r"""([^{}\[\]]*?[^\s,;{}\[\]=:][\s,;])\{((?:['"].*)?)\}""")

_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[^'"()\[\]{},]++|.""")
_WEIGHT = re.compile(r"""\s*+['"]weight['"]\s*+:\s*+(.*)""")
_SPELLINGS = (
    (r"(?:np|numpy)\.(?:float|u?int)[0-9]++\((.*)\)", r"\1"),
    (r"Fraction\((-?[0-9]++), *+([0-9]++)\)", r"\1/\2"),
    (r"(?:Decimal\()?'([^']*+)'\)?", r"\1"),
    (r"True|np\.True_", "1"),
    (r"False|np\.False_", "0"),
)


def with_quoted_tuples(line: str) -> str:
    """A node of a grid is a tuple, which has a comma and a space in it."""
    return re.sub(r"(?<![^\s,;])\([^(),]*+,[^()]*+\)", r'"\g<0>"', line) if line[0] == "(" else line


def with_plain_weight(line: str) -> str:
    """The edge as `u v w`. As in NetworkX, the weight is 1 if none is given."""
    if not (edge := EDGE.fullmatch(line)):
        return line
    ends = edge[1]
    weight = next(filter(None, map(_WEIGHT.fullmatch, _items(edge[2]))), None)
    text = weight[1].strip() if weight else "1"
    for pattern, plain in () if text[-1:].isdigit() else _SPELLINGS:
        if match := re.fullmatch(pattern, text):
            return ends + match.expand(plain)
    return ends + text


def _items(text: str) -> list[str]:
    """Parted at the commas that are outside quotes and brackets."""
    if "," not in text:
        return [text]
    items: list[list[str]] = [[]]
    depth = 0
    for token in _TOKEN.findall(text):
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if token == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return list(map("".join, items))
