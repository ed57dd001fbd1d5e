"""Entries of every kind as scalars of one field: the one given, or the one that they generate."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

import flint

from jordan_fast.runtime.errors import InputError, NotRationalError

from .algebraic.generated import Blame, formula_of, generated, values_in
from .base import BaseField, FieldValue, Place, Scalar
from .constants import constant_values
from .expressions.foreign import foreign_value
from .expressions.syntax import parse_entry, undeclared
from .expressions.tree import Formula, Node, number
from .numbers.decimals import Rational, quoted, warn_rounded
from .numbers.floats import intended_value
from .numbers.scalars import exact_scalar, scalar_field
from .parametric.atoms import has_variables, parametric_values
from .parametric.writing import constant_formula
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
    # A modulus leaves the parameters to the entries, and any other field names its own.
    is_open = field is None or (field.is_prime and field.characteristic > 0)
    declared, symbols = field.names if field else (), dict[str, Any]()
    for own in owns:
        symbols |= getattr(own, "known_symbols", {})
    for k, formula in formulas.items():
        for name in formula.node.names():
            if name not in declared and not (is_open and (free or formula.is_free)):
                raise blame(k, undeclared(name, field))
        for symbol in formula.symbols:
            if symbols.setdefault(str(symbol), symbol) != symbol and not owns:
                raise blame(k, InputError(f"two different symbols are named {quoted(str(symbol))}"))
    is_widened = bool(formulas and field and field.has_variables)
    nodes = {k: formula.node for k, formula in formulas.items()}
    for k, value in enumerate(values):
        if k not in formulas and (not _lies_in(value, field) or is_widened):
            nodes[k] = formula_of_scalar(value)
            strangers = set(nodes[k].names()) - set(declared)
            if is_open and strangers - set(getattr(own_field(value), "parameters", ())):
                raise blame(k, InputError(f"it does not lie in {field}"))
            if not is_open and strangers:
                raise blame(k, undeclared(min(strangers), field))
    order, listed = list(nodes), list(nodes.values())

    def blame_node(k: int, error: InputError) -> InputError:
        return blame(order[k], error)

    if (field and field.has_variables) or (is_open and any(map(has_variables, listed))):
        field, found = parametric_values(listed, field, blame_node, symbols)
    else:
        field, found = constant_values(listed, field, blame_node)
    by_index = dict(zip(order, found, strict=True))
    result: Any = field
    return field, [by_index[k] if k in nodes else result.adopted(x) for k, x in enumerate(values)]


def _lies_in(scalar: Scalar, field: BaseField | None) -> bool:
    if isinstance(scalar, FieldValue):
        return bool(scalar._field == field)
    return field is not None and not field.is_prime and not field.has_variables


def formula_of_scalar(scalar: Scalar) -> Node:
    """It keeps its meaning in any field that has its parameters, or its finite generator."""
    own: Any = own_field(scalar)
    return own.formula(scalar, False) if own.has_variables else constant_formula(own, scalar, False)


def common_field(first: BaseField, second: BaseField) -> BaseField | None:
    """The one that they generate together, if there is one. A field that holds the other stays."""
    if first.characteristic != second.characteristic:
        return None
    if first == second or first.is_prime or second.is_prime:
        return second if first.is_prime else first
    if first.has_variables or second.has_variables:
        return _with_variables(first, second)
    if first.characteristic:
        return first if first.defining_polynomial == second.defining_polynomial else None
    generators = [_generators(field) for field in (first, second)]
    for field, others in zip((first, second), reversed(generators), strict=True):
        with suppress(InputError):
            values_in(field, others, lambda _, error: error)
            return field
    return generated([*generators[0], *generators[1]], lambda _, error: error)[0]


def _with_variables(*fields: Any) -> BaseField | None:
    constants = common_field(*(getattr(field, "constants", field) for field in fields))
    varying = [field for field in fields if field.has_variables]
    if constants is None or set(constants.names) & {x for f in varying for x in f.parameters}:
        return None
    nodes = [
        f.formula(f.of_shown(f.ring.variables[k]), False) for f in varying for k in f.ring.slots
    ]
    symbols = {name: x for field in varying for name, x in field.known_symbols.items()}
    both = parametric_values(nodes, constants, lambda _, error: error, symbols)[0]
    return next((field for field in varying if field == both), both)


def _generators(field: Any) -> list[Node]:
    return [formula_of(field.of(generator.value)) for generator in field.generators]


def scalar_beside(value: Any, field: BaseField) -> tuple[BaseField, Scalar]:
    """A number, in the field that it generates together with this one."""

    def place(_: int) -> str:
        return "the number"

    try:
        own, [scalar] = scalars_of([value], field, place)
        return own, scalar
    except InputError:
        if (both := common_field(field, scalars_of([value], None, place)[0])) is None:
            raise
    return both, scalars_of([value], both, place)[1][0]
