"""Entries of every kind as scalars of one field: the one given, or the one that they generate."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

import flint

from jordan_fast.runtime.errors import InputError, NotRationalError

from .algebraic.finite_field import FiniteField
from .algebraic.generated import Blame, formula_of, generated, values_in
from .algebraic.number_field import NumberField
from .base import BaseField, FieldValue, Place, Scalar, row_for
from .expressions.foreign import foreign_value
from .expressions.notation import formula_text
from .expressions.syntax import parse_entry, undeclared
from .expressions.tree import Formula, Node, evaluate, number
from .numbers.decimals import Rational, quoted, warn_rounded
from .numbers.floats import intended_value
from .numbers.scalars import exact_scalar, scalar_field
from .prime_field import PrimeField
from .rationals import Rationals
from .registry import agreed_field, own_field

_OWN = FieldValue, flint.fq_default


def scalars_of(
    entries: Sequence[Any],
    field: BaseField | None,
    place: Place,
    read_float: Callable[[Any], Rational] = intended_value,
    *,
    warn: bool = True,
    free: bool = False,
) -> tuple[BaseField, list[Scalar]]:
    """With `free`, a name in any text is a parameter. An entry that recurs is read once."""
    firsts: dict[Any, int] = {}
    keys = [firsts.setdefault(_key(entry), index) for index, entry in enumerate(entries)]
    indices = list(firsts.values())

    def blame(k: int, error: InputError) -> InputError:
        entry = entries[indices[k]]
        shown = entry.shown if isinstance(entry, Formula) else entry
        is_told = not isinstance(shown, str) and not hasattr(shown, "__neg__")
        is_told = is_told or str(error).startswith(quoted(str(shown)))
        told = "" if is_told else f"{quoted(str(shown))}: "
        return InputError(f"{place(indices[k])}: {told}{error}")

    values, owns, rounded, finite = list[Any](), dict[int, BaseField](), None, None
    for k, index in enumerate(indices):
        try:
            value, looks_rounded = _read(entries[index], field.names if field else (), read_float)
            own = (
                _field_of(value, owns) if isinstance(value, _OWN) else scalar_field(entries[index])
            )
            if own is not None and own.characteristic:
                finite = _holding(finite or field, own)
        except InputError as error:
            raise blame(k, error) from None
        values.append(value)
        rounded = rounded or (looks_rounded and (place(index), str(entries[index])))
    if warn and rounded:
        warn_rounded(*rounded)
    field, scalars = _in_one_field(values, field or finite, list(owns.values()), blame, free)
    by_index = dict(zip(indices, scalars, strict=True))
    return field, [by_index[key] for key in keys]


def _key(entry: Any) -> Any:
    if isinstance(entry, Formula):
        return (Formula, entry.shown, entry.is_free) if type(entry.shown) is str else id(entry)
    is_plain = (
        type(entry) in (int, str) or isinstance(entry, complex) or hasattr(entry, "free_symbols")
    )
    return (type(entry), entry) if is_plain and isinstance(entry, Hashable) else id(entry)


def _read(entry: Any, declared: Sequence[str], read_float: Any) -> tuple[Any, bool]:
    """A formula, or a scalar that has its own field, and whether it is text that looks rounded."""
    if isinstance(entry, (Formula, *_OWN)) and not hasattr(entry, "coeffs"):
        return entry, False
    try:
        value, looks_rounded = exact_scalar(entry, read_float)
        return Formula(number(value), entry), looks_rounded
    except NotRationalError:
        if not isinstance(entry, str):
            return foreign_value(entry, declared, read_float), False
    value, looks_rounded = parse_entry(entry, declared, True)
    node = value.node if isinstance(value, Formula) else number(value)
    return Formula(node, entry), looks_rounded


def _field_of(scalar: Scalar, known: dict[int, BaseField]) -> BaseField:
    """An `fq_default` takes long to tell, but adds only to those of its own field."""
    if isinstance(scalar, FieldValue):
        return known.setdefault(id(scalar._field), scalar._field)
    for field in known.values():
        with suppress(TypeError, ValueError):
            if field.characteristic and scalar + field.scalar(0) == scalar:
                return field
    own: Any = own_field(scalar)
    return known.setdefault(id(own), own)


def _holding(field: BaseField | None, own: BaseField) -> BaseField:
    """The finite field that holds all the entries so far, and one of this field."""
    return (field and common_field(field, own)) or agreed_field(field, own) or own


def _in_one_field(
    values: list[Any], field: BaseField | None, owns: list[BaseField], blame: Blame, free: bool
) -> tuple[BaseField, list[Scalar]]:
    formulas = {k: value for k, value in enumerate(values) if isinstance(value, Formula)}
    if field is None and owns:
        # The entries' own field stays, with its names, if it holds all the others too.
        with suppress(InputError):
            return _in_one_field(
                values, reduce(lambda f, g: common_field(f, g) or f, owns), owns, blame, free
            )
    for k, formula in formulas.items():
        for name in formula.node.names():
            if name not in (field.names if field else ()) and (
                field or not (free or formula.is_free)
            ):
                raise blame(k, undeclared(name, field))
    nodes = {k: formula.node for k, formula in formulas.items()}
    for k, value in enumerate(values):
        if k not in formulas and not _lies_in(value, field):
            nodes[k] = formula_of_scalar(value)
    order = list(nodes)

    def blame_node(k: int, error: InputError) -> InputError:
        return blame(order[k], error)

    if field is None:
        field, found = generated(list(nodes.values()), blame_node)
    else:
        found = row_for(_VALUES, field, "a formula")(field, list(nodes.values()), blame_node)
    by_index = dict(zip(order, found, strict=True))
    own: Any = field
    return field, [by_index[k] if k in nodes else own.adopted(x) for k, x in enumerate(values)]


def _lies_in(scalar: Scalar, field: BaseField | None) -> bool:
    if isinstance(scalar, FieldValue):
        return bool(scalar._field == field)
    return field is not None and not field.is_prime and not field.parameters


def formula_of_scalar(scalar: Scalar) -> Node:
    if not isinstance(scalar, flint.fq_default):
        return formula_of(scalar)
    element: Any = scalar
    first, *others = map(int, element.to_list())
    return Node("name", (str(scalar),)) if any(others) else number(first)


def _finite_values(field: Any, nodes: Sequence[Node], blame: Blame) -> list[Scalar]:
    def atom(node: Node) -> Scalar:
        if node.kind != "name" or node.parts[0] not in field.names:
            raise InputError(f"{formula_text(node):.40} has no meaning over {field}")
        return field.generator

    def rational(q: Any) -> Scalar:
        if q.q % field.characteristic == 0:
            raise InputError(f"the denominator is divisible by {field.characteristic}")
        return field.scalar(q.p, q.q)

    values = []
    for index, node in enumerate(nodes):
        try:
            values.append(
                evaluate(node, rational, atom, lambda x, k: (x if k >= 0 else 1 / x) ** abs(k))
            )
        except InputError as error:
            raise blame(index, error) from None
    return values


_VALUES: dict[type, Callable[[Any, Sequence[Node], Blame], list[Scalar]]] = {
    Rationals: values_in,
    NumberField: values_in,
    PrimeField: _finite_values,
    FiniteField: _finite_values,
}


def common_field(first: BaseField, second: BaseField) -> BaseField | None:
    """The one that they generate together, if there is one. A field that holds the other stays."""
    if first.characteristic != second.characteristic:
        return None
    if first == second or first.is_prime or second.is_prime:
        return second if first.is_prime else first
    if first.characteristic:
        return first if first.defining_polynomial == second.defining_polynomial else None
    generators = [_generators(field) for field in (first, second)]
    for field, others in zip((first, second), reversed(generators), strict=True):
        with suppress(InputError):
            values_in(field, others, lambda _, error: error)
            return field
    return generated([*generators[0], *generators[1]], lambda _, error: error)[0]


def _generators(field: Any) -> list[Node]:
    return [formula_of(field.of(generator.value)) for generator in field.generators]


def scalar_beside(value: Any, field: BaseField) -> tuple[BaseField, Scalar]:
    """A number, in the field that it generates together with this one."""

    def place(_: int) -> str:
        return "the number"

    try:
        return field, scalars_of([value], field, place)[1][0]
    except InputError:
        if (both := common_field(field, scalars_of([value], None, place)[0])) is None:
            raise
    return both, scalars_of([value], both, place)[1][0]
