"""A form over the base field, as users hold it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from jordan_fast.fields.base import FieldMatrix, Scalar
from jordan_fast.fields.display import (
    SHOWN_CHARACTERS,
    SHOWN_SIZE,
    conditions_latex,
    conditions_text,
    matrix_latex,
)
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.matrices import convert
from jordan_fast.fields.matrices.matrix import exposed, from_dense, held
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.storage import reduction

from .canonical import block_widths, canonical_matrix
from .structure import JordanStructure

M = TypeVar("M", bound=FieldMatrix)


@dataclass(frozen=True, repr=False, eq=False)
class FormBase(ABC, Generic[M]):
    """What every form has, whatever its matrices are. It unpacks to `P, J`."""

    P: M
    J: M
    structure: JordanStructure
    kind: str

    @property
    def field(self) -> Field:
        return self.structure.field

    @property
    def n(self) -> int:
        return int(self.P.nrows())

    @property
    def labels(self) -> tuple[Any, ...] | None:
        """The names of the rows of A, and so of P, if the input had any."""
        return self.structure.labels

    @cached_property
    def P_inverse(self) -> M:  # noqa: N802
        """Exact, and of the type of P."""
        return self._inverse()

    @abstractmethod
    def _inverse(self) -> M: ...

    @cached_property
    def conditions(self) -> tuple[Scalar, ...]:
        """Irreducible polynomials in the parameters. Wherever none is 0, P and J are defined, P is
        nonsingular, and no two eigenvalues meet."""
        if not base_of(self).parameters:
            return ()
        basis = self._basis()
        return self.structure._conditions(basis.entries(), [basis.det()])

    @abstractmethod
    def _basis(self) -> FieldMatrix:
        """A matrix over the field that is nonsingular when P is."""

    def __iter__(self) -> Iterator[M]:
        return iter((self.P, self.J))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FormBase):
            return NotImplemented
        return (self.kind, self.structure) == (other.kind, other.structure) and self.P == other.P

    def __hash__(self) -> int:
        return hash((self.kind, self.structure))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} kind={self.kind!r} of {repr(self.structure)[1:-1]}>"

    def __str__(self) -> str:
        return repr(self) + conditions_text(self.conditions)

    @abstractmethod
    def _latex(self) -> str | None:
        """P and J, unless they are too long to read."""

    def _repr_latex_(self) -> str | None:
        text = self._latex() if 0 < self.n <= SHOWN_SIZE else None
        where = conditions_latex(self.conditions) if text else ""
        return f"{text}$${where}$$" if where else text

    def _repr_html_(self) -> str | None:
        return None if self._repr_latex_() else self.structure._repr_html_()


@dataclass(frozen=True, repr=False, eq=False)
class Form(FormBase[FieldMatrix]):
    """Matrices P and J over the base field, with A·P = P·J proved. It unpacks to `P, J`."""

    def _basis(self) -> FieldMatrix:
        return held(self.P)

    def _inverse(self) -> FieldMatrix:
        field = base_of(self)
        return exposed(field, from_dense(field, held(self.P)).inv()._dense)

    def to_sympy(self) -> tuple[Any, Any]:
        """P and J as SymPy matrices. Over GF(p) their entries are the residues in 0 … p−1."""
        P, J = (convert.to_sympy(held(matrix), base_of(self)) for matrix in self)
        return P, J

    def to_numpy(self) -> tuple[Any, Any]:
        """P and J as arrays of doubles, with each block of P scaled by a power of two."""
        base_of(self).require_embedding("NumPy arrays")
        widths = block_widths(self.structure, self.kind)
        words = (
            "this form, even with its chains rescaled,",
            "use the classical form, jordan_form(A).to_numpy()",
        )
        return convert.to_doubles(held(self.P), *words, widths), convert.to_doubles(
            held(self.J), *words
        )

    def _latex(self) -> str | None:
        text = f"$$P = {matrix_latex(self.P)}, \\quad J = {matrix_latex(self.J)}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction(
            "form", self.kind, self.structure, base_of(self).dump(held(self.P).entries())
        )

    @classmethod
    def _from_state(cls, kind: str, structure: JordanStructure, entries: Any) -> Form:
        field, n = base_of(structure), structure.n
        return cls._of(field.matrix(n, n, field.load(entries)), structure, kind)

    @classmethod
    def _of(cls, basis: FieldMatrix, structure: JordanStructure, kind: str) -> Form:
        field, jordan = base_of(structure), canonical_matrix(structure, kind)
        return cls(exposed(field, basis), exposed(field, jordan), structure, kind)
