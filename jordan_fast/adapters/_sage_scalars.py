"""Our scalars as Sage's, in the ring that a user's matrix came from or in its closure."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from operator import pow as raised
from typing import Any, TypeAlias

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.expressions.tree import I, Node, evaluate, turns_of
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.values import formula_of_scalar
from jordan_fast.formats.write.root_choice import isolating_decimals
from jordan_fast.runtime.errors import InputError

Convert: TypeAlias = Callable[[Scalar], Any]


def target(field: Any, ring: Any, splits: bool) -> tuple[Any, Convert]:
    """The ring of J and P, and what takes a scalar to one that has a map into it."""
    if field.is_prime:
        closure = ring if splits or not ring.is_exact() else ring.algebraic_closure()
        return closure, lambda x: ring(_rational(Q.scalar(int(x)) if field.characteristic else x))
    if not field.has_variables and field.names:
        whole, point = ring, ring.gen()
        if not splits and field.characteristic:
            whole = ring.algebraic_closure()
            point = ring.modulus().change_ring(ring.prime_subfield()).roots(whole)[0][0]
        elif not splits:
            whole, point = _qqbar(), _root(field.roots.factor, field.index)
        zero, number = point.parent().zero(), int if field.characteristic else _rational
        return whole, lambda x: sum(
            (number(c) * point**k for k, c in enumerate(field.coordinates(x))), zero
        )
    whole = ring if splits or not ring.is_exact() else _qqbar()
    if field.parameters and whole is not ring:
        raise InputError(
            f"Sage has no ring for the eigenvalues that lie outside {field}: use change_ring(SR), "
            "or jordan_fast.jordan_form"
        )
    atom = cache(lambda node: _atom(node, whole))
    formula = field.formula if field.has_variables and ring.is_exact() else formula_of_scalar
    return whole, lambda x: whole(evaluate(formula(x), lambda q: whole(_rational(q)), atom, raised))


def symbolic_roots(factor: Any) -> list[Any]:
    if factor.degree() == 1:
        return [-factor[0]]
    if factor.degree() == 2:
        centre = -factor[1] / 2
        return [centre + sign * (centre**2 - factor[0]).expand().sqrt() for sign in (-1, 1)]
    if not any(c.variables() for c in factor):
        return [factor.base_ring()(root) for root, _ in factor.change_ring(_qqbar()).roots()]
    raise InputError(
        f"Sage cannot write the roots of a factor of degree {factor.degree()} with parameters: use "
        "jordan_fast.jordan_form"
    )


def _qqbar() -> Any:
    return import_module("sage.rings.qqbar").QQbar


def _rational(value: Any) -> Any:
    return import_module("sage.rings.rational_field").QQ((int(value.p), int(value.q)))


def _root(factor: Any, index: int) -> Any:
    points, places, digits = isolating_decimals(factor)
    plane = import_module("sage.rings.complex_mpfr").ComplexField(4 * digits)
    point = plane(*points[index]) / 10**places
    roots = _qqbar()["x"](list(map(_rational, factor.coeffs()))).roots(multiplicities=False)
    return min(roots, key=lambda z: abs(plane(z) - point))


def _atom(node: Node, ring: Any) -> Any:
    def inside() -> Any:
        return evaluate(node.parts[0], _rational, lambda part: _atom(part, ring), raised)

    numbers = _qqbar() if ring.is_exact() else ring
    if node.kind == "name":
        return (
            ring(ring.gens_dict_recursive()[node.parts[0]])
            if ring.is_exact()
            else ring.var(node.parts[0])
        )
    if node.kind == "root":
        return numbers(_root(Q.polynomial(node.parts[0]), node.parts[1]))
    if node.kind in ("power", "cbrt"):
        return numbers(inside()) ** _rational(node.parts[1] if node.parts[1:] else Q.scalar(1, 3))
    if ring.is_exact():
        turns: Any = turns_of(node)
        return numbers.zeta(int(turns.q)) ** int(turns.p)
    if node.kind == "constant":
        return ring(-1).sqrt() if node == I else ring.pi()
    return getattr(ring(inside()), node.kind)()
