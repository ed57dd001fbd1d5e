"""Wall-clock times for ratios, whose sides must meet the same machine."""

import math
from collections.abc import Callable
from time import perf_counter

from .child import in_child

Work = Callable[[], object]

# Short work is repeated within its turn, so that most of its runs find the caches warm.
TURN_SECONDS = 0.2


def best_time(work: Work) -> float:
    """The seconds of the fastest run in one turn."""
    best, deadline = math.inf, perf_counter() + TURN_SECONDS
    while (start := perf_counter()) < deadline:
        work()
        best = min(best, perf_counter() - start)
    return best


def best_time_within(work: Work, cut_off: float) -> float:
    """The same in a child process, or infinity if that takes more than `cut_off` seconds."""
    try:
        return in_child(lambda: best_time(work), cut_off)
    except TimeoutError:
        return math.inf


def best_times(*sides: Work, rounds: int) -> list[float]:
    """The best seconds of each side. They take turns, so that a slow spell hits them all."""
    table = [[best_time(side) for side in sides] for _ in range(rounds)]
    return [min(column) for column in zip(*table, strict=True)]
