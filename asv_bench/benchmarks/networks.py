"""Large sparse matrices. The real networks are other people's data, outside the repository."""

import random
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from threadpoolctl import threadpool_limits

import jordan_fast

from .support.timing import best_times

DIRECTORY = Path(__file__).resolve().parents[3] / "shared" / "networks"
NAMES = ["berlin-mitte", "polblogs", "terrassa", "cora", "gnutella08", "hessen", "austin"]


def network(name: str) -> jordan_fast.Matrix:
    if not (path := DIRECTORY / f"{name}.edgelist").exists():
        raise NotImplementedError(f"{name} is absent")  # how asv is told to skip
    return jordan_fast.read(path)


def _graph(n: int, edges: set[tuple[int, int]]) -> Any:
    cells = tuple(np.array(sorted(edges)).T)
    return scipy.sparse.csr_array((np.ones(len(edges), int), cells), shape=(n, n))


def random_map(n: int) -> Any:
    rng = random.Random(n)
    return _graph(n, {(state, rng.randrange(n)) for state in range(n)})


def citations(n: int) -> Any:
    """Each paper cites up to five earlier ones."""
    rng = random.Random(n)
    return _graph(n, {(u, rng.randrange(u)) for u in range(1, n) for _ in range(5)})


class Networks:
    """The time of a structure over that of LAPACK's eigenvalues, on one thread each. The target
    is at most 3, and 1 in the geometric mean. Memory has a target of 1 GB, and the chains 2 GB."""

    params = (NAMES,)
    param_names = ("network",)
    unit = "of LAPACK's time"
    timeout = 1800

    def setup(self, name: str) -> None:
        self.matrix = network(name)

    def track_share(self, name: str) -> float:
        ours = partial(jordan_fast.jordan_structure, self.matrix, threads=1)
        with threadpool_limits(1):
            times = best_times(ours, partial(np.linalg.eigvals, self.matrix.to_numpy()), rounds=1)
        return times[0] / times[1]

    def peakmem_structure(self, name: str) -> None:
        jordan_fast.jordan_structure(self.matrix)

    def peakmem_chains(self, name: str) -> None:
        jordan_fast.jordan_chains(self.matrix, 0)


class LargeGraphs:
    """Each within 2 GB. Ten times the states may take 40 times as long."""

    timeout = 1800

    def peakmem_random_map(self) -> None:
        jordan_fast.jordan_structure(random_map(200_000))

    def peakmem_citations(self) -> None:
        jordan_fast.jordan_structure(citations(5000))

    def track_ten_times_the_states(self) -> float:
        maps = (random_map(n) for n in (200_000, 20_000))
        large, small = best_times(
            *(partial(jordan_fast.jordan_structure, A) for A in maps), rounds=3
        )
        return large / small


class WholeNetwork:
    """The form has a target of 2 GB, and two threads one of 1.6 times the speed of one."""

    timeout = 1800

    def setup(self) -> None:
        self.cora, self.hessen = network("cora"), network("hessen")

    def peakmem_form_of_cora(self) -> None:
        jordan_fast.rational_jordan_form(self.cora)

    def track_two_threads_on_hessen(self) -> float:
        structure = partial(jordan_fast.jordan_structure, self.hessen)
        one, two = best_times(
            partial(structure, threads=1), partial(structure, threads=2), rounds=3
        )
        return one / two
