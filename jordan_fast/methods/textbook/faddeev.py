"""The method of Parisse and Vaughan over the base field itself, so that its steps can be shown."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import polynomial_text
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.linalg.steps import Notebook, Shown, cell, field_name, shown
from jordan_fast.runtime.run import Run

from .base import FieldChains, Textbook, factored_text

Column = list[Scalar]


class _Pivot(NamedTuple):
    row: int
    column: Column
    """It is 1 in that row, and 0 in the rows of the pivots before it."""


class ExactFaddeev(Textbook):
    notes: Notebook

    def __init__(
        self, operator: DenseOperator[Any], run: Run, notes: Notebook | None = None
    ) -> None:
        super().__init__(operator, run, notes or Notebook())

    def solve(self) -> list[FieldChains]:
        polynomial, b = self._recurrence()
        factors = self.factored(polynomial)
        self.notes.formulas([f"χ(x) = {polynomial_text(polynomial)} = {factored_text(factors)}"])
        return [self._reduce(f, self._expand(b, f, power)) for f, power in factors]

    def _recurrence(self) -> tuple[Polynomial, list[FieldMatrix]]:
        """The characteristic polynomial, and B's coefficients from the highest power down."""
        notes, n, identity = self.notes, self.n, self.a**0
        notes.step("Faddeev's recurrence")
        notes.say(
            "We look for the characteristic polynomial $χ(x) = x^n + p_1*x^(n-1) + … + p_n$ and "
            "the matrix $B(x) = B_0*x^(n-1) + … + B_(n-1)$ with $(x*I - A)*B(x) = χ(x)*I$. "
            "Comparing the powers of $x$ gives $B_0 = I$ and $B_k = A*B_(k-1) + p_k*I$."
        )
        known = None
        if 0 < self.field.characteristic <= n:
            known = self.a.charpoly()
            notes.say(
                f"The usual formula for $p_k$ divides by $k$, which can be 0 in "
                f"{field_name(self.field)}. So "
                "the $p_k$ come from a reduction to Hessenberg form, and the recurrence is "
                "Horner's rule."
            )
        else:
            notes.say("The trace of $B(x)$ is $χ′(x)$, and that gives $p_k = -tr(A*B_(k-1))/k$.")
        coefficients, b = [self.field.scalar(1)], [identity]
        for k in range(1, n + 1):
            product = self.a * b[-1]
            trace = sum(product[i, i] for i in range(n))
            coefficients.append(-trace / k if known is None else known[n - k])
            b.append(product + identity * coefficients[-1])
            given = f"tr(A*B_{k - 1}) = {trace}, " if known is None else ""
            notes.formulas([f"{given}p_{k} = {coefficients[-1]}"])
            if k < n:
                notes.show(shown(f"B_{k}", b[-1]))
        if b.pop() == identity * 0:
            notes.say(f"One more step gives $A*B_{n - 1} + p_{n}*I = 0$, as it must. So")
        notes.record(p=list(map(cell, coefficients)), B=[shown("", m).rows for m in b])
        return self.field.polynomial(coefficients[::-1]), b

    def _expand(
        self, b: list[FieldMatrix], factor: Polynomial, power: int
    ) -> list[list[FieldMatrix]]:
        """The ascending coefficients of each digit of B in powers of the factor."""
        degree, text = factor.degree(), polynomial_text(factor)
        digits, quotient = [], list(b)
        for _ in range(power):
            for i in range(len(quotient) - degree):
                for j in range(1, degree + 1):
                    quotient[i + j] = quotient[i + j] - quotient[i] * factor[degree - j]
            digits.append(quotient[: -degree - 1 : -1])
            del quotient[-degree:]
        self.notes.step(f"Expand $B(x)$ in powers of ${text}$", factor=text)
        self.notes.say(
            f"The factor $Q = {text}$ has multiplicity {power}. Dividing by it again and again "
            "gives $B(x) = C_0 + C_1*Q + C_2*Q^2 + …$, and only the first "
            + ("digit is" if power == 1 else f"{power} digits are")
            + " needed. Then $Q(A)*C_0 = 0$"
            + (", and $Q(A)*C_j = C_(j-1)$: the columns come in chains." if power > 1 else ".")
        )
        x = self.field.polynomial
        entries = [
            [[x([m[i, j] for m in digit]) for j in range(self.n)] for i in range(self.n)]
            for digit in digits
        ]
        matrices = [shown(f"C_{j}", rows) for j, rows in enumerate(entries)]
        self.notes.show(*matrices)
        self.notes.record(C=[matrix.rows for matrix in matrices])
        return digits

    def _reduce(self, factor: Polynomial, digits: list[list[FieldMatrix]]) -> FieldChains:
        """The stacked column reduction, with its shifts (§2.5)."""
        notes, n, degree, power = self.notes, self.n, factor.degree(), len(digits)
        columns = [
            [digit[m][i, j] for digit in digits for i in range(n)]
            for j in range(n)
            for m in range(degree)
        ]
        notes.step(f"Reduce the columns for ${polynomial_text(factor)}$")
        text = "Stack the digits, $C_0$ on top. " if power > 1 else ""
        text += "Each power of $x$ gives a column of its own. " if degree > 1 else ""
        if power > 1:
            text += "$Q(A)$ moves each part of a column one place up, and column operations "
            text += "keep that so. "
        else:
            text += "$Q(A)$ annihilates every column. "
        notes.say(text + "Columns that are zero are left out.")
        notes.show(self._stack([], columns))
        chains = FieldChains(factor, [], [])
        pivots: list[_Pivot] = []
        for length in range(power, 0, -1):
            before, rest = len(chains.lengths), []
            for column in columns:
                reduced = _eliminate(column, pivots)
                if any(x != 0 for x in reduced[:n]):
                    chains.lengths.append(length)
                    chains.generators.append(self._collect(reduced, degree, pivots)[-n:])
                else:
                    rest.append(reduced)
            found = len(chains.lengths) - before
            self._tell(chains, found, length, self._stack(pivots, rest))
            if sum(chains.lengths) == power:
                break
            pivots = [_Pivot(pivot.row, pivot.column[:-n]) for pivot in pivots]
            columns = [column[n:] for column in rest]
            notes.say(
                f"The lengths must add up to {power}, and {power - sum(chains.lengths)} is still "
                "missing. Shift: a column whose top part is zero loses that part"
                + (", and a column of a chain loses its bottom part." if pivots else ".")
            )
            notes.show(self._stack(pivots, columns))
        notes.say(f"The lengths add up to the multiplicity, {power}, so this factor is done.")
        notes.record(lengths=list(chains.lengths))
        return chains

    def _collect(self, column: Column, degree: int, pivots: list[_Pivot]) -> Column:
        """Add a chain to the pivots with its images under A, and return it scaled."""
        first = len(pivots)
        for _ in range(degree):
            column = _eliminate(column, pivots)
            row = next(i for i, x in enumerate(column) if x != 0)
            pivots.append(_Pivot(row, [x / column[row] for x in column]))
            parts = self.field.matrix(len(column) // self.n, self.n, column)
            column = (parts * self.a.transpose()).entries()
        return pivots[first].column

    def _tell(self, chains: FieldChains, found: int, length: int, stack: Shown) -> None:
        if found == 0:
            earlier = " once the chains so far are taken off" if chains.lengths else ""
            self.notes.say(f"The top part is zero{earlier}, so no chain has length {length}.")
            if chains.lengths:
                self.notes.show(stack)
            return
        count = "a chain" if found == 1 else f"{found} chains"
        images = ", each followed by its images under $A$" if chains.factor.degree() > 1 else ""
        self.notes.say(
            f"Column reduction leaves {found} new independent top "
            f"{'part' if found == 1 else 'parts'}{images}. That gives {count} of length {length}"
            + (", generated by the bottom part of the column." if length > 1 else ".")
        )
        numbered = list(enumerate(chains.generators, 1))[-found:]
        self.notes.show(stack, *(shown(f"v_{i}", [[x] for x in v]) for i, v in numbered))

    def _stack(self, pivots: list[_Pivot], columns: list[Column]) -> Shown:
        kept = [p.column for p in pivots] + [c for c in columns if any(x != 0 for x in c)]
        rows = list(zip(*kept, strict=True))
        return shown("", rows, [end for _, end in pairwise(range(0, len(rows), self.n))])


def _eliminate(column: Column, pivots: list[_Pivot]) -> Column:
    for row, pivot in pivots:
        if (multiple := column[row]) != 0:
            column = [x - multiple * y for x, y in zip(column, pivot, strict=True)]
    return column
