"""How many times as fast as python-flint the default method is, on one thread.

Where the other side is cut off a ratio is a lower bound, and the printed line says so.
"""

from functools import partial

from .support.comparison import Ratio, _FamilyTable, by_family, speedup
from .support.product import whole_form
from .support.rivals import PEERS
from .support.timing import best_times
from .support.workloads import FAMILIES, make


def _table(peer: str, n: int, wait: float = 20) -> dict[str, Ratio]:
    return by_family(lambda family: speedup(PEERS[peer], make(family, n), least_wait=wait))


class Baseline10(_FamilyTable):
    """The targets are 1 on every family, and 2.5 in the mean."""

    def setup_cache(self) -> dict[str, Ratio]:
        return _table("baseline", 10)


class Baseline50(_FamilyTable):
    """The targets are 1 on every family, and 5 in the mean."""

    def setup_cache(self) -> dict[str, Ratio]:
        return _table("baseline", 50)


class Baseline200(_FamilyTable):
    """The targets are 4 on every family, and 15 in the mean."""

    def setup_cache(self) -> dict[str, Ratio]:
        return _table("baseline", 200)


class Charpoly500(_FamilyTable):
    """Against FLINT's characteristic polynomial alone: 3 on every family, and 10 in the mean."""

    def setup_cache(self) -> dict[str, Ratio]:
        return _table("charpoly", 500, wait=150)


class Seconds1000:
    """The peers take too long at this size, so these are plain times."""

    params = (list(FAMILIES),)
    param_names = ("family",)
    unit = "seconds"
    timeout = 600

    def track_form(self, family: str) -> float:
        return best_times(partial(whole_form, make(family, 1000)), rounds=2)[0]
