"""A number field that grows by one atom at a time, until it holds the values of some formulas.

An atom is a radical, a root of unity, a sine, a cosine or a root of a polynomial. Its polynomial is
factored over the field so far, and a ball tells which factor it is a root of.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import flint
from flint import fmpq

from jordan_fast.fields.base import Polynomial, Scalar
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.expressions.tree import (
    PI,
    I,
    Node,
    check_bits,
    check_exponent,
    evaluate,
    number,
    power,
    product_of,
    root_of_unity,
    turns_of,
)
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots, unit_scale
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DEGREE, check_degree

from .number_field import NumberField

MAX_NORM_DEGREE = 8 * MAX_DEGREE
"""Of the polynomial over Q whose factors tell whether an atom lies in the field so far."""

_ANGLES: Any = flint.fmpq_mpoly_ctx.get(("i", "pi"), "lex")


def normal(atom: Node) -> tuple[Node, int]:
    """The same atom as a power of one that has a single spelling."""
    kind, first = atom.kind, atom.parts[0]
    if kind == "exp":
        return root_of_unity(_multiple(atom, (1, 1), "i*pi") / 2), 1
    if kind in ("sin", "cos"):
        return Node(kind, (product_of([number(_multiple(atom, (0, 1), "pi")), PI]),)), 1
    if kind != "power":
        return atom, 1
    exponent = atom.parts[1]
    if first == number(-1):
        return root_of_unity(exponent / 2), 1
    if first.kind == "number" and first.parts[0] >= 0:
        root = fmpq(*(x.root(int(exponent.q)) for x in (first.parts[0].p, first.parts[0].q)))
        if root ** int(exponent.q) == first.parts[0]:
            return number(root), int(exponent.p)
    return power(first, fmpq(1, exponent.q)), int(exponent.p)


def _multiple(atom: Node, monomial: tuple[int, int], wanted: str) -> fmpq:
    """The rational r for which a function's argument is r·i·π, or r·π."""
    i, pi = _ANGLES.gens()
    error = InputError(f"{atom.kind} is supported only at rational multiples of {wanted}")

    def constant(node: Node) -> Any:
        if node not in (I, PI):
            raise error
        return i if node == I else pi

    def raised(base: Any, k: int) -> Any:
        if base != i and not 0 <= k <= 2:
            raise error
        return base ** (k % 4)

    terms = (evaluate(atom.parts[0], _ANGLES.constant, constant, raised) % (i * i + 1)).to_dict()
    if terms.keys() - {monomial}:
        raise error
    return fmpq(terms.get(monomial, 0))


def inner_atoms(node: Node) -> Iterator[Node]:
    """All that it needs, in their single spellings, each after those inside it."""
    for atom, _ in map(normal, node.atoms()):
        if atom.kind in ("power", "cbrt"):
            yield from inner_atoms(atom.parts[0])
        yield from atom.atoms()


def angle_of(atom: Node) -> fmpq | None:
    """The turns t for which a sine or cosine is cos(2πt)."""
    if atom.kind not in ("sin", "cos"):
        return None
    turns = _multiple(atom, (0, 1), "pi") / 2
    return turns if atom.kind == "cos" else fmpq(1, 4) - turns


def checked_power(base: Scalar, k: int) -> Scalar:
    """Refused as soon as it shows that it grows too long."""
    check_exponent(k, 0)
    base, result, reached = 1 / base if k < 0 else base, base * 0 + 1, 0
    for bit in f"{abs(k):b}":
        result = result * result * base if bit == "1" else result * result
        reached = 2 * reached + int(bit)
        if (bits := Q.height(result._value) * len(result._value)) > 1 << 16:
            check_bits(bits * abs(k) / reached)
    return result


class Tower:
    def __init__(self, field: NumberField, values: dict[Node, Any]) -> None:
        """`values` has atoms that the field is known to hold, as polynomials in its generator."""
        self.field, self.values = field, values
        self._unity: dict[int, Node] = {}
        self._cosines: dict[int, Node] = {}
        for atom in values:
            self._note(atom)

    def value(self, node: Node) -> Scalar:
        """Once its `inner_atoms` have been adjoined."""

        def atom(node: Node) -> Scalar:
            if node in self.values:
                return self.field.of(self.values[node])
            base, k = normal(node)
            return checked_power(self.value(base), k)

        return evaluate(node, self.field.scalar, atom, checked_power)

    def adjoin(self, atom: Node) -> None:
        if atom in self.values:
            return
        if (value := self._from_known(atom)) is None:
            value = self._root(*self._polynomial(atom))
        self.values[atom] = value._value
        self._note(atom)

    def _note(self, atom: Node) -> None:
        for table, turns in ((self._unity, turns_of(atom)), (self._cosines, angle_of(atom))):
            if turns is not None:
                table.setdefault(int(turns.q), atom)

    def _from_known(self, atom: Node) -> Scalar | None:
        """A root of unity or a cosine, from one whose order its own divides."""
        turns, angle = turns_of(atom), angle_of(atom)
        if (wanted := angle if turns is None else turns) is None:
            return None
        for order, known in [
            *self._unity.items(),
            *(self._cosines.items() if turns is None else ()),
        ]:
            if order % wanted.q == 0:
                own: Any = turns_of(known) or angle_of(known)
                k, value = (
                    int(wanted * order) * pow(int(own.p), -1, order) % order,
                    self.value(known),
                )
                if known.kind in ("sin", "cos"):
                    return self.field.polynomial(flint.fmpz_poly.chebyshev_t(k).coeffs())(value)
                return value**k if turns is not None else (value**k + value ** (order - k)) / 2
        return None

    def _polynomial(self, atom: Node) -> tuple[Polynomial, Callable[[], Any]]:
        """One of which it is a root, and its ball at the working precision."""
        field, turns, angle = self.field, turns_of(atom), angle_of(atom)
        if turns is not None:
            check_degree(_totient(turns.q))
            coefficients = flint.fmpz_poly.cyclotomic(int(turns.q)).coeffs()
            return field.polynomial(coefficients), lambda: flint.acb(2 * turns).exp_pi_i()
        if angle is not None:
            check_degree(_totient(angle.q) // 2)
            twice = flint.fmpz_poly.cos_minpoly(int(angle.q))(flint.fmpz_poly([0, 2]))
            return field.polynomial(twice.coeffs()), lambda: flint.acb(2 * angle).cos_pi()
        if atom.kind == "root":
            roots = Roots(Q.polynomial(atom.parts[0]))
            return field.polynomial(atom.parts[0]), lambda: roots.balls(flint.ctx.prec)[
                atom.parts[1]
            ]
        if atom.kind in ("name", "constant"):
            raise InputError(f"{quoted(formula_text(atom))} is not an algebraic number")
        base, index = self.value(atom.parts[0]), 3 if atom.kind == "cbrt" else int(atom.parts[1].q)
        check_degree(index)
        sign = field.sign(base)
        if atom.kind == "cbrt" and sign not in (0, 1):
            raise InputError(
                "systems differ on the cbrt of a number that is not positive: use ^(1/3)"
            )

        def ball() -> Any:
            # A negative number must lie on the branch cut, and not across it.
            value = field.ball(base)
            return (value if sign is None else flint.acb(value.real)).root(index)

        return field.polynomial([-base, *[0] * (index - 1), 1]), ball

    def _root(self, polynomial: Polynomial, ball: Callable[[], Any]) -> Scalar:
        field = self.field
        if polynomial.degree() * field.degree > MAX_NORM_DEGREE:
            raise InputError(
                f"it has degree up to {polynomial.degree()} over a field of degree {field.degree}, "
                f"and the limit on a field's degree is {MAX_DEGREE}"
            )
        factors = [f for f, _ in field.factor(polynomial)]
        for bits in (64 << k for k in count()):
            if len(factors) == 1:
                break
            with precision(bits):
                factors = [
                    f for f in factors if 0 in flint.acb_poly(list(map(field.ball, f)))(ball())
                ]
        return -factors[0][0] if factors[0].degree() == 1 else self._extend(factors[0], ball)

    def _extend(self, factor: Polynomial, ball: Callable[[], Any]) -> Scalar:
        """The new generator is the root, plus the first multiple of the old one that serves."""
        old, size = self.field, self.field.degree * factor.degree()
        check_degree(size)

        scale = unit_scale(ball)

        def flat(f: Polynomial) -> list[Any]:
            return [c for k in range(factor.degree()) for c in f[k].to_list()]

        for shift in count(old.degree > 1):
            step, powers = old.polynomial([old.generator * shift, scale]), [old.polynomial([1])]
            for _ in range(size):
                powers.append(powers[-1] * step % factor)
            wanted = powers.pop(), old.polynomial([old.generator]), old.polynomial([0, 1])
            basis, targets = (
                flint.fmpq_mat(list(map(flat, fs))).transpose() for fs in (powers, wanted)
            )
            try:
                top, generator, root = basis.solve(targets).transpose().tolist()
                break
            except ZeroDivisionError:
                continue
        roots = Roots(Q.polynomial([*(-c for c in top), 1]))
        index = roots.index_of(lambda: ball() * scale + old.ball(old.generator) * shift)
        self.field = NumberField(roots, index, (), old._together)
        image, images = self.field.element(generator), [self.field.scalar(1)]
        while len(images) < old.degree:
            images.append(images[-1] * image)
        for atom, value in self.values.items():
            pairs = zip(value.coeffs(), images, strict=False)
            self.values[atom] = sum((x._value * c for c, x in pairs), Q.polynomial([]))
        return self.field.element(root)


def _totient(order: Any) -> int:
    """Or a lower bound for it, where the order is far too large to matter."""
    return int(order.euler_phi() if order < 1 << 40 else order.isqrt())
