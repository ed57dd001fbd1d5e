"""What the writers for other systems share: which results there are, and what each one holds."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, TypeAlias

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import GREEK, free_name, polynomial_text, printable
from jordan_fast.fields.expressions.notation import formula_text
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.flint.numerals import Numerals
from jordan_fast.fields.generic.field import Notation, in_names
from jordan_fast.fields.matrices.matrix import Matrix
from jordan_fast.fields.roots import roots_of
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import InputError

from .text import FORM_TITLES, transform_conditions

Shape: TypeAlias = tuple[int, int]

_MOST_ENTRIES = 10**8


class Exporter(ABC):
    """A result as named values in one language. It comes in pieces, since it can fill gigabytes.

    The roots outside the base field are numbered from 1, in the order of the classical form. Each
    writer's module has a subclass for each kind of field that it can write, listed in `EXPORTERS`.
    """

    comment: ClassVar[str]
    """A template with one `%s`."""
    _assignment: ClassVar[str] = "%s = %s;\n"
    _brackets: ClassVar[str] = "[%s]"
    nilpotent_name: ClassVar[str] = "N"
    inverse_name: ClassVar[str] = "Pinverse"

    reserved: ClassVar[frozenset[str]] = frozenset()
    """The small Greek letters that the language has its own use for."""

    def __init__(self, field: Any) -> None:
        self.field = field
        self._x = free_name("x", field.names)
        self._r = free_name("r", (name.rstrip("0123456789") for name in field.names))

    @cached_property
    def _names(self) -> dict[str, str]:
        """Each of the user's names in the script. One that the language may reserve is changed."""
        kept = {
            name: name
            for name in self.field.names
            if re.fullmatch(r"[a-z][0-9]*", name)
            or (name in GREEK - self.reserved and name.islower())
        }
        for name in self.field.names:
            plain = re.sub("[^A-Za-z0-9]", "", name)
            kept.setdefault(name, free_name(f"user{plain}", kept.values()))
        return kept

    @cached_property
    def _notation(self) -> Notation:
        return in_names([self._atom(k, node) for k, node in enumerate(self.field.atoms)])

    def _atom(self, place: int, node: Node) -> str:
        """One of those in which the field's scalars are written, fit to be raised to a power."""
        return self._names[node.parts[0]] if node.kind == "name" else f"gen{place + 1}"

    def _in_primitive(self, variable: str) -> Iterator[tuple[str, str, str]]:
        """For each generator of a number field: its name here, its value, and a comment."""
        for place, (node, _, value) in enumerate(constants_of(self.field).generators):
            comment = self._remark(formula_text(node))
            yield self._atom(place, node), polynomial_text(value, variable), comment

    def structure(self, structure: JordanStructure) -> Iterator[str]:
        yield from self._opening("Jordan structure", structure.n)
        yield from self._blocks(structure)
        yield from self._where(structure)

    def cases(self, cases: Any) -> Iterator[str]:
        """Each has its equations, its inequations and its block sizes: none if undecided."""
        yield from self._opening("Cases of the Jordan structure", cases.n)
        yield self._assignment % ("cases", self._list(map(self._case, cases)))

    def _case(self, case: Any) -> str:
        sizes = self._list(self._list(map(str, sizes)) for sizes in case.segre or ())
        conditions = (map(self._number, fs) for fs in (case.equations, case.inequations))
        return self._list([*map(self._list, conditions), sizes])

    def _list(self, items: Iterable[str]) -> str:
        return self._brackets % ", ".join(items)

    def _where(self, result: Any) -> Iterator[str]:
        if self.field.parameters:
            yield from self._conditions(result.conditions)
        yield from self._labels(result.labels)

    def _labels(self, labels: Any) -> Iterator[str]:
        """As strings, which all four systems escape alike."""
        if labels:
            texts = (re.sub(r'["\\]', r"\\\g<0>", printable(label)) for label in labels)
            yield self._assignment % ("rowLabels", self._list(f'"{text}"' for text in texts))

    def _conditions(self, conditions: Sequence[Scalar]) -> Iterator[str]:
        yield self._remark("All this holds where none of the conditions is 0.")
        yield self._assignment % ("conditions", self._list(map(self._number, conditions)))

    def _squares(self) -> Iterator[tuple[str, str]]:
        """Each sine and square root by its name here, with its square."""
        field = self.field
        for bound in field.chart.bounds if field.has_variables else ():
            power = self._notation.power
            first = len(field.atoms) - field.ring.slots.stop
            square = self._number(field.of_shown(field.ring.variables[bound.slot] ** 2))
            cosine = power(first + bound.partner, 2)
            yield power(first + bound.slot, 1), f"1 - {cosine}" if bound.is_sine else square

    def _variables(self) -> Iterator[tuple[str, str]]:
        """Each of the field's variables by its name here, with a comment if it needs one."""
        first = len(self.field.atoms) - len(self.field.variables) if self.field.has_variables else 0
        for place, node in enumerate(getattr(self.field, "variables", ()), first):
            yield (
                self._atom(place, node),
                "\n" if node.kind == "name" else "  " + self._remark(formula_text(node)),
            )

    def form(self, form: Any, inverse: bool = False) -> Iterator[str]:
        yield from self._opening(FORM_TITLES[form.kind], form.n, ": A P = P J")
        yield from self._blocks(form.structure)
        yield from self._where(form)
        yield from self._plain("J", form.J)
        yield from self._plain("P", form.P)
        if inverse:
            yield from self._plain(self.inverse_name, form.P_inverse)

    def algebraic_form(self, form: Any, inverse: bool = False) -> Iterator[str]:
        yield from self._opening(FORM_TITLES[form.kind], form.n, ": A P = P J")
        yield from self._blocks(form.structure)
        yield from self._where(form)
        factors = [block.factor for block in form.structure.blocks]
        firsts, count = [], 1
        for factor in factors:
            firsts.append(count)
            count += factor.degree() if factor.degree() > 1 else 0
        outside = [(k, f) for k, f in zip(firsts, factors, strict=True) if f.degree() > 1]
        if outside:
            yield from self._roots(outside, form.kind)
        numbers = [firsts[column.factor] + column.root for column in form.P._columns]
        for name, matrix in (("J", form.J), ("P", form.P)):
            rows = (
                (self._entry(matrix[i, j], root) for j, root in enumerate(numbers))
                for i in range(form.n)
            )
            yield from self._matrix(name, (form.n, form.n), rows)
        if inverse:
            rows = (
                (self._entry(form.P_inverse[i, j], root) for j in range(form.n))
                for i, root in enumerate(numbers)
            )
            yield from self._matrix(self.inverse_name, (form.n, form.n), rows)

    def value(self, title: str, matrix: FieldMatrix, labels: Any) -> Iterator[str]:
        yield from self._opening(title, matrix.nrows())
        yield from self._labels(labels)
        yield from self._plain("M", matrix)

    def chains(self, chains: Any) -> Iterator[str]:
        if chains.n * chains.P.ncols() > _MOST_ENTRIES:
            raise InputError(
                f"P is {chains.n} x {chains.P.ncols()}, and a script would spell out every zero: "
                "use --format json, which lists only the other entries"
            )
        yield from self._opening("Jordan chains", chains.n, ": A P = P J")
        yield from self._blocks(chains.structure)
        yield from self._where(chains)
        for name, matrix in (("J", chains.J), ("P", chains.P)):
            yield from self._plain(name, matrix)

    def chevalley(self, parts: Any) -> Iterator[str]:
        claim = f": A = S + {self.nilpotent_name}"
        yield from self._opening("Jordan-Chevalley decomposition", parts.n, claim)
        yield from self._where(parts)
        yield from self._plain("S", parts.S)
        yield from self._plain(self.nilpotent_name, parts.N)

    def similar(self, transform: FieldMatrix | None) -> Iterator[str]:
        if transform is None:
            yield self._answer(True)
            return
        yield from self._opening("Similarity transform", transform.nrows(), ": A X = X B")
        yield self._answer(True)
        if (conditions := transform_conditions(transform)) is not None:
            yield from self._conditions(conditions)
        yield from self._plain("X", transform)

    def not_similar(self, reason: str) -> Iterator[str]:
        yield self._remark(reason)
        yield self._answer(False)

    def _opening(self, title: str, n: int, claim: str = "") -> Iterator[str]:
        yield self._remark(f"{title} of a {n}x{n} matrix over {self.field}{claim}")
        for name, own in self._names.items():
            if own != name:
                yield self._remark(f"{own} stands for {name}")
        yield from self._declare_field()

    def _remark(self, text: str) -> str:
        """A user's name in it cannot end it."""
        return self.comment % re.sub(r"[^ -~×]|[{}\\]|(?<=\()\*|\*(?=\))", "?", text) + "\n"

    def _plain(self, name: str, matrix: FieldMatrix) -> Iterator[str]:
        if not self.field.is_prime:
            cells = matrix.tolist()
        else:
            cells = matrix._text_rows() if isinstance(matrix, Matrix) else Numerals(matrix).rows()
        rows = (map(self._number, row) for row in cells)
        return self._matrix(name, (matrix.nrows(), matrix.ncols()), rows)

    def _entry(self, number: Any, root: int) -> str:
        if (constant := number._constant()) is not None:
            return self._number(constant)
        if number.part == "whole":
            return self._at_root(number.polynomial, root)
        return self._part(number.part, number.polynomial, root)

    def _number(self, scalar: Any) -> str:
        return str(scalar if self.field.is_prime else self.field.written(scalar, self._notation))

    def _polynomial(self, polynomial: Polynomial, variable: str) -> str:
        return polynomial_text(polynomial, variable, self._number)

    def _block_rows(self, structure: JordanStructure, factor: str, x: str, sizes: str) -> Any:
        """Each factor as a polynomial in `x`, and its sizes, both in their templates."""
        for block in structure.blocks:
            text = self._polynomial(block.factor, x)
            yield [factor % text, sizes % ", ".join(map(str, block.sizes))]

    def _has_values(self, factor: Polynomial) -> bool:
        """Whether its roots are complex numbers."""
        return roots_of(factor, self.field).field.embedded

    def _radicals(self, factor: Polynomial, square_root: str) -> list[str]:
        """The two roots of a quadratic in their order, given the template of the principal root."""
        centre = -factor[1] / 2
        radical, first = square_root % self._number(centre**2 - factor[0]), self._number(centre)
        return [
            f"{first} {sign} {radical}" if centre else sign.strip("+") + radical for sign in "-+"
        ]

    def _at_root(self, polynomial: Polynomial, root: int) -> str:
        return self._polynomial(polynomial, f"{self._r}{root}")

    def _declare_field(self) -> Iterable[str]:
        return ()

    @abstractmethod
    def _blocks(self, structure: JordanStructure) -> Iterable[str]: ...

    @abstractmethod
    def _roots(self, factors: list[tuple[int, Polynomial]], kind: str) -> Iterable[str]:
        """Define the roots of these factors, each of which comes with its first root's number."""

    @abstractmethod
    def _part(self, part: str, polynomial: Polynomial, root: int) -> str:
        """The "real" or "imag" part of a value. The root before this one is its conjugate."""

    @abstractmethod
    def _matrix(self, name: str, shape: Shape, rows: Iterable[Iterable[str]]) -> Iterator[str]: ...

    @abstractmethod
    def _answer(self, similar: bool) -> str: ...


def listed(
    opening: str, rows: Iterable[Iterable[str]], closing: str, row: str = "[%s]", mark: str = ","
) -> Iterator[str]:
    """Each row on a line of its own, in the template `row`, with `mark` between two rows."""
    yield opening
    for index, cells in enumerate(rows):
        yield f"{mark if index else ''}\n  {row % ', '.join(cells)}"
    yield f"{closing}\n"


def constants_of(field: Any) -> Any:
    """The field without its parameters."""
    return getattr(field, "constants", field)
