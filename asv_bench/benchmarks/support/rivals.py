"""The peers by name. Each starts from lists of integers, and has one thread."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.util import find_spec

from flint import fmpz_mat

from . import giac, pari
from .baseline import jordan_basis
from .timing import best_time_within
from .workloads import Rows


@dataclass(frozen=True)
class Peer:
    """`seconds(rows, cut_off)` is infinite when the peer is cut off, or refuses the matrix."""

    label: str
    seconds: Callable[[Rows, float], float]
    is_installed: Callable[[], bool] = lambda: True


def installed_peer(name: str) -> Peer:
    if not PEERS[name].is_installed():
        raise NotImplementedError(f"{name} is not installed")  # how asv is told to skip
    return PEERS[name]


def _baseline_seconds(rows: Rows, cut_off: float) -> float:
    return best_time_within(partial(jordan_basis, rows), cut_off)


def _charpoly_seconds(rows: Rows, cut_off: float) -> float:
    return best_time_within(lambda: fmpz_mat(rows).charpoly(), cut_off)


def _sympy_seconds(rows: Rows, cut_off: float) -> float:
    # asv imports every module first, so at the top this would add to each peak of memory.
    sympy = import_module("sympy")

    def form() -> object:
        sympy.core.cache.clear_cache()
        sympy.CRootOf.clear_cache()
        return sympy.Matrix(rows).jordan_form()

    try:
        return best_time_within(form, cut_off)
    except sympy.matrices.exceptions.MatrixError:
        return math.inf


PEERS = {
    "baseline": Peer("python-flint baseline", _baseline_seconds),
    "charpoly": Peer("FLINT, charpoly alone", _charpoly_seconds),
    "sympy": Peer("SymPy", _sympy_seconds, lambda: find_spec("sympy") is not None),
    "giac": Peer("Giac", giac.rat_jordan_seconds, giac.is_installed),
    "pari": Peer("PARI, Frobenius form", pari.frobenius_seconds, pari.is_installed),
}
