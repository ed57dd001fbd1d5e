"""The minimal polynomial of a sparse matrix by Wiedemann's method, and what it proves.

Modulo a prime, the shortest recurrence of a sequence w·A^t·v divides the characteristic polynomial,
if it comes from twice as many terms as the minimal polynomial's degree. So once the repeated
factors are known exactly, a recurrence that has all the degree that they leave is the rest, modulo
that prime. Primes up to a bound on its coefficients then prove it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Iterator
from itertools import count, islice
from math import ceil, log2
from typing import Any, NamedTuple

import flint

from jordan_fast.fields.base import Polynomial, row_for
from jordan_fast.fields.factoring.primes import random_prime, random_words
from jordan_fast.fields.matrices.sparse import SparseMatrix
from jordan_fast.fields.prime_field import PrimeField, WordPrimeField
from jordan_fast.fields.rationals import Rationals
from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.sequences import shared_recurrence
from jordan_fast.kernels.sparse.lanes import LANE_COUNT
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.chains import Divisors
from jordan_fast.linalg.lifting.crt import Crt
from jordan_fast.linalg.lifting.primes import prime, primes_for
from jordan_fast.linalg.sparse.krylov import (
    VECTOR_BITS,
    Krylov,
    Lane,
    by_row_length,
    lane_count,
    numerator,
)
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Poll, Run

from .bounds import Sizes

SPARE_TERMS = 32
"""Beyond twice a recurrence's order. They show that it has stopped growing."""

FIRST_TERMS = 256
"""If these have no short recurrence, its order is taken to be about the size of the matrix."""


class Wiedemann(ABC):
    def __init__(self, matrix: SparseMatrix, run: Run) -> None:
        self.matrix, self.run, self.n = by_row_length(matrix), run, matrix.n
        self.field, self.one = matrix.field, matrix.field.polynomial([1])
        self.terms = 0
        """Of each sequence behind the latest guess."""

    @abstractmethod
    def guess(self, attempt: int) -> Polynomial:
        """The minimal polynomial, unless the sequences are unlucky."""

    @abstractmethod
    def _lifts(self, divisors: Divisors, repeated: Polynomial, rest: Polynomial) -> bool:
        """Whether what holds modulo the guess's primes holds in the field."""

    @abstractmethod
    def fields(self, bits: float = 0) -> list[PrimeField]:
        """Prime fields, in all of which only 0 vanishes among the numerators of so many bits."""

    @abstractmethod
    def _fresh_fields(self) -> list[PrimeField]:
        """One for each lane of the audit."""

    @abstractmethod
    def image(self, polynomial: Polynomial, field: PrimeField) -> Polynomial: ...

    def _value_bits(self, polynomial: Polynomial) -> float:
        """Of the numerators of f(A)·v."""
        return 0

    def seems_below(self, degree: int) -> bool:
        """Whether one sequence has a recurrence of lower order."""
        field = self.fields()[0]
        [terms] = Krylov(self.matrix, [Lane(field, 0)], 0, self.run.poll).terms(2 * degree + 2)
        ring: Any = flint.fmpz_mod_poly_ctx(field.characteristic)
        return bool(ring.minpoly(terms.tolist()).degree() < degree)

    def proves(self, divisors: Divisors) -> bool:
        """Whether these fill the characteristic polynomial, given that each factor with several
        blocks has at least those. The others are as the latest guess has them."""
        minpoly = self.field.product([(f, sizes[0]) for f, sizes in divisors])
        repeated = self.field.product([(f, 1) for f, sizes in divisors if sizes[1:]])
        rest = self.field.product([(f, sizes[0]) for f, sizes in divisors if not sizes[1:]])
        if self.terms < 2 * minpoly.degree() or not self._lifts(divisors, repeated, rest):
            return False
        self._audit(minpoly, rest)
        return True

    def _audit(self, minpoly: Polynomial, rest: Polynomial) -> None:
        """In FLINT, on fresh sequences: it annihilates them, and needs all of `rest` for that."""
        # All lanes share one projection, which misses an eigenvalue once in p times.
        rounds = ceil(_AUDIT_BITS / log2(self.field.characteristic or 1 << _AUDIT_BITS))
        for done in range(1, rounds + _AUDITS):
            fields, (seed, *seeds) = self._fresh_fields(), random_words(1 + LANE_COUNT)
            krylov = Krylov(self.matrix, list(map(Lane, fields, seeds)), seed, self.run.poll)
            if done == 1:
                krylov.audit_first_step()
            pairs = zip(fields, krylov.terms(minpoly.degree() + 2 * SPARE_TERMS), strict=True)
            tops = [numerator(self.image(minpoly, field), terms, field) for field, terms in pairs]
            confirm(all(top is not None for top in tops))
            if done >= rounds and self._is_least(tops, rest, fields):
                return
        confirm(False)

    def _is_least(self, tops: list[Polynomial], rest: Polynomial, fields: list[PrimeField]) -> bool:
        pairs = zip(tops, fields, strict=True)
        return any(top.gcd(self.image(rest, field)).degree() == 0 for top, field in pairs)

    def annihilates(self, polynomial: Polynomial, seeds: range) -> bool:
        """Whether f(A)·v = 0 exactly, for the vectors of these seeds."""
        fields = self.fields(self._value_bits(polynomial))
        lanes, size = (
            [Lane(field, seed) for field in fields for seed in seeds],
            lane_count(fields[0]),
        )
        batches = [lanes[k : k + size] for k in range(0, len(lanes), size)]
        tops, bottom = self.field.clear_denominators(polynomial.coeffs())
        shared, work = (self.matrix, list(tops), bottom), self._work(polynomial.degree())
        for done, is_zero in enumerate(self.run.spread(_is_annihilated, shared, batches, work), 1):
            self.run.report("repeated factors", done, len(batches))
            if not is_zero:
                return False
        return True

    def _work(self, steps: int) -> float:
        return 40.0 * steps * (self.matrix.nonzeros + 2 * self.n)


_AUDITS, _AUDIT_BITS = 4, 22


def _is_annihilated(
    shared: tuple[SparseMatrix, list[int], int], lanes: list[Lane], poll: Poll
) -> bool:
    matrix, tops, bottom = shared
    images = [field.polynomial(tops) * field.scalar(1, bottom) for field, _ in lanes]
    return Krylov(matrix, lanes, 0, poll).is_annihilated(images)


class OverPrimeField(Wiedemann):
    """FLINT finds the recurrences. In a small field each misses factors, so there are many."""

    field: PrimeField

    def guess(self, attempt: int) -> Polynomial:
        field, found = self.field, self.one
        ring: Any = flint.fmpz_mod_poly_ctx(field.characteristic)
        rounds, size = ceil((12 << attempt) / log2(field.characteristic)), lane_count(field)
        self.terms = 2 * self.n if attempt else min(FIRST_TERMS, 2 * self.n)
        done = 0

        def report(terms: int) -> None:
            self.run.report("sequences", done * self.terms + terms, rounds * self.terms)

        while done < rounds and found.degree() < self.n:
            seed = attempt << 32 | done
            lanes = [Lane(field, seed * size + k) for k in range(size)]
            for terms in Krylov(self.matrix, lanes, seed, self.run.poll).terms(self.terms, report):
                # What has been found is taken out of the sequence, which leaves a short recurrence.
                left = (found * field.polynomial(terms[::-1].tolist())).truncate(len(terms))
                if (left := left.right_shift(found.degree())).degree() >= 0:
                    places = reversed(range(len(terms) - found.degree()))
                    more = ring.minpoly([int(left[k]) for k in places])
                    found *= field.polynomial(list(map(int, more.coeffs())))
            done += 1
            if self.terms < min(2 * found.degree() + SPARE_TERMS, 2 * self.n):
                _check_size(self.n, 64 + field.characteristic.bit_length())
                self.terms, found, done = 2 * self.n, self.one, 0
        return found

    def _lifts(self, divisors: Divisors, repeated: Polynomial, rest: Polynomial) -> bool:
        return True

    def _is_least(self, tops: list[Polynomial], rest: Polynomial, fields: list[PrimeField]) -> bool:
        return True  # FLINT has seen to that

    def fields(self, bits: float = 0) -> list[PrimeField]:
        return [self.field]

    def _fresh_fields(self) -> list[PrimeField]:
        return [self.field] * lane_count(self.field)

    def image(self, polynomial: Polynomial, field: PrimeField) -> Polynomial:
        return polynomial


class _Batch(NamedTuple):
    fields: list[PrimeField]
    seed: int
    terms: int


def _recurrences(matrix: SparseMatrix, batch: _Batch, poll: Poll) -> list[tuple[int, array[int]]]:
    lanes, found = [Lane(field, batch.seed) for field in batch.fields], []
    sequences = Krylov(matrix, lanes, batch.seed, poll).terms(batch.terms)
    for field, terms in zip(batch.fields, sequences, strict=True):
        poll()
        row = _row(field.characteristic, array("q", terms.tobytes()))
        found.append((field.characteristic, array("q", shared_recurrence(row).ints())))
    return found


def _row(p: int, entries: array[int]) -> Residues:
    return Residues.from_ints(Modulus(p), 1, len(entries), entries)


class OverRationals(Wiedemann):
    def __init__(self, matrix: SparseMatrix, run: Run) -> None:
        super().__init__(matrix, run)
        self._sizes = Sizes(matrix)
        self._guess = self.one
        self._primes: list[int] = []

    def _usable(self, primes: Iterator[int]) -> Iterator[PrimeField]:
        return (WordPrimeField(p) for p in primes if self._sizes.denominator % p)

    def fields(self, bits: float = 0) -> list[PrimeField]:
        return list(islice(self._usable(map(prime, count())), primes_for(ceil(bits) + 1)))

    def _fresh_fields(self) -> list[PrimeField]:
        return list(islice(self._usable(random_prime(23) for _ in count()), LANE_COUNT))

    def image(self, polynomial: Polynomial, field: PrimeField) -> Polynomial:
        p = field.characteristic
        return flint.nmod_poly(polynomial.numer(), p) * pow(int(polynomial.denom()), -1, p)

    def _value_bits(self, polynomial: Polynomial) -> float:
        return self._sizes.value_bits(polynomial) + VECTOR_BITS

    def guess(self, attempt: int) -> Polynomial:
        fields, seeds = self._usable(map(prime, count(attempt << 10))), count(attempt << 32)
        images: dict[int, array[int]] = {}

        def take(primes: int, total: int) -> int:
            """So many more, in whole batches. Gives the greatest order, and keeps only those."""
            batches = [
                _Batch(list(islice(fields, LANE_COUNT)), next(seeds), self.terms)
                for _ in range(0, primes, LANE_COUNT)
            ]
            for found in self.run.spread(
                _recurrences, self.matrix, batches, self._work(self.terms)
            ):
                images.update(found)
                self.run.report("primes", min(len(images), total), total)
            size = max(map(len, images.values()))
            for p in [p for p, image in images.items() if len(image) < size]:
                del images[p]
            return size - 1

        def needed(degree: int) -> int:
            return primes_for(ceil(self._sizes.factor_bits(degree)) + (32 << 2 * attempt))

        self.terms = 2 * self.n if attempt else min(FIRST_TERMS, 2 * self.n)
        if self.terms < 2 * self.n and 2 * take(1, needed(self.n)) + SPARE_TERMS > self.terms:
            self.terms = 2 * self.n
            images.clear()
        if not images:
            _check_size(self.n, self._sizes.factor_bits(self.n))
            take(min(self.run.threads * LANE_COUNT, needed(self.n)), needed(self.n))
        degree = len(next(iter(images.values()))) - 1
        self.terms = min(self.terms, 2 * degree + SPARE_TERMS)
        for _ in range(_ROUNDS):
            if len(images) < needed(degree):
                degree = take(needed(degree) - len(images), needed(degree))
        self._primes = sorted(images)
        lifted = Crt(self._primes).lift(
            [_row(p, images[p]) for p in self._primes], 0, self._sizes.scale
        )
        self._guess = flint.fmpq_poly(lifted.ints(), self._sizes.scale)
        # With too few primes, the coefficients are as long as their product.
        is_small = lifted.bits + 16 < sum(map(log2, self._primes))
        return self._guess if is_small and self._guess.leading_coefficient() == 1 else self.one

    def _lifts(self, divisors: Divisors, repeated: Polynomial, rest: Polynomial) -> bool:
        def keeps_apart(p: int) -> bool:
            residues = (flint.nmod_poly(f.numer(), p) for f in (repeated, rest))
            return bool(flint.nmod_poly.gcd(*residues).degree() == 0)

        bits = sum(log2(p) for p in self._primes if not repeated.degree() or keeps_apart(p))
        # Either bound will do: on the rest alone, or on the whole characteristic polynomial.
        scale, sizes = self._sizes.scale, self._sizes
        if bits > 2 + max(sizes.root_bits(rest.degree()), self.field.height(rest * scale)):
            return True
        whole = self.field.product([(f, sum(ks)) for f, ks in divisors]) * scale
        return bits > 2 + max(sizes.charpoly_bits, self.field.height(whole))


_ROUNDS = 4
"""Of primes. A later one replaces those that were unlucky."""


def _check_size(n: int, bits: float) -> None:
    """The residues take thrice the polynomial's bits, and factoring holds it several times."""
    check_memory(
        n * bits,
        f"the characteristic polynomial of a strong component of {n} rows",
        "work modulo a prime, or ask for the chains of one eigenvalue",
    )


_BY_FIELD: dict[type, type[Wiedemann]] = {Rationals: OverRationals, PrimeField: OverPrimeField}


def wiedemann_for(matrix: SparseMatrix, run: Run) -> Wiedemann:
    return row_for(_BY_FIELD, matrix.field, "the sparse route")(matrix, run)
