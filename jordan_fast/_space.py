"""A matrix acting exactly on vectors, with one interface for Q and GF(p).

Over Q the matrix is the integer multiple D·A, whose chains have the generators of A's. All its
polynomials are monic over Z, so no fraction appears until a result is written down.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import Any, Generic, TypeVar

import flint
import gmpy2

from ._field import Matrix, Polynomial
from ._matrix import ExactMatrix
from .kernels import _products
from .kernels._arithmetic import Modulus, Residues
from .kernels._echelon import rank_profile
from .kernels._integers import Vector, interleave
from .lifting._primes import Reducer, prime

V = TypeVar("V", Vector, Residues)

GMP_BITS = 6000
"""When both factors of a product are longer than this, GMP's subquadratic products beat limbs."""


class Space(ABC, Generic[V]):
    """Vectors are false when zero. Polynomials pass as ascending integer coefficients."""

    def __init__(self, matrix: ExactMatrix) -> None:
        self.matrix, self.field, self.n = matrix, matrix.field, matrix.n

    @cached_property
    def transposed(self) -> list[int]:
        entries, n = self.matrix.entries, self.n
        return list(chain.from_iterable(entries[j::n] for j in range(n)))

    @abstractmethod
    def polynomial(self, coefficients: Sequence[int]) -> Polynomial:
        """The FLINT polynomial, over Z or GF(p)."""

    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        """The irreducible factors of a monic polynomial, with their multiplicities."""
        return [(coefficients(factor), power) for factor, power in polynomial.factor()[1]]

    @abstractmethod
    def in_field(self, polynomial: Sequence[int]) -> Polynomial:
        """The monic polynomial that is to the user's matrix what this one is to the space's."""

    @abstractmethod
    def vector(self, entries: list[int]) -> V: ...

    def units(self) -> list[V]:
        return [self.vector([0] * i + [1] + [0] * (self.n - 1 - i)) for i in range(self.n)]

    @abstractmethod
    def apply(self, vectors: list[V]) -> list[V]:
        """A·v for each v."""

    @abstractmethod
    def subtract(self, xs: list[V], ys: list[V], multipliers: list[int]) -> list[V]:
        """x − m·y for each x, y and m."""

    @abstractmethod
    def combine(self, rows: list[list[int]], vectors: list[V]) -> list[V]:
        """Σ row[t]·vectors[t] for each row. A short row is padded with zeros."""

    @abstractmethod
    def independent(self, vectors: list[V]) -> bool: ...

    def primitive(self, vectors: list[V]) -> list[V]:
        """The vectors over their common content."""
        return vectors

    @abstractmethod
    def rescale(self, vectors: list[V], degrees: list[int]) -> list[V]:
        """From primitive vectors f(D·A)·v with these deg f, to a primitive multiple of f(A)·v."""

    @abstractmethod
    def from_columns(self, vectors: list[V], degree: int = 0) -> Matrix:
        """The FLINT matrix over the field with these columns, over D^degree."""


def coefficients(polynomial: Polynomial) -> list[int]:
    return list(map(int, polynomial.coeffs()))


class IntegerSpace(Space[Vector]):
    @cached_property
    def reducer(self) -> Reducer:
        """Of the operator: the transpose, which acts on rows."""
        return Reducer(self.transposed, self.n)

    @cached_property
    def _columns(self) -> list[Vector]:
        return [Vector.from_ints(self.matrix.entries[j :: self.n]) for j in range(self.n)]

    @cached_property
    def bits(self) -> int:
        return max([column.bits for column in self._columns], default=0)

    @cached_property
    def multiplier(self) -> _products.Multiplier:
        return _products.Multiplier(self._columns)

    def polynomial(self, coefficients: Sequence[int]) -> Polynomial:
        return flint.fmpz_poly(list(coefficients))

    def in_field(self, polynomial: Sequence[int]) -> Polynomial:
        scale = self.matrix.denominator
        if scale == 1:
            return flint.fmpq_poly(list(polynomial))
        stretched = self.polynomial(polynomial)(flint.fmpz_poly([0, scale]))
        return flint.fmpq_poly(stretched, stretched.leading_coefficient())

    def vector(self, entries: list[int]) -> Vector:
        return Vector.from_ints(entries)

    def apply(self, vectors: list[Vector]) -> list[Vector]:
        if self.bits > GMP_BITS:
            return _by_gmp([v.ints() for v in vectors], self._columns)
        return self.multiplier.apply(vectors)

    def subtract(self, xs: list[Vector], ys: list[Vector], multipliers: list[int]) -> list[Vector]:
        if self.bits > GMP_BITS:
            triples = zip(xs, ys, multipliers, strict=True)
            return [self.combine([[1, -m]], [x, y])[0] for x, y, m in triples]
        return _products.subtract(xs, ys, multipliers)

    def combine(self, rows: list[list[int]], vectors: list[Vector]) -> list[Vector]:
        middle = len(vectors) // 2
        if vectors[middle].bits > GMP_BITS and any(
            c.bit_length() > GMP_BITS for row in rows for c in row[middle : middle + 1]
        ):
            return _by_gmp(rows, vectors)
        return _products.combine(rows, vectors)

    def independent(self, vectors: list[Vector]) -> bool:
        # A rank can only fall modulo a prime. These two are ones that small lifts do not use.
        for modulus in (Modulus(prime(index)) for index in (31, 32)):
            residues = Residues.stack([vector.residues(modulus) for vector in vectors])
            if len(rank_profile(residues)[0]) == len(vectors):
                return True
        return flint.fmpz_mat([vector.ints() for vector in vectors]).rank() == len(vectors)

    def primitive(self, vectors: list[Vector]) -> list[Vector]:
        common = _content(vectors)
        return vectors if common <= 1 else [_scaled(v, 1, common) for v in vectors]

    def rescale(self, vectors: list[Vector], degrees: list[int]) -> list[Vector]:
        scale, top = gmpy2.mpz(self.matrix.denominator), max(degrees)
        if scale == 1 or top == 0:
            return vectors
        powers = [scale ** (top - degree) for degree in degrees]
        common = gmpy2.mpz(0)
        for power, vector in sorted(zip(powers, vectors, strict=True), key=lambda pair: pair[0]):
            if not common or power % common:
                shared = gmpy2.gcd(common, power) if common else power
                common = shared * _content([vector], common // shared)
        return [_scaled(v, power, common) for v, power in zip(vectors, powers, strict=True)]

    def from_columns(self, vectors: list[Vector], degree: int = 0) -> Matrix:
        matrix = flint.fmpq_mat(flint.fmpz_mat(self.n, len(vectors), interleave(vectors)))
        scale = flint.fmpz(self.matrix.denominator) ** degree
        return matrix if scale == 1 else matrix / scale


def _by_gmp(rows: list[list[int]], vectors: list[Vector]) -> list[Vector]:
    left = flint.fmpz_mat([row + [0] * (len(vectors) - len(row)) for row in rows])
    product = left * flint.fmpz_mat([vector.ints() for vector in vectors])
    return [Vector.from_ints(list(map(int, row))) for row in product.tolist()]


def _content(vectors: list[Vector], common: Any = 0) -> Any:
    """The gcd of `common` and all the entries. A few of them mostly show that it is 1."""
    for vector in vectors:
        common = gmpy2.gcd(common, vector[0], vector[vector.n // 2], vector.largest())
        if common != 1:
            common = gmpy2.gcd(common, *vector.ints())
        if common == 1:
            break
    return common


def _scaled(vector: Vector, numerator: Any, denominator: Any) -> Vector:
    """The vector times a fraction, which must leave it integral."""
    top, bottom = gmpy2.mpq(numerator, denominator).as_integer_ratio()
    if bottom != 1:
        vector = Vector.from_ints([int(gmpy2.divexact(x, bottom)) for x in vector.ints()])
    return vector if top == 1 else Vector.from_ints([int(top * x) for x in vector.ints()])


class ResidueSpace(Space[Residues]):
    @cached_property
    def modulus(self) -> Modulus:
        assert self.field.modulus is not None
        return Modulus(self.field.modulus)

    @cached_property
    def operator(self) -> Residues:
        """The transpose, which acts on rows."""
        matrix = Residues.from_ints(self.modulus, self.n, self.n, self.matrix.entries)
        return matrix.transpose().packed()

    def polynomial(self, coefficients: Sequence[int]) -> Polynomial:
        return self.field._polynomial(coefficients)

    def in_field(self, polynomial: Sequence[int]) -> Polynomial:
        return self.polynomial(polynomial)

    def vector(self, entries: list[int]) -> Residues:
        return Residues.from_ints(self.modulus, 1, self.n, entries)

    def apply(self, vectors: list[Residues]) -> list[Residues]:
        return (Residues.stack(vectors) @ self.operator).split()

    def subtract(
        self, xs: list[Residues], ys: list[Residues], multipliers: list[int]
    ) -> list[Residues]:
        return Residues.stack(xs).minus(Residues.stack(ys), multipliers).split()

    def combine(self, rows: list[list[int]], vectors: list[Residues]) -> list[Residues]:
        size = len(vectors)
        entries = list(chain.from_iterable(row + [0] * (size - len(row)) for row in rows))
        weights = Residues.from_ints(self.modulus, len(rows), size, entries)
        return (weights @ Residues.stack(vectors)).split()

    def independent(self, vectors: list[Residues]) -> bool:
        return len(rank_profile(Residues.stack(vectors))[0]) == len(vectors)

    def rescale(self, vectors: list[Residues], degrees: list[int]) -> list[Residues]:
        return vectors

    def from_columns(self, vectors: list[Residues], degree: int = 0) -> Matrix:
        entries = Residues.stack(vectors).transpose().ints() if vectors else []
        return self.field._matrix(self.n, len(vectors), entries)


def space_of(matrix: ExactMatrix) -> Space[Any]:
    return IntegerSpace(matrix) if matrix.field.modulus is None else ResidueSpace(matrix)
