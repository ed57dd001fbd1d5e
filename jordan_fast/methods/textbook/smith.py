"""The method of invariant factors: the Smith form of xI − A, and a generator of each summand.

With x acting as A, the columns of xI − A are relations among the columns of P′ = I. A column
operation only recombines the relations. A row operation changes the generators, by the inverse
column operation on P′. Once the matrix is diagonal, column i of P′ generates F[x]/(entry i).
"""

from __future__ import annotations

from jordan_fast.fields.base import FieldMatrix, Polynomial

from .base import FieldChains, Textbook
from .smith_notes import Divisor, Operation, SmithNotes


class Smith(Textbook):
    entry_bytes = 160

    _rows: list[list[Polynomial]]
    _auxiliary: list[FieldMatrix]
    """The columns of P′."""
    _log: list[Operation]
    """The operations since the last pivot was chosen."""

    def solve(self) -> list[FieldChains]:
        notes = None if self.notes is None else SmithNotes(self.notes, self.field)
        n, field = self.n, self.field
        self._rows = [
            [field.polynomial([-entry, int(i == j)]) for j, entry in enumerate(row)]
            for i, row in enumerate(self.a.tolist())
        ]
        self._auxiliary = [field.matrix(n, 1, [int(i == j) for i in range(n)]) for j in range(n)]
        if notes:
            notes.start(self._rows, self._auxiliary)
        for k in range(n):
            self.run.report("Smith form", k, n)
            self._isolate(k, notes)
        self.run.report("Smith form", n, n)
        return self._split(notes)

    def _isolate(self, k: int, notes: SmithNotes | None) -> None:
        """Leave entry (k, k) monic, alone in its row and column, and a divisor of all after it."""
        rows, later = self._rows, range(k + 1, self.n)
        if notes:
            notes.position(k)
        done, cleared = False, True
        while not done:
            self._log = []
            self._place_pivot(k, range(k, self.n if cleared else k + 1))
            pivot = rows[k][k]
            for i in later:
                self._add_row(i, k, -(rows[i][k] // pivot))
                self.run.check_growth("Smith form", k, self.n)
            # Once the column is clear, column operations change the pivot's row and nothing else.
            # Any sooner, they spread its coefficients, whose size then grows exponentially.
            cleared = all(rows[i][k] == 0 for i in later)
            if cleared:
                for j in later:
                    self._add_column(j, k, -(rows[k][j] // pivot))
            done = cleared and all(rows[k][j] == 0 for j in later)
            stray = self._stray_row(k) if done else None
            if stray is not None:
                self._add_row(k, stray, self.field.polynomial([1]))
                done = False
            elif done:
                self._make_monic(k)
            if notes:
                notes.sweep(k, pivot, self._log, rows, self._auxiliary, done=done, stray=stray)

    def _place_pivot(self, k: int, columns: range) -> None:
        """Of the entries of least degree the smallest, as it becomes a denominator of the rest.

        A tie goes to entry (k, k), so a sweep that brought in a stray row is followed by one that
        leaves a remainder: the degree falls, and the search ends.
        """
        rows = self._rows
        places = [(i, j) for i in range(k, self.n) for j in columns if rows[i][j] != 0]
        least = min(rows[i][j].degree() for i, j in places)
        if least > 0 and rows[k][k].degree() == least:
            return
        _, j, i = min(
            (self.field.height(rows[i][j]), j, i) for i, j in places if rows[i][j].degree() == least
        )
        if i != k:
            rows[i], rows[k] = rows[k], rows[i]
            self._auxiliary[i], self._auxiliary[k] = self._auxiliary[k], self._auxiliary[i]
            self._log.append(Operation("swap", "R", k, i))
        if j != k:
            for row in rows:
                row[j], row[k] = row[k], row[j]
            self._log.append(Operation("swap", "C", k, j))

    def _stray_row(self, k: int) -> int | None:
        """A later row with an entry that the pivot does not divide."""
        rows, pivot = self._rows, self._rows[k][k]
        strays = (i for i in range(k + 1, self.n) if any(entry % pivot != 0 for entry in rows[i]))
        return next(strays, None) if pivot.degree() > 0 else None

    def _add_row(self, target: int, source: int, multiple: Polynomial) -> None:
        if multiple != 0:
            rows, auxiliary = self._rows, self._auxiliary
            pairs = zip(rows[target], rows[source], strict=True)
            rows[target] = [entry + multiple * other for entry, other in pairs]
            auxiliary[source] = auxiliary[source] - self.at(multiple, auxiliary[target])
            self._log.append(Operation("add", "R", target, source, multiple))

    def _add_column(self, target: int, source: int, multiple: Polynomial) -> None:
        if multiple != 0:
            for row in self._rows:
                row[target] = row[target] + multiple * row[source]
            self._log.append(Operation("add", "C", target, source, multiple))

    def _make_monic(self, k: int) -> None:
        """By scaling the column, which unlike the row leaves P′ alone."""
        unit = self.field.polynomial([1 / self._rows[k][k].leading_coefficient()])
        if unit != 1:
            self._rows[k][k] = self._rows[k][k] * unit
            self._log.append(Operation("scale", "C", k, k, unit))

    def _split(self, notes: SmithNotes | None) -> list[FieldChains]:
        """Split each cyclic summand into those of its elementary divisors."""
        diagonal = [row[i] for i, row in enumerate(self._rows)]
        summands = [
            (invariant, self.factored(invariant), column)
            for invariant, column in zip(diagonal, self._auxiliary, strict=True)
            if invariant.degree() > 0
        ]
        if notes:
            notes.invariants(diagonal, [factors for _, factors, _ in summands], self._auxiliary)
        # The last invariant factor is the minimal polynomial, which has every irreducible factor.
        found = [FieldChains(factor, [], []) for factor, _ in summands[-1][1]]
        for number, (invariant, factors, column) in enumerate(summands, 1):
            divisors = []
            for factor, power in factors:
                image = self.at(invariant // factor**power, column)
                generator = self.field.primitive(image)
                chains = next(chains for chains in found if chains.factor == factor)
                chains.lengths.append(power)
                chains.generators.append(generator.entries())
                divisors.append(Divisor(factor, power, image, generator))
            if notes:
                notes.summand(number, column, divisors)
        if notes:
            notes.chains([(chains.factor, self.at(chains.factor)) for chains in found])
        return found
