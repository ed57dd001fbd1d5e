"""P and J of a classical or real form, with the chains stored once for each irreducible factor."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

import flint

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.display import (
    SHOWN_CHARACTERS,
    SHOWN_SIZE,
    aligned_rows,
    array_latex,
    polynomial_latex,
    short_polynomial,
)
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.matrices.convert import BALL_BYTES, LOWER_PRECISION, balls_to_numpy
from jordan_fast.fields.matrices.matrix import exposed
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.linalg.quotient import right_quotient
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import checked_precision
from jordan_fast.runtime.memory import check_memory, fits
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction

from .number import AlgebraicNumber, part_of

_NUMBER_BYTES = 200
_INVERSE_SCALES = {"whole": 1, "real": 2, "imag": -2}
"""If the row w is dual to the column u, then 2·Re w and −2·Im w are dual to Re u and Im u."""


class Column(NamedTuple):
    factor: int
    """Its place among the structure's blocks."""
    root: int
    part: str
    vector: int
    """Where the vector's coefficients start among the stored columns."""
    step: int
    """In its chain, from 0 at the eigenvector."""


class AlgebraicMatrix:
    """A matrix of `AlgebraicNumber`s.

    A chain's vector for the root α of a factor of degree d is Σ U_m·α^m, for d consecutive columns
    U_m of `coefficients`. The other roots' follow by substitution. With no coefficients, the
    matrix is the J of this structure and kind. An inverse has such vectors as its rows.
    """

    def __init__(
        self,
        structure: JordanStructure,
        kind: str,
        coefficients: FieldMatrix | None,
        is_inverse: bool = False,
    ) -> None:
        self._structure, self._kind, self._coefficients = structure, kind, coefficients
        self._roots = [roots_of(block.factor, base_of(structure)) for block in structure.blocks]
        self._n, self._is_inverse = structure.n, is_inverse

    @property
    def field(self) -> Field:
        return self._structure.field

    def nrows(self) -> int:
        return self._n

    def ncols(self) -> int:
        return self._n

    @cached_property
    def _columns(self) -> list[Column]:
        columns: list[Column] = []
        for key, (block, roots) in enumerate(zip(self._structure.blocks, self._roots, strict=True)):
            start, degree = len(columns), roots.degree
            steps = [step for size in block.sizes for step in range(size)]
            single = roots.real_count if self._kind == "real" else degree
            # A conjugate pair gives the two parts of the vectors of its second root.
            for root in (*range(single), *range(single + 1, degree, 2)):
                parts = ("whole",) if root < single else ("real", "imag")
                columns += [
                    Column(key, root, part, start + degree * i, step)
                    for i, step in enumerate(steps)
                    for part in parts
                ]
        return columns

    def __getitem__(self, index: tuple[int, int]) -> AlgebraicNumber:
        try:
            i, j = (range(self._n)[operator.index(k)] for k in index)
        except (TypeError, ValueError):
            raise TypeError("an entry is indexed by its row and column, as in M[0, 1]") from None
        i, j = (j, i) if self._is_inverse else (i, j)
        column, stored = self._columns[j], self._coefficients
        roots = self._roots[column.factor]
        if stored is None:
            coefficients, part = self._jordan_entry(j - i, column)
        else:
            coefficients = [stored[i, column.vector + m] for m in range(roots.degree)]
            part = column.part
            if self._is_inverse:
                coefficients = [c * _INVERSE_SCALES[part] for c in coefficients]
        factor = self._structure.blocks[column.factor].factor
        polynomial = base_of(self).polynomial(coefficients) % factor
        return AlgebraicNumber(polynomial, factor, column.root, part, self.field, _roots=roots)

    @staticmethod
    def _jordan_entry(above: int, column: Column) -> tuple[list[int], str]:
        """A polynomial and its part, for the entry of J so many rows above the diagonal."""
        if above == 0:
            return [0, 1], "whole" if column.part == "whole" else "real"
        if (above, column.part) in ((1, "imag"), (-1, "real")):
            return [0, above], "imag"
        coupled = column.step and above == (1 if column.part == "whole" else 2)
        return [1] if coupled else [], "whole"

    def tolist(self) -> list[list[AlgebraicNumber]]:
        self._check_entries()
        return [[self[i, j] for j in range(self._n)] for i in range(self._n)]

    def _entries(self) -> Iterator[tuple[tuple[int, int], AlgebraicNumber]]:
        """Those that may be other than zero."""
        n, whole = self._n, self._coefficients is not None
        for j in range(n):
            for i in range(n) if whole else range(max(j - 2, 0), min(j + 2, n)):
                yield (i, j), self[i, j]

    def to_flint(self) -> FieldMatrix:
        """The matrix over the base field, as a `Form` holds one, if every entry lies there."""
        if self._coefficients is not None and all(roots.degree == 1 for roots in self._roots):
            base_of(self).check_copies(self._coefficients, 1, "the matrix")
            stored = self._coefficients
            return exposed(base_of(self), stored.transpose() if self._is_inverse else stored * 1)
        matrix = base_of(self).matrix(self._n, self._n)
        for (i, j), entry in self._entries():
            if (constant := entry._constant()) is None:
                raise InputError(
                    f"row {i + 1}, column {j + 1} holds a root of "
                    f"{short_polynomial(entry.factor)}, which is not in {self.field}: "
                    "use the rational form"
                )
            matrix[i, j] = constant
        return exposed(base_of(self), matrix)

    def to_sympy(self) -> Any:
        """Quadratic roots become radicals, and higher ones `CRootOf`."""
        sympy, n = require("sympy", "sympy"), self._n
        if self._coefficients is not None:
            self._check_entries()
        entries = {place: entry.to_sympy() for place, entry in self._entries()}
        return sympy.Matrix(n, n, [entries.get((i, j), 0) for i in range(n) for j in range(n)])

    def to_acb(self, prec: int = 53) -> Any:
        """An `acb_mat`. A ball's radius is at most 2^−prec of its entry, or of the complex number
        of which the entry is a part."""
        columns = self._balls(checked_precision(prec))
        entries = [x for row in zip(*columns, strict=True) for x in row]
        return flint.acb_mat(self._n, self._n, entries)

    def _balls(self, prec: int) -> list[list[Any]]:
        """The columns."""
        base_of(self).require_embedding("balls and arrays")
        self._check_balls(prec)
        if self._coefficients is None:
            columns = [[flint.acb(0)] * self._n for _ in range(self._n)]
            for (i, j), entry in self._entries():
                columns[j][i] = entry.to_acb(prec)
            return columns
        base_of(self).check_copies(self._coefficients, 2, "the matrix of balls")
        stored = self._coefficients.transpose().tolist()
        values: dict[int, list[list[Any]]] = {}
        for column in self._columns:
            if column.vector not in values:
                roots = self._roots[column.factor]
                vectors = stored[column.vector : column.vector + roots.degree]
                values[column.vector] = _at_roots(base_of(self), vectors, roots, prec)
        lines = [[part_of(x, c.part) for x in values[c.vector][c.root]] for c in self._columns]
        if not self._is_inverse:
            return lines
        with precision(prec + 8):
            pairs = zip(lines, self._columns, strict=True)
            rows = [[x * _INVERSE_SCALES[c.part] for x in line] for line, c in pairs]
        return list(map(list, zip(*rows, strict=True)))

    def to_numpy(self) -> Any:
        """An array of doubles, which is complex only if an entry is. Unlike the form's own
        `to_numpy`, it scales nothing."""
        return balls_to_numpy(self.to_acb(60), "the matrix", underflow=False)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        is_exact = dtype is not None and np.dtype(dtype) == object
        return np.array(self.tolist() if is_exact else self.to_numpy(), dtype)

    def _inverse(self) -> AlgebraicMatrix:
        """P is the stored matrix times a Vandermonde matrix of the roots, for each vector. Row α of
        that one's inverse has the coefficients of f(x)/((x − α)·f′(α))."""
        field, start, n = base_of(self), 0, self._n
        dual = field.matrix(n, n)
        for factor, sizes in self._structure.blocks:
            d, x = factor.degree(), field.polynomial([0, 1])
            common, inverse, _ = factor.derivative().xgcd(factor)
            weight = value = inverse // common % factor
            for m in reversed(range(d)):
                for at in range(start, start + d * sum(sizes), d):
                    for k in range(d):
                        dual[at + m, at + k] = value[k]
                value = (value * x + weight * factor[m]) % factor
            start += d * sum(sizes)
        stored = right_quotient(dual.transpose(), self._coefficients, field, "the inverse")
        return AlgebraicMatrix(self._structure, self._kind, stored.transpose(), True)

    def _check_balls(self, prec: int) -> None:
        """Only an entry that holds a root takes all its digits. It is held twice over."""
        n, stored = self._n, self._coefficients
        fixed = n * n * BALL_BYTES * (1 if stored is None else 2)
        if fits(fixed + n * n * prec):
            return
        count = 0
        for column in self._columns:
            if (degree := self._roots[column.factor].degree) > 1 and stored is not None:
                powers = range(column.vector + 1, column.vector + degree)
                count += sum(any(stored[i, m] for m in powers) for i in range(n))
            else:
                count += degree > 1
        check_memory(fixed + count * prec // 4, "the matrix of balls", LOWER_PRECISION)

    def _check_entries(self) -> None:
        """Each `AlgebraicNumber` has its own copy of a coefficient for each root of its factor."""
        what = "the list of entries"
        if self._coefficients is None:
            check_memory(self._n**2 * _NUMBER_BYTES, what)
        else:
            copies = sum(self._roots[c.factor].degree for c in self._columns) / max(self._n, 1)
            base_of(self).check_copies(self._coefficients, copies / 2, what, _NUMBER_BYTES)

    def _latex(self) -> str:
        def name(column: Column) -> str:
            return f"r_{{{column.factor + 1},{column.root}}}"

        return array_latex(
            [x._latex(name(self._columns[i if self._is_inverse else j])) for j, x in enumerate(row)]
            for i, row in enumerate(self.tolist())
        )

    def _shown(self, body: str) -> str | None:
        """LaTeX, followed by what its roots are, unless it is too long to read."""
        legend = "".join(
            rf"$$r_{{{key + 1},i}} = \text{{root }} i \text{{ of }} {polynomial_latex(r.factor)}$$"
            for key, r in enumerate(self._roots)
            if r.degree > 1
        )
        return f"$${body}$${legend}" if len(body) + len(legend) <= SHOWN_CHARACTERS else None

    def _repr_latex_(self) -> str | None:
        return self._shown(self._latex()) if 0 < self._n <= SHOWN_SIZE else None

    def __str__(self) -> str:
        """Its entries, followed by what their roots are."""
        if not self._n:
            return self._summary()
        from .text import RootNames

        names = RootNames(self._structure)
        lines = aligned_rows([list(map(names.entry, row)) for row in self.tolist()])
        return ("\n".join(lines) + "".join(names.legend())).rstrip()

    def __repr__(self) -> str:
        text = str(self) if self._n <= SHOWN_SIZE else ""
        return text if 0 < len(text) <= SHOWN_CHARACTERS else self._summary()

    def _summary(self) -> str:
        role = "J" if self._coefficients is None else "P^-1" if self._is_inverse else "P"
        size = f"{self._n}x{self._n}"
        return f"<AlgebraicMatrix {size} over {self.field}: {role} of a {self._kind} form>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AlgebraicMatrix):
            return NotImplemented
        ours, theirs = self._coefficients, other._coefficients
        if (self._kind, self._structure, self._is_inverse) != (
            other._kind,
            other._structure,
            other._is_inverse,
        ):
            return False
        return ours is theirs if ours is None or theirs is None else bool(ours == theirs)

    def __hash__(self) -> int:
        return hash((self._kind, self._structure))

    def __reduce__(self) -> tuple[Any, ...]:
        stored = self._coefficients
        entries = None if stored is None else base_of(self).dump(stored.entries())
        return reduction(
            "algebraic matrix", self._structure, self._kind, entries, *[True] * self._is_inverse
        )

    @classmethod
    def _from_state(
        cls, structure: JordanStructure, kind: str, entries: Any, is_inverse: bool = False
    ) -> AlgebraicMatrix:
        field, n = base_of(structure), structure.n
        stored = None if entries is None else field.matrix(n, n, field.load(entries))
        return cls(structure, kind, stored, is_inverse)


def _at_roots(
    field: BaseField, coefficients: list[list[Any]], roots: Roots, prec: int
) -> list[list[Any]]:
    """The vector Σ coefficients[m]·α^m for each root α.

    An entry that is not the zero polynomial is not zero, since its degree is below the factor's. So
    more precision always brings it to the accuracy asked for, whatever cancels.
    """
    bits, width = prec + 30 + 2 * roots.degree, len(coefficients[0])
    matrix = field.matrix(roots.degree, width, [x for row in coefficients for x in row])
    while True:
        with precision(bits):
            powers = [[root**m for m in range(roots.degree)] for root in roots.balls(bits)]
            values = flint.acb_mat(powers) * field.balls(matrix)
        worst = min(x.rel_accuracy_bits() for x in values.entries())
        if worst > prec:
            return list(values.tolist())
        bits = 2 * bits if worst <= 0 else bits + prec - worst + 30
