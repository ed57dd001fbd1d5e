"""Results as a script that Mathematica reads with `Get`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import lcm

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.expressions.notation import Dialect, formula_text
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Q, Rationals
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.runtime.errors import InputError

from .export import Exporter, Shape, constants_of, listed
from .root_choice import isolating_decimals, point_text


class MathematicaExporter(Exporter):
    comment = "(* %s *)"
    _brackets = "{%s}"
    nilpotent_name = "Nil"  # N is a protected symbol.

    def _atom(self, place: int, node: Node) -> str:
        dialect = Dialect(self._names.__getitem__, str.title, _call, _root)
        text = formula_text(node, dialect=dialect)
        return f"({text})" if "^" in text else text

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        return listed(
            "blocks = {", self._block_rows(structure, "%s", self._x, "{%s}"), "};", "{%s}"
        )

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"{'Re' if part == 'real' else 'Im'}[{self._at_root(polynomial, root)}]"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} = {{", rows, "};", "{%s}")

    def _answer(self, similar: bool) -> str:
        return f"similar = {similar};\n"


def _call(function: str, argument: str) -> str:
    return f"{'CubeRoot' if function == 'cbrt' else function.title()}[{argument}]"


def _table(factor: Polynomial, text: str) -> str:
    return f"Table[Root[({text}) &, index], {{index, {factor.degree()}}}]"


def _placed(factor: Polynomial, text: str, field: BaseField = Q) -> str:
    """The list of its roots in our order. `text` is the polynomial in #."""
    points, places, digits = isolating_decimals(factor, field)
    opening = (
        f"With[{{all = {_table(factor, text)}}},\n"
        f"  Function[point, all[[First[Ordering[Abs[N[all, {digits}] - point], 1]]]]] /@ {{"
    )
    return "".join(listed(opening, ([point_text(z, places)] for z in points), "}]", "%s")).rstrip()


def _root(factor: Polynomial, index: int) -> str:
    return f"{_placed(factor, polynomial_text(factor, '#'))}[[{index + 1}]]"


class MathematicaInC(MathematicaExporter):
    def _declare_field(self) -> Iterator[str]:
        for name in (field := constants_of(self.field)).names:
            yield f"{self._names[name]} = {_root(field.roots.factor, field.index)};\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            names = ", ".join(f"{self._r}{first + k}" for k in range(factor.degree()))
            yield f"{{{names}}} = {self._values(factor)};\n"

    def _values(self, factor: Polynomial) -> str:
        if factor.degree() == 2:
            return f"{{{', '.join(self._radicals(factor, 'Sqrt[%s]'))}}}"
        if not self._has_values(factor):
            return _table(factor, self._polynomial(factor, "#"))
        return _placed(factor, self._polynomial(factor, "#"), self.field)


class MathematicaOverFiniteField(MathematicaExporter):
    """Residues are integers. All that lies outside GF(p) lies in one `FiniteField`."""

    _IMAGE = (
        "With[{own = FiniteField[modulus, (%s) &]}, FiniteFieldEmbedding[own, field][own[{0, 1}]]]"
    )

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus = {self.field.characteristic};\n"
        for name in (field := constants_of(self.field)).names:
            modulus = polynomial_text(field.defining_polynomial, "#")
            yield f"field = FiniteField[modulus, ({modulus}) &];\n"
            yield f"{self._names[name]} = field[{{0, 1}}];\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        field, r, x = self.field, self._r, self._x
        if field.has_variables:
            raise InputError(f"Mathematica has no roots outside {field}: use --kind rational")
        yield (
            f"field = FiniteField[modulus, "
            f"{field.degree * lcm(*(f.degree() for _, f in factors))}];\n"
        )
        for name in field.names:
            image = self._IMAGE % polynomial_text(field.defining_polynomial, "#")
            yield f"{self._names[name]} = {image};\n"
        for first, factor in factors:
            if field.is_prime:
                yield f"{r}{first} = {self._IMAGE % polynomial_text(factor, '#')};\n"
            else:
                linear = f"FactorList[{self._polynomial(factor, x)}, Extension -> field][[2, 1]]"
                yield f"{r}{first} = (-#[[1]]/#[[2]]) &[CoefficientList[{linear}, {x}]];\n"
            for k in range(first + 1, first + factor.degree()):
                yield f"{r}{k} = {r}{k - 1}^{'modulus' if field.is_prime else field.order};\n"


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: MathematicaInC,
    NumberField: MathematicaInC,
    PrimeField: MathematicaOverFiniteField,
    FiniteField: MathematicaOverFiniteField,
}
