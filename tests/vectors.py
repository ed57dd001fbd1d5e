"""Integer vectors that try the kernels' carries and layouts."""

import random

from jordan_fast.kernels.integers import Vector
from jordan_fast.kernels.products import Multiplier


def awkward(count, bits):
    rng, top = random.Random(bits), 2**bits
    return [
        rng.choice((1, -1))
        * rng.choice((0, 1, top - 1, top // 2, rng.randrange(top), rng.randrange(top) >> bits // 2))
        for _ in range(count)
    ]


def in_each_width(entries):
    """Products leave their results in narrower limbs."""
    n = len(entries)
    yield Vector.from_ints(entries)
    for weight in (2**9, 2**22, 2**39):
        rows = [Vector.unit(n, j) for j in range(n)] + [Vector.from_ints([weight] * n)]
        yield Multiplier(rows).apply([Vector.from_ints([*entries, 0])])[0]
