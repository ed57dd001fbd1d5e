"""A matrix on the points where some equations hold, over a field with fewer parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import flint

from jordan_fast.fields.algebraic.generated import named_field, root_formula
from jordan_fast.fields.algebraic.number_field import usual_root
from jordan_fast.fields.base import BaseField, Polynomial, Scalar
from jordan_fast.fields.constants import constant_values
from jordan_fast.fields.display import free_name
from jordan_fast.fields.expressions.tree import Node, name, number, sum_of
from jordan_fast.fields.names import quotient_field
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_degree

from .atoms import has_variables, parametric_values
from .conditions import is_unit
from .factoring import factors
from .ring import Multivariate
from .writing import constant_formula, over, polynomial_formula


class _Step(NamedTuple):
    """One equation, solved."""

    variables: list[Node]
    """What takes the place of each of the ring's."""

    constants: Any = None
    """Their field, if it has a name."""

    is_shown: bool = False
    generator: Node | None = None
    """What takes the place of a finite field's."""


def specialized(
    field: Any, values: Sequence[Scalar], equations: Sequence[Scalar], nonzero: Sequence[Scalar]
) -> tuple[BaseField, list[Scalar]]:
    """The values at the generic solution of the equations, where the others are not 0."""
    count = len(values)
    while equations := [e for e in equations if e != 0]:
        listed = [*values, *equations, *nonzero]
        for step in _steps(field, equations, nonzero):
            with suppress(InputError):
                field, listed = _taken(field, step, listed)
                break
        else:
            raise InputError(
                "the equations of this case do not give parameters as rational functions of the "
                "others, or as algebraic numbers: substitute a point of it into the matrix"
            )
        stop = count + len(equations)
        values, equations, nonzero = listed[:count], listed[count:stop], listed[stop:]
    if not field.has_variables:
        return field, list(values)
    return _read(field, [field.formula(x) for x in values], _named(field.constants))


def renamed(
    field: Any, values: Sequence[Scalar], names: dict[str, str]
) -> tuple[Any, list[Scalar]]:
    swap = {name(old): name(new) for old, new in names.items()}
    return _read(field, [_replaced(field.formula(x), swap) for x in values], field.constants)


def _named(constants: Any) -> Any:
    return constants if constants.names or constants.characteristic else None


def _read(field: Any, nodes: list[Node], constants: Any) -> tuple[Any, list[Scalar]]:
    if any(has_variables(node, constants.names if constants else ()) for node in nodes):
        return parametric_values(nodes, constants, lambda _, error: error, field.known_symbols)
    return constant_values(nodes, constants, lambda _, error: error)


def _taken(field: Any, step: _Step, values: list[Scalar]) -> tuple[Any, list[Scalar]]:
    by_name = step.constants == field.constants
    swap = {name(field.constants.names[0]): step.generator} if step.generator else {}

    def formula(value: Scalar) -> Node:
        parts = (
            field.shown(value)
            if step.is_shown
            else field.chart.in_lowest_terms(value._top, value._bottom)
        )
        whole = over(*(polynomial_formula(field, f, step.variables, by_name) for f in parts))
        return _replaced(whole, swap)

    return _read(field, list(map(formula, values)), step.constants)


def _replaced(node: Node, swap: dict[Node, Any]) -> Node:
    if node in swap:
        return Node(*swap[node])
    parts = (_replaced(x, swap) if isinstance(x, Node) else x for x in node.parts)
    return Node(node.kind, tuple(parts)) if swap else node


def _steps(field: Any, equations: Sequence[Scalar], nonzero: Sequence[Scalar]) -> Iterator[_Step]:
    """The plainest first."""
    if not field.has_variables:
        return
    ring, alone = field.ring, []
    for equation in equations:
        if (step := _at_pi(field, equation)) is not None:
            yield step
        parts = [g for g, _ in factors(ring, equation._top) if _may_vanish(field, g, nonzero)]
        alone += parts * (len(parts) == 1)
    linear = [(g, slot) for g in alone for slot in ring.used(g) if g.degrees()[slot] == 1]
    for g, slot in sorted(linear, key=lambda pair: _awkwardness(field, pair[0], pair[1], nonzero)):
        if _atom(field, slot).kind != "constant":
            rest, slope = ring.split(g, slot)
            value = field.formula(field.fraction(-rest, slope))
            yield _Step(_with(field, slot, value), _named(field.constants))
    for g in alone:
        if len(slots := ring.used(g)) == 1:
            yield from _algebraic(field, g, slots[0])


def _atom(field: Any, slot: int) -> Node:
    atom: Node = field.variables[field.ring.slots.index(slot)]
    return atom


def _may_vanish(field: Any, g: Multivariate, nonzero: Sequence[Scalar]) -> bool:
    ring = field.ring
    circles = [1 + ring.variables[b.slot] ** 2 for b in field.chart.bounds if b.is_sine]
    others = [*circles, *(x._top for x in nonzero)]
    return not is_unit(field, g) and all(ring.quotient(f, g) is None for f in others)


def _awkwardness(field: Any, g: Multivariate, slot: int, nonzero: Sequence[Scalar]) -> Any:
    """A coefficient is best constant, or at least not 0 on the case."""
    parts = [h for h, _ in factors(field.ring, g.derivative(slot))]
    may_vanish = any(_may_vanish(field, h, nonzero) for h in parts)
    return may_vanish, _atom(field, slot).kind != "name", len(parts), -slot


def _with(field: Any, slot: int, value: Node) -> list[Node]:
    """The ring's own variables as formulas, with this one given its value."""
    nodes = dict(zip(field.ring.slots, field.variables, strict=True))
    for bound in field.chart.bounds:
        if bound.is_sine:
            nodes[bound.slot] = over(nodes[bound.slot], sum_of([number(1), nodes[bound.partner]]))
    swap = {nodes[slot]: value}
    return [_replaced(node, swap) for node in nodes.values()]


def _at_pi(field: Any, equation: Scalar) -> _Step | None:
    """The one angle that has no finite t."""
    for bound in field.chart.bounds:
        if bound.is_sine and field.ring.normal(field.shown(equation)[0]) == bound.bottom:
            values = {bound.slot: number(0), bound.partner: number(-1)}
            nodes = [values.get(slot, _atom(field, slot)) for slot in field.ring.slots]
            return _Step(nodes, _named(field.constants), True)
    return None


def _algebraic(field: Any, g: Multivariate, slot: int) -> Iterator[_Step]:
    """The parameter names the new field's generator, if it generates all of it."""
    ring, constants, prime, atom = (
        field.ring,
        field.constants,
        field.prime_field,
        _atom(field, slot),
    )
    check_degree(int(g.degrees()[slot]) * constants.degree)
    own = constants.polynomial([ring.terms(c)[0][1] if c else 0 for c in ring.split(g, slot)])
    norm = g if constants.is_prime else ring.norm(g)
    [(minpoly, _)] = prime.factor(
        prime.polynomial([c.leading_coefficient() for c in ring.split(norm, slot)])
    )
    variables = _with(field, slot, atom)
    if prime.characteristic:
        yield from _in_finite_field(field, own, slot, minpoly)
        return
    roots = Roots(minpoly)
    index = usual_root(roots) if constants.is_prime else _a_root(roots, own, constants)
    if atom.kind == "name":
        yield _Step(variables, named_field(roots, index, atom.parts[0]))
    yield _Step(_with(field, slot, root_formula(roots, index)))


def _a_root(roots: Roots, factor: Polynomial, constants: Any) -> int:
    own = roots_of(factor / factor.leading_coefficient(), constants)
    return roots.index_of(lambda: own.balls(flint.ctx.prec)[-1])


def _in_finite_field(
    field: Any, factor: Polynomial, slot: int, minpoly: Polynomial
) -> Iterator[_Step]:
    constants, prime, atom = field.constants, field.prime_field, _atom(field, slot)
    degree, text, modulus = factor.degree() * constants.degree, atom.parts[0], minpoly
    if minpoly.degree() < degree:
        usual = flint.fq_default_ctx(prime.characteristic, degree).modulus()
        text, modulus = (
            free_name("g", field.names),
            prime.polynomial(list(map(int, usual.coeffs()))),
        )
    large = quotient_field(prime, text, modulus)
    if constants.is_prime:
        yield _Step(_with(field, slot, atom), large)
        return

    def roots(coefficients: list[Any]) -> list[Scalar]:
        return [root for root, _ in large.polynomial(coefficients).roots()]

    for image in sorted(roots(list(map(int, constants.defining_polynomial.coeffs()))), key=str):
        values = [large.polynomial(constants.coordinates(c))(image) for c in factor.coeffs()]
        for root in sorted(roots(values), key=str):
            if minpoly.degree() < degree or root == large.generator:
                value, generator = (constant_formula(large, x) for x in (root, image))
                yield _Step(_with(field, slot, value), large, False, generator)
