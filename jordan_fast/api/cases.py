"""The Jordan structure at every value of the parameters. The options are as in `structure`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from numbers import Real
from typing import Any, overload

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.matrices.matrix import Matrix, from_dense, from_exact
from jordan_fast.formats.objects.matrices import parametric_matrix
from jordan_fast.forms.algebraic.classical import AlgebraicForm
from jordan_fast.forms.cases.table import Segre, cases_latex, cases_text, row_text
from jordan_fast.methods.registry import check_method
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.run import Progress, Run
from jordan_fast.runtime.storage import reduction

from .forms import jordan_form
from .structure import jordan_structure

BUDGET = 10_000
"""In millions of products of two terms. It lasts about a minute."""


@dataclass(frozen=True, repr=False)
class JordanCase:
    """The points where all the `equations` are 0, and none of the `inequations` is.

    `segre` has the block sizes of each eigenvalue there, or is None if the budget ran out.
    """

    equations: tuple[Scalar, ...]
    inequations: tuple[Scalar, ...]
    segre: Segre | None
    _matrix: Matrix

    @property
    def field(self) -> Field:
        return self._matrix.field

    @property
    def is_diagonalizable(self) -> bool | None:
        return None if self.segre is None else all(sizes[0] == 1 for sizes in self.segre)

    def matrix(self) -> Matrix:
        """The matrix on this case, with the equations solved for some of the parameters."""
        return _on_case(self._matrix, self.equations, self.inequations)

    def form(self, *, method: str = "auto") -> AlgebraicForm:
        """The classical form of `matrix()`. A parameter that is algebraic here names the generator
        of the form's field, and stands for any of its conjugates."""
        return jordan_form(self.matrix(), method=method)

    def __repr__(self) -> str:
        return f"<JordanCase {'  '.join(filter(None, row_text(self)))}>"

    def _repr_latex_(self) -> str:
        return f"$${cases_latex([self])}$$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("case", self.equations, self.inequations, self.segre, self._matrix)


@dataclass(frozen=True, repr=False)
class JordanCases(Sequence[JordanCase]):
    """Disjoint cases that cover every point where the matrix is defined. The first is generic."""

    _cases: tuple[JordanCase, ...]

    @property
    def field(self) -> Field:
        return self._cases[0].field

    @property
    def n(self) -> int:
        return self._cases[0]._matrix.nrows()

    @property
    def labels(self) -> tuple[Any, ...] | None:
        return self._cases[0]._matrix.labels

    def __len__(self) -> int:
        return len(self._cases)

    def __iter__(self) -> Iterator[JordanCase]:
        return iter(self._cases)

    @overload
    def __getitem__(self, index: int) -> JordanCase: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[JordanCase]: ...

    def __getitem__(self, index: Any) -> Any:
        return self._cases[index]

    def plot(self, title: str | None = None) -> Any:
        """A pyplot figure. For one parameter it has the eigenvalues against it, with the special
        values marked, and for two the curves on which the form changes. This needs `[plot]`."""
        return self._draw(require("matplotlib.pyplot", "plot").figure(), title)

    def _draw(self, figure: Any, title: str | None) -> Any:
        from jordan_fast.forms.cases.plot import draw

        return draw(self._cases[0]._matrix._dense, self, figure, title)

    def __repr__(self) -> str:
        return cases_text(self)

    def _repr_latex_(self) -> str:
        return f"$${cases_latex(self)}$$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("cases", self._cases)


def jordan_cases(
    A: Any,
    *,
    modulus: Any = None,
    field: Field | str | None = None,
    budget: float | None = None,
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> JordanCases:
    """The values of the parameters, over the closure, in cases that each have one structure.

    Any name in an entry is a parameter. With several, `budget` bounds the work, in millions of
    products of two terms. What it leaves undecided is a case whose `segre` is None.

    >>> jordan_cases([[0, 1], [-1, "-2*z"]])
    z^2 != 1   [1] [1]   diagonalizable
    z = 1      [2]
    z = -1     [2]
    """
    budget = BUDGET if budget is None else budget
    if isinstance(budget, bool) or not isinstance(budget, Real) or not budget > 0:
        raise InputError(f"the budget must be a positive number, not {budget!r:.40}")
    matrix = from_exact(stored := parametric_matrix(A, modulus, field), stored.labels)
    base: Any = base_of(matrix)

    def generic(entries: list[Scalar], equations: list[Scalar]) -> tuple[Segre, Sequence[Scalar]]:
        own = from_dense(base, base.matrix(matrix.nrows(), matrix.nrows(), entries))
        structure = jordan_structure(_on_case(own, equations, ()), method=method, threads=threads)
        return structure.segre, structure.conditions

    with Run(threads, progress) as run:
        if not (base.parameters and matrix.nrows()):
            segre = jordan_structure(matrix, method=method, threads=threads).segre
            return JordanCases((JordanCase((), (), segre, matrix),))
        from jordan_fast.fields.parametric.atoms import check_independent_points
        from jordan_fast.methods.cases.tree import discussion

        check_method(method)
        check_independent_points(base, matrix._dense.entries())
        work = 1e6 * float(budget) if base.parameters[1:] else inf
        found = discussion(matrix._dense, work, generic, run)
    return JordanCases(
        tuple(
            JordanCase(tuple(zero), tuple(nonzero), segre, matrix) for zero, nonzero, segre in found
        )
    )


def _on_case(matrix: Matrix, equations: Sequence[Scalar], nonzero: Sequence[Scalar]) -> Matrix:
    if not equations:
        return matrix
    from jordan_fast.fields.parametric.solutions import specialized

    field, entries = specialized(base_of(matrix), matrix._dense.entries(), equations, nonzero)
    return from_dense(field, field.matrix(matrix.nrows(), matrix.nrows(), entries), matrix.labels)
