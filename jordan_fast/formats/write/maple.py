"""Results as a script that Maple reads with `read`."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.expressions.notation import Dialect, formula_text
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Q, Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, constants_of, listed
from .root_choice import conjugates, isolating_decimals


class MapleExporter(Exporter):
    comment = "# %s"
    _assignment = "%s := %s:\n"
    reserved = frozenset(("gamma",))

    def _atom(self, place: int, node: Node) -> str:
        dialect = Dialect(
            self._names.__getitem__,
            str.title,
            _call,
            lambda f, k: _placed(f, polynomial_text(f, "_Z"))[k],
        )
        text = formula_text(node, dialect=dialect)
        return f"({text})" if "^" in text else text

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        return listed("blocks := [", self._block_rows(structure, "%s", self._x, "[%s]"), "]:")

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            for k, value in enumerate(self._values(factor, first), first):
                yield f"{self._r}{k} := {value}:\n"

    @abstractmethod
    def _values(self, factor: Polynomial, first: int) -> list[str]: ...

    def _indexed(self, factor: Polynomial) -> list[str]:
        text = self._polynomial(factor, "_Z")
        return [f"RootOf({text}, index = {k + 1})" for k in range(factor.degree())]

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"{'Re' if part == 'real' else 'Im'}({self._at_root(polynomial, root)})"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} := Matrix({shape[0]}, {shape[1]}, [", rows, "]):")

    def _answer(self, similar: bool) -> str:
        return f"similar := {str(similar).lower()}:\n"


def _call(function: str, argument: str) -> str:
    return f"({argument})^(1/3)" if function == "cbrt" else f"{function}({argument})"


def _placed(factor: Polynomial, text: str, field: BaseField = Q) -> list[str]:
    points, places, _ = isolating_decimals(factor, field)
    return [
        f"RootOf({text}, Float({a}, -{places}))"
        if b == "0"
        else f"RootOf({text}, Complex(Float({a}, -{places}), Float({b}, -{places})))"
        for a, b in points
    ]


class MapleInC(MapleExporter):
    def _declare_field(self) -> Iterator[str]:
        for name in (field := constants_of(self.field)).names:
            modulus = field.roots.factor
            root = _placed(modulus, polynomial_text(modulus, "_Z"))[field.index]
            yield f"{self._names[name]} := {root}:\n"

    def _values(self, factor: Polynomial, first: int) -> list[str]:
        if factor.degree() == 2:
            return self._radicals(factor, "sqrt(%s)")
        if not self._has_values(factor):
            return self._indexed(factor)
        return _placed(factor, self._polynomial(factor, "_Z"), self.field)


class MapleOverFiniteField(MapleExporter):
    """The entries are residues, and `RootOf`s, for use with `mod`."""

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus := {self.field.characteristic}:\n"
        for name in (field := constants_of(self.field)).names:
            modulus = polynomial_text(field.defining_polynomial, "_Z")
            yield f"{self._names[name]} := RootOf({modulus}):\n"

    def _values(self, factor: Polynomial, first: int) -> list[str]:
        if self.field.has_variables:
            return self._indexed(factor)
        others = (self._at_root(f, first) for f in conjugates(factor, self.field))
        return [f"RootOf({self._polynomial(factor, '_Z')})", *others]


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: MapleInC,
    NumberField: MapleInC,
    PrimeField: MapleOverFiniteField,
    FiniteField: MapleOverFiniteField,
}
