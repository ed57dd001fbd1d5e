"""What every method has in common: its chains are proved before anything is read off them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import prod
from typing import Any

from jordan_fast._certificate import RefutedError, certify
from jordan_fast._chains import Chains, Outline, outline_of
from jordan_fast._errors import fault
from jordan_fast._field import Polynomial
from jordan_fast._run import Run
from jordan_fast._space import Space


class Method:
    """One algorithm at work on one matrix. This base class serves the 0×0 matrix.

    A subclass supplies `candidates`. It overrides the other questions where it can prove their
    answers with less work.
    """

    def __init__(self, space: Space[Any], run: Run) -> None:
        self.space, self.run = space, run

    def candidates(self) -> Iterator[list[Chains]]:
        """Chains for the certificate to try in turn, of which the last are right."""
        yield []

    def prove(self, pseudo: bool | None = None) -> tuple[list[Chains], list[list[Any]]]:
        """The chains in the canonical order, and the columns of each block of that form.

        With None, the form is whichever costs less to prove.
        """
        for candidate in self.candidates():
            candidate.sort(key=lambda chains: self.space.field._factor_key(chains.factor))
            try:
                return candidate, certify(self.space, candidate, pseudo, self.run)
            except RefutedError:
                continue
        raise fault("no answer could be proved")

    def structure(self) -> Outline:
        return outline_of(self.prove()[0])

    def charpoly(self) -> Polynomial:
        return self.product((factor, sum(lengths)) for factor, lengths in self.structure())

    def minpoly(self) -> Polynomial:
        return self.product((factor, lengths[0]) for factor, lengths in self.structure())

    def product(self, powers: Iterable[tuple[list[int], int]]) -> Polynomial:
        polynomial = self.space.polynomial
        return prod((polynomial(f) ** exponent for f, exponent in powers), start=polynomial([1]))
