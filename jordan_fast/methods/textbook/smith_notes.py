"""The method of invariant factors, told as a worked solution."""

from __future__ import annotations

from typing import NamedTuple

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.display import bracketed, polynomial_text
from jordan_fast.linalg.steps import Notebook, field_name, shown
from jordan_fast.linalg.subspaces import side_by_side

from .base import factored_text
from .phrases import at_matrix, counted, entries, grouped, listed


class Operation(NamedTuple):
    """A "swap", "add" or "scale" of rows ("R") or columns ("C"), which count from 0."""

    kind: str
    line: str
    target: int
    source: int
    multiple: Polynomial = None


class Divisor(NamedTuple):
    """An elementary divisor. Its `generator` is a multiple of the cofactor's `image`."""

    factor: Polynomial
    power: int
    image: FieldMatrix
    generator: FieldMatrix


class SmithNotes:
    def __init__(self, notes: Notebook, field: BaseField) -> None:
        self.notes, self.field = notes, field
        self._divisors: list[Divisor] = []

    def start(self, rows: list[list[Polynomial]], auxiliary: list[FieldMatrix]) -> None:
        notes = self.notes
        notes.step("Set up $x*I - A$ and the auxiliary matrix")
        notes.say(
            "Row and column operations bring $M = x*I - A$ to its Smith form: a diagonal of monic "
            "polynomials, each dividing the next. For each diagonal place, take as pivot a nonzero "
            "entry of least degree among those still to be treated. Clear its column, and then its "
            "row, by division. If that leaves a remainder, go on with a pivot of lower degree."
        )
        notes.say(
            "Let $x$ act on vectors as $A$. Then each column of $M$ is a relation among the "
            "columns $p_1, p_2, …$ of an auxiliary matrix $P′$, which starts as $I$: with its "
            "entries as coefficients, they sum to zero. To keep this true, "
            "each row operation on $M$ is followed by the inverse column operation on $P′$: "
            "$R_i ← R_i + q(x)*R_j$ by $p_j ← p_j - q(A)*p_i$, and a swap by the same swap. "
            "Column operations on $M$ leave $P′$ alone."
        )
        notes.show(shown("M", rows), shown("P′", side_by_side(self.field, auxiliary)))

    def position(self, k: int) -> None:
        self.notes.step(f"Diagonal entry {k + 1}", operations=[])

    def sweep(
        self,
        k: int,
        pivot: Polynomial,
        log: list[Operation],
        rows: list[list[Polynomial]],
        auxiliary: list[FieldMatrix],
        *,
        done: bool,
        stray: int | None,
    ) -> None:
        notes, text = self.notes, polynomial_text(pivot)
        notes.steps[-1].data["operations"] += [
            (*operation[:4], [] if operation.kind == "swap" else _coefficients(operation.multiple))
            for operation in log
        ]
        if not log:
            notes.say(f"The entry ${text}$ is already as the Smith form needs it.")
            return
        own = log if stray is None else log[:-1]
        kinds = {operation.kind for operation in own}
        added = {operation.line for operation in own if operation.kind == "add"}
        sentences = [f"The pivot is ${text}$."]
        if "swap" in kinds:
            sentences.append(f"Move it to row {k + 1}, column {k + 1}.")
        if added:
            lines = " and ".join(w for line, w in (("R", "column"), ("C", "row")) if line in added)
            verb = "Clear" if done or stray is not None else "Reduce"
            sentences.append(f"{verb} the rest of its {lines} with multiples of it.")
        if "scale" in kinds:
            sentences.append("Scale its column to make it monic.")
        if stray is not None:
            sentences.append(
                f"It does not divide all of row {stray + 1}, so add that row to row {k + 1}, where "
                "the next division will leave a remainder."
            )
        elif not done:
            sentences.append("A remainder of lower degree is left, so a new pivot will be needed.")
        notes.say(" ".join(sentences))
        notes.formulas(map(_formula, log))
        if followed := [_inverse(operation) for operation in log if operation.line == "R"]:
            notes.say("On the columns of $P′$, the row operations are followed by")
            notes.formulas(followed)
            notes.show(shown("M", rows), shown("P′", side_by_side(self.field, auxiliary)))
        else:
            notes.show(shown("M", rows))

    def invariants(
        self,
        diagonal: list[Polynomial],
        factored: list[list[tuple[Polynomial, int]]],
        auxiliary: list[FieldMatrix],
    ) -> None:
        notes, invariants = self.notes, diagonal[len(diagonal) - len(factored) :]
        divisors = [_text(*pair) for factors in factored for pair in factors]
        notes.step(
            "The invariant factors",
            diagonal=[polynomial_text(entry) for entry in diagonal],
            invariant_factors=[polynomial_text(entry) for entry in invariants],
            elementary_divisors=[(polynomial_text(f), k) for pairs in factored for f, k in pairs],
            auxiliary=[entries(column) for column in auxiliary],
        )
        notes.say(
            "$M$ is now in Smith form. Its diagonal entries other than 1 are the invariant "
            f"factors, here factored over {field_name(self.field)}."
        )
        formulas = []
        for i, (invariant, factors) in enumerate(zip(invariants, factored, strict=True), 1):
            sides = [f"a_{i}(x)", polynomial_text(invariant)]
            if (product := factored_text(factors)) not in (sides[1], f"({sides[1]})"):
                sides.append(product)
            formulas.append(" = ".join(sides))
        notes.formulas(formulas)
        notes.say(
            "The powers of irreducible factors in them are the elementary divisors, and each "
            f"gives a block of $J$: {listed(divisors)}."
        )
        notes.say(
            "A diagonal entry 1 says that its column of $P′$ is zero. The $i$-th nonzero column "
            "$v_i$ generates a summand on which $A$ has the minimal polynomial $a_i(x)$, and the "
            "whole space is the direct sum of these summands."
        )
        notes.show(shown("P′", side_by_side(self.field, auxiliary)))

    def summand(self, number: int, column: FieldMatrix, divisors: list[Divisor]) -> None:
        notes, v, a = self.notes, f"v_{number}", f"a_{number}(x)"
        notes.step(
            f"The summand of ${a}$",
            generator=entries(column),
            generators=[entries(divisor.generator) for divisor in divisors],
        )
        if len(divisors) == 1:
            notes.say(f"${a}$ is itself an elementary divisor, so its summand does not split.")
        else:
            notes.say(
                f"This summand splits into {counted(len(divisors), 'part')}, one for each "
                f"elementary divisor. Applied to ${v}$, the other factors of ${a}$ remove the "
                "other parts, and leave a generator of that one."
            )
        notes.show(shown(v, column))
        for divisor in divisors:
            self._divisors.append(divisor)
            w = f"w_{len(self._divisors)}"
            others = [grouped(at_matrix(d.factor), d.power) for d in divisors if d is not divisor]
            product = "*".join([*others, v])
            start = f"For ${_text(divisor.factor, divisor.power)}$, the generator is"
            if divisor.image == divisor.generator:
                notes.say(f"{start} ${w} = {product}$.")
            else:
                pairs = zip(divisor.generator.entries(), divisor.image.entries(), strict=True)
                scale = next(new / old for new, old in pairs if old != 0)
                notes.say(
                    f"{start} ${w} = {bracketed(str(scale))}*{product}$, scaled to "
                    f"coprime integers."
                )
            if divisor.generator != column:
                notes.show(shown(w, divisor.generator))

    def chains(self, factors: list[tuple[Polynomial, FieldMatrix]]) -> None:
        """The chains in the order of J's blocks, from each factor Q and its Q(A)."""
        notes, found = self.notes, []
        notes.step("The chains")
        notes.say(
            "The generator $w$ of an elementary divisor $f^k$ gives the chain "
            "$f(A)^(k-1)*w, …, f(A)*w, w$. They are listed in the order of the blocks of $J$."
        )
        for factor, shifted in factors:
            own = [(i, d) for i, d in enumerate(self._divisors, 1) if d.factor == factor]
            for i, divisor in sorted(own, key=lambda pair: -pair[1].power):
                chain = [(f"w_{i}", divisor.generator)]
                for k in range(1, divisor.power):
                    name = f"{grouped(at_matrix(factor), k)}*w_{i}"
                    chain.insert(0, (name, shifted * chain[0][1]))
                notes.say(f"For ${_text(divisor.factor, divisor.power)}$:")
                notes.show(*(shown(name, vector) for name, vector in chain))
                found.append((polynomial_text(factor), [entries(vector) for _, vector in chain]))
        notes.record(chains=found)
        if any(factor.degree() > 1 for factor, _ in factors):
            notes.say(
                "For a factor $f$ of higher degree, the block's space is spanned by the $A^i*u$, "
                "for $u$ in the chain and $0 ≤ i ≤ deg f - 1$."
            )


def _text(factor: Polynomial, power: int) -> str:
    text = polynomial_text(factor)
    return text if power == 1 else grouped(text, power)


def _coefficients(polynomial: Polynomial) -> list[str]:
    return [str(coefficient) for coefficient in polynomial.coeffs()]


def _signed(multiple: Polynomial, name: str, *, matrix: bool = False) -> str:
    """The term multiple·name, with A for x if `matrix`, and a leading minus taken outside."""
    negative = polynomial_text(multiple).startswith("-")
    size = -multiple if negative else multiple
    text = at_matrix(size) if matrix and size.degree() > 0 else polynomial_text(size)
    return ("- " if negative else "+ ") + (name if size == 1 else f"{grouped(text)}*{name}")


def _formula(operation: Operation) -> str:
    target, source = (f"{operation.line}_{i + 1}" for i in (operation.target, operation.source))
    if operation.kind == "swap":
        return f"{target} ↔ {source}"
    if operation.kind == "scale":
        unit = polynomial_text(operation.multiple)
        return f"{target} ← {'-' if unit == '-1' else grouped(unit) + '*'}{target}"
    return f"{target} ← {target} {_signed(operation.multiple, source)}"


def _inverse(operation: Operation) -> str:
    """What a row operation does to the columns of P′."""
    target, source = f"p_{operation.target + 1}", f"p_{operation.source + 1}"
    if operation.kind == "swap":
        return f"{target} ↔ {source}"
    return f"{source} ← {source} {_signed(-operation.multiple, target, matrix=True)}"
