"""The field of rational functions that some formulas generate, and their values in it.

Only atoms that are known to be independent are taken, so that a function which looks nonzero is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from flint import fmpq

from jordan_fast.fields.algebraic.generated import Blame, formula_of
from jordan_fast.fields.base import BaseField, Scalar
from jordan_fast.fields.constants import constant_values
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.expressions.syntax import parse
from jordan_fast.fields.expressions.tree import (
    PI,
    Node,
    check_exponent,
    evaluate,
    gaussian,
    name,
    number,
    product_of,
    sum_of,
)
from jordan_fast.fields.numbers.complexes import gaussian_parts
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_PARAMETER_DEGREE, MAX_PARAMETERS

from . import chart
from .field import ParametricField
from .function import RationalFunction
from .ring import FIRST, Multivariate

_ANGLES = ("cos", "sin")
_FAMILIES = {"exp": "exp", "cos": "cos", "sin": "cos"}


def has_variables(node: Node, own: Sequence[str] = ()) -> bool:
    """Whether it has π itself in it, or a name that is not one of the constants' own."""
    return any(x not in own for x in node.names()) or PI in node.atoms()


def parametric_values(
    nodes: Sequence[Node], given: Any, blame: Blame, symbols: dict[str, Any] | None = None
) -> tuple[ParametricField, list[Scalar]]:
    """`given` is None, a field of constants, or a field with variables, to which more are added
    if the formulas need them. It is itself returned if they do not."""
    known = given if isinstance(given, ParametricField) else None
    reader = _Reader(nodes, known.constants if known else given, blame)
    if known:
        reader.include(known)
    field = reader.field((known.known_symbols if known else {}) | (symbols or {}))
    if known and field == known and field.known_symbols == known.known_symbols:
        field = known
    return field, reader.values(field)


def parametric_field(
    constants: BaseField, texts: Sequence[str], assumptions: Any
) -> ParametricField:
    """From its `spec`."""
    nodes = [parse(text, declared_in(text))[0] for text in texts]
    symbols = {text: dict(facts) for text, facts in assumptions}
    return parametric_values(nodes, constants, lambda _, error: error, symbols)[0]


def check_independent_points(field: ParametricField, values: Sequence[Scalar]) -> None:
    """Functions of one parameter can be independent, and still not take all values together."""
    slots = {slot for x in values for f in field.shown(x) for slot in field.ring.used(f)}
    families: dict[str, Node] = {}
    for node in (field.variables[slot - FIRST] for slot in sorted(slots)):
        for text in node.names():
            other = families.setdefault(text, node)
            if len({_FAMILIES.get(x.kind) for x in (other, node)}) > 1:
                raise InputError(
                    f"the matrix has both {formula_text(other)} and {formula_text(node)}, and it "
                    f"is "
                    "not known which values those take together: give one of them its own parameter"
                )


def declared_in(text: str) -> tuple[str, ...]:
    """In a field's own text, a bare E or e is a name."""
    return () if "^" in text or "**" in text else ("e", "E")


class _Reader:
    def __init__(self, nodes: Sequence[Node], constants: Any, blame: Blame) -> None:
        self._own, self._blame = constants.names if constants else (), blame
        self._numbers: dict[Node, int] = {}
        """The parts that have no variable, each with the first formula that has it."""
        self._plain: dict[Node, None] = {}
        self._steps: dict[tuple[str, str], fmpq] = {}
        """For "exp" or "cos" of a name: the multiple of it that generates all the others."""
        self._radicands: dict[Node, int] = {}
        self._nodes = []
        for index, node in enumerate(nodes):
            with self._blaming(index):
                self._nodes.append(self._folded(node, index))
        self._given = constants

    @contextmanager
    def _blaming(self, index: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self._blame(max(index, 0), error) from None

    def include(self, field: ParametricField) -> None:
        """A bare name that the formulas use only inside functions gives way to those."""
        inside = {text for _, text in self._steps} - {x.parts[0] for x in self._plain}
        inside -= {text for x in field.variables if x.kind != "name" for text in x.names()}
        for node in field.variables:
            if node.kind != "name" or node.parts[0] not in inside:
                self._folded(node, -1)

    def _folded(self, node: Node, index: int) -> Node:
        """With each largest part that has no variable marked as "known". It notes the others."""
        if not has_variables(node, self._own):
            if node.kind == "number" and node.parts[0].q == 1:
                return node
            self._numbers.setdefault(node, index)
            return Node("known", (node,))
        if node.kind in ("sum", "product"):
            combine = sum_of if node.kind == "sum" else product_of
            varying = [x for x in node.parts if has_variables(x, self._own)]
            fixed = [x for x in node.parts if x not in varying]
            parts = [combine(fixed), *varying] if fixed else varying
            return Node(node.kind, tuple(self._folded(x, index) for x in parts))
        if node.kind == "power" and node.parts[1].q == 1:
            return Node("power", (self._folded(node.parts[0], index), node.parts[1]))
        if node.kind in ("name", "constant"):
            self._plain[node] = None
        elif node.kind == "power" and node.parts[1].q == 2:
            if any(
                x.kind != "name" and x != PI and has_variables(x, self._own)
                for x in node.parts[0].atoms()
            ):
                raise _unsupported(node)
            inside = self._folded(node.parts[0], index)
            self._radicands.setdefault(inside, index)
            return Node("power", (Node("radical", (inside,)), fmpq(node.parts[1].p)))
        else:
            key, step = _multiple(node)
            self._steps[key] = step.gcd(self._steps.get(key, step))
        return node

    def field(self, symbols: dict[str, Any]) -> ParametricField:
        users = list(self._numbers.values())
        constants, values = constant_values(
            list(self._numbers), self._given, lambda k, error: self._blame(max(users[k], 0), error)
        )
        self._known = dict(zip(self._numbers, values, strict=True))
        plain = sorted(self._plain, key=lambda node: (node != PI, node.parts[0]))
        functions = [
            Node(kind, (product_of([number(step), name(text)]),))
            for (family, text), step in sorted(self._steps.items(), key=lambda item: item[0][::-1])
            for kind in (_ANGLES if family == "cos" else (family,))
        ]
        if constants.characteristic and (functions or self._radicands or PI in plain):
            raise self._blame(
                0, InputError(f"pi, exp, sin, cos and sqrt have no meaning over {constants}")
            )
        if (count := len(plain) + len(self._steps)) > MAX_PARAMETERS:
            raise self._blame(
                0, InputError(f"there are {count} parameters, and the limit is {MAX_PARAMETERS}")
            )
        self._radicals = self._named_radicals(ParametricField(constants, plain, {}, _together))
        roots = sorted(set(self._radicals.values()), key=formula_text)
        field = ParametricField(constants, [*plain, *functions, *roots], symbols, _together)
        self._bind(field, roots)
        return field

    def _named_radicals(self, plain: ParametricField) -> dict[Node, Node]:
        """Equal radicands get one spelling."""
        radicals = {}
        for inside, index in self._radicands.items():
            with self._blaming(index):
                radicand = plain.formula(self._value(plain, inside))
                radicals[inside] = Node("power", (radicand, fmpq(1, 2)))
        return radicals

    def _bind(self, field: ParametricField, roots: list[Node]) -> None:
        ring, slots = field.ring, {node: k for k, node in enumerate(field.variables, FIRST)}
        insides = {root: inside for inside, root in self._radicals.items()}
        radicands = {root: field.shown(self._value(field, insides[root])) for root in roots}
        bounds = []
        while radicands:
            for root, (top, bottom) in radicands.items():
                others = [bottom, *(f for x, pair in radicands.items() if x != root for f in pair)]
                if (own := _own_slot(field, top, others)) is not None:
                    bounds.append(chart.root(ring, slots[root], own, top, bottom))
                    del radicands[root]
                    break
            else:
                raise self._blame(
                    max(self._radicands[insides[root]], 0),
                    InputError(
                        f"{quoted(formula_text(root))} is not supported: what is under a square "
                        "root must be linear in a parameter that is under no other"
                    ),
                )
        sines = (slot for node, slot in slots.items() if node.kind == "sin")
        for bound in [*reversed(bounds), *(chart.sine(ring, slot, slot - 1) for slot in sines)]:
            field.bind(bound)

    def values(self, field: ParametricField) -> list[Scalar]:
        values = []
        for index, node in enumerate(self._nodes):
            with self._blaming(index):
                values.append(self._value(field, node))
        return values

    def _value(self, field: ParametricField, node: Node) -> Scalar:
        def variable(node: Node) -> Scalar:
            return field.of_shown(field.ring.variables[FIRST + field.variables.index(node)])

        def atom(node: Node) -> Scalar:
            if node.kind == "known":
                return field.scalar(self._known[node.parts[0]])
            if node.kind in ("name", "constant", "radical"):
                return variable(self._radicals[node.parts[0]] if node.kind == "radical" else node)
            key, multiple = _multiple(node)
            k, unit = (
                int(multiple / self._steps[key]),
                product_of([number(self._steps[key]), name(key[1])]),
            )
            if node.kind == "exp":
                return _raised(variable(Node("exp", (unit,))), k)
            _check_degree(abs(k))
            c, s = (variable(Node(kind, (unit,))) for kind in _ANGLES)
            turned = field.scalar(1), field.scalar(0)
            for _ in range(abs(k)):
                turned = turned[0] * c - turned[1] * s, turned[0] * s + turned[1] * c
            return turned[0] if node.kind == "cos" else turned[1] * (1 if k > 0 else -1)

        return evaluate(node, field.scalar, atom, _raised)


def _multiple(node: Node) -> tuple[tuple[str, str], fmpq]:
    """For a function of r·q: its family and the name q, and r."""
    argument = node.parts[0]
    *factor, last = argument.parts if argument.kind == "product" else (argument,)
    is_multiple = last.kind == "name" and [x.kind for x in factor] in ([], ["number"])
    if node.kind not in _FAMILIES or not is_multiple:
        raise _unsupported(node)
    return (_FAMILIES[node.kind], last.parts[0]), factor[0].parts[0] if factor else fmpq(1)


def _unsupported(node: Node) -> InputError:
    return InputError(
        f"{quoted(formula_text(node))} is not supported: exp, sin and cos take a rational multiple "
        "of one parameter, and sqrt takes what is linear in one"
    )


def _own_slot(field: ParametricField, top: Multivariate, others: list[Multivariate]) -> int | None:
    """Of a parameter in which only `top` is, and linearly. Its coefficient is best a constant."""
    ring = field.ring
    slots = [
        slot
        for slot, node in enumerate(field.variables, FIRST)
        if node.kind == "name"
        and top.degrees()[slot] == 1
        and all(slot not in ring.used(f) for f in others)
    ]
    return min(slots, key=lambda slot: len(ring.used(top.derivative(slot))), default=None)


def _raised(base: Scalar, k: int) -> Scalar:
    degree = max(int(f.total_degree()) for f in (base._top, base._bottom))
    check_exponent(k, 0)
    _check_degree(abs(k) * max(degree, 0) // (2 if base._field.chart.bounds else 1))
    return base**k


def _check_degree(degree: int) -> None:
    if degree > MAX_PARAMETER_DEGREE:
        raise InputError(
            f"it has degree {degree} in the parameters, and the limit is {MAX_PARAMETER_DEGREE}"
        )


def _together(own: RationalFunction, other: Any) -> Any:
    field, symbols = own._field, own._field.known_symbols
    if isinstance(other, RationalFunction) and other._field == field:
        return own, field.adopted(other)
    if isinstance(other, RationalFunction):
        if other._field.characteristic != field.characteristic:
            return None
        node, symbols = other._field.formula(other, False), other._field.known_symbols | symbols
    elif type(other) is type(field.constants.scalar(0)) and field.characteristic:
        return own, field.scalar(other)
    elif hasattr(other, "to_list") and not field.characteristic:
        node = formula_of(other)
    elif (parts := gaussian_parts(other)) is not None:
        node = gaussian(*parts)
    else:
        return None
    try:
        both, [value] = parametric_values([node], field, lambda _, error: error, symbols)
        if both is field:
            return own, value
    except InputError:
        both = None
    nodes = [field.formula(own, False), node]
    return parametric_values(nodes, both, lambda _, error: error, symbols)[1]
