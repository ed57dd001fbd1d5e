"""What every method has in common: its chains are proved before anything is read off them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import prod
from typing import Any

from jordan_fast.fields.field import Polynomial
from jordan_fast.linalg.certificate import RefutedError, certify
from jordan_fast.linalg.chains import Chains, ElementaryDivisors, elementary_divisors
from jordan_fast.linalg.operator import Operator
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run


class Method:
    """One algorithm at work on one matrix. This base class serves the 0×0 matrix.

    A subclass supplies `candidates`. It overrides the other questions where it can prove their
    answers with less work.
    """

    def __init__(self, operator: Operator[Any], run: Run) -> None:
        self.operator, self.run = operator, run

    def candidates(self) -> Iterator[list[Chains]]:
        """Chains for the certificate to try in turn, of which the last are right."""
        yield []

    def prove(self, pseudo: bool | None = None) -> tuple[list[Chains], list[list[Any]]]:
        """The chains in the canonical order, and the columns of each block of that form.

        With None, the form is whichever costs less to prove.
        """
        for candidate in self.candidates():
            candidate.sort(key=lambda chains: self.operator.field._factor_key(chains.factor))
            try:
                return candidate, certify(self.operator, candidate, pseudo, self.run)
            except RefutedError:
                continue
        raise fault("no answer could be proved")

    def structure(self) -> ElementaryDivisors:
        return elementary_divisors(self.prove()[0])

    def charpoly(self) -> Polynomial:
        return self.product((factor, sum(lengths)) for factor, lengths in self.structure())

    def minpoly(self) -> Polynomial:
        return self.product((factor, lengths[0]) for factor, lengths in self.structure())

    def product(self, powers: Iterable[tuple[list[int], int]]) -> Polynomial:
        polynomial = self.operator.polynomial
        return prod((polynomial(f) ** exponent for f, exponent in powers), start=polynomial([1]))
