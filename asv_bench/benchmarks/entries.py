"""What long entries and fractions cost."""

import math
from fractions import Fraction
from functools import partial
from random import Random

from .support.comparison import ratio, speedup
from .support.product import whole_form
from .support.rivals import PEERS


class LongEntries:
    """The baseline's time over ours, on a random matrix. The target is 1."""

    params = ([50], [1000])
    param_names = ("n", "bits")
    unit = "times as fast"
    timeout = 900

    def track_speedup(self, n: int, bits: int) -> float:
        rng = Random(f"long/{n}/{bits}")
        rows = [[rng.randrange(1 - 2**bits, 2**bits) for _ in range(n)] for _ in range(n)]
        return speedup(PEERS["baseline"], rows).report()


class Hilbert:
    """The time of the Hilbert matrix over that of its least integer multiple: ideally about 1."""

    params = ([30, 60],)
    param_names = ("n",)
    unit = "times as long"
    timeout = 900

    def track_cost_of_fractions(self, n: int) -> float:
        fractions = [[Fraction(1, i + j + 1) for j in range(n)] for i in range(n)]
        scale = math.lcm(*range(1, 2 * n))
        integers = [[int(scale * entry) for entry in row] for row in fractions]
        return ratio(partial(whole_form, fractions), partial(whole_form, integers)).report()
