"""The part of the rational form that belongs to one irreducible factor."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from jordan_fast.fields.base import Polynomial, Scalar
from jordan_fast.fields.display import (
    SHOWN_CHARACTERS,
    SHOWN_SIZE,
    conditions_text,
    matrix_latex,
    short_polynomial,
)
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.matrices.matrix import Matrix, from_dense, from_exact, held
from jordan_fast.fields.matrices.storage import SMALL_ENTRIES, to_sparse
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.canonical import Shape, canonical_entries, matrix_of
from jordan_fast.linalg.certificate import Proof
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.storage import reduction

from .form import Form
from .rational import proved_columns
from .structure import JordanBlocks, JordanStructure

if TYPE_CHECKING:
    from jordan_fast.fields.matrices.sparse import SparseMatrix
    from jordan_fast.linalg.sparse.operator import SparseOperator


@dataclass(frozen=True, repr=False, eq=False)
class JordanChains:
    """A·P = P·J, where P's columns are a basis of one generalised eigenspace. It unpacks to `P, J`.

    `sizes` are those of the blocks of `factor`. With no blocks, P has no columns.
    """

    P: Matrix
    factor: Polynomial
    sizes: tuple[int, ...]
    _whole: JordanStructure | None = None
    """With parameters, that of the matrix."""

    @cached_property
    def conditions(self) -> tuple[Scalar, ...]:
        """Polynomials in the parameters. Wherever none is 0, these are the factor's chains."""
        if (whole := self._whole) is None:
            return ()
        if self.sizes:
            return whole._conditions((), [*whole._minors, held(self.P).maximal_minor()])
        factors = [self.factor, *(block.factor for block in whole.blocks)]
        return base_of(self).conditions((), whole._poles, factors)

    @property
    def field(self) -> Field:
        return self.P.field

    @property
    def n(self) -> int:
        return self.P.nrows()

    @property
    def labels(self) -> tuple[Any, ...] | None:
        return self.P.labels

    @property
    def structure(self) -> JordanStructure:
        """That of J."""
        blocks = (JordanBlocks(self.factor, self.sizes, self.field),)
        return JordanStructure(self.field, blocks if self.sizes else ())

    @cached_property
    def J(self) -> Matrix:
        field, size, coefficients = base_of(self), self.P.ncols(), self.factor.coeffs()
        entries = canonical_entries(Shape(coefficients, length) for length in self.sizes)
        if size * size <= SMALL_ENTRIES or not field.is_prime:
            return from_dense(field, matrix_of(field, size, entries))
        from jordan_fast.fields.matrices.sparse import from_entries

        return from_exact(from_entries(field, (size, size), entries))

    def __iter__(self) -> Iterator[Matrix]:
        return iter((self.P, self.J))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, JordanChains):
            return NotImplemented
        return (self.P, self.factor, self.sizes) == (other.P, other.factor, other.sizes)

    def __hash__(self) -> int:
        return hash((self.n, self.structure))

    def _summary(self) -> str:
        sizes = self.structure.blocks[0]._sizes_text() if self.sizes else "none"
        return f"of {short_polynomial(self.factor)}, n={self.n} over {self.field}, blocks: {sizes}"

    def __repr__(self) -> str:
        return f"<JordanChains {self._summary()}>"

    def __str__(self) -> str:
        matrices = f"\nP =\n{self.P!r}\nJ =\n{self.J!r}" if self.sizes else ""
        return f"Jordan chains {self._summary()}{matrices}{conditions_text(self.conditions)}"

    def _repr_latex_(self) -> str | None:
        if not self.sizes or self.n > SHOWN_SIZE:
            return None
        text = f"$$P = {matrix_latex(self.P)}, \\quad J = {matrix_latex(self.J)}$$"
        return text if len(text) <= SHOWN_CHARACTERS else None

    def _repr_html_(self) -> str | None:
        from html import escape

        return None if self._repr_latex_() else f"<p>Jordan chains {escape(self._summary())}</p>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction(
            "chains", self.P, base_of(self).dump(self.factor.coeffs()), self.sizes, self._whole
        )

    @classmethod
    def _from_state(
        cls, P: Matrix, factor: Any, sizes: tuple[int, ...], whole: Any = None
    ) -> JordanChains:
        return cls(P, base_of(P).polynomial(base_of(P).load(factor)), sizes, whole)


def chains_of_form(form: Form, factor: Polynomial) -> JordanChains:
    start, sizes = 0, tuple[int, ...]()
    for block in form.structure.blocks:
        if block.factor == factor:
            sizes = block.sizes
            break
        start += block.factor.degree() * sum(block.sizes)
    P = from_dense(base_of(form), held(form.P))[:, start : start + factor.degree() * sum(sizes)]
    P._labels = form.labels
    return JordanChains(P, factor, sizes, form.structure if form.field.parameters else None)


def sparse_chains(
    matrix: SparseMatrix, operator: SparseOperator, proof: Proof, factor: Polynomial
) -> JordanChains:
    """Once NumPy has confirmed them, against the user's own entries."""
    from jordan_fast.linalg.sparse.residues import from_vectors, probes

    basis = from_vectors(matrix.field, list(proved_columns(operator, proof)), matrix.n).transpose()
    sizes = tuple(length for chains in proof.chains for length in chains.lengths)
    chains = JordanChains(from_exact(basis, matrix.labels), factor, sizes)
    rows = probes(matrix.field, matrix.n)
    confirm(rows @ matrix @ basis == rows @ basis @ to_sparse(chains.J._exact))
    return chains
