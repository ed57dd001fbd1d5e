"""The Jordan structure: the irreducible factors, and the sizes of each one's blocks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby, zip_longest
from typing import Any

from jordan_fast.fields.base import Polynomial, Scalar
from jordan_fast.fields.display import conditions_text, printable, short_polynomial
from jordan_fast.fields.extension import power_sums
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.roots import roots_of
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction

from .algebraic.number import AlgebraicNumber

_HASHED_POWERS = 5
_VALUED_ROWS = 24
_DIAGRAM_COLUMNS = 20
_DIAGRAM_ROWS = 8
_LISTED_SIZES = 12
_SIZES_WIDTH = 30
_LISTED_FACTORS = 100
_LISTED_ROWS = 1000
"""The table of a larger matrix with more factors shows half so many, and sums up the rest."""


@dataclass(frozen=True, repr=False)
class JordanBlocks:
    """The blocks of one monic irreducible `factor`. It unpacks to `factor, sizes`.

    A block of size k has k companion matrices, so each root of the factor has a k×k Jordan block.
    """

    factor: Polynomial
    sizes: tuple[int, ...]
    field: Field

    def __iter__(self) -> Iterator[Any]:
        return iter((self.factor, self.sizes))

    def _key(self) -> tuple[Any, ...]:
        return self.field, base_of(self).polynomial_key(self.factor), self.sizes

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, JordanBlocks) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"<JordanBlocks of {short_polynomial(self.factor)}: {self._sizes_text()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("blocks", self.field, base_of(self).dump(self.factor.coeffs()), self.sizes)

    @classmethod
    def _from_state(cls, field: Field, factor: Any, sizes: tuple[int, ...]) -> JordanBlocks:
        return cls(field._base.polynomial(field._base.load(factor)), sizes, field)

    def _sizes_text(self) -> str:
        """Like `4, 2, 2, 1 (x9)`."""
        parts = []
        for size, run in groupby(self.sizes):
            count = len(list(run))
            parts += [f"{size} (x{count})"] if count > 3 else [str(size)] * count
        return ", ".join(parts if len(parts) <= _LISTED_SIZES else [*parts[:_LISTED_SIZES], "..."])

    def _diagram(self) -> list[str]:
        """A column of boxes for each block, so row k has one for each block of size k or more."""
        rows = []
        for k in range(min(self.sizes[0], _DIAGRAM_ROWS)):
            count = sum(size > k for size in self.sizes)
            more = f" ... {count} boxes" if count > _DIAGRAM_COLUMNS else ""
            rows.append("[]" * min(count, _DIAGRAM_COLUMNS) + more)
        return rows + ([f"... {self.sizes[0]} rows"] if self.sizes[0] > _DIAGRAM_ROWS else [])


def _interest(block: JordanBlocks) -> tuple[int, int]:
    return block.sizes[0], block.factor.degree() * sum(block.sizes)


@dataclass(frozen=True, repr=False, eq=False)
class JordanStructure:
    """What a matrix is, up to similarity. Two are equal exactly when their matrices are similar.

    >>> import jordan_fast as jf
    >>> print(jf.jordan_structure([[3, -1, 1], [2, 0, 1], [1, -1, 2]]))
    Jordan structure of a 3x3 matrix over Q
    factor  multiplicity  block sizes  box diagram
    x - 1   1             1            []
    x - 2   2             2            []
                                       []
    Eigenvalues: 1, 2 (x2)
    The matrix is not diagonalizable.
    """

    field: Field
    blocks: tuple[JordanBlocks, ...]
    _poles: tuple[Scalar, ...] = ()
    _minors: tuple[Scalar, ...] = ()
    """With parameters: the matrix's denominators, and minors that hold the block sizes steady."""

    labels: tuple[Any, ...] | None = None
    """The names of the matrix's rows, if the input had any."""

    @property
    def eigenvalues(self) -> list[tuple[AlgebraicNumber, int]]:
        """Each with its multiplicity, in the order of the classical form."""
        field, values = base_of(self), []
        for factor, sizes in self.blocks:
            x, roots = field.polynomial([0, 1]) % factor, roots_of(factor, field)
            values += [
                (AlgebraicNumber(x, factor, k, "whole", self.field, _roots=roots), sum(sizes))
                for k in range(factor.degree())
            ]
        return values

    @cached_property
    def conditions(self) -> tuple[Scalar, ...]:
        """Irreducible polynomials in the parameters. Wherever none is 0, the matrix is defined,
        and has these blocks, at distinct eigenvalues."""
        return self._conditions((), self._minors)

    def _conditions(
        self, defined: Iterable[Scalar], nonzero: Iterable[Scalar]
    ) -> tuple[Scalar, ...]:
        factors = [block.factor for block in self.blocks]
        return base_of(self).conditions(defined, chain(self._poles, nonzero), factors)

    @property
    def n(self) -> int:
        """The size of the matrix."""
        return sum(block.factor.degree() * sum(block.sizes) for block in self.blocks)

    @property
    def charpoly(self) -> Polynomial:
        return self._product(sum(block.sizes) for block in self.blocks)

    @property
    def minpoly(self) -> Polynomial:
        return self._product(block.sizes[0] for block in self.blocks)

    @property
    def invariant_factors(self) -> list[Polynomial]:
        """Those other than 1. Each divides the next, and the last is the minimal polynomial."""
        exponents = zip_longest(*(block.sizes for block in self.blocks), fillvalue=0)
        return [self._product(powers) for powers in exponents][::-1]

    @property
    def is_diagonalizable(self) -> bool:
        """Over the algebraic closure."""
        return all(block.sizes[0] == 1 for block in self.blocks)

    @property
    def segre(self) -> tuple[tuple[int, ...], ...]:
        """The block sizes of each eigenvalue in the closure, sorted descending."""
        sizes = (block.sizes for block in self.blocks for _ in range(block.factor.degree()))
        return tuple(sorted(sizes, reverse=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, JordanStructure):
            return NotImplemented
        if self.field == other.field:
            return self.blocks == other.blocks
        return hash(self) == hash(other) and self._invariants() == other._invariants()

    def _invariants(self) -> tuple[Any, ...]:
        """Unlike the irreducible factors, they are the same over a larger field."""
        identity = base_of(self).identity_of
        return self.field.modulus, [list(map(identity, f.coeffs())) for f in self.invariant_factors]

    def __hash__(self) -> int:
        """Of what needs no factor multiplied out: the blocks, and the traces of a few powers."""
        field, counts = base_of(self), Counter[tuple[int, ...]]()
        traces = [field.scalar(0)] * _HASHED_POWERS
        for factor, sizes in self.blocks:
            counts[sizes] += factor.degree()
            sums = power_sums(factor, _HASHED_POWERS)
            traces = [total + x * sum(sizes) for total, x in zip(traces, sums, strict=True)]
        return hash(
            (self.field.modulus, frozenset(counts.items()), *map(field.identity_of, traces))
        )

    def plot(self, title: str | None = None) -> Any:
        """A pyplot figure: the eigenvalues, and the box diagrams of the repeated ones.

        Over a finite field it has only diagrams. This needs the extra `[plot]`.
        """
        return self._draw(require("matplotlib.pyplot", "plot").figure(), title)

    def _draw(self, figure: Any, title: str | None) -> Any:
        from .plot import draw

        return draw(self, figure, title)

    def _product(self, exponents: Iterable[int]) -> Polynomial:
        pairs = zip(self.blocks, exponents, strict=True)
        return base_of(self).product([(block.factor, k) for block, k in pairs if k])

    def _title(self) -> str:
        return f"Jordan structure of a {self.n}x{self.n} matrix over {self.field}"

    def _table(self) -> list[list[str]]:
        rows = [["factor", "multiplicity", "block sizes", "box diagram"]]
        shown, hidden = self.blocks, list[JordanBlocks]()
        if len(shown) > _LISTED_FACTORS and self.n > _LISTED_ROWS:
            order = sorted(range(len(shown)), key=lambda k: _interest(self.blocks[k]), reverse=True)
            hidden = [shown[k] for k in order[_LISTED_FACTORS // 2 :]]
            shown = tuple(shown[k] for k in sorted(order[: _LISTED_FACTORS // 2]))
        for block in shown:
            sizes = block._sizes_text()
            if len(sizes) > _SIZES_WIDTH and self.n > _LISTED_ROWS:
                sizes = re.sub(f"(.{{1,{_SIZES_WIDTH}}})(?:(?<=,) |$)", "\\1\n", sizes).rstrip()
            cells = [short_polynomial(block.factor), str(sum(block.sizes)), sizes]
            rows.append([*cells, "\n".join(block._diagram())])
        if hidden:
            degree = max(block.factor.degree() for block in hidden)
            most, longest = (max(f(block.sizes) for block in hidden) for f in (sum, max))
            more = f"... {len(hidden)} more, of degree up to {degree}"
            rows.append([more, f"up to {most}", f"up to {longest}", ""])
        return rows

    def __str__(self) -> str:
        return "\n".join([self._text(), *self._remarks()]) + conditions_text(self.conditions)

    def _remarks(self) -> Iterator[str]:
        """The roots of a large matrix take longer to find than its structure."""
        from .algebraic.text import RootNames

        if 0 < self.n <= _VALUED_ROWS:
            names = RootNames(self)
            values = (names.eigenvalue(x) + f" (x{k})" * (k > 1) for x, k in self.eigenvalues)
            yield f"Eigenvalues: {', '.join(dict.fromkeys(values))}"
        yield f"The matrix is {'' if self.is_diagonalizable else 'not '}diagonalizable."
        if self.labels:
            more = ", ..." * (len(self.labels) > _VALUED_ROWS)
            yield f"Rows: {', '.join(map(printable, self.labels[:_VALUED_ROWS]))}{more}"

    def _text(self) -> str:
        lines = [
            line
            for cells in self._table()
            for line in zip_longest(*(cell.split("\n") for cell in cells), fillvalue="")
        ]
        widths = [max(map(len, column)) + 2 for column in zip(*lines, strict=True)]
        texts = ("".join(map(str.ljust, line, widths)).rstrip() for line in lines)
        return "\n".join([self._title(), *texts])

    def __repr__(self) -> str:
        parts = [f"({short_polynomial(b.factor)}): {b._sizes_text()}" for b in self.blocks[:4]]
        text = "; ".join(parts)
        if len(self.blocks) > len(parts) or len(text) > 100 or not parts:
            count = sum(len(block.sizes) for block in self.blocks)
            text = f"factors: {len(self.blocks)}, blocks: {count}"
        return f"<JordanStructure n={self.n} over {self.field}, {text}>"

    def _repr_html_(self) -> str:
        from html import escape

        def row(cells: list[str], tag: str) -> str:
            style = "text-align:left;vertical-align:top;white-space:pre;line-height:1.1"
            texts = (escape(cell).replace("[]", "&#9633;") for cell in cells)
            return "<tr>" + "".join(f'<{tag} style="{style}">{t}</{tag}>' for t in texts) + "</tr>"

        head, *body = self._table()
        rows = row(head, "th") + "".join(row(cells, "td") for cells in body)
        lines = "\n".join(self._remarks()) + conditions_text(self.conditions)
        where = "".join(f"<p>{escape(line)}</p>" for line in lines.split("\n"))
        return f"<table><caption>{escape(self._title())}</caption>{rows}</table>{where}"

    def __reduce__(self) -> tuple[Any, ...]:
        more = (
            (self._poles, self._minors, self.labels)
            if self._poles or self._minors or self.labels
            else ()
        )
        return reduction("structure", self.field, self.blocks, *more)

    @classmethod
    def _from_state(
        cls, field: Field, blocks: tuple[JordanBlocks, ...], *more: Any
    ) -> JordanStructure:
        return cls(field, blocks, *more)
