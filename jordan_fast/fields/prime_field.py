"""The fields GF(p). python-flint has one family of types up to a word, and another beyond it."""

from __future__ import annotations

import sys
from abc import abstractmethod
from array import array
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import flint

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import check_memory, integer_bytes
from jordan_fast.runtime.optional import require

from .base import BaseField, Cleared, FieldMatrix, Place, Polynomial, Scalar
from .factoring.long_primes import irreducible_factors
from .flint.columns import from_residues
from .numbers.words import packed, residues

MAX_MODULUS_BITS = 1024
"""Proving a modulus prime takes seconds at this size, and over a minute at twice it."""


@lru_cache(maxsize=64)
def prime_field(p: int) -> PrimeField:
    if p.bit_length() > MAX_MODULUS_BITS:
        raise InputError(
            f"the modulus has {p.bit_length()} bits, and the limit is {MAX_MODULUS_BITS}"
        )
    # A proof, not a probable-prime test: FLINT aborts the process on a composite modulus.
    if p < 2 or not flint.fmpz(p).is_prime():
        raise InputError(f"the modulus {p} is not prime: give a prime, or none to work over Q")
    return LongPrimeField(p) if p >> 64 else WordPrimeField(p)


class PrimeField(BaseField):
    def __init__(self, p: int) -> None:
        self.characteristic = p

    @property
    def spec(self) -> int:
        return self.characteristic

    def __repr__(self) -> str:
        return f"GF({self.characteristic})"

    def __reduce__(self) -> tuple[Any, ...]:
        return prime_field, (self.characteristic,)

    @property
    def latex(self) -> str:
        return rf"\mathrm{{GF}}({self.characteristic})"

    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        value = self._residue(numerator)
        return value if denominator == 1 else value / denominator

    @abstractmethod
    def _residue(self, integer: Any) -> Scalar: ...

    def reduced(self, matrix: flint.fmpz_mat) -> FieldMatrix:
        """The residues of an integer matrix."""
        check_memory(8 * matrix.nrows() * matrix.ncols(), "a copy of the matrix")
        return self._matrix(matrix)

    def from_residues(self, matrix: Residues) -> FieldMatrix:
        return from_residues(matrix, self.reduced)

    def to_sympy(self, scalar: Scalar) -> Any:
        return require("sympy", "sympy").Integer(int(scalar))

    def clear_denominators(self, scalars: Sequence[Scalar]) -> Cleared:
        return list(map(int, scalars)), 1

    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix:
        entries = cleared[0]
        if self.characteristic >> 62:
            check_memory(sum(map(self.scalar_bytes, entries)), "the matrix")
        return self.matrix(rows, columns, list(entries))

    def from_rationals(self, cleared: Cleared, place: Place) -> Cleared:
        (entries, denominator), p = cleared, self.characteristic
        if denominator % p == 0:
            # In lowest terms, an entry whose denominator has the most factors p has none above.
            raise self._not_invertible(place(next(i for i, x in enumerate(entries) if x % p)))
        if denominator > 1:
            inverse = pow(denominator, -1, p)
            return [x * inverse % p for x in entries], 1
        if isinstance(entries := packed(entries), array) and not p >> 63:
            return residues(entries, p), 1
        # Python divides by a modulus of more than 30 bits far more slowly than it compares or adds.
        if p >> 30:
            return [x if 0 <= x < p else x + p if -p <= x < 0 else x % p for x in entries], 1
        return [x % p for x in entries], 1

    def from_fractions(self, tops: list[int], bottoms: dict[int, int], place: Place) -> Cleared:
        p = self.characteristic
        inverses = {d: pow(d, -1, p) for d in {*bottoms.values()} if d % p}
        for index, denominator in bottoms.items():
            if denominator not in inverses:
                raise self._not_invertible(place(index))
            tops[index] *= inverses[denominator]
        return self.from_rationals((tops, 1), place)

    def from_arrays(self, tops: Any, bottoms: Any, place: Place) -> tuple[Any, Any]:
        p, numpy = self.characteristic, sys.modules["numpy"]
        tops = (tops.astype(object) if p >> (62 if bottoms is None else 31) else tops) % p
        if bottoms is None:
            return tops, None
        distinct, which = numpy.unique(bottoms, return_inverse=True)
        inverses = numpy.array([d % p and pow(d, -1, p) for d in distinct.tolist()], tops.dtype)
        if not inverses.all():
            raise self._not_invertible(place(int(numpy.argmin(inverses[which] != 0))))
        return tops * inverses[which] % p, None

    def _not_invertible(self, place: str) -> InputError:
        return InputError(
            f"{place}: the denominator is divisible by the modulus {self.characteristic}: "
            "choose another prime"
        )

    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        return len(coefficients), [-int(c) % self.characteristic for c in coefficients]

    def pth_root(self, polynomial: Polynomial) -> Polynomial:
        step = min(self.characteristic, polynomial.length())
        return self.polynomial(polynomial.coeffs()[::step])


class WordPrimeField(PrimeField):
    def _residue(self, integer: Any) -> Scalar:
        return flint.nmod(integer, self.characteristic)

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return flint.nmod_poly(list(coefficients), self.characteristic)

    def _matrix(self, *arguments: Any) -> FieldMatrix:
        return flint.nmod_mat(*[*arguments, self.characteristic])

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        return list(polynomial.factor()[1])

    def scalar_bytes(self, scalar: Scalar) -> int:
        return 8


class LongPrimeField(PrimeField):
    def __init__(self, p: int) -> None:
        super().__init__(p)
        self._scalars: Any = flint.fmpz_mod_ctx(p)
        self._polynomials: Any = flint.fmpz_mod_poly_ctx(self._scalars)

    def _residue(self, integer: Any) -> Scalar:
        return self._scalars(integer)

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return self._polynomials(list(coefficients))

    def _matrix(self, *arguments: Any) -> FieldMatrix:
        return flint.fmpz_mod_mat(*[*arguments, self._scalars])

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        return irreducible_factors(polynomial)

    def scalar_bytes(self, scalar: Scalar) -> int:
        return 8 + integer_bytes(int(scalar).bit_length())
