"""The door at which a user's functions are validated: f in f(A), and a forcing term."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.display import free_name
from jordan_fast.fields.expressions.foreign import foreign_value
from jordan_fast.fields.expressions.notation import formula_sympy
from jordan_fast.fields.expressions.syntax import parse
from jordan_fast.fields.expressions.tree import Formula, number
from jordan_fast.fields.numbers.floats import intended_value
from jordan_fast.fields.numbers.scalars import exact_scalar
from jordan_fast.fields.values import common_field, scalars_of
from jordan_fast.forms.functions.forcing import Forcing, constants_in
from jordan_fast.runtime.errors import InputError, NotRationalError
from jordan_fast.runtime.optional import require

from .matrices import is_sequence


def sympy_function(f: Any, field: BaseField) -> Any:
    """A `Lambda`, from an expression in one variable, its text, or a function that builds one."""
    sympy = require("sympy", "sympy")
    x = sympy.Dummy("x")
    if isinstance(f, str):
        try:
            f = formula_sympy(
                parse(f, (free_name("x", field.names), *field.names))[0],
                getattr(field, "symbols", None),
            )
        except InputError as error:
            raise InputError(f"f: {error}") from None
    try:
        is_expression = isinstance(f, sympy.Expr) and not isinstance(f, sympy.Lambda)
        value = sympy.sympify(f(x) if callable(f) and not is_expression else f, strict=True)
    except (TypeError, AttributeError, sympy.SympifyError) as error:
        raise InputError(
            f"f must be a SymPy expression, or a function such as sympy.sin that builds one "
            f"({error!s:.80})"
        ) from None
    if not isinstance(value, sympy.Expr) or value.is_Matrix:
        raise InputError(f"f must be a scalar SymPy expression, not {value!r:.40}")
    free = [s for s in value.free_symbols if str(s) not in field.parameters]
    if x not in free and len(free) > 1:
        raise InputError(
            f"{value!s:.60} has several variables: give a function, such as lambda x: ..."
        )
    return sympy.Lambda(x, value if x in free or not free else value.subs(free[0], x))


def forcing_term(given: Any, n: int, field: BaseField) -> tuple[BaseField, Forcing]:
    """From n expressions in the time, or a function that builds them. The field may grow."""
    time = free_name("t", field.names)
    if callable(given) and not hasattr(given, "shape"):
        given = given(require("sympy", "sympy").Symbol(time))
    entries = list(given) if is_sequence(given) or getattr(given, "is_Matrix", False) else None
    if entries is None or len(entries) != n:
        raise InputError(f"forcing must be a sequence of {n} expressions in {time}")
    formulas = [_formula(entry, k, (time, *field.names)) for k, entry in enumerate(entries, 1)]
    others = {name for f in formulas for name in f.node.names()} - set(field.names)
    if time not in others and len(others) == 1:
        [time] = others
    symbols = tuple(s for f in formulas for s in f.symbols)
    parts = {part: k for k, f in enumerate(formulas, 1) for part in constants_in(f.node, time)}
    constants = [Formula(part, None, True, symbols) for part in parts]

    def place(index: int) -> str:
        return f"forcing, entry {list(parts.values())[index]}"

    try:
        field, values = scalars_of(constants, field, place)
    except InputError:
        both = common_field(field, scalars_of(constants, None, place)[0])
        field, values = scalars_of(constants, both or field, place)
    nodes = [formula.node for formula in formulas]
    return field, Forcing(nodes, time, field, dict(zip(parts, values, strict=True)))


def _formula(entry: Any, k: int, declared: Sequence[str]) -> Formula:
    try:
        try:
            return Formula(number(exact_scalar(entry, intended_value)[0]), entry)
        except NotRationalError:
            if isinstance(entry, str):
                return Formula(parse(entry, declared)[0], entry)
            formula: Formula = foreign_value(entry, declared, intended_value)
            return formula
    except InputError as error:
        raise InputError(f"forcing, entry {k}: {error}") from None
