"""Exact products with a matrix of long entries, modulo many primes.

On limbs, a product of two entries costs the square of their length, n times for each entry of the
result. Here a vector is cut into chunks as long as the matrix's entries. The square is then paid
once for each chunk, on its way to residues and back, and the n products cost its length alone.
"""

from __future__ import annotations

from jordan_fast.kernels.chunks import LIMB_BITS, cut, join
from jordan_fast.kernels.integers import Vector

from .crt import Crt
from .primes import Reducer, prime, primes_for


class LongMultiplier:
    """For an n×n operator with entries below 2^bits."""

    def __init__(self, action: Reducer, n: int, bits: int) -> None:
        self._n, self._limbs = n, bits // LIMB_BITS + 1
        count = primes_for(bits + self._limbs * LIMB_BITS + n.bit_length() + 2)
        self._crt = Crt([prime(index) for index in range(count)])
        self._actions = [action.modulo(p).packed() for p in self._crt.primes]

    def apply(self, vector: Vector) -> Vector:
        chunks = cut(vector, self._limbs)
        images = [
            (chunks.residues(action.modulus, chunks.n // self._n) @ action).reshaped(1, chunks.n)
            for action in self._actions
        ]
        return join(self._crt.lift(images), self._n, self._limbs)
