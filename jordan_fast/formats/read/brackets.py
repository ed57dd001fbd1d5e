"""Bracketed text as a tree, for the literals of every system. Nothing in it is evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from operator import add
from typing import NamedTuple, TypeAlias

from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.limits import MAX_NESTING

from .cells import Line
from .source import Source

_CLOSERS = {"[": "]", "(": ")", "{": "}", "<": ">"}
_MARKS = frozenset(",;|=")
_TOUCH = "+"
"""The mark between two items with no space between them, until their group is closed."""
_OPERATORS = "+-−*/^×·√"
_NUMPY_REAL = re.compile(r"-?[0-9]++\.[0-9]*+")
_NUMPY_IMAGINARY = re.compile(r"[-+][0-9]++\.[0-9]*+j")
_NUMBER = re.compile(r"""[-+−]?[0-9.]++(?:[eEdD][-+]?[0-9]++)?(?:/[0-9]++)?|["'].*""")
_PLAIN = r"[^\s\[\](){}<>,;|=/]++"
_TOKEN = re.compile(
    rf""""[^"]*+"|'[^']*+'|[A-Za-z_][\w.]*+(?:\s*+\(|\[)|{_PLAIN}(?:\s*+//?\s*+{_PLAIN})*+|\S"""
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

    @property
    def written(self) -> str:
        inside = "".join(map(add, map(_written, self.items), self.marks))
        return self.text + inside + _CLOSERS[self.opener]


Node: TypeAlias = Atom | Group


def parse(source: Source, lines: list[Line]) -> Group:
    """A group without brackets, of everything in these lines."""
    stack = [Group("", "", lines[0][0] if lines else 1)]
    previous = line = stack[0].line
    for line, token, touches in _tokens(lines):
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
            closed = _with_formulas(stack.pop())
            stack[-1].items[-1] = closed
        else:
            if is_open:
                is_joined = touches and len(stack) > 1
                group.marks[-1] = _TOUCH if is_joined else " " if line == previous else "\n"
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


def _tokens(lines: list[Line]) -> Iterator[tuple[int, str, bool]]:
    """Each with its line, and whether it touches the one before it."""
    for number, line in lines:
        end = -1
        for token in _TOKEN.finditer(line):
            yield number, token[0], token.start() == end
            end = token.end()


def _written(node: Node) -> str:
    return node.text if isinstance(node, Atom) else node.written


def _with_formulas(group: Group) -> Node:
    """The pieces of each formula made one atom. A formula alone in round brackets is one too."""
    if {_TOUCH, " ", "\n"}.intersection(group.marks):
        has_rows, is_mathematica = ";" in group.marks, group.opener == "{" and "," in group.marks
        items, marks, pieces = list[Node](), list[str](), list[str]()
        for item, mark, after in zip_longest(group.items, group.marks, group.items[1:]):
            joint = None if after is None else _joint(item, mark, after, has_rows, is_mathematica)
            if joint is not None:
                pieces += [_written(item), joint]
                continue
            items.append(Atom("".join(pieces) + _written(item), item.line) if pieces else item)
            marks.append(" " if mark == _TOUCH else mark)
            pieces = []
        group.items, group.marks = items, marks
    if group.text == "(" and _is_operand(group) and not _NUMBER.fullmatch(_written(group.items[0])):
        return Atom(group.written, group.line)
    return group


def _is_operand(node: Node) -> bool:
    if isinstance(node, Atom) or node.name:
        return True
    return node.opener == "(" and node.marks == [""] and _is_operand(node.items[0])


def _joint(
    first: Node, mark: str, second: Node, has_rows: bool, is_mathematica: bool
) -> str | None:
    """What stands between two pieces of one formula. As in MATLAB, `1 -2` is two entries."""
    if mark not in (_TOUCH, " ", "\n") or not _is_operand(first):
        return None
    if mark == _TOUCH and (first.text[-1].isalpha() or _is_operand(second)):
        return ""
    if not _is_operand(second):
        return None
    if first.text[-1] in _OPERATORS or second.text[0] in "*/^×·":
        return " "
    if mark == " " and second.text in ("+", "-", "−"):
        return " "
    # NumPy pads the real part of a complex number.
    if not has_rows and _NUMPY_IMAGINARY.fullmatch(second.text):
        return "" if mark == " " and _NUMPY_REAL.fullmatch(first.text) else None
    is_factor = second.text[0].isalpha() or second.text == "("
    return "*" if is_mathematica and mark == " " and is_factor else None


def _closing(group: Group) -> str:
    return f"',' or '{_CLOSERS[group.opener]}'" if group.opener else "nothing after the matrix"
