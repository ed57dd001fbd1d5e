"""What the methods that work exactly over the base field, and can show their steps, share."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import polynomial_text
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.operator import DenseOperator, integral_factor
from jordan_fast.linalg.steps import Notebook
from jordan_fast.methods.base import Method
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Run


class FieldChains(NamedTuple):
    """`Chains` of the user's own matrix, in the field's own numbers. Lengths come in any order."""

    factor: Polynomial
    """One of those that `Textbook.factored` gave."""
    lengths: list[int]
    generators: list[list[Scalar]]


class Textbook(Method):
    """A subclass supplies `solve`, and records its steps in `notes` unless that is None."""

    entry_bytes = 64
    """The least that the method takes for each entry of the matrix."""

    def __init__(
        self, operator: DenseOperator[Any], run: Run, notes: Notebook | None = None
    ) -> None:
        super().__init__(operator, run)
        self.field, self.n, self.notes = operator.field, operator.n, notes
        check_memory(self.n**2 * self.entry_bytes, "this method", 'use method="auto"')

    @cached_property
    def a(self) -> FieldMatrix:
        return self.operator.matrix.in_field()

    def solve(self) -> list[FieldChains]:
        return []

    def factored(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible factors with their multiplicities, in the canonical order."""
        return sorted(
            self.field.factor(polynomial), key=lambda pair: self.field.factor_key(pair[0].coeffs())
        )

    def at(self, polynomial: Polynomial, block: FieldMatrix | None = None) -> FieldMatrix:
        """polynomial(A)·block by Horner's rule, or polynomial(A) itself."""
        block = self.a**0 if block is None else block
        result = block * 0
        for coefficient in reversed(polynomial.coeffs()):
            result = self.a * result + block * coefficient
        return result

    def for_operator(self, factor: Polynomial) -> list[int]:
        """The factor of the operator's matrix D·A that answers to this factor of A."""
        return integral_factor(self.field, factor, self.operator.denominator) or []

    def candidates(self) -> Iterator[list[Chains]]:
        candidate = []
        for factor, lengths, generators in self.solve():
            order = sorted(range(len(lengths)), key=lambda i: -lengths[i])
            vectors = [
                self.operator.vector(self.field.clear_denominators(generators[i])[0]) for i in order
            ]
            candidate.append(
                Chains(self.for_operator(factor), [lengths[i] for i in order], vectors)
            )
        yield candidate


def factored_text(factors: list[tuple[Polynomial, int]]) -> str:
    """Like `x*(x - 1)^2`."""
    parts = []
    for factor, power in factors:
        text = polynomial_text(factor)
        bare = " " not in text and (power == 1 or text == "x")
        parts.append((text if bare else f"({text})") + (f"^{power}" if power > 1 else ""))
    return "*".join(parts) or "1"
