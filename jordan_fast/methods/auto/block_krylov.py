"""The characteristic polynomial of a large dense integer matrix, from one block Krylov sequence.

With m vectors on each side, the exact terms U·A^t·V number only 2n/m, and so stay short. They give
the polynomial modulo each prime in about m·n² operations, and primes up to a bound prove it. This
is Kaltofen and Villard's plan, with their baby and giant steps.
"""

from __future__ import annotations

from itertools import product
from math import ceil, factorial, hypot, log2, prod

import flint

from jordan_fast.fields.base import Polynomial
from jordan_fast.kernels.block_sequences import block_charpoly
from jordan_fast.kernels.integers import Vector, transpose
from jordan_fast.kernels.products import Multiplier
from jordan_fast.linalg.audit import confirm
from jordan_fast.linalg.integer_operator import IntegerOperator
from jordan_fast.linalg.lifting.multimodular import lift_integers
from jordan_fast.linalg.lifting.primes import Reducer
from jordan_fast.runtime.run import Run

BLOCK = 12
"""Vectors on each side. It is the width of a tile of the kernels' products."""

LEAST_SIZE = 300
"""Below this, one vector's sequence is the faster."""

LONGEST_BITS = 30
"""With longer entries, the terms and the bound are both too long."""

_SLACK = 1 + 1e-9
"""For the rounding of the logarithms."""
_SQUARED_BITS = 8
"""With longer entries, the bound from one more square saves more primes than that costs."""
_LOOK = 24
"""Krylov steps that show how fast a sequence grows."""


class BlockKrylov:
    def __init__(self, operator: IntegerOperator, run: Run) -> None:
        self._operator, self._run = operator, run
        self._steps = 2 * -(-operator.n // BLOCK)

    def is_faster_than(self, steps: int) -> bool:
        """Than one vector's exact sequence of so many steps."""
        operator, n = self._operator, self._operator.n
        if n < LEAST_SIZE or 2 * steps < n or operator.bits > LONGEST_BITS or operator.is_sparse:
            return False
        [sequence] = operator.krylov([Vector.random(n, 1, 0)], [_LOOK])
        growth = 2 * (sequence[-1].bits - sequence[_LOOK // 2 - 1].bits) / _LOOK
        products = growth / operator.multiplier.width
        primes = n * (operator.bits + log2(n) / 2 + growth) / 2 / 23
        return 0.7 * BLOCK * self._steps**2 * products + 9 * BLOCK * primes < steps**2 * products

    def charpoly(self) -> Polynomial | None:
        """None if the vectors do not span the space evenly, as with many invariant factors."""
        n, (stride, giant, bits) = self._operator.n, self._power()
        spare = BLOCK * self._steps // 2 - n
        terms = self._terms(stride, giant)
        # As if the matrix went on with the diagonal 0, 1, …, to fill the last block.
        filler = prod((flint.fmpz_poly([-i, 1]) for i in range(spare)), start=flint.fmpz_poly([1]))
        for t, i in product(range(self._steps), range(spare)):
            terms[(t * BLOCK + i) * BLOCK + i] += i**t
        found = lift_integers(
            Reducer(Vector.from_ints(terms), self._steps * BLOCK),
            block_charpoly,
            bound=ceil(_SLACK * bits) + factorial(spare).bit_length(),
            margin=None,
            work=9.0 * BLOCK * n * n,
            stage="charpoly",
            run=self._run,
        )
        if found is None:
            return None
        charpoly, rest = divmod(flint.fmpz_poly(found), filler)
        confirm(not rest and charpoly.degree() == n and charpoly[n] == 1)
        return charpoly

    def _power(self) -> tuple[int, Multiplier, float]:
        """The power of A that advances a sequence fastest, and a bound on the polynomial's bits.

        The coefficients sum to at most Π (1 + |λ|), and so to at most (1 + r)^n for the mean r of
        the |λ|. By Schur, n·r^(2k) is at most the sum of the squares of the entries of A^k.
        """
        operator, columns = self._operator, self._operator.columns
        # Hadamard's bound on the principal minors is the better where the columns differ in size.
        stride, giant, bits = 1, operator.multiplier, sum(log2(1 + r) for r in _lengths(columns))
        growth = log2(operator.n) / 2
        while (stride + 1) * (giant.width - growth) > 1.1 * stride * giant.width:
            following = Multiplier(higher := operator.apply(columns))
            if following.limbs > 1 or (stride + 1) * following.width < stride * giant.width:
                break
            growth = max(giant.width - following.width, 1)
            stride, giant, columns = stride + 1, following, higher
        power = stride
        if stride > 1 and operator.bits > _SQUARED_BITS:
            power, columns = 2 * stride, giant.apply(columns)
        mean = (hypot(*_lengths(columns)) ** 2 / operator.n) ** (0.5 / power)
        return stride, giant, min(bits, operator.n * log2(1 + mean))

    def _terms(self, stride: int, giant: Multiplier) -> list[int]:
        """The transposes of U·A^t·V, in row order.

        The last quarter, for which A^t·V would be longest, takes its further steps on the left.
        """
        n, terms = self._operator.n, list[int]()
        left, right = (
            [Vector.random(n, 2, side << 8 | i) for i in range(BLOCK)] for side in (1, 2)
        )
        last = (3 * self._steps // 4) // stride * stride
        sequences = self._operator.dual.krylov(left, [max(self._steps - last, stride)] * BLOCK)
        babies = [row for block in zip(*sequences, strict=True) for row in block]
        projection = Multiplier(transpose(babies[: stride * BLOCK]))
        for step in range(0, last, stride):
            self._run.report("sequence", step, self._steps)
            terms += _in_blocks(projection.apply(right))
            right = giant.apply(right)
        images = Multiplier(transpose(right)).apply(babies[: (self._steps - last) * BLOCK])
        return terms + _in_blocks(transpose(images))


def _in_blocks(vectors: list[Vector]) -> list[int]:
    """The entries of the squares that stand side by side in these rows, one after another."""
    rows, starts = [vector.ints() for vector in vectors], range(0, vectors[0].n, BLOCK)
    return [x for start in starts for row in rows for x in row[start : start + BLOCK]]


def _lengths(columns: list[Vector]) -> list[float]:
    return [hypot(*column.ints()) for column in columns]
