"""`method="auto"` over GF(2), on bits.

Krylov sequences give the characteristic polynomial. Then each factor Q takes pseudo-random vectors
of its primary component, and reduces their chains against each other until they fill it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, groupby
from random import Random

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.bits import Bits, Span
from jordan_fast.linalg.bit_operator import BitOperator, bits_of, total
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.operator import coefficients
from jordan_fast.methods.base import Method
from jordan_fast.runtime.cached import cached_property

from .invariants import valuation

FEW_CHAINS = 12
"""Up to so many, and one more for each degree, a factor's vectors come from its cofactor, at the
cost of a Krylov sequence each. Past that they come from the kernels of the powers of Q(A)."""

PATIENCE = 128
"""A pseudo-random vector is new with a chance of a half. After so many spare ones, the matrix has
been made from the same numbers, and unit vectors take over."""

_Draw = Callable[[int], int]
"""Gives a vector of a component, for the chain of this number."""


class AutoOverBits(Method):
    operator: BitOperator

    @cached_property
    def _random(self) -> Random:
        return Random(0)

    @cached_property
    def _parts(self) -> list[tuple[list[int], int]]:
        """Each vector's minimal polynomial modulo the sequences before it, with its repeats."""
        n, span, parts = self.operator.n, Span(self.operator.n), []
        drawn = (self._random.getrandbits(n) for _ in range(n + PATIENCE))
        for first in chain(drawn, self.operator.units()):
            start, vector = span.rank, first
            while (relation := span.add(vector | 1 << n + span.rank)) is None:
                [vector] = self.operator.apply([vector])
                self.run.report("charpoly", span.rank, n)
            parts.append(list(bits_of(relation >> start, 1)))
            if span.rank == n:
                break
        return [(part, len(list(run))) for part, run in groupby(parts) if len(part) > 1]

    def candidates(self) -> Iterator[list[Chains]]:
        charpoly, found = self.product(self._parts), []
        factors = self.operator.factor(charpoly)
        starts = [self._random.getrandbits(self.operator.n)]
        for factor, multiplicity in factors:
            divisor = self.operator.polynomial(factor)
            exponents = self._exponents(divisor, multiplicity)
            cofactor = coefficients(charpoly // divisor**multiplicity)
            if len(exponents) < FEW_CHAINS + len(factor):
                draw = self._by_cofactor(cofactor, starts)
            else:
                draw = self._by_kernels(factor, exponents)
            vectors = chain(map(draw, range(multiplicity + PATIENCE)), self._spanning(cofactor))
            found.append(self._chains(factor, multiplicity, vectors))
            self.run.report("generators", len(found), len(factors))
        yield found

    def _exponents(self, factor: Polynomial, multiplicity: int) -> list[int]:
        """In the parts that it divides, descending. They are about the lengths of its chains."""
        exponents: list[int] = []
        for part, repeats in self._parts:
            if exponent := valuation(self.operator.polynomial(part), factor, multiplicity):
                exponents += [exponent] * repeats
                multiplicity -= exponent * repeats
        return sorted(exponents, reverse=True)

    def _by_cofactor(self, cofactor: list[int], starts: list[int]) -> _Draw:
        """All the factors draw on the same sequences, which the operator keeps."""

        def draw(number: int) -> int:
            if number == len(starts):
                starts.append(self._random.getrandbits(self.operator.n))
            [sequence] = self.operator.krylov([starts[number]], [len(cofactor)], keep=True)
            return total(sequence, cofactor)

        return draw

    def _spanning(self, cofactor: list[int]) -> Iterator[int]:
        """The images of the units, which span the component whatever the matrix is."""
        yield from self.operator.evaluate(cofactor, self.operator.units())

    def _by_kernels(self, factor: list[int], exponents: list[int]) -> _Draw:
        """A chain that is expected to be short comes from a low power, and so is soon reduced."""
        n, kernels = self.operator.n, dict[int, Bits]()
        powers = [self.operator.evaluate(factor, self.operator.units())]

        def draw(number: int) -> int:
            # If the expected chains have not been enough, the next may be ever longer.
            extra = number - len(exponents)
            length = exponents[number] if extra < 0 else min(exponents[0] << extra // 4, n)
            level = (length - 1).bit_length()
            while len(powers) <= level and powers[-2:-1] != powers[-1:]:
                powers.append(Bits.from_rows(powers[-1], n).images(powers[-1]))
            if (level := min(level, len(powers) - 1)) not in kernels:
                span = Span(n)
                relations = (span.add(x | 1 << n + j) for j, x in enumerate(powers[level]))
                kernels[level] = Bits.from_rows([x for x in relations if x], n)
            return kernels[level].images([self._random.getrandbits(kernels[level].rows)])[0]

        return draw

    def _chains(self, factor: list[int], multiplicity: int, vectors: Iterator[int]) -> Chains:
        operator, degree = self.operator, len(factor) - 1
        reduction = _Reduction(operator.n)
        for first in vectors:
            vector, layers = first, list[list[int]]()
            if multiplicity == 1 and vector:
                return Chains(factor, [1], [vector])
            while vector and len(layers) < multiplicity:
                [sequence] = operator.krylov([vector], [degree + 1])
                layers.append(sequence[:-1])
                vector = total(sequence, factor)
            for images in zip(*layers, strict=True):
                reduction.add(images)
            if reduction.dimension >= degree * multiplicity:
                break
        # Each chain of A is as many chains of Q(A) as Q has roots.
        socle, found = Span(operator.n), Chains(factor, [], [])
        for length, top, end in reduction.chains():
            if socle.add(end) is None:
                for vector in operator.krylov([end], [degree])[0][1:]:
                    socle.add(vector)
                found.lengths.append(length)
                found.generators.append(top)
        return found


class _Reduction:
    """Chains of a nilpotent map, whose last vectors are kept in echelon form, as in §2.5 of Parisse
    and Vaughan. A chain is one integer, with its last vector in the highest n bits."""

    def __init__(self, n: int) -> None:
        self._n, self.dimension = n, 0
        self._by_pivot: dict[int, tuple[int, int]] = {}

    def add(self, vectors: tuple[int, ...]) -> None:
        n, packed = self._n, 0
        for vector in reversed(vectors):
            packed = packed << n | vector
        while packed:
            size = packed.bit_length()
            length = (size + n - 1) // n
            pivot = length * n - size
            known, other = self._by_pivot.get(pivot, (0, 0))
            if known < length:
                self._by_pivot[pivot] = length, packed
                self.dimension += length - known
                length, packed, known, other = known, other, length, packed
                if not packed:
                    return
            packed ^= other >> n * (known - length)

    def chains(self) -> Iterator[tuple[int, int, int]]:
        """The length, the first vector and the last of each, the longest first."""
        for length, packed in sorted(self._by_pivot.values(), key=lambda pair: -pair[0]):
            yield length, packed & (1 << self._n) - 1, packed >> self._n * (length - 1)
