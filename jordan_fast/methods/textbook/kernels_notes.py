"""The method of kernels, told as a worked solution."""

from __future__ import annotations

from math import prod

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.display import polynomial_text
from jordan_fast.linalg.steps import Notebook, field_name, shown
from jordan_fast.linalg.subspaces import side_by_side

from .arithmetic_notes import expansion, row_operations
from .base import factored_text
from .phrases import at_matrix, counted, entries, grouped, listed


class KernelsNotes:
    """Vectors are numbered down each column of each diagram, the order in which they enter P."""

    def __init__(self, notes: Notebook, field: BaseField) -> None:
        self.notes, self.field = notes, field
        self._diagrams: list[tuple[Polynomial, list[list[str]]]] = []
        self._vectors: dict[str, FieldMatrix] = {}

    def factors(self, a: FieldMatrix, factors: list[tuple[Polynomial, int]]) -> None:
        notes = self.notes
        split = all(factor.degree() == 1 for factor, _ in factors)
        notes.step(
            "Find the eigenvalues" if split else "Factor the characteristic polynomial",
            factors=[(polynomial_text(factor), power) for factor, power in factors],
        )
        notes.say("The characteristic polynomial is the determinant of this matrix.")
        rows = [
            [self.field.polynomial([-x, int(i == j)]) for j, x in enumerate(row)]
            for i, row in enumerate(a.tolist())
        ]
        notes.show(shown("x*I - A", rows))
        notes.formulas(expansion(rows))
        notes.say(
            f"Multiplied out, and in irreducible factors over {field_name(self.field)}, it is"
        )
        whole = polynomial_text(prod((f**k for f, k in factors), start=self.field.polynomial([1])))
        notes.formulas(
            ["det(x*I - A) = " + " = ".join(dict.fromkeys([whole, factored_text(factors)]))]
        )
        notes.say(
            " ".join(
                f"The {_subject(factor)} has algebraic multiplicity {power}."
                for factor, power in factors
            )
            + (" A repeated one gets a diagram of boxes." if any(k > 1 for _, k in factors) else "")
        )
        if not split:
            notes.say(
                f"An irreducible factor $f$ of degree above 1 has no root in "
                f"{field_name(self.field)}. For it, "
                "$f(A)$ takes the place of $A - λ*I$, and every dimension is a multiple of $deg f$."
            )

    def simple(self, factor: Polynomial, shifted: FieldMatrix, vector: FieldMatrix) -> None:
        notes, name = self.notes, f"v_{len(self._vectors) + 1}"
        self._vectors[name] = vector
        self._diagrams.append((factor, [[name]]))
        notes.step(
            f"An eigenvector for the {_subject(factor)}",
            factor=polynomial_text(factor),
            dimensions=[1],
            bases=[[entries(vector)]],
        )
        notes.say(
            "It is simple, so it has one block, of size 1. Reduce the rows, and read off the "
            "kernel."
        )
        notes.formulas(row_operations(shifted))
        notes.show(
            shown(at_matrix(factor), shifted), shown("R", shifted.rref()[0]), shown(name, vector)
        )

    def spaces(
        self,
        factor: Polynomial,
        multiplicity: int,
        powers: list[FieldMatrix],
        bases: list[list[FieldMatrix]],
    ) -> None:
        notes, degree, shifted = self.notes, factor.degree(), at_matrix(factor)
        self._diagrams.append((factor, []))
        notes.step(
            f"The kernels for the {_subject(factor)}",
            factor=polynomial_text(factor),
            dimensions=[len(basis) for basis in bases],
            bases=[[entries(vector) for vector in basis] for basis in bases],
        )
        goal = "the multiplicity" if degree == 1 else "the degree times the multiplicity"
        base = "A" if shifted == "A" else f"({shifted})"
        notes.say(
            f"The spaces $E^k = ker {base}^k$ grow with $k$. Compute them until the dimension "
            f"reaches {degree * multiplicity}, {goal}."
        )
        for k, (power, basis) in enumerate(zip(powers, bases, strict=True), 1):
            name, dimension = shifted if k == 1 else grouped(shifted, k), len(basis)
            notes.say(
                f"The matrix ${name}$ has rank {power.nrows() - dimension}, so "
                f"$dim E^{k} = {dimension}$. Its reduced rows $R$ give a basis of $E^{k}$, the "
                f"{'column' if dimension == 1 else 'columns'} of $K_{k}$."
            )
            notes.formulas(row_operations(power))
            notes.show(
                shown(name, power),
                shown("R", power.rref()[0]),
                shown(f"K_{k}", side_by_side(self.field, basis)),
            )

    def diagram(self, widths: list[int], lengths: list[int]) -> None:
        notes, (factor, columns) = self.notes, self._diagrams[-1]
        degree, first = factor.degree(), len(self._vectors) + 1
        for length in lengths:
            columns.append([f"v_{first + i}" for i in range(length)])
            first += length
        notes.step(
            f"The diagram for the {_subject(factor)}",
            factor=polynomial_text(factor),
            d=[width * degree for width in widths],
            widths=widths,
            sizes=lengths,
        )
        notes.say(
            "Let $d_k$ be the dimension gained at $E^k$."
            + (" The first is the geometric multiplicity." if degree == 1 else "")
        )
        notes.formulas(
            f"d_{k} = dim E^{k}{f' - dim E^{k - 1}' if k > 1 else ''} = {width * degree}"
            for k, width in enumerate(widths, 1)
        )
        notes.say(
            "Draw $d_k$ boxes in row $k$."
            if degree == 1
            else f"A box stands for {degree} dimensions, so draw $d_k/{degree}$ boxes in row $k$."
        )
        notes.diagram([""] * width for width in widths)
        blocks = counted(len(lengths), "block") + (", of sizes" if lengths[1:] else ", of size")
        notes.say(
            f"Each column is a block of $J$, and its height is the block's size: {blocks} "
            f"{listed(lengths)}."
            + (f" A size counts companion matrices, each of {degree} rows." if degree > 1 else "")
        )
        notes.step(f"Fill the diagram for the {_subject(factor)}", rows={})
        if len(widths) > 1:
            notes.say(
                "Work from the bottom row up. Above a vector $v$ goes "
                f"${grouped(at_matrix(factor))}*v$, and the lowest box of each column takes a new "
                "vector. The vectors are numbered down the columns."
            )

    def row(self, k: int, images: list[FieldMatrix], new: list[FieldMatrix]) -> None:
        notes, (factor, columns) = self.notes, self._diagrams[-1]
        names = [column[k - 1] for column in columns if len(column) >= k]
        self._vectors.update(zip(names, images + new, strict=True))
        notes.steps[-1].data["rows"][k] = [entries(vector) for vector in images + new]
        old, fresh = names[: len(images)], names[len(images) :]
        sentences = [f"Row {k}."]
        if old:
            shifted = grouped(at_matrix(factor))
            products = (f"{c[k - 1]} = {shifted}*{c[k]}" for c in columns[: len(old)])
            sentences.append(f"The row below gives {listed(products)}.")
        if fresh:
            sentences.append(_choice(k, old, fresh, factor.degree()))
        notes.say(" ".join(sentences))
        notes.show(*(shown(name, self._vectors[name]) for name in names))
        if k == 1:
            notes.say("The diagram is full.")
            notes.diagram([c[i] for c in columns if len(c) > i] for i in range(len(columns[0])))

    def chains(self) -> None:
        notes = self.notes
        notes.step(
            "Read off the chains",
            chains=[
                (polynomial_text(factor), [entries(self._vectors[name]) for name in column])
                for factor, columns in self._diagrams
                for column in columns
            ],
        )
        notes.say("Each column of a diagram, read from the top down, is the chain of one block.")
        for factor, columns in self._diagrams:
            for column in columns:
                notes.say(f"For the {_subject(factor)}, size {len(column)}: {listed(column)}.")
        if any(factor.degree() > 1 for factor, _ in self._diagrams):
            notes.say(
                "For a factor $f$ of higher degree, the block's space is spanned by the $A^i*v$, "
                "for $v$ in the chain and $0 ≤ i ≤ deg f - 1$."
            )


def _subject(factor: Polynomial) -> str:
    if factor.degree() == 1:
        return f"eigenvalue ${-factor[0]}$"
    return f"factor ${polynomial_text(factor)}$"


def _choice(k: int, old: list[str], fresh: list[str], degree: int) -> str:
    """How the new vectors of row k were chosen."""
    avoided = [f"$E^{k - 1}$"] if k > 1 else []
    if len(old + fresh) > 1 and degree > 1:
        orbit = {2: "w, A*w", 3: "w, A*w, A^2*w"}.get(degree, f"w, A*w, …, A^{degree - 1}*w")
        avoided.append(f"of ${orbit}$ for every $w$ to its left")
    elif len(fresh) > 1:
        avoided.append("of the vectors to its left")
    elif old:
        avoided.append(f"of {listed(old)}")
    start = f"Take {listed(fresh)} from the columns of $K_{k}$"
    if not avoided:
        return f"{start}: any nonzero vector of $E^1$ will do."
    where = " and ".join(avoided)
    if len(old + fresh) > 1:
        where = f"the span {'of ' if k > 1 else ''}{where}"
    return f"{start}, {'each ' if len(fresh) > 1 else ''}outside {where}."
