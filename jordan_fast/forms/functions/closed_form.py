"""What the closed forms share: their exact data, as text, LaTeX, JSON and pickles."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, TypeVar

from jordan_fast.fields.base import Polynomial, Scalar
from jordan_fast.fields.display import (
    SHOWN_CHARACTERS,
    SHOWN_SIZE,
    aligned_rows,
    array_latex,
    conditions_latex,
    conditions_text,
    free_name,
    labelled,
    polynomial_latex,
    polynomial_text,
    short_polynomial,
)
from jordan_fast.fields.field import Field, base_of, public
from jordan_fast.fields.matrices.matrix import from_dense, from_exact
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.storage import reduction

from .problem import Problem
from .spectral import SpectralComponent, Spectrum, Term

Self = TypeVar("Self", bound="ClosedForm")

_TEXT_CHARACTERS = 20_000
_WIDTH = 140
_LISTED_FACTORS = 20


class ClosedForm(ABC):
    """A sum over the eigenvalues a, and over j, of a scalar function times (A − a)^j·E_a·X."""

    _text: ClassVar[str]
    _latex: ClassVar[str]
    """Both have `{0}` for the variable."""
    _usual_variable: ClassVar[str]

    _tag: ClassVar[str]
    """Of its pickles."""
    _detail_count: ClassVar[int] = 0

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @property
    def _spectrum(self) -> Spectrum:
        return self._problem.spectrum

    @property
    def field(self) -> Field:
        return public(self._problem.field)

    @property
    def n(self) -> int:
        """The size of A."""
        return self._problem.n

    @property
    def labels(self) -> tuple[Any, ...] | None:
        """The names of the rows, if the input had any."""
        return self._problem.labels

    @cached_property
    def conditions(self) -> tuple[Scalar, ...]:
        """Irreducible polynomials in the parameters. Wherever none is 0, the formula holds."""
        if not self.field.parameters:
            return ()
        components = self._spectrum.components
        entries = (x for c in components for term in c.terms for M in term for x in M.entries())
        return base_of(self).conditions(entries, self._nonzero(), [c.factor for c in components])

    def _nonzero(self) -> list[Scalar]:
        return []

    @abstractmethod
    def _scalar_text(self, root: str, j: int) -> str:
        """The function that multiplies term j. `root` is a number, or the letter a."""

    @abstractmethod
    def _scalar_latex(self, root: str, j: int) -> str: ...

    @property
    def _variable(self) -> str:
        return self._letter(self._usual_variable)

    def _letter(self, wanted: str) -> str:
        return free_name(wanted, self._problem.field.names)

    def _names(self) -> tuple[str, str]:
        """The left side of the formula, as text and as LaTeX."""
        name = self._variable
        factor = name if len(name) == 1 else f"{name}*"
        return self._text.format(name, factor), self._latex.replace("{0}", name)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ClosedForm) or type(other) is not type(self):
            return NotImplemented
        return self._spectrum == other._spectrum

    def __hash__(self) -> int:
        return hash((self.field, self.n, tuple(str(c.factor) for c in self._spectrum.components)))

    def __repr__(self) -> str:
        if not self._problem.is_solved:
            return f"<{type(self).__name__} n={self.n} over {self.field}>"
        count = sum(len(component.terms) for component in self._spectrum.components)
        return f"<{type(self).__name__} n={self.n} over {self.field}, terms: {count}>"

    def __str__(self) -> str:
        return self._formula() + conditions_text(self.conditions)

    def _formula(self) -> str:
        title = f"{self._names()[0]}, for a {self.n}x{self.n} matrix A over {self.field}, is"
        if not self._spectrum.components:
            return f"{title} {'zero' if self.n else 'empty'}"
        if self.n <= SHOWN_SIZE:
            lines = labelled(aligned_rows(self._one_matrix(False) or []), self.labels)
            if lines and len(lines[0]) <= _WIDTH:
                return "\n".join([title, "", *("  " + line for line in lines)])
            text = "\n\n".join([f"{title} the sum of", *self._paragraphs()])
            if len(text) <= _TEXT_CHARACTERS:
                return text
        components = self._spectrum.components
        lines = [f"{title} a sum over the roots of"]
        lines += (
            f"  {short_polynomial(c.factor)}  (terms: {len(c.terms)})"
            for c in components[:_LISTED_FACTORS]
        )
        if len(components) > _LISTED_FACTORS:
            lines.append(f"  ... {len(components)} factors")
        lines.append("All of it is given by .to_sympy(), or by --format json on the command line.")
        return "\n".join(lines)

    def _wave(self, is_latex: bool) -> Callable[[str, str], str] | None:
        """How "cos" or "sin" is written at a frequency, if a pair of roots gives those."""
        return None

    def _split(self, is_latex: bool) -> Callable[[Scalar, int], tuple[Scalar, str]] | None:
        """How terms that differ only by a number are gathered, if there are such."""
        return None

    def _one_matrix(self, is_latex: bool) -> list[list[str]] | None:
        from .written import Style, one_matrix

        scalar = self._scalar_latex if is_latex else self._scalar_text
        return one_matrix(
            self._spectrum, Style(scalar, self._wave(is_latex), is_latex, self._split(is_latex))
        )

    def _short_latex(self) -> str | None:
        """One matrix, if that fits on a line."""
        cells = self._one_matrix(False) if 0 < self.n <= SHOWN_SIZE else None
        if not cells or len(aligned_rows(cells)[0]) > _WIDTH:
            return None
        return array_latex(self._one_matrix(True) or [])

    def _paragraphs(self) -> Iterator[str]:
        for component in self._spectrum.components:
            root, over = self._root(component, polynomial_text), ""
            if component.degree > 1:
                over = (
                    f", summed over the roots {self._letter('a')} of "
                    f"{polynomial_text(component.factor)}"
                )
            for j, term in enumerate(component.terms):
                lines = (
                    "  " + row
                    for row in labelled(
                        aligned_rows(self._cells(term, polynomial_text)), self.labels
                    )
                )
                yield "\n".join([f"{self._scalar_text(root, j)} times this matrix{over}:", *lines])

    def _repr_latex_(self) -> str | None:
        if self.n > SHOWN_SIZE or not self._spectrum.components:
            return None
        parts = list(filter(None, [self._short_latex()]))
        for component in () if parts else self._spectrum.components:
            root, over = self._root(component, polynomial_latex), ""
            if component.degree > 1:
                over = f"\\sum_{{{polynomial_latex(component.factor, self._letter('a'))} = 0}} "
            for j, term in enumerate(component.terms):
                matrix = array_latex(self._cells(term, polynomial_latex))
                parts.append(f"{over}{self._scalar_latex(root, j)} {matrix}")
        text = f"$${self._names()[1]} = {' + '.join(parts)}{conditions_latex(self.conditions)}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def _repr_html_(self) -> str | None:
        from html import escape

        text = str(self) if self._problem.is_solved else repr(self)
        return None if self._repr_latex_() else f"<pre>{escape(text)}</pre>"

    def _root(self, component: SpectralComponent, write: Callable[[Polynomial, str], str]) -> str:
        return write(base_of(self).polynomial([0, 1]) % component.factor, self._letter("a"))

    def _cells(self, term: Term, write: Callable[[Polynomial, str], str]) -> list[list[str]]:
        polynomial, columns = base_of(self).polynomial, range(self._spectrum.columns)
        return [
            [write(polynomial([M[i, j] for M in term]), self._letter("a")) for j in columns]
            for i in range(self.n)
        ]

    def _json(self) -> dict[str, Any]:
        """`terms[j][i]` is the coefficient of a^i in (A − a)^j·E_a·X, for a root a of `factor`."""
        stored = self._spectrum.field.stored
        return {
            "components": [
                {
                    "factor": list(map(stored, component.factor.coeffs())),
                    "terms": [
                        [[list(map(stored, row)) for row in M.tolist()] for M in term]
                        for term in component.terms
                    ],
                }
                for component in self._spectrum.components
            ]
        }

    def _details(self) -> tuple[Any, ...]:
        """What its class takes beside the problem."""
        return ()

    def __reduce__(self) -> tuple[Any, ...]:
        problem = self._problem
        if problem.is_solved:
            more = [self.labels] * bool(self.labels)
            return reduction(self._tag, self._spectrum.dump(), *self._details(), *more)
        start = None if problem.start is None else from_dense(problem.field, problem.start)
        matrix = from_exact(problem.exact, self.labels)
        return reduction("unsolved", self._tag, matrix, start, self.n, *self._details())

    @classmethod
    def _from_state(cls: type[Self], spectrum: tuple[Any, ...], *others: Any) -> Self:
        details, labels = others[: cls._detail_count], others[cls._detail_count :]
        return cls(Problem.of(Spectrum.load(*spectrum), *labels), *details)
