"""Bracketed text as a tree, for the literals of every system. Nothing in it is evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.limits import MAX_NESTING

from .cells import Line
from .source import Source

_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_MARKS = frozenset(",;|=")
_PLAIN = r"[^\s\[\](){}<>,;|=/]++"
_TOKEN = re.compile(
    rf""""[^"]*+"|'[^']*+'|[A-Za-z_][\w.]*+(?:\s*+\(|\[)|{_PLAIN}(?:\s*+/\s*+{_PLAIN})*+|\S"""
)


class Atom(NamedTuple):
    text: str
    line: int


@dataclass
class Group:
    """A pair of brackets, with the name before them if it is a call."""

    name: str
    opener: str
    line: int
    items: list[Node] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)
    """What follows each item: one of `,;|=`, a space, a newline, or nothing at the end."""

    @property
    def text(self) -> str:
        return self.name + self.opener


Node: TypeAlias = Atom | Group


def parse(source: Source, lines: list[Line]) -> Group:
    """A group without brackets, of everything in these lines."""
    stack = [Group("", "", lines[0][0] if lines else 1)]
    previous = line = stack[0].line
    for line, token in _tokens(lines):
        group = stack[-1]
        is_open = bool(group.marks) and not group.marks[-1]
        if token in _MARKS:
            if is_open or (token == ";" and group.marks[-1:] == [","]):
                group.marks[-1] = token
            else:
                raise unexpected(source, Atom(token, line), "a number")
        elif token in ("]", ")", "}", ">"):
            if token != _CLOSERS.get(group.opener):
                raise unexpected(source, Atom(token, line), _closing(group))
            stack.pop()
        else:
            if is_open:
                group.marks[-1] = " " if line == previous else "\n"
            group.marks.append("")
            if token[-1] in _CLOSERS:
                if len(stack) > MAX_NESTING:
                    raise source.error(line, f"brackets are nested past the limit of {MAX_NESTING}")
                stack.append(Group(token[:-1].strip(), token[-1], line))
                group.items.append(stack[-1])
            else:
                group.items.append(Atom(token, line))
        previous = line
    if len(stack) > 1:
        raise source.error(line, f"expected {_closing(stack[-1])} but found the end")
    return stack[0]


def unexpected(source: Source, node: Node, wanted: str) -> Exception:
    return source.error(
        node.line,
        f"expected {wanted} but found {quoted(node.text)}: write a matrix as [[1, 2], [3, 4]]",
    )


def _tokens(lines: list[Line]) -> Iterator[tuple[int, str]]:
    return ((number, token[0]) for number, line in lines for token in _TOKEN.finditer(line))


def _closing(group: Group) -> str:
    return f"',' or '{_CLOSERS[group.opener]}'" if group.opener else "nothing after the matrix"
