"""Results as a script that PARI/GP reads with `read`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.expressions.tree import I, Node
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, constants_of, listed
from .root_choice import isolating_decimals, point_text

_NUMERIC = """\
{numeric(M) = my(names = [p[1] | p <- places], values = names, z, k);
  localprec(max(vecmax([p[4] | p <- places]), default(realprecision)));
  for(i = 1, #places,
    z = polroots(substvec(liftpol(places[i][2]), names[1..i-1], values[1..i-1]));
    vecmin([abs(w - places[i][3]) | w <- z], &k); values[i] = z[k]);
  substvec(liftpol(M), names, values);}
"""


class GpExporter(Exporter):
    """A root is a polmod in a variable of its own: a splitting field can have degree d!."""

    comment = "\\\\ %s"
    _reduced = ""
    """What follows a value, to put it in the field."""

    reserved = frozenset(("gamma", "eta", "theta", "zeta", "sigma", "psi", "omega"))

    def _variable(self, name: str) -> str:
        """Of a polynomial over the field. It must rank above those of the field's own numbers."""
        is_first = self.field.is_prime or (name == "x" and not self.field.has_variables)
        return f"'{name}" if is_first else f'varhigher("{name}")'

    def _declare_variables(self) -> Iterator[str]:
        """A sine or a square root is a polmod over the variables before it."""
        for name, comment in self._variables():
            yield f'{name} = varhigher("{name}");{comment}'
        for name, square in self._squares():
            yield f"{name} = Mod({name}, {name}^2 - ({square}));\n"

    def _root(self, k: int, factor: Polynomial) -> str:
        name, one = f"{self._r}{k}", self._reduced
        polynomial = (
            f"({self._polynomial(factor, name)}){one}" if one else self._polynomial(factor, name)
        )
        return f"{name} = {self._variable(name)}; {name} = Mod({name}{one}, {polynomial});\n"

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        factor, x = f"(%s){self._reduced}" if self._reduced else "%s", self._variable(self._x)
        if x[0] != "'":
            yield f"indeterminate = {x};\n"
            x = "indeterminate"
        yield from listed(
            "{blocks = [",
            self._block_rows(structure, factor, x, "[%s]"),
            "];}",
        )

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        value, conjugate = (self._at_root(polynomial, k) for k in (root, root - 1))
        if part == "real":
            return f"(({value}) + ({conjugate}))/2"
        return f"(({conjugate}) - ({value}))*I/2"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        # Without a semicolon, brackets make a vector.
        opening, closing = ("Mat([", "])") if shape[0] == 1 else ("[", "]")
        if 0 in shape:
            opening, closing, rows = "[;", "]", ()
        return listed(f"{{{name} = {opening}", rows, f"{closing}{self._reduced};}}", "%s", ";")

    def _answer(self, similar: bool) -> str:
        return f"similar = {int(similar)};\n"


class GpInC(GpExporter):
    """Q(i) is written in GP's own I, and any other number field in polmods."""

    def _atom(self, place: int, node: Node) -> str:
        is_gaussian = node == I and constants_of(self.field).atoms == [I]
        return "I" if is_gaussian else super()._atom(place, node)

    def _declare_field(self) -> Iterator[str]:
        yield from self._declare_constants()
        yield from self._declare_variables()

    def _declare_constants(self) -> Iterator[str]:
        self._places: list[list[str]] = []
        field = constants_of(self.field)
        if field.is_prime or field.atoms == [I]:
            return
        name = self._names[field.names[0]] if field.names else "alpha0"
        variable = f"'{name}" if field is self.field and name != "x" else f'varlower("{name}")'
        yield (
            f"{name} = {variable}; {name} = Mod({name}, "
            f"{polynomial_text(field.roots.factor, name)});\n"
        )
        for generator, value, comment in () if field.names else self._in_primitive(name):
            yield f"{generator} = {value}; {comment}"
        self._place(name, isolating_decimals(field.roots.factor), field.index)
        yield from self._numeric()

    def _place(self, name: str, decimals: Any, index: int) -> None:
        points, scale, digits = decimals
        point = point_text(points[index], scale)
        self._places.append([f"variable({name}.mod)", f"{name}.mod", point, str(digits)])

    def _numeric(self) -> Iterator[str]:
        yield self._remark("numeric(P) puts in each variable's value: the root nearest its place.")
        yield from listed("{places = [", self._places, "];}")
        yield _NUMERIC

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            decimals = isolating_decimals(factor, self.field) if self.field.embedded else None
            for k in range(first, first + factor.degree()):
                if factor.degree() == 2 and k > first:
                    yield f"{self._r}{k} = {self._number(-factor[1])} - {self._r}{first};\n"
                    continue
                yield self._root(k, factor)
                if decimals:
                    self._place(f"{self._r}{k}", decimals, k - first)
        if self.field.embedded:
            yield from self._numeric()


class GpOverFiniteField(GpExporter):
    _reduced = " * Mod(1, modulus)"

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus = {self.field.characteristic};\n"
        field = constants_of(self.field)
        for name in map(self._names.get, field.names):
            modulus = polynomial_text(field.defining_polynomial, "'x")
            yield f"{name} = ffgen(({modulus}){self._reduced}, '{name});\n"
            self._reduced = f" * {name}^0"
        yield from self._declare_variables()

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        order = "modulus" if self.field.is_prime else self.field.order
        for first, factor in factors:
            yield self._root(first, factor)
            for k in range(first + 1, first + factor.degree()):
                yield (
                    f"{self._r}{k} = {self._r}{k - 1}^{order};\n"
                    if order
                    else self._root(k, factor)
                )


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: GpInC,
    NumberField: GpInC,
    PrimeField: GpOverFiniteField,
    FiniteField: GpOverFiniteField,
}
