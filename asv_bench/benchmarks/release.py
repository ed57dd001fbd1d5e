"""How many times as fast this tree is as the first release, which `make .venv-release` installs.

Each side runs in a process of its own, on one thread, from lists of numbers.
"""

import pickle
import statistics
import subprocess
import sys
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from .batches import batch_command, collection_file, run_batch
from .support.applied import SIZES, Rows, bidiagonal, make_applied
from .support.comparison import MEAN, Ratio, ratio
from .support.workloads import FAMILIES, make

RELEASE = Path(__file__).resolve().parents[2] / ".venv-release" / "bin" / "python"
FORM, STRUCTURE, WORD_PRIME = "rational_jordan_form", "jordan_structure", 2**61 - 1

_TIMED = """
import pickle, sys, time
import jordan_fast

function, rows, modulus = pickle.load(sys.stdin.buffer)
times = []
while sum(times) < 0.5:
    start = time.perf_counter()
    result = getattr(jordan_fast, function)(rows, modulus=modulus, threads=1)
    times.append(time.perf_counter() - start)
blocks = getattr(result, "structure", result).blocks
pickle.dump((min(times), [(str(f), sizes) for f, sizes in blocks]), sys.stdout.buffer)
"""


def _release() -> str:
    if not RELEASE.exists():
        raise NotImplementedError("the release is not installed")  # how asv is told to skip
    return str(RELEASE)


def _race(function: str, rows: Rows, modulus: int | None = None) -> Ratio:
    job = pickle.dumps((function, rows, modulus))
    runs = [
        pickle.loads(subprocess.check_output([python, "-P", "-c", _TIMED], input=job))
        for python in (_release(), sys.executable) * 2
    ]
    if any(blocks != runs[0][1] for _, blocks in runs):
        raise AssertionError("the structures differ")
    return Ratio(min(runs[::2])[0], min(runs[1::2])[0])


def _residues(name: str, n: int, p: int) -> Rows:
    rng = Random(1)
    if name == "uniform":
        return [[rng.randrange(p) for _ in range(n)] for _ in range(n)]
    return [[entry % p for entry in row] for row in make(name, n)]


def _suite(name: str) -> dict[str, Ratio]:
    function = STRUCTURE if name.endswith("structures") else FORM
    if name.startswith("applied"):
        return {kind: _race(function, make_applied(kind)) for kind in SIZES}
    if name.startswith("dense"):
        n = 400 if function == FORM else 1000
        return {family: _race(function, make(family, n)) for family in FAMILIES}
    if name == "bidiagonal":
        return {name: _race(function, bidiagonal(100))}
    n, p = (2000, 2) if name == "binary" else (1000, WORD_PRIME)
    return {kind: _race(function, _residues(kind, n, p), p) for kind in ("uniform", "split")}


class Release:
    """The geometric mean of a suite, whose rows are printed. `TARGETS` has the aim of each."""

    TARGETS = (
        ("applied forms", 2),
        ("applied structures", 5),
        ("dense forms", 1.1),
        ("dense structures", 2),
        ("binary", 5),
        ("word prime", 2),
        ("bidiagonal", 10),
    )
    params = ([name for name, _ in TARGETS],)
    param_names = ("suite",)
    unit = "times as fast"
    timeout = 1800

    def track_speedup(self, suite: str) -> float:
        ratios = []
        for name, row in _suite(suite).items():
            print(name, end=": ")
            ratios.append(row.report())
        print(f"{MEAN}, against a target of {dict(self.TARGETS)[suite]}")
        return statistics.geometric_mean(ratios)


class ReleaseBatch:
    """100,000 matrices of size 10, on two jobs. The target is 2."""

    params = (["structure", "rational"],)
    param_names = ("kind",)
    unit = "times as fast"
    timeout = 1800

    def track_speedup(self, kind: str, count: int = 100_000) -> float:
        with TemporaryDirectory() as folder:
            source, log = collection_file(folder, count, 10), Path(folder, "log.jsonl")
            old, new = (
                partial(run_batch, batch_command(source, kind, log, python), log, count)
                for python in (_release(), sys.executable)
            )
            return ratio(old, new, rounds=1).report()
