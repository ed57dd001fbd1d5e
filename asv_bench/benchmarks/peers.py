"""How many times as fast as other systems the whole form is, on one thread."""

import math

from .support import giac
from .support.product import whole_form
from .support.timing import best_time
from .support.workloads import FAMILIES, make

ROUNDS = 3
CUT_OFF_RATIO = 30
LEAST_CUT_OFF_SECONDS = 5.0


class Giac:
    """Giac's time over ours. The targets are 10 at n = 50, and 20 at n = 100.

    Where Giac is cut off the ratio is a lower bound, and the printed line says so.
    """

    params = (list(FAMILIES), [50, 100])
    param_names = ("family", "n")
    unit = "times as fast"
    timeout = 3600

    def setup(self, family: str, n: int) -> None:
        if not giac.is_installed():
            raise NotImplementedError("giac is not installed")  # how asv is told to skip
        self.rows = make(family, n)

    def track_speedup(self, family: str, n: int) -> float:
        ours, theirs = self._our_seconds(), math.inf
        cut_off = max(LEAST_CUT_OFF_SECONDS, CUT_OFF_RATIO * ours)
        for _ in range(ROUNDS):
            theirs = min(theirs, giac.rat_jordan_seconds(self.rows, cut_off) or math.inf)
            ours = min(ours, self._our_seconds())
            if theirs == math.inf:
                break  # a second wait would only find the same bound
        sign, theirs = (">", cut_off) if theirs == math.inf else ("=", theirs)
        print(f"ours = {ours:.4f} s, Giac {sign} {theirs:.3f} s, ratio {sign} {theirs / ours:.1f}")
        return theirs / ours

    def _our_seconds(self) -> float:
        return best_time(lambda: whole_form(self.rows, "faddeev", threads=1))
