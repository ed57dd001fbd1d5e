"""The matrix behind a closed form. A large one's exact formula is built only when it is needed."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from jordan_fast.fields.base import BaseField, FieldMatrix, Polynomial
from jordan_fast.fields.display import SHOWN_SIZE
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.matrices.matrix import held
from jordan_fast.fields.matrices.storage import Stored, to_sparse
from jordan_fast.forms.chains import JordanChains
from jordan_fast.forms.structure import JordanStructure
from jordan_fast.linalg.subspaces import kernel, side_by_side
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
        chains: Callable[[Stored, Polynomial, Run], JordanChains | None],
        run: Callable[[], Run],
        start: FieldMatrix | None = None,
        n: int | None = None,
    ) -> None:
        self.exact, self._structure, self._run, self.start = exact, structure, run, start
        self._chains = chains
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

    def eigenspace(self, value: int, left: bool) -> FieldMatrix | None:
        """A basis in columns, if the value is an eigenvalue. Its blocks must have size 1."""
        field, exact = self.field, self.exact
        if field.is_prime:
            whole = to_sparse(exact).transpose() if left else exact
            with self._run() as run:
                chains = self._chains(whole, field.polynomial([-value, 1]), run)
            if chains is not None:
                return held(chains.P) if chains.sizes else None
        shifted = self.matrix - field.identity(exact.n) * value
        columns = kernel(field, shifted.transpose() if left else shifted)
        return side_by_side(field, columns) if columns else None

    @cached_property
    def spectrum(self) -> Spectrum:
        structure = self.structure
        with self._run() as run:
            return spectrum_of(self.matrix, structure, self.start, run).first_rows(self.n)
