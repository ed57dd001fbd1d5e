"""Results as a script that Mathematica reads with `Get`."""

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


class MathematicaExporter(Exporter):
    comment = "(* %s *)"
    nilpotent_name = "Nil"  # N is a protected symbol.

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        return listed("blocks = {", block_rows(structure, "%s", "x", "{%s}"), "};", "{%s}")

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"{'Re' if part == 'real' else 'Im'}[{self._at_root(polynomial, root)}]"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} = {{", rows, "};", "{%s}")

    def _answer(self, similar: bool) -> str:
        return f"similar = {similar};\n"


class MathematicaOverQ(MathematicaExporter):
    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            names = range(first, first + factor.degree())
            function = f"({polynomial_text(factor, '#')}) &"
            targets = "{" + ", ".join(f"r{k}" for k in names) + "}"
            if factor.degree() == 2:
                yield f"{targets} = {{{', '.join(radicals(factor, 'Sqrt[%s]'))}}};\n"
                continue
            points, places, digits = isolating_decimals(factor)
            yield from listed(
                f"{targets} = With[{{all = Table[Root[{function}, k], {{k, {len(names)}}}]}},\n"
                f"  Function[z, all[[First[Ordering[Abs[N[all, {digits}] - z], 1]]]]] /@ {{",
                ([point_text(point, places)] for point in points),
                "}];",
                "%s",
            )


class MathematicaOverPrimeField(MathematicaExporter):
    """The entries are residues, and the roots outside GF(p) lie in one `FiniteField`."""

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus = {self.field.characteristic};\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        yield f"field = FiniteField[modulus, {lcm(*(f.degree() for _, f in factors))}];\n"
        image = "FiniteFieldEmbedding[own, field][own[{0, 1}]]"
        for first, factor in factors:
            function = f"({polynomial_text(factor, '#')}) &"
            yield f"r{first} = With[{{own = FiniteField[modulus, {function}]}}, {image}];\n"
            for k in range(first + 1, first + factor.degree()):
                yield f"r{k} = r{k - 1}^modulus;\n"


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: MathematicaOverQ,
    PrimeField: MathematicaOverPrimeField,
}
