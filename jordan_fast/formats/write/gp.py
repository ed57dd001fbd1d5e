"""Results as a script that PARI/GP reads with `read`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape, block_rows, listed
from .root_choice import isolating_decimals, point_text

_NUMERIC = """\
{numeric(M) = my(values = vector(#places), c, z, k);
  for(i = 1, #places, c = places[i];
    localprec(max(c[4], default(realprecision)));
    z = polroots(c[2]); vecmin([abs(w - c[3]) | w <- z], &k); values[i] = z[k]);
  substvec(liftpol(M), [p[1] | p <- places], values);}
"""


class GpExporter(Exporter):
    """A root is a polmod in a variable of its own: a splitting field can have degree d!."""

    comment = "\\\\ %s"
    _reduced = ""
    """What follows a value, to put it in the field."""

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        factor = f"(%s){self._reduced}" if self._reduced else "%s"
        return listed("{blocks = [", block_rows(structure, factor, "'x", "[%s]"), "];}")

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


class GpOverQ(GpExporter):
    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        places = []
        for first, factor in factors:
            points, scale, digits = isolating_decimals(factor)
            for k, point in enumerate(points, first):
                if factor.degree() == 2 and k > first:
                    yield f"r{k} = {-factor[1]} - r{first};\n"
                    continue
                y = f"'r{k}"
                yield f"r{k} = Mod({y}, {polynomial_text(factor, y)});\n"
                places.append([y, f"r{k}.mod", point_text(point, scale), str(digits)])
        yield self._remark("numeric(P) puts in each variable's value: the root nearest its place.")
        yield from listed("{places = [", places, "];}")
        yield _NUMERIC


class GpOverPrimeField(GpExporter):
    _reduced = " * Mod(1, modulus)"

    def _declare_field(self) -> Iterator[str]:
        yield f"modulus = {self.field.characteristic};\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            y = f"'r{first}"
            polynomial = f"({polynomial_text(factor, y)}){self._reduced}"
            yield f"r{first} = Mod({y}{self._reduced}, {polynomial});\n"
            for k in range(first + 1, first + factor.degree()):
                yield f"r{k} = r{k - 1}^modulus;\n"


EXPORTERS: dict[type, type[Exporter]] = {Rationals: GpOverQ, PrimeField: GpOverPrimeField}
