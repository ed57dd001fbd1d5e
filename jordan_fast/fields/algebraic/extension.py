"""A field of finite degree over Q or GF(p). A scalar has coordinates in its generator's powers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

from jordan_fast.fields.base import BaseField, Cleared, FieldMatrix, Place, Polynomial, Scalar
from jordan_fast.fields.generic.field import GenericField, Notation, sum_text
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.errors import InputError

from .matrix import CoordinateMatrix


class ExtensionField(GenericField):
    def __init__(self, prime_field: BaseField, modulus: Polynomial) -> None:
        """The modulus is monic and irreducible."""
        self._prime_field, self._modulus = prime_field, modulus
        self.characteristic, self.degree = prime_field.characteristic, int(modulus.degree())
        self.entry_bytes = prime_field.entry_bytes * self.degree

    @property
    def prime_field(self) -> BaseField:
        return self._prime_field

    @property
    def defining_polynomial(self) -> Polynomial:
        return self._modulus * 1

    @abstractmethod
    def element(self, coordinates: Sequence[Any]) -> Scalar:
        """From at most d of them."""

    @abstractmethod
    def coordinates(self, value: Any) -> list[Any]:
        """All d of a scalar or an integer."""

    @abstractmethod
    def terms(self, scalar: Scalar) -> list[tuple[Any, tuple[int, ...]]]:
        """Its coefficients that are not 0, each with the exponents of the field's atoms."""

    def written(self, scalar: Scalar, notation: Notation) -> str:
        return sum_text([(str(c), k) for c, k in self.terms(scalar)], notation)

    @cached_property
    def generator(self) -> Scalar:
        return self.element((self._prime_field.polynomial([0, 1]) % self._modulus).coeffs())

    @abstractmethod
    def part_columns(self, part: FieldMatrix, indices: list[int]) -> FieldMatrix:
        """Of a matrix over the prime field."""

    def part_products(self, lefts: list[FieldMatrix], right: FieldMatrix) -> list[FieldMatrix]:
        return [left * right for left in lefts]

    @abstractmethod
    def seems_independent(self, matrix: CoordinateMatrix) -> bool:
        """A quick test of its columns, of which a yes is a proof."""

    def _matrix(self, *arguments: Any) -> FieldMatrix:
        return CoordinateMatrix(self, *arguments)

    def dump(self, scalars: Sequence[Scalar]) -> Any:
        return self._prime_field.dump([c for x in scalars for c in self.coordinates(x)])

    def load(self, dumped: Any) -> list[Scalar]:
        values, d = self._prime_field.load(dumped), self.degree
        return [self.element(values[k : k + d]) for k in range(0, len(values), d)]

    def stored(self, scalar: Scalar) -> Any:
        return list(map(str, self.coordinates(scalar)))

    def from_stored(self, stored: Any, number: Callable[[Any], Any]) -> Scalar:
        if not isinstance(stored, list) or len(stored) != self.degree:
            raise InputError(f"a number of {self} is a list of {self.degree} coordinates")
        return self.element(list(map(number, stored)))

    @property
    def definition(self) -> dict[str, Any]:
        return {"polynomial": list(map(str, self._modulus.coeffs()))}

    def cleared(self, matrix: FieldMatrix) -> Cleared:
        """Coordinate 0 of every entry, then coordinate 1, and so on."""
        values = [x for part in matrix.parts for x in part.entries()]
        self._prime_field.check_clearing(values, "the matrix")
        return self._prime_field.clear_denominators(values)

    def split(self, entries: Sequence[int]) -> list[Sequence[int]]:
        """Such numerators, in one run for each coordinate."""
        size = len(entries) // self.degree
        return [entries[u * size : (u + 1) * size] for u in range(self.degree)]

    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix:
        parts = ((entries, cleared[1]) for entries in self.split(cleared[0]))
        return CoordinateMatrix.of_parts(
            self, [self._prime_field.uncleared(rows, columns, part) for part in parts]
        )

    def from_rationals(self, cleared: Cleared, place: Place) -> Cleared:
        return self._padded(*self._prime_field.from_rationals(cleared, place))

    def from_fractions(self, tops: list[int], bottoms: dict[int, int], place: Place) -> Cleared:
        return self._padded(*self._prime_field.from_fractions(tops, bottoms, place))

    def _padded(self, entries: Sequence[int], denominator: int) -> Cleared:
        return [*entries, *[0] * (len(entries) * (self.degree - 1))], denominator

    def scalar_bytes(self, scalar: Scalar) -> int:
        return sum(map(self._prime_field.scalar_bytes, self.coordinates(scalar)))
