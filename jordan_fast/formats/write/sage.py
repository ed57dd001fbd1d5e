"""Results as a script that Sage reads with `load`."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from math import lcm
from typing import Any

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, constants_of, listed
from .root_choice import isolating_decimals, point_text


class SageExporter(Exporter):
    """Matrices are over `field`: the base field, or else QQbar, AA or a finite splitting field."""

    comment = "# %s"
    _assignment = "%s = %s\n"

    def _atom(self, place: int, node: Node) -> str:
        return "_" + super()._atom(place, node).replace("x", "xx")

    def _indeterminate(self) -> str:
        """The user's own x is a symbolic variable, and stays one. So do the field's names."""
        return f'_x = PolynomialRing(field, "{self._x}").gen()\n'

    def _declare_variables(self) -> Iterator[str]:
        """A sine or a square root extends the field of the others."""
        variables, squares = dict(self._variables()), dict(self._squares())
        if not variables:
            return
        free = [name for name in variables if name not in squares]
        own = [name[1:].replace("xx", "x") for name in free]
        yield f"field = PolynomialRing(field, {own}).fraction_field()\n"
        yield from (f"{name} = field.gen({k}){variables[name]}" for k, name in enumerate(free))
        for name, square in squares.items():
            yield from self._extended(name, f"_x^2 - ({square})", variables[name])

    def _extended(self, name: str, polynomial: str, comment: str = "\n") -> Iterator[str]:
        yield self._indeterminate()
        yield f'field = _x.parent().quotient({polynomial}, "{name.lstrip("_")}")\n'
        yield f"{name} = field.gen(){comment}"

    def _adjoined(self, factors: list[tuple[int, Polynomial]]) -> Iterator[str]:
        """With parameters, each root extends the ring by what is left of its factor."""
        for first, factor in factors:
            names = [f"{self._r}{k}" for k in range(first, first + factor.degree())]
            for k, name in enumerate(names[:-1]):
                known = "".join(f" // (_x - {root})" for root in names[:k])
                yield from self._extended(name, f"({self._polynomial(factor, '_x')}){known}")
            total = self._number(-factor[factor.degree() - 1])
            yield f"{names[-1]} = {total} - {' - '.join(names[:-1])}\n"

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        yield self._indeterminate()
        yield from listed(
            "blocks = [", self._block_rows(structure, "%s", "_x", "[%s]"), "]", "(%s)"
        )

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"({self._at_root(polynomial, root)}).{part}()"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} = matrix(field, {shape[0]}, {shape[1]}, [", rows, "])")

    def _answer(self, similar: bool) -> str:
        return f"similar = {similar}\n"


class SageInC(SageExporter):
    def _declare_field(self) -> Iterator[str]:
        yield "field = QQ\n"
        if not (field := constants_of(self.field)).is_prime:
            name = self._names[field.names[0]] if field.names else "alpha0"
            modulus = polynomial_text(field.roots.factor, "_x")
            yield self._indeterminate()
            values = yield from _nearest(modulus, isolating_decimals(field.roots.factor))
            yield f'field = NumberField({modulus}, "{name}", embedding={values[field.index]})\n'
            yield "_primitive = field.gen()\n"
            yield from self._generators()
        yield from self._declare_variables()

    def _generators(self) -> Iterator[str]:
        for name, value, comment in self._in_primitive("_primitive"):
            yield f"{name} = {value}  {comment}"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        if self.field.has_variables:
            yield from self._adjoined(factors)
            return
        yield f"field = {'AA' if kind == 'real' else 'QQbar'}\n"
        if not self.field.is_prime:
            yield "_primitive = QQbar(_primitive)\n_x = PolynomialRing(QQbar, 'x').gen()\n"
            yield from self._generators()
        for first, factor in factors:
            if factor.degree() == 2:
                values = self._radicals(factor, "QQbar(%s).sqrt()")
            else:
                decimals = isolating_decimals(factor, self.field)
                values = yield from _nearest(self._polynomial(factor, "_x"), decimals)
            yield from (f"{self._r}{k} = {value}\n" for k, value in enumerate(values, first))


def _nearest(polynomial: str, decimals: Any) -> Generator[str, None, list[str]]:
    """The lines that find its roots, and then an expression for each."""
    points, places, digits = decimals
    yield f"_roots = ({polynomial}).roots(QQbar, multiplicities=False)\n"
    yield f"_C = ComplexField({4 * digits})\n"
    centres = (point_text(point, places, "_C.gen()") for point in points)
    return [f"min(_roots, key=lambda z: abs(_C(z) - {centre}))" for centre in centres]


class SageOverFiniteField(SageExporter):
    def _declare_field(self) -> Iterator[str]:
        field = constants_of(self.field)
        yield f"field = {field.prime_field}\n"
        for node in () if field.is_prime else field.atoms:
            name, modulus = (
                self._names[node.parts[0]],
                polynomial_text(field.defining_polynomial, "_x"),
            )
            yield self._indeterminate()
            yield f'field = GF({field.order}, "{name}", modulus={modulus})\n'
            yield f"{self._atom(0, node)} = field.gen()\n"
        yield from self._declare_variables()

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        if self.field.has_variables:
            yield from self._adjoined(factors)
            return
        field, r, degree = self.field, self._r, lcm(*(f.degree() for _, f in factors))
        yield f'field = GF({field.characteristic}^{degree * field.degree}, "z")\n'
        for node in () if field.is_prime else field.atoms:
            yield self._indeterminate()
            modulus = polynomial_text(field.defining_polynomial, "_x")
            yield f"{self._atom(0, node)} = ({modulus}).roots(multiplicities=False)[0]\n"
        for first, factor in factors:
            polynomial = self._polynomial(factor, "_x")
            yield f"{r}{first} = ({polynomial}).roots(field, multiplicities=False)[0]\n"
            for k in range(first, first + factor.degree() - 1):
                yield f"{r}{k + 1} = {r}{k}^{field.order}\n"


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: SageInC,
    NumberField: SageInC,
    PrimeField: SageOverFiniteField,
    FiniteField: SageOverFiniteField,
}
