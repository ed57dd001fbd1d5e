"""What other systems take for the same matrices, on one thread."""

import math

from .support.comparison import speedup
from .support.rivals import PEERS, installed_peer
from .support.workloads import FAMILIES, make

CUT_OFF_SECONDS = 5.0


class Peers:
    """There is no figure for a peer that is absent, is cut off, or refuses the matrix."""

    params = (list(FAMILIES), [10, 50], list(PEERS))
    param_names = ("family", "n", "peer")
    unit = "seconds"
    timeout = 900

    def setup(self, family: str, n: int, peer: str) -> None:
        self.peer, self.rows = installed_peer(peer), make(family, n)

    def track_seconds(self, family: str, n: int, peer: str) -> float:
        seconds = self.peer.seconds(self.rows, CUT_OFF_SECONDS)
        return seconds if math.isfinite(seconds) else math.nan


class Giac:
    """Giac's time over that of `method="faddeev"`. The targets are 10 at n = 50, and 20 at n = 100.

    Where Giac is cut off the ratio is a lower bound, and the printed line says so.
    """

    params = (list(FAMILIES), [50, 100])
    param_names = ("family", "n")
    unit = "times as fast"
    timeout = 3600

    def setup(self, family: str, n: int) -> None:
        self.peer, self.rows = installed_peer("giac"), make(family, n)

    def track_speedup(self, family: str, n: int) -> float:
        ratio = speedup(self.peer, self.rows, "faddeev", least_wait=CUT_OFF_SECONDS, enough=30)
        return ratio.report()
