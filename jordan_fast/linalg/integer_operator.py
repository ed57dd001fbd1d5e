"""The integer multiple D·A of a matrix over Q, acting on exact integer vectors."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import flint
import gmpy2

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.fields.factoring.integers import factor_over_z
from jordan_fast.fields.factoring.primes import random_prime
from jordan_fast.fields.flint.columns import from_ints, integer_matrix
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.fields.prime_field import WordPrimeField
from jordan_fast.kernels import combinations
from jordan_fast.kernels.arithmetic import Modulus
from jordan_fast.kernels.convolution import convolve
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import SPARSE_SHARE, Multiplier
from jordan_fast.linalg.lifting.long_products import LongMultiplier
from jordan_fast.linalg.lifting.primes import Reducer, prime, residue_rows
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory, fits, integer_bytes

from .audit import Audit, IntegerAudit, ResidueAudit
from .operator import Check, DenseOperator, coefficients

GMP_BITS = 6000
"""When both factors of a product are longer than this, GMP's subquadratic products beat limbs."""

LONG_BITS = 160
LONG_SIZE = 24
"""From these sizes of entries and matrix on, products modulo primes beat products of limbs."""

CONVOLUTION_BITS = 100
CONVOLUTION_TERMS = 12
"""A sum of so many terms, whose factors are both longer than this, is taken as a convolution."""

AUDIT_BITS = 25
"""Nearly a million primes have this length, and the kernels reduce by each."""

WORD_BITS = 62

PYTHON_BITS = 500
"""Python's integers divide numbers this short in less time than it takes to hand them to GMP."""


class IntegerOperator(DenseOperator[Vector]):
    def __init__(self, matrix: ExactMatrix, dual: IntegerOperator | None = None) -> None:
        """With `dual`, the operator of that matrix, this one is that of its transpose."""
        super().__init__(matrix)
        entries = Vector.from_ints(matrix.entries) if dual is None else dual._action
        self._action: Vector = entries.transposed(self.n) if self.n else entries
        self.bits = entries.bits
        self.reducer = Reducer(self._action, self.n)
        """Of the action: the transpose, which acts on rows."""

    @cached_property
    def dual(self) -> IntegerOperator:
        """The operator of the transpose, whose vectors are linear equations."""
        return IntegerOperator(self.matrix, self)

    @cached_property
    def columns(self) -> list[Vector]:
        return self._action.split(self.n)

    @cached_property
    def multiplier(self) -> Multiplier:
        return Multiplier(self.columns)

    @cached_property
    def is_sparse(self) -> bool:
        return SPARSE_SHARE * self.matrix.nonzeros <= self.n**2

    @cached_property
    def _long_multiplier(self) -> LongMultiplier:
        return LongMultiplier(self.reducer, self.n, self.bits)

    def factor(self, polynomial: Polynomial) -> list[tuple[list[int], int]]:
        return [(coefficients(factor), power) for factor, power in factor_over_z(polynomial)]

    def vector(self, entries: Sequence[int]) -> Vector:
        return Vector.from_ints(entries)

    def units(self) -> list[Vector]:
        return [Vector.unit(self.n, j) for j in range(self.n)]

    def apply(self, vectors: list[Vector]) -> list[Vector]:
        if self.bits < LONG_BITS or (self.bits <= GMP_BITS and self.is_sparse):
            return self.multiplier.apply(vectors)
        if self.bits > GMP_BITS:
            return _by_gmp([v.ints() for v in vectors], self.columns)
        if self.n < LONG_SIZE or any(v.bits < self.bits for v in vectors):
            return self.multiplier.apply(vectors)
        return [self._long_multiplier.apply(vector) for vector in vectors]

    def step(self, xs: list[Vector], ys: list[Vector], multipliers: list[int]) -> list[Vector]:
        largest = max(map(abs, multipliers), default=0)
        if self.bits < LONG_BITS and self.multiplier.has_room_for(largest):
            return self.multiplier.apply(xs, ys, multipliers)
        return super().step(xs, ys, multipliers)

    def subtract(self, xs: list[Vector], ys: list[Vector], multipliers: list[int]) -> list[Vector]:
        if self.bits > GMP_BITS:
            triples = zip(xs, ys, multipliers, strict=True)
            return [self.combine([[1, -m]], [x, y])[0] for x, y, m in triples]
        return combinations.subtract(xs, ys, multipliers)

    def combine(self, rows: list[list[int]], vectors: list[Vector]) -> list[Vector]:
        if len(vectors) == 1 and all(row == [1] for row in rows):
            return vectors * len(rows)
        middle = len(vectors) // 2
        bits = max((row[middle].bit_length() for row in rows if len(row) > middle), default=0)
        bits = min(bits, vectors[middle].bits)
        if bits > GMP_BITS:
            return _by_gmp(rows, vectors)
        if bits > CONVOLUTION_BITS and len(vectors) >= CONVOLUTION_TERMS:
            return convolve(rows, vectors)
        return combinations.combine(rows, vectors)

    def independent(self, vectors: list[Vector]) -> bool:
        # A rank can only fall modulo a prime. These two are ones that small lifts do not use.
        for modulus in (Modulus(prime(index)) for index in (31, 32)):
            residues = residue_rows(vectors, modulus)
            if len(rank_profile(residues)[0]) == len(vectors):
                return True
        # Python's integers, FLINT's, and the copy that it eliminates in.
        _check_copies(vectors, 3, "the exact rank")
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
        return [_scaled(v, power, int(common)) for v, power in zip(vectors, powers, strict=True)]

    def from_columns(self, vectors: Iterable[Vector]) -> FieldMatrix:
        return integer_matrix(self.n, vectors)

    def audit(self, scaled: bool = False) -> Audit:
        numerators = from_ints(self.n, self.n, self.matrix.entries)
        return IntegerAudit(numerators, 1 if scaled else self.matrix.denominator)

    def audit_of(self, matrix: FieldMatrix) -> Audit:
        return IntegerAudit(*matrix.numer_denom())

    def modulo(self, field: WordPrimeField) -> FieldMatrix:
        """The matrix in FLINT, from the input's own entries."""
        return field.reduced(from_ints(self.n, self.n, self.matrix.entries))

    def confirm(self, check: Check[Vector]) -> None:
        """Modulo a random prime, since FLINT would take long to receive the vectors whole."""
        field = WordPrimeField(random_prime(AUDIT_BITS))
        modulus = Modulus(field.characteristic)

        def residues(vectors: list[Vector]) -> FieldMatrix:
            rows = residue_rows(vectors, modulus)
            return field.from_residues(rows.transpose())

        # A rank can fall modulo the prime, so only the integers can refute.
        if not check(ResidueAudit(field, self.modulo(field)), residues):
            super().confirm(check)


def _by_gmp(rows: list[list[int]], vectors: list[Vector]) -> list[Vector]:
    _check_product(rows, vectors)
    left = flint.fmpz_mat([row + [0] * (len(vectors) - len(row)) for row in rows])
    product = left * flint.fmpz_mat([vector.ints() for vector in vectors])
    return [Vector.from_ints(list(map(int, row))) for row in product.tolist()]


def _check_copies(vectors: list[Vector], copies: int, what: str) -> None:
    if not fits(copies * sum(v.n * (8 + integer_bytes(v.bits)) for v in vectors)):
        sizes = (8 + integer_bytes(x.bit_length()) for v in vectors for x in v.ints())
        check_memory(copies * sum(sizes), what)


def _check_product(rows: list[list[int]], vectors: list[Vector]) -> None:
    """The vectors are copied twice. So is the product, whose entries are as long as their terms."""
    _check_copies(vectors, 2, "a product of long numbers")
    longest = max((x.bit_length() for row in rows for x in row), default=0)
    if fits(2 * len(rows) * vectors[0].n * integer_bytes(longest + max(v.bits for v in vectors))):
        return
    size = 0
    lengths = [list(map(int.bit_length, vector.ints())) for vector in vectors]
    for row in rows:
        # One term of each sum is enough for an estimate that errs low.
        if any(row):
            bits, t = max((x.bit_length(), t) for t, x in enumerate(row))
            size += sum(integer_bytes(bits + length) for length in lengths[t] if length)
    check_memory(2 * size, "a product of long numbers")


def _content(vectors: list[Vector], common: int = 0) -> int:
    """The gcd of `common` and all the entries. A few of them mostly show that it is 1."""
    for vector in vectors:
        gcd = math.gcd if vector.bits < PYTHON_BITS else gmpy2.gcd
        common = gcd(common, vector.largest(), *vector.ints(0, 4))
        if common.bit_length() > WORD_BITS:
            common = gcd(*sorted([common, *vector.ints()], key=abs))
        elif common > 1:
            common = combinations.common_divisor(vector, common)
        if common == 1:
            break
    return int(common)


def _scaled(vector: Vector, numerator: int, denominator: int) -> Vector:
    """The vector times a fraction, which must leave it integral."""
    ratio = gmpy2.mpq(numerator, denominator)
    top, bottom = int(ratio.numerator), int(ratio.denominator)
    if bottom.bit_length() > WORD_BITS:
        divisor = bottom if bottom.bit_length() < PYTHON_BITS else gmpy2.mpz(bottom)
        divide = int.__floordiv__ if divisor is bottom else gmpy2.divexact
        vector = Vector.from_ints([int(divide(x, divisor)) for x in vector.ints()])
    elif bottom > 1:
        vector = combinations.divided(vector, bottom)
    return vector if top == 1 else combinations.combine([[top]], [vector])[0]
