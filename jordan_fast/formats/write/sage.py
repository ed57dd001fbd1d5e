"""Results as a script that Sage reads with `load`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import lcm

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, block_rows, listed
from .root_choice import isolating_decimals, point_text, radicals


class SageExporter(Exporter):
    """Matrices are over `field`: the base field, or else QQbar, AA or a finite splitting field."""

    comment = "# %s"

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        # The user's x is a symbolic variable, and stays one.
        yield '_x = PolynomialRing(field, "x").gen()\n'
        yield from listed("blocks = [", block_rows(structure, "%s", "_x", "[%s]"), "]", "(%s)")

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"({self._at_root(polynomial, root)}).{part}()"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} = matrix(field, {shape[0]}, {shape[1]}, [", rows, "])")

    def _answer(self, similar: bool) -> str:
        return f"similar = {similar}\n"


class SageOverQ(SageExporter):
    def _declare_field(self) -> Iterator[str]:
        yield "field = QQ\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        yield f"field = {'AA' if kind == 'real' else 'QQbar'}\n"
        for first, factor in factors:
            yield from self._roots_of(factor, first)

    def _roots_of(self, factor: Polynomial, first: int) -> Iterator[str]:
        polynomial = f"({polynomial_text(factor, '_x')})"
        if factor.degree() == 2:
            values = radicals(factor, "QQbar(%s).sqrt()")
        else:
            points, places, digits = isolating_decimals(factor)
            yield f"_roots = {polynomial}.roots(QQbar, multiplicities=False)\n"
            yield f"_C = ComplexField({4 * digits})\n"
            centres = (point_text(point, places, "_C.gen()") for point in points)
            values = [f"min(_roots, key=lambda z: abs(_C(z) - {c}))" for c in centres]
        yield from (f"r{k} = {value}\n" for k, value in enumerate(values, first))


class SageOverPrimeField(SageExporter):
    def _declare_field(self) -> Iterator[str]:
        yield f"field = {self.field}\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        p = self.field.characteristic
        yield f'field = GF({p}^{lcm(*(f.degree() for _, f in factors))}, "z")\n'
        for first, factor in factors:
            polynomial = polynomial_text(factor, "_x")
            yield f"r{first} = ({polynomial}).roots(field, multiplicities=False)[0]\n"
            yield from (f"r{k + 1} = r{k}^{p}\n" for k in range(first, first + factor.degree() - 1))


EXPORTERS: dict[type, type[Exporter]] = {Rationals: SageOverQ, PrimeField: SageOverPrimeField}
