"""Results as a script that Maple reads with `read`."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, block_rows, listed
from .root_choice import conjugates, isolating_decimals, radicals


class MapleExporter(Exporter):
    comment = "# %s"

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        return listed("blocks := [", block_rows(structure, "%s", "x", "[%s]"), "]:")

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            for k, value in enumerate(self._values(factor, first), first):
                yield f"r{k} := {value}:\n"

    @abstractmethod
    def _values(self, factor: Polynomial, first: int) -> list[str]: ...

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        return f"{'Re' if part == 'real' else 'Im'}({self._at_root(polynomial, root)})"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        return listed(f"{name} := Matrix({shape[0]}, {shape[1]}, [", rows, "]):")

    def _answer(self, similar: bool) -> str:
        return f"similar := {str(similar).lower()}:\n"


class MapleOverQ(MapleExporter):
    def _values(self, factor: Polynomial, first: int) -> list[str]:
        polynomial = polynomial_text(factor, "_Z")
        if factor.degree() == 2:
            return radicals(factor, "sqrt(%s)")
        points, places, _ = isolating_decimals(factor)
        return [
            f"RootOf({polynomial}, Float({a}, -{places}))"
            if b == "0"
            else f"RootOf({polynomial}, Complex(Float({a}, -{places}), Float({b}, -{places})))"
            for a, b in points
        ]


class MapleOverPrimeField(MapleExporter):
    """The entries are residues, and `RootOf`s, for use with `mod`."""

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus := {self.field.characteristic}:\n"

    def _values(self, factor: Polynomial, first: int) -> list[str]:
        others = (self._at_root(f, first) for f in conjugates(factor, self.field))
        return [f"RootOf({polynomial_text(factor, '_Z')})", *others]


EXPORTERS: dict[type, type[Exporter]] = {Rationals: MapleOverQ, PrimeField: MapleOverPrimeField}
