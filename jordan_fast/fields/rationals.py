"""The field Q, on python-flint's `fmpq`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import flint

from jordan_fast.runtime.memory import check_memory, fits, integer_bytes
from jordan_fast.runtime.optional import require

from .base import BaseField, Cleared, FieldMatrix, Place, Polynomial, Scalar
from .denominators import check_clearing, common_denominator, is_plainly_small, surely_fit
from .factoring.integers import factor_over_z
from .flint.numerals import word_entries
from .numbers.words import scale_numerators

_SOLVING_COPIES = 4
"""Of a solution's numerators, that FLINT holds while it lifts them and makes them fractions."""
_PRIME = (1 << 61) - 1


class Rationals(BaseField):
    characteristic = 0
    embedded = is_real = has_denominators = True
    entry_bytes = 16
    spec = None
    latex = r"\mathbf{Q}"

    def __repr__(self) -> str:
        return "Q"

    def __reduce__(self) -> str:
        return "Q"

    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        return flint.fmpq(numerator, denominator)

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return flint.fmpq_poly(list(coefficients))

    def integer_polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return flint.fmpz_poly(list(coefficients))

    def _matrix(self, *arguments: Any) -> FieldMatrix:
        return flint.fmpq_mat(*arguments)

    def to_sympy(self, scalar: Scalar) -> Any:
        return require("sympy", "sympy").Rational(int(scalar.p), int(scalar.q))

    def square_root(self, scalar: Scalar) -> Scalar | None:
        is_square = scalar.p.is_square() and scalar.q.is_square()
        return flint.fmpq(scalar.p.isqrt(), scalar.q.isqrt()) if is_square else None

    def clear_denominators(self, scalars: Sequence[Scalar]) -> Cleared:
        numerators, denominator = flint.fmpq_mat(1, len(scalars), list(scalars)).numer_denom()
        return list(map(int, numerators.entries())), int(denominator)

    def cleared(self, matrix: FieldMatrix) -> Cleared | None:
        """It also takes an `fmpz_mat`."""
        if (integers := word_entries(matrix)) is not None:
            return integers, 1
        if isinstance(matrix, flint.fmpz_mat):
            return list(map(int, matrix.entries())), 1
        if not is_plainly_small(matrix):
            entries = matrix.entries()
            if max(map(flint.fmpq.denom, entries), default=1) == 1:
                return list(map(int, map(flint.fmpq.numer, entries))), 1
            # In bulk the numerators are held thrice.
            if not surely_fit(map(int, map(flint.fmpq.denom, entries)), 3 * len(entries)):
                return None
            del entries
        numerators, denominator = matrix.numer_denom()
        return list(map(int, numerators.entries())), int(denominator)

    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix:
        entries, denominator = cleared
        # The diagonal gives a first guess, and all is measured before anything is refused.
        guess = max(map(int.bit_length, [denominator, *entries[:: columns + 1]]))
        if not fits(len(entries) * (32 + 2 * integer_bytes(guess))):
            digits = sum(integer_bytes(x.bit_length()) for x in entries)
            check_memory(32 * len(entries) + 2 * digits, "the matrix")
        matrix = flint.fmpq_mat(flint.fmpz_mat(rows, columns, list(entries)))
        return matrix if denominator == 1 else matrix / denominator

    def from_rationals(self, cleared: Cleared, place: Place) -> Cleared:
        return cleared

    def from_fractions(self, tops: list[int], bottoms: dict[int, int], place: Place) -> Cleared:
        distinct = {1, *bottoms.values()}
        # Beside the numerators, there is a multiplier for each distinct denominator.
        count = len(tops) - tops.count(0) + len(distinct)
        common = common_denominator(bottoms.values(), count, "the input") if bottoms else 1
        if common == 1:
            return tops, 1
        scale_numerators(tops, bottoms, {d: common // d for d in distinct})
        return tops, common

    def from_arrays(self, tops: Any, bottoms: Any, place: Place) -> tuple[Any, Any]:
        if bottoms is None:
            return tops, None
        common = sys.modules["numpy"].gcd(tops, bottoms)
        return tops // common, bottoms // common

    def primitive(self, matrix: FieldMatrix) -> FieldMatrix:
        numerators = matrix.numer_denom()[0]
        return flint.fmpq_mat(numerators) / flint.fmpz_poly(numerators.entries()).content()

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        factors = factor_over_z(polynomial.numer())
        return [(flint.fmpq_poly(f, f.leading_coefficient()), power) for f, power in factors]

    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        return len(coefficients), [-c for c in coefficients]

    def height(self, polynomial: Polynomial) -> int:
        return int(max(polynomial.numer().height_bits(), polynomial.denom().bit_length()))

    def scalar_bytes(self, scalar: Scalar) -> int:
        return 16 + integer_bytes(scalar.height_bits())

    def check_clearing(self, scalars: Iterable[Scalar], what: str) -> None:
        check_clearing(scalars, what)

    def check_solving(self, left: FieldMatrix, right: FieldMatrix, what: str) -> None:
        """Cramer's rule can be far above the truth. One column of the solution tells its digits."""
        n = left.nrows()
        bits = sum(max(left[i, j].height_bits() for j in {0, i, n - 1}) for i in range(n))
        if fits(4 * _SOLVING_COPIES * n * n * integer_bytes(bits)):
            return
        first, second = (flint.nmod_mat(m.numer_denom()[0], _PRIME) for m in (left, right))
        count = sum(map(bool, first.solve(second).entries())) if first.rank() == n else n * n
        column = left.solve(right * flint.fmpq_mat(n, 1, list(range(1, n + 1))))
        tops, bottom = column.numer_denom()
        bits = max(bottom.bit_length(), sum(x.bit_length() for x in tops.entries()) // n)
        check_memory(_SOLVING_COPIES * count * integer_bytes(bits), what)


Q = Rationals()
