"""R's `matrix(c(…), …)`, `rbind`, `cbind`, and the `structure(…)` that `dput` writes."""

from __future__ import annotations

import re
from collections.abc import Callable

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.objects.labels import agreed_labels

from .assemble import Rows
from .brackets import Atom, Group, Node, unexpected
from .source import Entry, Source

_PARAMETERS = {
    "matrix": ("data", "nrow", "ncol", "byrow", "dimnames"),
    "structure": ("data", "dim", "dimnames"),
}
_RANGE = re.compile(r"(-?[0-9]{1,6}):(-?[0-9]{1,6})")
_TRUTH = {"TRUE": 1, "T": 1, "FALSE": 0, "F": 0}


def is_r_call(call: Group) -> bool:
    if call.name == "matrix":
        return any(x.text == "c(" or _RANGE.fullmatch(x.text) for x in call.items)
    return call.name in ("structure", "rbind", "cbind")


class RReader:
    def __init__(self, source: Source, number: Callable[[Node], Entry]) -> None:
        self._source, self._number = source, number

    def rows(self, call: Group) -> Rows:
        named = self._arguments(call)
        if call.name in _PARAMETERS:
            vectors, by_rows = self._filled(call, named)
        else:
            vectors, by_rows = [self._vector(node) for _, node in named], call.name == "rbind"
            if all(name for name, _ in named):
                self._source.labels = tuple(name for name, _ in named)
        if len(set(map(len, vectors))) > 1:
            raise self._source.error(call.line, "the vectors differ in length")
        return [(call.line, list(x)) for x in (vectors if by_rows else zip(*vectors, strict=True))]

    def _filled(self, call: Group, named: list[tuple[str, Node]]) -> tuple[list[list[Entry]], bool]:
        """The entries cut into columns, or into rows if `byrow` says so, and which it is."""
        given = {name.lstrip(".").lower(): node for name, node in named if name}
        for name in given.keys() - _PARAMETERS[call.name]:
            raise self._source.error(call.line, f"the option {quoted(name)} is not supported")
        free = [name for name in _PARAMETERS[call.name] if name not in given]
        given |= zip(free, (node for name, node in named if not name), strict=False)
        entries = self._vector(given["data"]) if "data" in given else []
        sizes = [
            x for key in ("nrow", "ncol", "dim") if key in given for x in self._vector(given[key])
        ]
        n = sizes[0] if sizes else 0
        if not isinstance(n, int) or n < 1 or n * n != len(entries) or any(x != n for x in sizes):
            raise self._source.error(
                call.line,
                f"the sizes must be given, and make a square of the {len(entries)} entries",
            )
        if "dimnames" in given:
            self._label(given["dimnames"], n)
        by_rows = "byrow" in given and self._vector(given["byrow"]) != [0]
        return [entries[i : i + n] for i in range(0, n * n, n)], by_rows

    def _label(self, names: Node, n: int) -> None:
        parts = [node for _, node in self._arguments(names)] if isinstance(names, Group) else []
        lists = [[x.text.strip("\"'") for x in p.items] for p in parts if isinstance(p, Group)]
        if lists and all(len(labels) == n for labels in lists):
            with self._source.naming_errors(names.line):
                self._source.labels = agreed_labels(lists[0], lists[-1], self._source.name)

    def _arguments(self, call: Group) -> list[tuple[str, Node]]:
        """Each with its name, or with an empty one."""
        if set(call.marks) - {",", "=", ""} or call.marks[-1:] == ["="]:
            raise self._source.error(call.line, "part the arguments by commas")
        pairs = zip(call.items, call.marks, strict=True)
        return [(x.text, next(pairs)[0]) if mark == "=" else ("", x) for x, mark in pairs]

    def _vector(self, node: Node) -> list[Entry]:
        if isinstance(node, Group):
            if node.text == "c(":
                return [x for _, item in self._arguments(node) for x in self._vector(item)]
            if not node.name:
                raise unexpected(self._source, node, "'c('")
            return [self._number(node)]
        if ends := _RANGE.fullmatch(node.text):
            first, last = int(ends[1]), int(ends[2])
            if abs(last - first) > 1000:
                raise self._source.error(node.line, "a range may have at most 1000 steps")
            return list(range(first, last + 1) if first <= last else range(first, last - 1, -1))
        if node.text in _TRUTH:
            return [_TRUTH[node.text]]
        return [self._number(Atom(re.sub(r"(?<=[0-9])L$", "", node.text), node.line))]
