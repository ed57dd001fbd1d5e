"""Results as a script that Mathematica reads with `Get`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import lcm

from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.field import Polynomial
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, block_rows, listed
from .root_choice import isolating_decimals, point_text, radicals


class MathematicaExporter(Exporter):
    """Over GF(p) the entries are residues, and the roots outside it lie in one `FiniteField`."""

    comment = "(* %s *)"
    nilpotent_name = "Nil"  # N is a protected symbol.

    def _declare_field(self) -> Iterator[str]:
        if self.modulus is not None:
            yield f"modulus = {self.modulus};\n"

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        return listed("blocks = {", block_rows(structure, "%s", "x", "{%s}"), "};", "{%s}")

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        if self.modulus is not None:
            yield f"field = FiniteField[modulus, {lcm(*(f.degree() for _, f in factors))}];\n"
        for first, factor in factors:
            names = range(first, first + factor.degree())
            function = f"({polynomial_text(factor, '#')}) &"
            if self.modulus is not None:
                image = "FiniteFieldEmbedding[own, field][own[{0, 1}]]"
                yield f"r{first} = With[{{own = FiniteField[modulus, {function}]}}, {image}];\n"
                yield from (f"r{k} = r{k - 1}^modulus;\n" for k in names[1:])
                continue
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

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"{'Re' if part == 'real' else 'Im'}[{self._at_root(polynomial, root)}]"

    def _matrix(self, name: str, n: int, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} = {{", rows, "};", "{%s}")

    def _answer(self, similar: bool) -> str:
        return f"similar = {similar};\n"
