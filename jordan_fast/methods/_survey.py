"""A look at an integer matrix through one prime, and its factors lifted from there.

All of it is a guess, which the certificate or `annihilates` then proves.
"""

from __future__ import annotations

from itertools import groupby
from math import prod
from typing import Any

import flint

from jordan_fast._cached import cached_property
from jordan_fast._chains import Outline
from jordan_fast._field import Polynomial
from jordan_fast._integer_space import IntegerSpace
from jordan_fast._memory import check_memory
from jordan_fast._run import Run
from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Modulus, Residues
from jordan_fast.kernels._echelon import rank_profile
from jordan_fast.kernels._hessenberg import Hessenberg
from jordan_fast.kernels._integers import Vector, transpose
from jordan_fast.kernels._products import Multiplier
from jordan_fast.kernels._roots import small_roots
from jordan_fast.kernels._sequences import shared_recurrence
from jordan_fast.lifting._bounds import FIRST_MARGIN
from jordan_fast.lifting._multimodular import lift_integers
from jordan_fast.lifting._primes import Reducer, distant_prime, prime

SMALL_ROOT = 1 << 10
"""One prime is evidence enough for an integer eigenvalue up to this size."""

MANY_ROOTS = 6
"""A polynomial has one root modulo p on average. So many are worth trying on a second prime."""

KRYLOV_DEGREE = 64
"""Above this degree, one exact Krylov sequence costs less than a reduction for each prime."""

PROJECTIONS = 8
"""Of that sequence. With m of them it needs 1/m more terms than the degree."""


class UnluckyError(Exception):
    """The prime or the pseudo-random vectors of this attempt have misled it."""


class Survey:
    """One attempt. Each later one has other primes and vectors, and asks for more evidence."""

    def __init__(self, space: IntegerSpace, attempt: int, run: Run) -> None:
        self.space, self.run, self.attempt = space, run, attempt
        self.margin, self.first_prime = FIRST_MARGIN << 2 * attempt, 64 * attempt
        self.p = prime(self.first_prime)
        self.operator = space.reducer.modulo(self.p)
        self.modulus: Modulus = self.operator.modulus
        run.report("factors", 0, 1)
        self._parts = Hessenberg(self.operator, attempt).parts
        self.degrees = [part.columns - 1 for part in self._parts]
        """Of the invariant factors, the minimal polynomial first."""
        self.start: Vector | None = None
        """A vector that `rest` annihilates, if its Krylov sequence was computed to find that."""
        self._vectors: list[Vector] = []

    def vectors(self, count: int) -> list[Vector]:
        """The attempt's first pseudo-random vectors. One misses a component once in 2^12."""
        for index in range(len(self._vectors), count):
            seed, bits = self.attempt << 32 | index, 11 + 8 * self.attempt
            self._vectors.append(Vector.random(self.space.n, bits, seed))
        return self._vectors[:count]

    @cached_property
    def _invariants(self) -> list[tuple[Any, int]]:
        """The distinct invariant factors modulo p, each with how often it occurs."""
        runs = groupby(part.ints() for part in self._parts)
        return [(flint.nmod_poly(part, self.p), len(list(run))) for part, run in runs]

    @cached_property
    def roots(self) -> list[tuple[int, int]]:
        """Integer eigenvalues, with their exponents. They are lifted singly, not as a product."""
        norm = self.space.n << min(self.space.bits, SMALL_ROOT.bit_length())
        roots = small_roots(self._parts[0], min(norm, SMALL_ROOT))
        if self.degrees[0] - sum(power for _, power in roots) <= KRYLOV_DEGREE:
            return roots
        p, half, polynomial = self.p, self.p // 2, self._invariants[0][0]
        x = flint.nmod_poly([0, 1], p)
        if polynomial.gcd(x.pow_mod(p, polynomial) - x).degree() < len(roots) + MANY_ROOTS:
            return roots
        second = distant_prime(p)
        [image] = Hessenberg(self.space.reducer.modulo(second), self.attempt, True).parts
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
    def rest_degree(self) -> int:
        return self.degrees[0] - sum(power for _, power in self.roots)

    @cached_property
    def rest(self) -> Polynomial:
        """The minimal polynomial without those roots."""
        if self.rest_degree == 0:
            return flint.fmpz_poly([1])
        if self.rest_degree > KRYLOV_DEGREE:
            return self._by_sequences(self.rest_degree)
        if not self.roots:
            return self._by_reductions()
        quotient, remainder = divmod(self._by_reductions(), self._split_part)
        if remainder:
            raise UnluckyError
        return quotient

    @cached_property
    def minpoly(self) -> Polynomial:
        return self._split_part * self.rest

    def _lift(self, matrix: Reducer, image: Any, work: float, known: list[Residues]) -> Polynomial:
        # Each root is at most n times the largest entry.
        bound = self.degrees[0] * (self.space.bits + self.space.n.bit_length() + 1)
        lifted = lift_integers(
            matrix,
            image,
            bound=bound,
            margin=self.margin,
            work=work,
            stage="factors",
            run=self.run,
            first=self.first_prime + len(known),
            known=known,
        )
        if lifted is None:
            raise UnluckyError
        return flint.fmpz_poly(lifted)

    def _by_reductions(self) -> Polynomial:
        """The whole minimal polynomial, from the first Hessenberg block for each prime."""
        degree, n = self.degrees[0], self.space.n

        def image(operator: Residues) -> Residues | None:
            [part] = Hessenberg(operator, self.attempt, True).parts
            return part if part.columns == degree + 1 else None

        work = n * n * (8 * degree + 4 * self.space.bits) + 2e4 * degree + 1e5
        return self._lift(self.space.reducer, image, work, self._parts[:1])

    def _by_sequences(self, degree: int) -> Polynomial:
        """The rest, as the recurrence of a Krylov sequence that the proof can use again."""
        space, size = self.space, degree + degree // PROJECTIONS + 3
        [start] = space.primitive(space.evaluate(coefficients(self._split_part), self.vectors(1)))
        done = 0

        def advance(vectors: list[Vector]) -> list[Vector]:
            nonlocal done
            self.run.report("sequence", done, size)
            done += 1
            if done == KRYLOV_DEGREE:
                # By now the growth of a step shows. A limb is a double.
                bits = vectors[0].bits + (vectors[0].bits - start.bits) * (size / 2 / done - 1)
                limbs = max(1, bits / space.multiplier.width)
                check_memory(8 * limbs * size * space.n, "the Krylov sequence")
            return space.apply(vectors)

        [orbit] = space.krylov([start], [size], advance, keep=True)
        weights = [
            Vector.random(space.n, 2, ~self.attempt % 2**16 << 32 | i) for i in range(PROJECTIONS)
        ]
        terms = transpose(Multiplier(transpose(weights)).apply(orbit))

        def image(sequences: Residues) -> Residues | None:
            recurrence = shared_recurrence(sequences)
            return recurrence if recurrence.columns == degree + 1 else None

        flat = Vector.from_ints([term for row in terms for term in row.ints()])
        sequences = Reducer(flat, PROJECTIONS)
        rest = self._lift(sequences, image, 50 * degree * (degree + 300), [])
        self.start = start
        return rest

    @cached_property
    def outline(self) -> Outline:
        """The factors of the minimal polynomial, with their exponents in each invariant factor."""
        factors = [([-root, 1], power) for root, power in self.roots]
        if self.rest_degree:
            factors += self.space.factor(self.rest)
        (_, repeats), *others = self._invariants if len(self.degrees) > 1 else [(None, 1)]
        outline = []
        for factor, exponent in factors:
            lengths = [exponent] * repeats
            divisor = flint.nmod_poly(factor, self.p) if others else None
            for polynomial, count in others:
                length = valuation(polynomial, divisor, lengths[-1])
                if length == 0:
                    break
                lengths += [length] * count
            outline.append((factor, lengths))
        if sum((len(factor) - 1) * sum(lengths) for factor, lengths in outline) != self.space.n:
            raise UnluckyError
        self.run.report("factors", 1, 1)
        return outline

    def annihilates(self) -> bool:
        """A proof that `minpoly` is the minimal polynomial, without any chain.

        It annihilates vectors whose Krylov sequences span the space. No polynomial of lower degree
        does, since none does modulo p.
        """
        space, polynomial = self.space, coefficients(self.minpoly)
        vectors = self.vectors(len(self.degrees))
        orbits = space.krylov(vectors, [len(polynomial)] * len(vectors))
        if any(space.combine([polynomial], orbit)[0] for orbit in orbits):
            return False
        spans = zip(orbits, self.degrees, strict=True)
        basis = [v.residues(self.modulus) for orbit, degree in spans for v in orbit[:degree]]
        return len(rank_profile(Residues.stack(basis))[0]) == space.n

    def fixes_multiplicities(self) -> bool:
        """Given that proof, whether each factor's lengths are proved to have the right sum.

        The characteristic polynomial is a product of powers of the factors. Modulo p it is the
        product of the Hessenberg blocks', which fixes the powers if the factors stay coprime.
        """
        factors = [(flint.nmod_poly(f, self.p), sum(lengths)) for f, lengths in self.outline]
        radical: Any = prod(factor for factor, _ in factors)
        return bool(
            radical.gcd(radical.derivative()).degree() == 0
            and prod(f**power for f, power in factors) == prod(f**k for f, k in self._invariants)
        )


def valuation(polynomial: Polynomial, factor: Polynomial, most: int) -> int:
    """How often the factor divides the polynomial, counting no further than `most`."""
    for count in range(most):
        polynomial, remainder = divmod(polynomial, factor)
        if remainder:
            return count
    return most
