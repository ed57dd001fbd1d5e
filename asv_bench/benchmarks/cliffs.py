"""Whether any extreme structure is much slower than the families."""

from functools import partial

from .support.comparison import ratio
from .support.product import whole_form
from .support.special import SPECIAL, make_special
from .support.timing import best_times
from .support.workloads import FAMILIES, make

N = 300


class Cliffs:
    """The time over that of the slowest family at the same n. The target is at most 3."""

    params = (list(SPECIAL),)
    param_names = ("matrix",)
    unit = "times as long"
    timeout = 900

    def setup_cache(self) -> str:
        """The slowest family, which is then timed afresh beside each matrix."""
        seconds = best_times(*(partial(whole_form, make(name, N)) for name in FAMILIES), rounds=2)
        return max(zip(seconds, FAMILIES, strict=True))[1]

    def track_cost(self, slowest: str, matrix: str) -> float:
        special, family = make_special(matrix, N), make(slowest, N)
        print(f"against {slowest}:", end=" ")
        return ratio(partial(whole_form, special), partial(whole_form, family)).report()
