"""How close the Faddeev recurrence for one prime comes to the speed of BLAS."""

from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from jordan_fast.kernels.arithmetic import Modulus, Residues
from jordan_fast.kernels.faddeev import recurrence
from jordan_fast.linalg.lifting.primes import prime

from .support.timing import Work, best_times

ROUNDS = 7

# Large enough for dgemm to reach the machine's peak rate.
LARGE_N = 1500


def dgemm(n: int) -> Work:
    left, right = np.random.default_rng(n).random((2, n, n))
    return partial(np.matmul, left, right, out=np.empty((n, n)))


def gflops(n: int, products: int, seconds: float) -> float:
    return products * 2 * n**3 / seconds / 1e9


class Recurrence:
    """The rate of the n − 1 products over dgemm's, on one thread. The target is 70%.

    The rate of dgemm is the better of two: at the same n, and at a large one.
    """

    params = ([200],)
    param_names = ("n",)
    unit = "% of dgemm"
    timeout = 300

    def track_share_of_dgemm(self, n: int) -> float:
        entries = np.random.default_rng(n).integers(prime(0), size=n * n).tolist()
        matrix = Residues.from_ints(Modulus(prime(0)), n, n, entries)
        with threadpool_limits(1):
            seconds = best_times(
                partial(recurrence, matrix), dgemm(n), dgemm(LARGE_N), rounds=ROUNDS
            )
        ours = gflops(n, n - 1, seconds[0])
        same, large = gflops(n, 1, seconds[1]), gflops(LARGE_N, 1, seconds[2])
        print(
            f"recurrence {seconds[0] * 1e3:.1f} ms, {ours:.1f} GFlop/s; "
            f"dgemm {same:.1f} GFlop/s at n = {n}, {large:.1f} at n = {LARGE_N}"
        )
        return 100 * ours / max(same, large)
