"""Real networks, which are other people's data and so lie outside the repository."""

from pathlib import Path

import jordan_fast

from .support.comparison import speedup
from .support.rivals import PEERS

DIRECTORY = Path(__file__).resolve().parents[3] / "shared" / "graphs"
FORMATS = {"Erdos971.mtx": "mtx", "email-Eu-core.txt": "edgelist"}


class Graphs:
    """The time of FLINT's characteristic polynomial over that of the form. The target is 1."""

    params = (list(FORMATS),)
    param_names = ("graph",)
    unit = "times as fast"
    timeout = 1800

    def setup(self, graph: str) -> None:
        if not (DIRECTORY / graph).exists():
            raise NotImplementedError(f"{graph} is absent")  # how asv is told to skip
        matrix = jordan_fast.read_matrix(DIRECTORY / graph, FORMATS[graph]).numer_denom()[0]
        self.rows = [[int(entry) for entry in row] for row in matrix.tolist()]

    def track_speedup(self, graph: str) -> float:
        return speedup(PEERS["charpoly"], self.rows, least_wait=60, enough=2).report()
