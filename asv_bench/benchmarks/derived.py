"""What follows from the chains, beside the baseline's one form."""

from functools import partial

import jordan_fast

from .support.comparison import Ratio
from .support.rivals import PEERS
from .support.timing import best_time
from .support.workloads import FAMILIES, make

CALLS = ["jordan_form", "frobenius_form", "is_similar", "jordan_chevalley"]


class Derived200:
    """The baseline's time over that of the slowest of the calls, on one thread. The target is 1.

    Where the baseline is cut off the ratio is a lower bound, and the printed line says so.
    """

    params = (list(FAMILIES),)
    param_names = ("family",)
    unit = "times as fast"
    timeout = 900

    def track_speedup(self, family: str) -> float:
        rows, seconds = make(family, 200), {}
        transpose = [list(column) for column in zip(*rows, strict=True)]
        for name in CALLS:
            matrices = (rows, transpose) if name == "is_similar" else (rows,)
            seconds[name] = best_time(partial(getattr(jordan_fast, name), *matrices, threads=1))
        print(", ".join(f"{name} {time:.2f} s" for name, time in seconds.items()))
        ours = max(seconds.values())
        wait = max(2.0, 3 * ours)
        theirs = PEERS["baseline"].seconds(rows, wait)
        return Ratio(min(theirs, wait), ours, cut_off=theirs > wait).report()
