"""The base fields, Q and GF(p). Everything that differs by field is here."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import flint

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.memory import UNCHECKED_BYTES, check_memory
from jordan_fast.runtime.storage import reduction

# python-flint's types share no base class with their arithmetic, so these are not checked.
Scalar: TypeAlias = Any
"""`fmpq`, `nmod` or `fmpz_mod`."""
Polynomial: TypeAlias = Any
"""`fmpq_poly`, `nmod_poly` or `fmpz_mod_poly`."""
Matrix: TypeAlias = Any
"""`fmpq_mat`, `nmod_mat` or `fmpz_mod_mat`."""

_WORD = 1 << 64
_UNCHECKED_ENTRIES = UNCHECKED_BYTES // 16
MAX_MODULUS_BITS = 1024
"""Proving a modulus prime takes seconds at this size, and over a minute at twice it."""


@dataclass(frozen=True, repr=False)
class Field:
    """Q if `modulus` is None, else GF(modulus). It prints as `Q` or `GF(13)`."""

    modulus: int | None = None

    def __repr__(self) -> str:
        return "Q" if self.modulus is None else f"GF({self.modulus})"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("field", self.modulus)

    @staticmethod
    def _from_state(modulus: int | None) -> Field:
        return field_of(modulus)

    def _dump(self, scalars: Sequence[Scalar]) -> tuple[list[int], int]:
        """Built-in integers that stand for the scalars: numerators, and their one denominator."""
        if self.modulus is not None:
            return [int(scalar) for scalar in scalars], 1
        numerators, denominator = flint.fmpq_mat(1, len(scalars), list(scalars)).numer_denom()
        return [int(entry) for entry in numerators.entries()], int(denominator)

    def _load(self, dumped: tuple[list[int], int]) -> list[Scalar]:
        return [self._scalar(numerator, dumped[1]) for numerator in dumped[0]]

    def _scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        if self.modulus is None:
            return flint.fmpq(numerator, denominator)
        if self.modulus < _WORD:
            value = flint.nmod(numerator, self.modulus)
        else:
            value = _scalar_context(self.modulus)(numerator)
        return value if denominator == 1 else value / denominator

    def _polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        """From ascending coefficients: integers, or scalars of this field."""
        if self.modulus is None:
            return flint.fmpq_poly(list(coefficients))
        if self.modulus < _WORD:
            return flint.nmod_poly(list(coefficients), self.modulus)
        return _polynomial_context(self.modulus)(list(coefficients))

    def _matrix(self, rows: int, columns: int, entries: list[Any] | None = None) -> Matrix:
        """From entries in row order (integers, or scalars of this field), or else zero."""
        if rows * columns > _UNCHECKED_ENTRIES:
            check_memory(rows * columns * (16 if self.modulus is None else 8), "a matrix")
        arguments: list[Any] = [rows, columns] if entries is None else [rows, columns, entries]
        if self.modulus is None:
            return flint.fmpq_mat(*arguments)
        if self.modulus < _WORD:
            return flint.nmod_mat(*[*arguments, self.modulus])
        return flint.fmpz_mod_mat(*[*arguments, _scalar_context(self.modulus)])

    def _reduced(self, matrix: flint.fmpz_mat) -> Matrix:
        """The residues of an integer matrix."""
        assert self.modulus is not None
        if self.modulus < _WORD:
            return flint.nmod_mat(matrix, self.modulus)
        return flint.fmpz_mod_mat(matrix, _scalar_context(self.modulus))

    def _factor_key(self, factor: Sequence[Any]) -> tuple[int, list[Any]]:
        """The canonical order: by degree, then by the last column of the companion matrix."""
        if self.modulus is None:
            return len(factor), [-c for c in factor]
        return len(factor), [-int(c) % self.modulus for c in factor]


Q = Field()


def field_of(modulus: Any) -> Field:
    """The field that a user's `modulus` names."""
    if modulus is None:
        return Q
    try:
        prime = operator.index(modulus)
    except TypeError:
        raise InputError(f"the modulus must be a prime integer, not {modulus!r:.40}") from None
    return _prime_field(int(prime))


@lru_cache(maxsize=64)
def _prime_field(prime: int) -> Field:
    if prime.bit_length() > MAX_MODULUS_BITS:
        raise InputError(
            f"the modulus has {prime.bit_length()} bits, and the limit is {MAX_MODULUS_BITS}"
        )
    # A proof, not a probable-prime test: FLINT aborts the process on a composite modulus.
    if prime < 2 or not flint.fmpz(prime).is_prime():
        raise InputError(f"the modulus {prime} is not prime: give a prime, or none to work over Q")
    return Field(prime)


@lru_cache(maxsize=64)
def _scalar_context(prime: int) -> Any:
    return flint.fmpz_mod_ctx(prime)


@lru_cache(maxsize=64)
def _polynomial_context(prime: int) -> Any:
    return flint.fmpz_mod_poly_ctx(_scalar_context(prime))
