"""A number field, with its place in C and the generators in which its numbers are written."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cmp_to_key
from itertools import count, product
from math import lcm, prod
from typing import Any, NamedTuple

import flint

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import name_latex, number_latex, polynomial_latex, polynomial_text
from jordan_fast.fields.expressions.notation import formula_latex, formula_sympy, formula_text
from jordan_fast.fields.expressions.tree import Node, raised_atom
from jordan_fast.fields.extension import power_sums
from jordan_fast.fields.factoring.primes import random_prime
from jordan_fast.fields.flint.products import left_product
from jordan_fast.fields.generic.field import Notation, in_names
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots, approximation
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.optional import require

from . import factoring
from .element import FieldNumber
from .extension import ExtensionField
from .matrix import CoordinateMatrix
from .roots import roots_over


class Generator(NamedTuple):
    formula: Node
    degree: int
    """Over the field of those before it."""
    value: Any
    """An `fmpq_poly` in the root of the defining polynomial."""


class NumberField(ExtensionField):
    """Q with root number `index` of the modulus. The user sees only `generators`, or `name`.

    `together` takes two numbers of any kind to one field, or gives None.
    """

    embedded = has_denominators = True

    def __init__(
        self,
        roots: Roots,
        index: int,
        generators: Sequence[Generator],
        together: Callable[[Any, Any], Any],
        name: str | None = None,
    ) -> None:
        super().__init__(Q, roots.factor)
        self.roots, self.index, self.generators = roots, index, tuple(generators)
        self.names, self._together = (name,) if name else (), together
        self.is_real = index < roots.real_count

    # Facts

    @cached_property
    def spec(self) -> Any:
        def frozen(value: Any) -> tuple[Any, ...]:
            return tuple(map(int, value.numer().coeffs())), int(value.denom())

        generators = ((formula_text(g.formula), g.degree, frozen(g.value)) for g in self.generators)
        return "number", frozen(self._modulus), self.index, tuple(generators), *self.names

    def __repr__(self) -> str:
        if not self.names:
            return f"Q({', '.join(formula_text(g.formula) for g in self.generators)})"
        [name], is_usual = self.names, self.index == usual_root(self.roots)
        place = "" if is_usual else f", {name} ~ {self.approximation}"
        return f"Q[{name}]/({polynomial_text(self._modulus, name)}){place}"

    @property
    def latex(self) -> str:
        if not self.names:
            return rf"{Q.latex}({', '.join(formula_latex(g.formula) for g in self.generators)})"
        name = name_latex(self.names[0])
        return f"{Q.latex}[{name}]/({polynomial_latex(self._modulus, name)})"

    @cached_property
    def approximation(self) -> str:
        return approximation(self.roots, self.index)

    @property
    def definition(self) -> dict[str, Any]:
        generators = [
            {"name": formula_text(formula), "degree": degree, "value": self.stored(self.of(value))}
            for formula, degree, value in self.generators
        ]
        place = {"root_index": self.index, "root": self.approximation}
        return super().definition | place | {"generators": generators}

    @cached_property
    def different(self) -> Scalar:
        """Its product with any algebraic integer has whole coordinates."""
        return self.of(self._modulus.derivative() * self._modulus.denom() ** (self.degree - 1))

    # Values

    def of(self, value: Any) -> FieldNumber:
        return FieldNumber(self, value)

    def bare(self, scalar: Scalar) -> Any:
        return scalar._value

    def of_bare(self, value: Any) -> Scalar:
        return FieldNumber(self, value % self._modulus)

    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        is_own = type(numerator) is FieldNumber
        value = numerator if is_own else FieldNumber(self, flint.fmpq_poly([numerator]))
        return value if denominator == 1 else value / denominator

    def element(self, coordinates: Sequence[Any]) -> Scalar:
        return FieldNumber(self, flint.fmpq_poly(list(coordinates)))

    def coordinates(self, value: Any) -> list[Any]:
        return list(self.scalar(value).to_list())

    def adopted(self, scalar: Scalar) -> Scalar:
        return self.of(scalar._value)

    def together(self, own: FieldNumber, other: Any) -> Any:
        if isinstance(other, int | flint.fmpz | flint.fmpq):
            return own, self.scalar(other)
        if type(other) is FieldNumber and other._field == self:
            return own, self.of(other._value)
        return self._together(own, other)

    # The user's terms

    @cached_property
    def exponents(self) -> list[tuple[int, ...]]:
        """Of the products of generators that are a basis."""
        ranges = (range(g.degree) for g in reversed(self.generators))
        return [powers[::-1] for powers in product(*ranges)]

    @cached_property
    def _monomials(self) -> list[Scalar]:
        monomials = [self.scalar(1)]
        for generator in self.generators:
            value, size = self.of(generator.value), len(monomials)
            for k in range(size * (generator.degree - 1)):
                monomials.append(monomials[k] * value)
        return monomials

    @cached_property
    def _to_monomials(self) -> Any:
        return flint.fmpq_mat([x.to_list() for x in self._monomials]).inv()

    def in_monomials(self, scalar: Scalar) -> list[Any]:
        if len(self.generators) == 1 or len(scalar._value) < 2:
            return list(scalar.to_list())
        return list((flint.fmpq_mat([scalar.to_list()]) * self._to_monomials).entries())

    def terms(self, scalar: Scalar) -> list[tuple[Any, tuple[int, ...]]]:
        terms = [
            (c, k) for c, k in zip(self.in_monomials(scalar), self.exponents, strict=True) if c
        ]
        return terms[::-1] if self.names else terms

    @property
    def atoms(self) -> list[Node]:
        return [generator.formula for generator in self.generators]

    def power(self, place: int, k: int) -> Node:
        return raised_atom(self.generators[place].formula, k)

    @cached_property
    def notation(self) -> Notation:
        if self.names:
            return in_names(self.names)
        return Notation(lambda place, k: formula_text(self.power(place, k), is_factor=True))

    @cached_property
    def latex_notation(self) -> Notation:
        return Notation(
            lambda place, k: formula_latex(self.power(place, k), True), number_latex, " "
        )

    @cached_property
    def _sympy_generators(self) -> list[Any]:
        if self.names:
            return [self.roots.symbols[self.index]]
        return [formula_sympy(g.formula) for g in self.generators]

    def to_sympy(self, scalar: Scalar) -> Any:
        terms = self.terms(scalar)
        return require("sympy", "sympy").Add(
            *(
                prod(
                    (self._sympy_generators[g] ** k for g, k in enumerate(ks) if k),
                    start=Q.to_sympy(c),
                )
                for c, ks in terms
            )
        )

    # The embedding

    def ball(self, scalar: Scalar) -> Any:
        value, prec = self.scalar(scalar)._value, flint.ctx.prec
        if len(value) < 2:
            return flint.acb(value[0])
        for bits in (max(prec + 32, 128) << k for k in count()):
            with precision(bits):
                ball = flint.acb_poly(value)(self.roots.balls(bits)[self.index])
            if ball.rel_accuracy_bits() > prec:
                return ball
        raise AssertionError

    def balls(self, matrix: FieldMatrix) -> Any:
        return flint.acb_mat(matrix.nrows(), matrix.ncols(), list(map(self.ball, matrix.entries())))

    @cached_property
    def _traces(self) -> list[Any]:
        return power_sums(self._modulus, self.degree)

    def mean(self, scalar: Scalar) -> Any:
        """Of its conjugates, which is the same in any field."""
        pairs = zip(scalar._value.coeffs(), self._traces, strict=False)
        return sum((c * trace for c, trace in pairs), flint.fmpq()) / self.degree

    def identity_of(self, scalar: Scalar) -> Hashable:
        return Q.identity_of(scalar._value[0]) if len(scalar._value) < 2 else scalar

    def roots_of(self, factor: Polynomial) -> Roots:
        return roots_over(factor, self)

    def as_root(self, scalar: Scalar) -> tuple[Polynomial, int]:
        """Its minimal polynomial, and its place among that one's roots."""
        charpoly = self.matrix(1, 1, [scalar]).restricted().charpoly()
        roots = Roots(charpoly // charpoly.gcd(charpoly.derivative()))
        return roots.factor, roots.index_of(lambda: self.ball(scalar))

    def sign(self, scalar: Scalar) -> int | None:
        with precision(64):
            ball = self.ball(scalar)
        if 0 not in ball.imag:
            return None
        if not ball.imag.is_zero():
            minpoly, index = self.as_root(scalar)
            if index >= Roots(minpoly).real_count:
                return None
        return int(ball.real > 0) - int(ball.real < 0)

    def _compare(self, x: Scalar, y: Scalar) -> int:
        """By the real part, and then by the imaginary part."""
        if not (difference := x - y):
            return 0
        for bits in (64 << k for k in count()):
            with precision(bits):
                ball = self.ball(difference)
            if 0 not in ball.real:
                return 1 if ball.real > 0 else -1
            if bits == 64 and self.sign(difference * difference) == -1:
                break
        return 1 if ball.imag > 0 else -1

    # Polynomials

    def gcd(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return factoring.gcd(self, f, g)

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        return factoring.factor(self, polynomial)

    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        key = cmp_to_key(self._compare)
        return len(coefficients), [key(-self.scalar(c)) for c in coefficients]

    def height(self, polynomial: Polynomial) -> int:
        return max((Q.height(c._value) for c in polynomial), default=0)

    # Matrices

    def primitive(self, matrix: FieldMatrix) -> FieldMatrix:
        values = Q.polynomial([c for x in matrix.entries() for c in self.in_monomials(x)])
        return matrix * flint.fmpq(values.denom(), values.numer().content()) if values else matrix

    def rounded(self, scalar: Scalar, nearest: Callable[[Any], Any]) -> Scalar:
        pairs = zip(self.in_monomials(scalar), self._monomials, strict=True)
        return sum((x * nearest(c) for c, x in pairs if c), self.scalar(0))

    def part_products(self, lefts: list[FieldMatrix], right: FieldMatrix) -> list[FieldMatrix]:
        """Several rows pass over a large matrix for the price of one."""
        if lefts[0].nrows() != 1 or not right.nrows() * right.ncols():
            return super().part_products(lefts, right)
        numerators, denominator = flint.fmpq_mat([x.entries() for x in lefts]).numer_denom()
        rows = left_product([list(map(int, row)) for row in numerators.tolist()], right)
        return [flint.fmpq_mat([row]) / denominator for row in rows]

    def part_columns(self, part: FieldMatrix, indices: list[int]) -> FieldMatrix:
        rows = range(part.nrows())
        return Q.matrix(len(rows), len(indices), [part[i, j] for i in rows for j in indices])

    def seems_independent(self, matrix: CoordinateMatrix) -> bool:
        """A rank can only fall modulo a prime of degree 1."""
        parts = [part.numer_denom() for part in matrix.parts]
        common = lcm(*(int(denominator) for _, denominator in parts))
        places = factoring.simple_roots(self._modulus, (random_prime(26) for _ in count()))
        p, root = next((p, roots[0]) for p, roots in places if roots)
        image = flint.nmod_mat(matrix.nrows(), matrix.ncols(), p)
        for numerators, denominator in reversed(parts):
            image = image * root + flint.nmod_mat(numerators, p) * (common // denominator)
        return bool(image.rank() == matrix.ncols())


def usual_root(roots: Roots) -> int:
    """The largest real one, or failing that the last."""
    return (roots.real_count or roots.degree) - 1
