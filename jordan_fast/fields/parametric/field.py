"""A field of rational functions. Its variables are parameters, π, and functions of parameters."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from typing import Any

from jordan_fast.fields.base import BaseField, Cleared, FieldMatrix, Place, Polynomial, Scalar
from jordan_fast.fields.display import number_latex
from jordan_fast.fields.expressions.notation import formula_latex, formula_sympy, formula_text
from jordan_fast.fields.expressions.tree import Node, power
from jordan_fast.fields.generic.field import GenericField, Notation
from jordan_fast.fields.rationals import Q
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from . import writing
from .chart import Bound, Chart
from .conditions import conditions
from .factoring import factors, gcd, gcd_of, pth_root
from .function import RationalFunction
from .matrix import ParametricMatrix
from .ring import Multivariate, Ring, X
from .roots import RootsWithParameters


class ParametricField(GenericField):
    """Make one with `atoms.parametric_field`, which also gives it its `chart`.

    `symbols` has the user's SymPy symbols, or else their assumptions, by name. They are no part of
    what the field is. `together` takes two scalars of any kind to one field, or gives None.
    """

    has_denominators = has_variables = True
    entry_bytes = 200

    def __init__(
        self,
        constants: Any,
        variables: Sequence[Node],
        symbols: dict[str, Any],
        together: Callable[[Any, Any], Any],
    ) -> None:
        self.constants, self.variables, self.together = constants, tuple(variables), together
        self.characteristic, self.degree = constants.characteristic, constants.degree
        self.parameters = tuple(sorted({name for node in variables for name in node.names()}))
        self.names = (*constants.names, *self.parameters)
        self.known_symbols = {name: symbols[name] for name in self.parameters if name in symbols}
        self.ring = Ring(constants, len(variables))
        self.chart = Chart(self.ring, [])
        self._values: dict[int, RationalFunction] = {}
        """Of the slots that a shown polynomial uses in another way."""

    def bind(self, bound: Bound) -> None:
        """Add a relation. A radicand may use the own parameters of those bound before it."""
        ring, t = self.ring, RationalFunction(self, self.ring.variables[bound.slot])
        if bound.is_sine:
            values = 2 * t / (1 + t * t), (1 - t * t) / (1 + t * t)
        else:
            rest, slope = map(self.of_shown, ring.split(bound.top, bound.partner))
            values = t, (t * t * self.of_shown(bound.bottom) - rest) / slope
        self._values |= dict(zip(bound[:2], values, strict=True))
        self.chart = Chart(ring, [*self.chart.bounds, bound])

    # Facts

    @cached_property
    def spec(self) -> Any:
        assumptions = (
            (name, tuple(sorted(getattr(symbol, "assumptions0", symbol).items())))
            for name, symbol in self.known_symbols.items()
        )
        return "parametric", self.constants.spec, self._texts, tuple(assumptions)

    @cached_property
    def _texts(self) -> tuple[str, ...]:
        return tuple(map(formula_text, self.variables))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ParametricField):
            return False
        return self is other or (self.constants, self._texts) == (other.constants, other._texts)

    def __hash__(self) -> int:
        return hash((self.constants, self._texts))

    def __repr__(self) -> str:
        head, comma, place = str(self.constants), "", ""
        if self.constants.names:
            head, comma, place = head.partition(", ")
        return f"{self._adjoined(head, self._texts)}{comma}{place}"

    @property
    def latex(self) -> str:
        return self._adjoined(self.constants.latex, list(map(formula_latex, self.variables)))

    def _adjoined(self, head: str, items: Sequence[str]) -> str:
        is_listed = not (self.constants.is_prime or self.constants.names)
        return (f"{head[:-1]}, " if is_listed else f"{head}(") + ", ".join(items) + ")"

    @property
    def prime_field(self) -> BaseField:
        prime: BaseField = self.constants.prime_field
        return prime

    @property
    def defining_polynomial(self) -> Polynomial:
        return self.constants.defining_polynomial

    @property
    def definition(self) -> dict[str, Any]:
        own = {} if self.constants.is_prime else self.constants.definition
        return own | {"variables": list(self._texts)}

    def require_embedding(self, what: str) -> None:
        raise InputError(f"{what} need values for {', '.join(self._texts)}: use .to_sympy()")

    # Values

    def fraction(self, top: Multivariate, bottom: Multivariate) -> RationalFunction:
        ring = self.ring
        if bottom.is_one() or not top:
            return RationalFunction(self, top)
        if not ring.is_rational(bottom):
            cofactor = ring.cofactor(bottom)
            top, bottom = ring.times(top, cofactor), ring.times(bottom, cofactor)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return RationalFunction(self, top / common, bottom / common)

    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        value = numerator
        if type(value) is not RationalFunction:
            if self.characteristic and hasattr(value, "q"):
                value = self.constants.scalar(value.p, value.q)
            value = RationalFunction(self, self.ring.constant(value))
        return value if denominator == 1 else value / denominator

    def adopted(self, scalar: Scalar) -> Scalar:
        return RationalFunction(self, scalar._top, scalar._bottom)

    def constant_of(self, scalar: Scalar) -> Scalar | None:
        """The same in the field of constants, if it lies there."""
        if self.ring.used(scalar._top) or not scalar._bottom.is_one():
            return None
        return self.ring.terms(scalar._top)[0][1] if scalar else self.constants.scalar(0)

    def over_one_denominator(self, scalars: Sequence[Scalar]) -> tuple[list[Any], Multivariate]:
        common = self.ring.one
        for scalar in scalars:
            if not scalar._bottom.is_one():
                common = self.ring.times(common, scalar._bottom / scalar._bottom.gcd(common))
        return [self.ring.times(x._top, common / x._bottom) for x in scalars], common

    def identity_of(self, scalar: Scalar) -> Hashable:
        constant = self.constant_of(scalar)
        identity: Hashable = scalar if constant is None else self.constants.identity_of(constant)
        return identity

    def rounded(self, scalar: Scalar, nearest: Callable[[Any], Any]) -> Scalar:
        if self.characteristic:
            return scalar
        constants = self.constants
        near = nearest if constants.is_prime else lambda c: constants.rounded(c, nearest)
        top, bottom = (
            self.of_shown(self.ring.from_terms((k, near(c)) for k, c in self.ring.terms(f)))
            for f in self.shown(scalar)
        )
        return top / bottom

    def scalar_bytes(self, scalar: Scalar) -> int:
        scalar = self.scalar(scalar)
        return sum(40 * len(f) + int(f.total_degree()) for f in (scalar._top, scalar._bottom))

    def conditions(
        self, defined: Iterable[Scalar], nonzero: Iterable[Scalar], factors: Sequence[Polynomial]
    ) -> tuple[Scalar, ...]:
        return conditions(self, defined, nonzero, factors)

    # The user's terms

    def shown(self, scalar: Scalar) -> list[Multivariate]:
        """Its numerator and its denominator, in the user's atoms."""
        top, bottom = self.chart.shown_fraction(scalar._top, scalar._bottom)
        if bottom.is_one() or self.ring.used(bottom):
            return [top, bottom]
        return [self.ring.quotient(top, bottom), self.ring.one]

    def of_shown(self, f: Multivariate, done: int = 0) -> Scalar:
        slots = list(self._values)[done:]
        if not slots:
            return RationalFunction(self, f)
        parts = (self.of_shown(c, done + 1) for c in reversed(self.ring.split(f, slots[0])))
        return reduce(lambda total, c: total * self._values[slots[0]] + c, parts, self.scalar(0))

    @cached_property
    def atoms(self) -> list[Node]:
        return [*(() if self.constants.is_prime else self.constants.atoms), *self.variables]

    def _power(self, place: int, k: int) -> Node:
        return power(self.atoms[place], Q.scalar(k))

    @cached_property
    def notation(self) -> Notation:
        return Notation(lambda place, k: formula_text(self._power(place, k), is_factor=True))

    @cached_property
    def latex_notation(self) -> Notation:
        def raised(place: int, k: int) -> str:
            return formula_latex(self._power(place, k), True)

        return Notation(raised, number_latex, " ", r"\frac{%s}{%s}", "%s^{%s}")

    def written(self, scalar: Scalar, notation: Notation) -> str:
        return writing.written(self, self.scalar(scalar), notation)

    def formula(self, scalar: Scalar, by_name: bool = True) -> Node:
        """Without `by_name`, it keeps its meaning in any field that has its parameters."""
        atoms = list(self.variables)
        parts = (writing.polynomial_formula(self, f, atoms, by_name) for f in self.shown(scalar))
        return writing.over(*parts)

    @cached_property
    def symbols(self) -> dict[str, Any]:
        make = require("sympy", "sympy").Symbol
        known = self.known_symbols.items()
        return {name: make(name, **x) if isinstance(x, dict) else x for name, x in known}

    @cached_property
    def sympy_atoms(self) -> list[Any]:
        return [formula_sympy(node, self.symbols) for node in self.variables]

    def to_sympy(self, scalar: Scalar) -> Any:
        return writing.to_sympy(self, self.scalar(scalar), require("sympy", "sympy"))

    # Storage

    def dump(self, scalars: Sequence[Scalar]) -> Any:
        """The ring's own polynomials, each as its exponents and its constants."""

        def dumped(f: Multivariate) -> Any:
            terms = self.ring.terms(f)
            return [powers for powers, _ in terms], self.constants.dump([c for _, c in terms])

        return [(dumped(x._top), dumped(x._bottom)) for x in map(self.scalar, scalars)]

    def load(self, dumped: Any) -> list[Scalar]:
        def loaded(powers: Any, values: Any) -> Multivariate:
            return self.ring.from_terms(zip(powers, self.constants.load(values), strict=True))

        return [RationalFunction(self, loaded(*top), loaded(*bottom)) for top, bottom in dumped]

    def stored(self, scalar: Scalar) -> Any:
        top, bottom = (
            [[self.constants.stored(c), list(powers)] for powers, c in self.ring.terms(f)]
            for f in self.shown(self.scalar(scalar))
        )
        return {"numerator": top, "denominator": bottom}

    def from_stored(self, stored: Any, number: Callable[[Any], Any]) -> Scalar:
        def term(value: Any, powers: Any) -> tuple[list[int], Scalar]:
            exponents = list(map(int, powers))
            if (
                len(exponents) != len(self.variables)
                or not 0 <= min(exponents) <= max(exponents) < 1 << 20
            ):
                raise ValueError
            constants = self.constants
            return exponents, number(value) if constants.is_prime else constants.from_stored(
                value, number
            )

        try:
            top, bottom = (
                self.of_shown(self.ring.from_terms(term(*pair) for pair in stored[key]))
                for key in ("numerator", "denominator")
            )
            return top / bottom
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, ZeroDivisionError):
            raise InputError(
                f'a number of {self} has a "numerator" and a "denominator" that is not 0, which '
                "list terms as [coefficient, exponents]"
            ) from None

    # Matrices

    def _matrix(self, *arguments: Any) -> FieldMatrix:
        return ParametricMatrix(self, *arguments)

    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix:
        return self.matrix(rows, columns, list(cleared[0]))

    def from_rationals(self, cleared: Cleared, place: Place) -> Cleared:
        return self._lifted(self.prime_field.from_rationals(cleared, place))

    def from_fractions(self, tops: list[int], bottoms: dict[int, int], place: Place) -> Cleared:
        return self._lifted(self.prime_field.from_fractions(tops, bottoms, place))

    def _lifted(self, cleared: Cleared) -> Cleared:
        return list(map(self.scalar, self.prime_field.load(cleared))), 1

    def random_matrix(self, rows: int, columns: int) -> FieldMatrix:
        if self.constants.is_prime:
            return super().random_matrix(rows, columns)
        return self.matrix(rows, columns, self.constants.random_matrix(rows, columns).entries())

    def primitive(self, matrix: FieldMatrix) -> FieldMatrix:
        """Its entries are polynomials in the user's atoms, with no common factor."""
        ring, tops = self.ring, self.over_one_denominator(matrix.entries())[0]
        if not any(tops):
            return matrix
        for convert in (list, self.chart.shown)[: 1 + bool(self.chart.bounds)]:
            tops = convert(tops)
            if not (common := gcd_of(ring, tops)).is_one():
                tops = [ring.quotient(f, common) for f in tops]
        scale = ring.scale(tops)
        if self.constants == Q and scale.leading_coefficient() < 0:
            scale = -scale
        entries = [self.of_shown(ring.times(f, scale)) for f in tops]
        return self.matrix(matrix.nrows(), matrix.ncols(), entries)

    # Polynomials

    def whole(self, polynomial: Polynomial) -> Multivariate:
        """A multiple of it in the ring."""
        return self.ring.joined(self.over_one_denominator(polynomial.coeffs())[0], X)

    def _monic(self, f: Multivariate) -> Polynomial:
        coefficients = self.ring.split(f, X)
        return self.polynomial([self.fraction(c, coefficients[-1]) for c in coefficients])

    def gcd(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return self._monic(gcd(self.ring, self.whole(f), self.whole(g)))

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        found = factors(self.ring, self.whole(polynomial))
        monic = [(self._monic(f), k) for f, k in found if X in self.ring.used(f)]
        for f, _ in monic:
            if not f.derivative():
                raise self._inseparable(f)
        return monic

    def pth_root(self, polynomial: Polynomial) -> Polynomial:
        whole = self.whole(polynomial)
        if any(whole.derivative(slot) for slot in self.ring.slots):
            raise self._inseparable(polynomial)
        return self._monic(pth_root(self.ring, whole))

    def _inseparable(self, polynomial: Polynomial) -> InputError:
        return InputError(
            f"{polynomial!s:.200} is inseparable over {self}: its roots are repeated, but lie in "
            f"no "
            f"separable extension. Write each parameter as a power {self.characteristic} of a new "
            f"one"
        )

    def polynomial_order(self, f: Multivariate) -> Any:
        """Of shown ones: by degree, and then term by term, with earlier variables first."""
        key = self.constants.factor_key
        terms = [([-k for k in powers], key([-c])) for powers, c in self.ring.terms(f)]
        degree = max((sum(powers) for powers, _ in self.ring.terms(f)), default=0)
        return degree, terms or [([0] * len(self.variables), key([self.constants.scalar(0)]))]

    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        def key(value: Scalar) -> Any:
            top, bottom = self.shown(value)
            scale = self.ring.constant(1 / self.ring.terms(bottom)[0][1])
            return [self.polynomial_order(self.ring.times(f, scale)) for f in (bottom, top)]

        return len(coefficients), [key(-self.scalar(c)) for c in coefficients]

    def roots_of(self, factor: Polynomial) -> Roots:
        values = list(map(self.constant_of, factor.coeffs()))
        if self.characteristic or any(value is None for value in values):
            return RootsWithParameters(factor, self)
        return roots_of(self.constants.polynomial(values), self.constants)
