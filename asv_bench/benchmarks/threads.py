"""What a second thread gains."""

from functools import partial

from .support.product import whole_form
from .support.timing import best_times
from .support.workloads import make

ROUNDS = 5


class TwoThreads:
    """The time on one thread over the time on two. The target is 1.7."""

    params = (["generic"], [150])
    param_names = ("family", "n")
    unit = "times as fast"
    timeout = 900

    def track_speedup(self, family: str, n: int) -> float:
        form = partial(whole_form, make(family, n), "faddeev")
        one, two = best_times(partial(form, threads=1), partial(form, threads=2), rounds=ROUNDS)
        print(f"one thread {one:.3f} s, two threads {two:.3f} s")
        return one / two
