"""What every method has in common: its chains are proved before anything is read off them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from math import prod
from typing import Any

from jordan_fast.fields.base import Polynomial
from jordan_fast.linalg.certificate import Proof, RefutedError, audit_proof, certify
from jordan_fast.linalg.chains import Chains, Divisors, ElementaryDivisors
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.run import Run


class Answers(ABC):
    """What can be said of a matrix without its P. Each answer is proved and audited."""

    @abstractmethod
    def structure(self) -> Divisors:
        """In the canonical order."""

    @abstractmethod
    def charpoly(self) -> Polynomial: ...

    @abstractmethod
    def minpoly(self) -> Polynomial: ...


class Method(Answers):
    """One algorithm at work on one matrix. This base class serves the 0×0 matrix.

    A subclass supplies `candidates`. It overrides `divisors` or the operator's polynomials where
    it can prove them with less work.
    """

    def __init__(self, operator: DenseOperator[Any], run: Run) -> None:
        self.operator, self.run = operator, run

    def candidates(self) -> Iterator[list[Chains]]:
        """Chains for the certificate to try in turn, of which the last are right."""
        yield []

    def prove(self, pseudo: bool | None = None) -> Proof:
        """With the chains in the canonical order. With None, the form is whichever costs less.

        Whoever makes an answer from it has that audited.
        """
        for candidate in self.candidates():
            candidate.sort(key=lambda chains: self.operator.field.factor_key(chains.factor))
            try:
                return certify(self.operator, candidate, pseudo, self.run)
            except RefutedError:
                self.operator.check_products()
        raise fault("no answer could be proved")

    def structure(self) -> Divisors:
        return self.operator.divisors_in_field(self.divisors())

    def charpoly(self) -> Polynomial:
        return self.operator.in_field(self.operator.coefficients(self.operator_charpoly()))

    def minpoly(self) -> Polynomial:
        return self.operator.in_field(self.operator.coefficients(self.operator_minpoly()))

    def divisors(self) -> ElementaryDivisors:
        """Of the operator's matrix, as the next two are. All three are proved and audited."""
        proof = self.prove()
        audit_proof(self.operator, proof)
        return proof.divisors

    def operator_charpoly(self) -> Polynomial:
        return self.product((factor, sum(lengths)) for factor, lengths in self.divisors())

    def operator_minpoly(self) -> Polynomial:
        return self.product((factor, lengths[0]) for factor, lengths in self.divisors())

    def in_order(self, divisors: ElementaryDivisors) -> ElementaryDivisors:
        return sorted(divisors, key=lambda pair: self.operator.field.factor_key(pair[0]))

    def product(self, powers: Iterable[tuple[list[int], int]]) -> Polynomial:
        polynomial = self.operator.polynomial
        return prod((polynomial(f) ** exponent for f, exponent in powers), start=polynomial([1]))
