"""What the fields beyond Q and GF(p) have in common. Their scalars are their own numerators."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from jordan_fast.fields.base import BaseField, Cleared, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.factoring.primes import random_words
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.storage import reduction

from .polynomial import FieldPolynomial, euclid


class Notation(NamedTuple):
    """How one language writes a scalar in its field's generators."""

    power: Callable[[int, int], str]
    """A generator, by its place, to an exponent of 1 or more."""
    number: Callable[[str], str] = str
    times: str = "*"
    quotient: str = "%s/%s"
    raised: str = "%s^%s"


class GenericField(BaseField):
    is_prime = False
    entry_bytes = 64

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("base field", self.spec)

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return FieldPolynomial(self, map(self.scalar, coefficients))

    def integers(self, polynomial: Polynomial) -> list[Any]:
        return list(polynomial.coeffs())

    def clear_denominators(self, scalars: Sequence[Scalar]) -> Cleared:
        return list(scalars), 1

    def scalars(self, count: int, cleared: Cleared) -> list[Scalar]:
        return list(self.uncleared(1, count, cleared).entries())

    def polynomial_key(self, polynomial: Polynomial) -> Hashable:
        return self.coefficients_key(polynomial.coeffs())

    def coefficients_key(self, integers: Sequence[Any]) -> Hashable:
        return _frozen(self.dump(integers))

    def gcd(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return euclid(f, g)

    def bare(self, scalar: Scalar) -> Any:
        """The same in a ring where a sum of products costs less, since nothing is reduced."""
        return scalar

    def of_bare(self, value: Any) -> Scalar:
        return value

    def from_arrays(self, tops: Any, bottoms: Any, place: Any) -> tuple[Any, Any]:
        raise NotImplementedError("only a prime field has sparse storage")

    def random_matrix(self, rows: int, columns: int) -> FieldMatrix:
        """For a check. Its entries are integers of 64 bits, or any in a finite field."""
        return self.matrix(rows, columns, random_words(rows * columns))

    def small_scalar(self, draw: Any) -> Scalar:
        """From a `random.Random`."""
        return self.scalar(draw.randint(-3, 3))

    def adopted(self, scalar: Scalar) -> Scalar:
        """From a field that is equal, or differs only in its generator's name."""
        return self.load(self.dump([scalar]))[0]

    def roots_of(self, factor: Polynomial) -> Roots:
        return Roots(factor, self)

    def rounded(self, scalar: Scalar, nearest: Callable[[Any], Any]) -> Scalar:
        """With `nearest` applied to each rational number in it."""
        return scalar

    @property
    @abstractmethod
    def atoms(self) -> list[Node]:
        """What its scalars are written in. A `Notation` knows each by its place here."""

    @abstractmethod
    def written(self, scalar: Scalar, notation: Notation) -> str: ...

    @abstractmethod
    def stored(self, scalar: Scalar) -> Any: ...

    @abstractmethod
    def from_stored(self, stored: Any, number: Callable[[Any], Any]) -> Scalar:
        """`number` reads one string, as a scalar of the prime field."""

    @property
    @abstractmethod
    def definition(self) -> dict[str, Any]:
        """What gives stored scalars their meaning, for JSON."""

    def check_copies(self, matrix: FieldMatrix, copies: float, what: str, more: int = 0) -> None:
        if matrix.nrows() * matrix.ncols() > _UNMEASURED_ENTRIES:
            super().check_copies(matrix, copies, what, more)


_UNMEASURED_ENTRIES = 256


def _frozen(value: Any) -> Hashable:
    return tuple(map(_frozen, value)) if isinstance(value, list | tuple) else value


def sum_text(terms: Sequence[tuple[str, Sequence[int]]], notation: Notation) -> str:
    """From each term's number, and its exponents of the generators."""
    parts = []
    for number, exponents in terms:
        factors = [notation.power(place, k) for place, k in enumerate(exponents) if k]
        if (size := number.lstrip("-")) != "1" or not factors:
            factors.insert(0, notation.number(size))
        parts += [" - " if number[0] == "-" else " + ", notation.times.join(factors)]
    return "-" * (parts[0] == " - ") + "".join(parts[1:]) if parts else "0"


def in_names(names: Sequence[str]) -> Notation:
    return Notation(lambda place, k: names[place] + f"^{k}" * (k > 1))
