"""The matrix behind a closed form. A large one's exact formula is built only when it is needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix
from jordan_fast.fields.display import SHOWN_SIZE
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.run import Run

from .projectors import spectrum_of
from .spectral import Spectrum


class Problem:
    """A function of the matrix, times `start` or else the identity, of which n rows are wanted."""

    field: BaseField
    labels: tuple[Any, ...] | None

    def __init__(
        self,
        exact: ExactMatrix,
        structure: Callable[[Run], JordanStructure],
        run: Callable[[], Run],
        start: FieldMatrix | None = None,
        n: int | None = None,
    ) -> None:
        self.exact, self._structure, self._run, self.start = exact, structure, run, start
        self.field, self.labels, self.n = exact.field, exact.labels, exact.n if n is None else n
        if self.n <= SHOWN_SIZE:
            self.spectrum  # noqa: B018

    @classmethod
    def of(cls, spectrum: Spectrum, labels: Any = None) -> Problem:
        """From a stored formula."""
        problem = object.__new__(cls)
        problem.field, problem.n, problem.labels = spectrum.field, spectrum.n, labels
        problem.spectrum = spectrum
        return problem

    @property
    def is_solved(self) -> bool:
        return "spectrum" in vars(self)

    @cached_property
    def matrix(self) -> FieldMatrix:
        return self.exact.in_field()

    @cached_property
    def structure(self) -> JordanStructure:
        with self._run() as run:
            return self._structure(run)

    @cached_property
    def spectrum(self) -> Spectrum:
        structure = self.structure
        with self._run() as run:
            return spectrum_of(self.matrix, structure, self.start, run).first_rows(self.n)
