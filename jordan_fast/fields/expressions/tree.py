"""A formula as a tree, and its value in any ring that can give values to its atoms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from operator import add, mul
from typing import Any, NamedTuple

from flint import fmpq

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_EXPONENT, MAX_POWER_BITS


class Node(NamedTuple):
    """Make one with the functions below, which work out what is rational.

    A "number" holds an `fmpq`, a "name" or a "constant" a string, and a "power" a node and an
    `fmpq`. A "root" holds the coefficients of an irreducible polynomial, and the place of one of
    its roots. The other kinds hold nodes: "sum", "product", "exp", "sin", "cos" and "cbrt".
    """

    kind: str
    parts: tuple[Any, ...]

    @property
    def is_atom(self) -> bool:
        """Whether it is more than a rational function of its parts."""
        if self.kind == "power":
            return bool(self.parts[1].q != 1)
        return self.kind not in ("number", "sum", "product")

    def atoms(self) -> Iterator[Node]:
        """Those that are inside no other, in the order in which they stand."""
        if self.is_atom:
            yield self
        elif self.kind != "number":
            for part in self.parts[:1] if self.kind == "power" else self.parts:
                yield from part.atoms()

    def names(self) -> Iterator[str]:
        """The user's own, however deep they stand."""
        if self.kind == "name":
            yield self.parts[0]
        for part in self.parts:
            if isinstance(part, Node):
                yield from part.names()


class Formula(NamedTuple):
    """An entry that is more than a rational number."""

    node: Node
    shown: Any
    """What the user gave, for a message."""
    is_free: bool = False
    """Whether a name in it is a parameter without being declared."""
    symbols: tuple[Any, ...] = ()
    """Those of SymPy that its names stand for."""


def number(value: Any) -> Node:
    return Node("number", (fmpq(value),))


def name(text: str) -> Node:
    return Node("name", (text,))


I, PI = Node("constant", ("i",)), Node("constant", ("pi",))  # noqa: E741


def sum_of(terms: Iterable[Node]) -> Node:
    return _combined("sum", terms, add, fmpq(0))


def product_of(factors: Iterable[Node]) -> Node:
    return _combined("product", factors, mul, fmpq(1))


def _combined(kind: str, nodes: Iterable[Node], combine: Callable[..., Any], unit: fmpq) -> Node:
    """The rational part comes first."""
    rational, others = unit, []
    for node in nodes:
        for part in node.parts if node.kind == kind else (node,):
            if part.kind == "number":
                rational = combine(rational, part.parts[0])
                check_bits(rational.height_bits())
            else:
                others.append(part)
    parts = others if others and rational == unit else [number(rational), *others]
    return Node(kind, tuple(parts)) if len(parts) > 1 else parts[0]


def gaussian(real: Any, imaginary: Any) -> Node:
    return sum_of([number(real), product_of([number(imaginary), I])]) if imaginary else number(real)


def negative(node: Node) -> Node:
    return product_of([number(-1), node])


def power(base: Node, exponent: fmpq) -> Node:
    if exponent.height_bits() > 1024 or exponent.q > MAX_EXPONENT:
        raise InputError("an exponent is far too large")
    if base.kind != "number" or exponent.q != 1:
        return base if exponent == 1 else Node("power", (base, exponent))
    [value], k = base.parts, int(exponent.p)
    if value == 0 and k < 0:
        raise InputError("it divides by zero")
    if value in (0, 1, -1):
        return number(value ** (2 - k % 2) if k else 1)
    check_exponent(k, value.height_bits())
    return number(value**k)


def root_of_unity(turns: fmpq) -> Node:
    """exp(2πi·turns)."""
    turns -= turns.floor()
    if turns.q in (1, 2, 4):
        return product_of([number(1 if 2 * turns < 1 else -1), *[I] * (turns.q == 4)])
    return Node("exp", (product_of([number(2 * turns), PI, I]),))


def turns_of(node: Node) -> fmpq | None:
    """The reverse, for one that is not real."""
    if node.kind != "exp" or node.parts[0].parts[1:] != (PI, I):
        return fmpq(1, 4) if node == I else None
    factor = node.parts[0].parts[0]
    return factor.parts[0] / 2 if factor.kind == "number" else None


def raised_atom(node: Node, k: int) -> Node:
    """Its power, as a person would write it."""
    if (turns := turns_of(node)) is not None:
        return root_of_unity(turns * k)
    if node.kind == "power":
        return (
            power(node.parts[0], node.parts[1] * k)
            if (node.parts[1] * k).q > 1
            else power(node, fmpq(k))
        )
    if node.kind == "exp":
        return Node("exp", (product_of([number(k), *node.parts]),))
    return power(node, fmpq(k))


def check_exponent(k: int, bits: float) -> None:
    """Of a power whose base has about so many bits."""
    if abs(k) > MAX_EXPONENT:
        raise InputError(f"an exponent is past the limit of {MAX_EXPONENT}")
    check_bits(abs(k) * bits)


def check_bits(bits: float) -> None:
    if bits > MAX_POWER_BITS:
        raise InputError(
            f"its value would have more than {MAX_POWER_BITS} bits, which is the limit"
        )


def evaluate(
    node: Node,
    rational: Callable[[fmpq], Any],
    atom: Callable[[Node], Any],
    raised: Callable[[Any, int], Any],
) -> Any:
    """`raised` takes powers, negative ones too, and refuses those that are too large."""

    def value(node: Node) -> Any:
        if node.kind == "number":
            return rational(node.parts[0])
        if node.is_atom:
            return atom(node)
        if node.kind == "power":
            return raised(value(node.parts[0]), int(node.parts[1].p))
        return reduce(add if node.kind == "sum" else mul, map(value, node.parts))

    try:
        return value(node)
    except ZeroDivisionError:
        raise InputError("it divides by zero") from None
