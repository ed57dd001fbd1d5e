"""A matrix Σ a^u·A_u over an extension of degree d, acting through the prime field's kernels.

A vector is Σ a^w·v_w over a denominator. Its image costs the d² products A_u·v_w, and one sum that
reduces the powers a^(u+w).
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from math import lcm
from typing import Any

from jordan_fast.fields.algebraic.extension import ExtensionField
from jordan_fast.fields.algebraic.matrix import CoordinateMatrix
from jordan_fast.fields.base import FieldMatrix, Scalar
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.runtime.cached import cached_property

from .operator import GenericOperator


class Parts:
    """A vector: one of the prime field's for each coordinate."""

    __slots__ = ("denominator", "parts")

    def __init__(self, parts: list[Any], denominator: int = 1) -> None:
        self.parts, self.denominator = parts, denominator

    def __bool__(self) -> bool:
        return any(self.parts)


class Row:
    """Scalars as `ExtensionField.dump` gives them. They become objects only if they are read."""

    def __init__(self, field: ExtensionField, numerators: Sequence[int], denominator: int) -> None:
        self._field, self.dumped = field, (numerators, denominator)

    def __iter__(self) -> Iterator[Scalar]:
        return iter(self._field.load(self.dumped))


class ExtensionOperator(GenericOperator[Parts]):
    field: ExtensionField

    def __init__(self, matrix: ExactMatrix) -> None:
        super().__init__(matrix)
        self.degree, prime = self.field.degree, self.field.prime_field
        parts = enumerate(self.field.split(matrix.entries))
        self._actions = {
            u: self._prime_operator(ExactMatrix(prime, self.n, self.n, part))
            for u, part in parts
            if u == 0 or any(part)
        }
        self._prime = self._actions[0]
        self._tables: dict[tuple[int, ...], tuple[Any, int]] = {}

    @abstractmethod
    def _prime_operator(self, matrix: ExactMatrix) -> DenseOperator[Any]: ...

    @abstractmethod
    def _mixer(self, rows: list[list[int]]) -> Any:
        """What takes a list of the prime field's vectors to their combinations by these rows."""

    def _multiplication(self, scalars: Iterable[Scalar]) -> tuple[list[list[int]], int]:
        """The rows, and their denominator, that take the parts of v_t to those of Σ c_t·v_t."""
        multiples = [c * power for c in scalars for power in self._powers]
        numerators, denominator = self.field.dump(multiples)
        return [numerators[w :: self.degree] for w in range(self.degree)], denominator

    @cached_property
    def _powers(self) -> list[Scalar]:
        return [self.field.generator**u for u in range(self.degree)]

    def _reduced(self, exponents: tuple[int, ...], parts: list[Any], denominator: int) -> Parts:
        """Σ a^u·v_u over these exponents, from all the parts of the v_u."""
        if exponents == (0,):
            return Parts(parts, denominator)
        if exponents not in self._tables:
            rows, bottom = self._multiplication(self._powers[u] for u in exponents)
            self._tables[exponents] = self._mixer(rows), bottom
        mix, bottom = self._tables[exponents]
        return Parts(mix(parts), denominator * bottom)

    def vector(self, entries: Sequence[Any]) -> Parts:
        numerators, denominator = self.field.dump(entries)
        parts = (numerators[w :: self.degree] for w in range(self.degree))
        return Parts(list(map(self._prime.vector, parts)), denominator)

    def random_vectors(self, count: int, seed: int) -> list[Parts]:
        p, d = self.field.characteristic, self.degree
        bits = min(p.bit_length() + 2, 24) if p else 1 + min(seed // self.n, 8)
        return [
            Parts(
                [
                    self._prime.vector(Vector.random(self.n, bits, (seed + k) * d + w).ints())
                    if p or not w
                    else self._zero
                    for w in range(d)
                ]
            )
            for k in range(count)
        ]

    @cached_property
    def _zero(self) -> Any:
        return self._prime.vector([0] * self.n)

    def apply(self, vectors: list[Parts]) -> list[Parts]:
        d, exponents = self.degree, tuple(self._actions)
        parts = list(chain.from_iterable(v.parts for v in vectors))
        images = [action.apply(parts) for action in self._actions.values()] if parts else []
        return [
            self._reduced(
                exponents,
                [part for image in images for part in image[k * d : (k + 1) * d]],
                vector.denominator * self.matrix.denominator,
            )
            for k, vector in enumerate(vectors)
        ]

    def subtract(self, xs: list[Parts], ys: list[Parts], multipliers: list[Any]) -> list[Parts]:
        mixers, differences, last, key = {}, [], None, None
        for x, y, m in zip(xs, ys, multipliers, strict=True):
            if m is not last:
                last, key = m, None if m == 0 else repr(self.field.dump([m]))
            if key is None:
                differences.append(x)
                continue
            if (case := (key, x.denominator, y.denominator)) not in mixers:
                common = lcm(x.denominator, y.denominator)
                scalar = self.field.scalar
                weights = scalar(common // x.denominator), scalar(-(common // y.denominator)) * m
                rows, bottom = self._multiplication(weights)
                mixers[case] = self._mixer(rows), common * bottom
            mix, denominator = mixers[case]
            differences.append(Parts(mix(x.parts + y.parts), denominator))
        return differences

    def prepared(self, rows: list[list[Any]]) -> list[Any]:
        return [Row(self.field, *self.field.dump(row)) for row in rows]

    def combine(self, rows: list[Any], vectors: list[Parts]) -> list[Parts]:
        """A coordinate of the coefficients at a time, since that needs no product of scalars."""
        d, common = self.degree, lcm(*(v.denominator for v in vectors))
        scales = [common // v.denominator for v in vectors] if common > 1 else None
        weights, plans = list[Any](), []
        for row in rows:
            numerators, denominator = row.dumped if isinstance(row, Row) else self.field.dump(row)
            coordinates = {u: numerators[u::d] for u in range(d) if u == 0 or any(numerators[u::d])}
            plans.append((tuple(coordinates), len(weights), common * denominator))
            for values in coordinates.values():
                weights.append(list(map(int.__mul__, values, scales)) if scales else values)
        sums = [self._prime.combine(weights, [v.parts[w] for v in vectors]) for w in range(d)]
        return [
            self._reduced(us, [s[k] for k in range(start, start + len(us)) for s in sums], bottom)
            for us, start, bottom in plans
        ]

    def multiples(self, vector: Parts) -> list[Parts]:
        """By each power of the generator, below its degree."""
        return [self._reduced((u,), vector.parts, vector.denominator) for u in range(self.degree)]

    def from_columns(self, vectors: Iterable[Parts]) -> FieldMatrix:
        columns = list(vectors)
        if (common := lcm(*(v.denominator for v in columns))) > 1:
            columns = self._over(common, columns)
        parts = [self._prime.from_columns(v.parts[w] for v in columns) for w in range(self.degree)]
        return CoordinateMatrix.of_parts(
            self.field, [x / common for x in parts] if common > 1 else parts
        )

    def _over(self, common: int, vectors: list[Parts]) -> list[Parts]:
        """The same vectors, with this denominator."""
        return [
            v
            if v.denominator == common
            else Parts(
                [self._prime.combine([[common // v.denominator]], [x])[0] for x in v.parts], common
            )
            for v in vectors
        ]
