"""The values of formulas that have no variables, in Q, a number field or a finite field."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from jordan_fast.runtime.errors import InputError

from .algebraic.finite_field import FiniteField
from .algebraic.generated import Blame, generated, values_in
from .algebraic.number_field import NumberField
from .base import BaseField, Scalar, row_for
from .expressions.notation import formula_text
from .expressions.tree import Node, evaluate
from .prime_field import PrimeField
from .rationals import Rationals


def constant_values(
    nodes: Sequence[Node], field: BaseField | None, blame: Blame
) -> tuple[BaseField, list[Scalar]]:
    """In the field given, or else in the one that they generate."""
    if field is None:
        return generated(nodes, blame)
    return field, row_for(_VALUES, field, "a formula")(field, nodes, blame)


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
