"""Ratios of two times, printed with the times that they came from."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import perf_counter

from .product import whole_form
from .rivals import Peer
from .timing import Work, best_time, best_times
from .workloads import FAMILIES, Rows

ROUNDS = 3

# A run this long averages the machine's drift out by itself.
ENOUGH_SECONDS = 10.0

MEAN = "geometric mean"


@dataclass(frozen=True)
class Ratio:
    """Seconds over seconds. It is a lower bound if the first side was cut off."""

    first: float
    second: float
    cut_off: bool = False

    def report(self) -> float:
        """Print both sides, and return the ratio."""
        value, sign = self.first / self.second, ">" if self.cut_off else "="
        print(f"{self.first:.4g} s / {self.second:.4g} s: ratio {sign} {value:.3g}")
        return value


def ratio(first: Work, second: Work, rounds: int = ROUNDS) -> Ratio:
    above, below = best_times(first, second, rounds=rounds)
    return Ratio(above, below)


def speedup(
    peer: Peer, rows: Rows, method: str = "auto", *, least_wait: float = 20.0, enough: float = 5.0
) -> Ratio:
    """The peer's time over ours, on one thread.

    The peer is cut off once it has had `least_wait` seconds, and the ratio is at least `enough`.
    """
    form = partial(whole_form, rows, method, threads=1)
    ours, theirs = best_time(form), math.inf
    wait, start = max(least_wait, enough * ours), perf_counter()
    for _ in range(ROUNDS):
        theirs = min(theirs, peer.seconds(rows, wait))
        ours = min(ours, best_time(form))
        if theirs == math.inf:
            return Ratio(wait, ours, cut_off=True)
        if perf_counter() - start > ENOUGH_SECONDS:
            break
    return Ratio(theirs, ours)


def by_family(measure: Callable[[str], Ratio]) -> dict[str, Ratio]:
    """The ratio of each family, and under `MEAN` their geometric mean."""
    table = {family: measure(family) for family in FAMILIES}
    mean = Ratio(
        statistics.geometric_mean(row.first for row in table.values()),
        statistics.geometric_mean(row.second for row in table.values()),
        any(row.cut_off for row in table.values()),
    )
    return table | {MEAN: mean}


class _FamilyTable:
    """A benchmark whose `setup_cache` measures `by_family`, so that the mean is of the rows shown.

    asv tells caches apart by their place in the source, so each subclass defines its own. It would
    also run this class, were its name public.
    """

    params = ([*FAMILIES, MEAN],)
    param_names = ("family",)
    unit = "times as fast"
    timeout = 1800

    def track_speedup(self, table: dict[str, Ratio], family: str) -> float:
        return table[family].report()
