"""The invariant factors of an integer matrix modulo one prime, and its own lifted from there.

All of it is a guess, which the certificate or `annihilation` then proves.
"""

from __future__ import annotations

from itertools import groupby
from math import prod
from typing import Any

import flint

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.hessenberg import Hessenberg
from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.roots import small_roots
from jordan_fast.linalg.chains import ElementaryDivisors
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.primes import distant_prime
from jordan_fast.linalg.operator import coefficients
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Run

from .attempt import Attempt, UnluckyError
from .nilpotent_chain import small_nilpotent_chain
from .pattern import Pattern
from .recurrence import recurrence

WORKING_BYTES = 48
"""For each entry: the four matrices of a reduction, and then those of the exact products."""

SMALL_ROOT = 1 << 10
"""One prime is evidence enough for an integer eigenvalue up to this size."""

MANY_ROOTS = 6
"""A polynomial has one root modulo p on average. So many are worth trying on a second prime."""

KRYLOV_DEGREE = 64
"""Above this degree, one exact Krylov sequence costs less than a reduction for each prime."""

NILPOTENT_DEGREE = 16
"""A repeated factor of lower degree has short cyclic vectors in any case."""

NILPOTENT_ROOTS = 16
"""A vector that is rid of more integer eigenvalues than this is no longer small."""


class InvariantFactors(Attempt):
    def __init__(self, operator: IntegerOperator, attempt: int, run: Run) -> None:
        super().__init__(operator, attempt, run)
        self.start: Vector | None = None
        """A vector that the rootless part annihilates, if one was used to find that."""

    @cached_property
    def _parts(self) -> list[Residues]:
        self.run.report("factors", 0, 1)
        check_memory(WORKING_BYTES * self.operator.n**2, "the reduction of the matrix")
        return Hessenberg(self.action, self.attempt).parts

    @cached_property
    def degrees(self) -> list[int]:
        """Of the invariant factors, the minimal polynomial first."""
        return [part.columns - 1 for part in self._parts]

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.operator)

    @cached_property
    def distinct(self) -> list[tuple[Any, int]]:
        """The distinct invariant factors modulo p, each with how often it occurs."""
        runs = groupby(part.ints() for part in self._parts)
        return [(flint.nmod_poly(part, self.p), len(list(run))) for part, run in runs]

    @cached_property
    def roots(self) -> list[tuple[int, int]]:
        """Integer eigenvalues, with their exponents. They are lifted singly, not as a product."""
        if diagonal := self.pattern.diagonal:
            if len({root % self.p for root in diagonal}) < len(diagonal):
                raise UnluckyError
            minpoly = self.distinct[0][0]
            return [
                (x, valuation(minpoly, flint.nmod_poly([-x, 1], self.p), k) if k > 1 else 1)
                for x, k in diagonal.items()
            ]
        norm = self.operator.n << min(self.operator.bits, SMALL_ROOT.bit_length())
        roots = small_roots(self._parts[0], min(norm, SMALL_ROOT))
        if self.degrees[0] - sum(power for _, power in roots) <= KRYLOV_DEGREE:
            return roots
        if (
            self.operator.bits < SMALL_ROOT.bit_length()
            and self.operator.multiplier.norm <= SMALL_ROOT
        ):
            return roots
        p, half, polynomial = self.p, self.p // 2, self.distinct[0][0]
        x = flint.nmod_poly([0, 1], p)
        if polynomial.gcd(x.pow_mod(p, polynomial) - x).degree() < len(roots) + MANY_ROOTS:
            return roots
        second = distant_prime(p)
        [image] = Hessenberg(self.operator.reducer.modulo(second), self.attempt, True).parts
        witness = flint.nmod_poly(image.ints(), second)
        roots = [((int(root) + half) % p - half, power) for root, power in polynomial.roots()]
        return [root for root in roots if int(witness(root[0])) == 0]

    @cached_property
    def _split_part(self) -> Polynomial:
        powers: list[Any] = [flint.fmpz_poly([-root, 1]) ** power for root, power in self.roots]
        while len(powers) > 1:
            powers = [prod(powers[i : i + 2]) for i in range(0, len(powers), 2)]
        return powers[0] if powers else flint.fmpz_poly([1])

    @cached_property
    def rootless_degree(self) -> int:
        return self.degrees[0] - sum(power for _, power in self.roots)

    @cached_property
    def _rootless(self) -> tuple[Polynomial, int]:
        """The minimal polynomial without those roots, as a base and an exponent."""
        if self.rootless_degree == 0:
            return flint.fmpz_poly([1]), 1
        if self.rootless_degree < 0:
            raise UnluckyError
        if self.rootless_degree > KRYLOV_DEGREE:
            return self._by_sequences()
        if not self.roots:
            return self._by_reductions(), 1
        quotient, remainder = divmod(self._by_reductions(), self._split_part)
        if remainder:
            raise UnluckyError
        return quotient, 1

    @cached_property
    def minpoly(self) -> Polynomial:
        base, exponent = self._rootless
        return self._split_part * base**exponent

    def _by_reductions(self) -> Polynomial:
        """The whole minimal polynomial, from the first Hessenberg block for each prime."""
        degree, n = self.degrees[0], self.operator.n

        def image(action: Residues) -> Residues | None:
            [part] = Hessenberg(action, self.attempt, True).parts
            return part if part.columns == degree + 1 else None

        work = n * n * (8 * degree + 4 * self.operator.bits) + 2e4 * degree + 1e5
        return self.lift(self.operator.reducer, image, degree, work, self._parts[:1])

    def _by_sequences(self) -> tuple[Polynomial, int]:
        if chain := self.nilpotent_chain:
            self.start = chain[-1]
            return recurrence(self, chain[0], self.rootless_degree // len(chain)), len(chain)
        self.start = self._without_roots(self.vectors(1))
        return recurrence(self, self.start, self.rootless_degree), 1

    def _without_roots(self, vectors: list[Vector]) -> Vector:
        return self.operator.primitive(
            self.operator.evaluate(coefficients(self._split_part), vectors)
        )[0]

    @cached_property
    def nilpotent_chain(self) -> list[Vector] | None:
        """…, N·v, v for v = `start`, if the rootless part is a long power and those are small."""
        roots = self.degrees[0] - self.rootless_degree
        if self.rootless_degree <= KRYLOV_DEGREE or roots > NILPOTENT_ROOTS or self.attempt:
            return None
        residue = self.distinct[0][0] // flint.nmod_poly(self._split_part, self.p)
        (root, length), *others = residue.factor_squarefree()[1]
        if others or length == 1 or root.degree() < NILPOTENT_DEGREE:
            return None
        start = self._without_roots([Vector.random(self.operator.n, 1, 0)])
        return small_nilpotent_chain(self, start, root.degree(), length)

    @cached_property
    def divisors(self) -> ElementaryDivisors:
        """The factors of the minimal polynomial, with their exponents in each invariant factor."""
        factors = [([-root, 1], power) for root, power in self.roots]
        if self.rootless_degree:
            base, exponent = self._rootless
            factors += [(factor, k * exponent) for factor, k in self.operator.factor(base)]
        if len({tuple(factor) for factor, _ in factors}) < len(factors):
            raise UnluckyError
        divisors = self.with_lengths(factors)
        self.run.report("factors", 1, 1)
        return divisors

    def cofactor(self, key: int) -> list[int]:
        """The minimal polynomial without the factor that has this place among the divisors."""
        factor, lengths = self.divisors[key]
        return coefficients(self.minpoly // self.operator.polynomial(factor) ** lengths[0])

    def with_lengths(self, factors: list[tuple[list[int], int]]) -> ElementaryDivisors:
        """Given each with at least its exponent in the minimal polynomial."""
        (first, repeats), *others = self.distinct if len(self.degrees) > 1 else [(None, 1)]
        divisors = []
        for factor, exponent in factors:
            divisor = flint.nmod_poly(factor, self.p) if first is not None else None
            is_known = first is None or exponent == 1
            lengths = [exponent if is_known else valuation(first, divisor, exponent)] * repeats
            for polynomial, count in others:
                length = valuation(polynomial, divisor, lengths[-1])
                if length == 0:
                    break
                lengths += [length] * count
            divisors.append((factor, lengths))
        if sum((len(factor) - 1) * sum(lengths) for factor, lengths in divisors) != self.operator.n:
            raise UnluckyError
        return divisors


def valuation(polynomial: Polynomial, factor: Polynomial, most: int) -> int:
    """How often the factor divides the polynomial, counting no further than `most`."""
    for count in range(most):
        polynomial, remainder = divmod(polynomial, factor)
        if remainder:
            return count
    return most
