"""The form over GF(p), beside FLINT's characteristic polynomial."""

from functools import partial
from random import Random

from flint import nmod_mat

from .support.comparison import ratio
from .support.product import whole_form
from .support.workloads import make

PRIMES = {"2": 2, "20 bits": 2**20 - 3, "60 bits": 2**60 - 93}


class PrimeField:
    """Our time over that of `nmod_mat.charpoly` on the random matrix. The target is at most 2.

    Both sides start from lists of integers.
    """

    params = (["random", "repeated blocks"], [1000], list(PRIMES))
    param_names = ("matrix", "n", "p")
    unit = "times as long"
    timeout = 900

    def track_cost(self, matrix: str, n: int, prime: str) -> float:
        p, rng = PRIMES[prime], Random(f"field/{n}/{prime}")
        rows = random = [[rng.randrange(p) for _ in range(n)] for _ in range(n)]
        if matrix == "repeated blocks":
            rows = [[entry % p for entry in row] for row in make("split", n)]
        form = partial(whole_form, rows, modulus=p)
        return ratio(form, lambda: nmod_mat(random, p).charpoly(), rounds=2).report()
