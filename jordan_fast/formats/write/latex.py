"""Results as LaTeX, to go in the body of a document that loads amsmath."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import Polynomial, Scalar
from jordan_fast.fields.display import (
    array_latex,
    array_latex_pieces,
    number_latex,
    polynomial_latex,
    printable,
)
from jordan_fast.fields.expressions.notation import formula_latex
from jordan_fast.fields.field import base_of
from jordan_fast.fields.prime_field import PrimeField
from jordan_fast.fields.radicals import Quadratic
from jordan_fast.fields.rationals import Rationals
from jordan_fast.forms.cases.table import cases_latex
from jordan_fast.forms.structure import JordanStructure

from .export import Exporter, Shape
from .root_choice import isolating_decimals

_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "×": r"$\times$"}
)
_LINES_IN_A_TABLE = 30


class LatexExporter(Exporter):
    inverse_name = "P^{-1}"

    def _opening(self, title: str, n: int, claim: str = "") -> Iterator[str]:
        equation = f", with ${claim.removeprefix(': ')}$" if claim else ""
        yield f"{title} of a ${n} \\times {n}$ matrix over ${self.field.latex}${equation}.\n"

    def _remark(self, text: str) -> str:
        return f"{text[:1].upper()}{text[1:]}.\n".translate(_ESCAPES)

    def cases(self, cases: Any) -> Iterator[str]:
        yield from self._opening("Cases of the Jordan structure", cases.n)
        yield f"\\[{cases_latex(cases)}\\]\n"

    def _labels(self, labels: Any) -> Iterator[str]:
        return _rows(labels)

    def _conditions(self, conditions: Sequence[Scalar]) -> Iterator[str]:
        yield from _where(conditions)

    def _blocks(self, structure: JordanStructure) -> Iterator[str]:
        # An array cannot break across pages, so a long table is several.
        for start in range(0, len(structure.blocks), _LINES_IN_A_TABLE):
            yield "\\[\\begin{array}{ll}\n\\text{factor} & \\text{block sizes} \\\\ \\hline\n"
            for factor, sizes in structure.blocks[start : start + _LINES_IN_A_TABLE]:
                yield f"{polynomial_latex(factor)} & {_sizes(sizes)} \\\\\n"
            yield "\\end{array}\\]\n"

    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterator[str]:
        for first, factor in factors:
            values = self._values(factor, first)
            roots = ",\n".join(
                f"${self._r}_{{{k}}} {value}$" for k, value in enumerate(values, first)
            )
            yield f"The roots of ${polynomial_latex(factor)}$ are\n{roots}.\n"

    @abstractmethod
    def _values(self, factor: Polynomial, first: int) -> list[str]:
        """What follows the name of each root."""

    def _number(self, scalar: Any) -> str:
        return number_latex(scalar)

    def _at_root(self, polynomial: Polynomial, root: int) -> str:
        return polynomial_latex(polynomial, f"{self._r}_{{{root}}}")

    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        name = "Re" if part == "real" else "Im"
        return rf"\operatorname{{{name}}}\left({self._at_root(polynomial, root)}\right)"

    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]:
        yield f"\\[{name} = "
        yield from array_latex_pieces(rows)
        yield "\\]\n"

    def _answer(self, similar: bool) -> str:
        return "The matrices are similar.\n" if similar else ""


class LatexInC(LatexExporter):
    def _values(self, factor: Polynomial, first: int) -> list[str]:
        if quadratic := Quadratic.of(factor, self.field):
            zero, one = self.field.scalar(0), self.field.scalar(1)
            return [f"= {formula_latex(quadratic.at_root(k, zero, one))}" for k in (0, 1)]
        if not self._has_values(factor):
            return [""] * factor.degree()
        points, places, _ = isolating_decimals(factor, self.field)
        return [rf"\approx {_point(a, b, places)}" for a, b in points]


class LatexOverFiniteField(LatexExporter):
    def _values(self, factor: Polynomial, first: int) -> list[str]:
        p, degree = self.field.characteristic, factor.degree()
        if self.field.has_variables:
            return [""] * degree
        powers = (f"= {self._r}_{{{first + i}}}^{{{self.field.order}}}" for i in range(degree - 1))
        return [rf"\in \mathrm{{GF}}({p}^{{{degree * self.field.degree}}})", *powers]


EXPORTERS: dict[type, type[Exporter]] = {
    Rationals: LatexInC,
    NumberField: LatexInC,
    PrimeField: LatexOverFiniteField,
    FiniteField: LatexOverFiniteField,
}


def closed_form_latex(result: Any) -> Iterator[str]:
    """A display for each term, so that a long sum can break across pages."""
    start = f"{result._names()[1]} ="
    whole = result._short_latex() if result._spectrum.components else array_latex([])
    if whole:
        yield f"\\[{start} {whole}\\]\n"
    for component in () if whole else result._spectrum.components:
        root, over = result._root(component, polynomial_latex), ""
        if component.degree > 1:
            over = f"\\sum_{{{polynomial_latex(component.factor, result._letter('a'))} = 0}} "
        for j, term in enumerate(component.terms):
            yield f"\\[{start} {over}{result._scalar_latex(root, j)} "
            yield from array_latex_pieces(result._cells(term, polynomial_latex))
            yield "\\]\n"
            start = "{} +"
    yield from _where(result.conditions)
    yield from _rows(result.labels)
    if base_of(result).characteristic:
        yield f"The entries are in ${base_of(result).latex}$.\n"


def _rows(labels: Any) -> Iterator[str]:
    if labels:
        yield f"The rows are: {', '.join(map(printable, labels))}.\n".translate(_ESCAPES)


def _where(conditions: Sequence[Scalar]) -> Iterator[str]:
    if listed := ", ".join(rf"${number_latex(f)} \neq 0$" for f in conditions):
        yield f"This holds where {listed}.\n"


def _sizes(sizes: Iterable[int]) -> str:
    parts = []
    for size, run in groupby(sizes):
        count = len(list(run))
        parts += [rf"{size}\ (\times {count})"] if count > 3 else [str(size)] * count
    return ", ".join(parts)


def _point(a: str, b: str, places: int) -> str:
    def size(integer: str) -> str:
        digits = integer.lstrip("-").zfill(places + 1)
        return f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")

    real = "-" * a.startswith("-") + size(a)
    return real if b == "0" else f"{real} {'-' if b.startswith('-') else '+'} {size(b)}\\,i"
