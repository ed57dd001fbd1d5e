"""What a second thread gains: the time on one thread over the time on two."""

from functools import partial

from .support.comparison import Ratio, _FamilyTable, by_family, ratio
from .support.product import whole_form
from .support.workloads import make


def _gain(family: str, n: int, method: str, rounds: int) -> Ratio:
    form = partial(whole_form, make(family, n), method)
    one, two = partial(form, threads=1), partial(form, threads=2)
    if one() != two():
        raise AssertionError(f"the form of {family} depends on the number of threads")
    return ratio(one, two, rounds)


class TwoThreads:
    """With `method="faddeev"`. The target is 1.7."""

    params = (["generic"], [150])
    param_names = ("family", "n")
    unit = "times as fast"
    timeout = 900

    def track_speedup(self, family: str, n: int) -> float:
        return _gain(family, n, "faddeev", rounds=5).report()


class Threads800(_FamilyTable):
    """With the default method. The target is 1.5 in the mean."""

    def setup_cache(self) -> dict[str, Ratio]:
        return by_family(lambda family: _gain(family, 800, "auto", rounds=2))
