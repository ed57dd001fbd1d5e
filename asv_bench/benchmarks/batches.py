"""What `jordan-fast batch` gains over a plain loop, and the memory that it holds."""

import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from .support.comparison import ratio
from .support.workloads import make

# Both sides are whole processes, so that each pays for its own start.
_LOOP = """
import json, sys
import jordan_fast as jf
from jordan_fast.formats.write.json import form_json, structure_json

source, kind, log = sys.argv[1:]
compute, write = {
    "structure": (jf.jordan_structure, structure_json),
    "rational": (jf.rational_jordan_form, form_json),
}[kind]
with open(source) as lines, open(log, "w") as output:
    for line in lines:
        output.writelines(write(compute(json.loads(line)["matrix"], threads=1)))
"""

_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def collection_file(folder: str, count: int, n: int) -> Path:
    path = Path(folder, "matrices.jsonl")
    with path.open("w") as stream:
        for seed in range(count):
            print(json.dumps({"name": f"m{seed}", "matrix": make("generic", n, seed)}), file=stream)
    return path


def batch_command(source: Path, kind: str, log: Path, python: str = sys.executable) -> list[str]:
    options = ["--kind", kind, "--jobs", "2", "-o", str(log)]
    return [python, "-P", "-m", "jordan_fast", "batch", str(source), *options]


def run_batch(command: list[str], log: Path, count: int) -> None:
    log.unlink(missing_ok=True)
    # An installed package has its bytecode. Without it, every process would start by compiling.
    environment = os.environ | {
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(log.with_name("bytecode")),
    }
    subprocess.run(command, check=True, capture_output=True, env=environment)
    with log.open("rb") as lines:
        if sum(1 for _ in lines) != count:
            raise AssertionError("the log does not have a line for each matrix")


class TwoJobs:
    """The time of a one-thread loop over that of two jobs. The target is 1.6."""

    params = (["10000 of size 10", "200 of size 100"], ["structure", "rational"])
    param_names = ("collection", "kind")
    unit = "times as fast"
    timeout = 900

    def track_speedup(self, collection: str, kind: str, rounds: int = 3) -> float:
        count, n = map(int, collection.split(" of size "))
        with TemporaryDirectory() as folder:
            log = Path(folder, "log.jsonl")
            run_batch(batch_command(collection_file(folder, 1, n), kind, log), log, 1)
            source = collection_file(folder, count, n)
            loop = [sys.executable, "-c", _LOOP, str(source), kind, str(log)]
            sides = (
                partial(run_batch, c, log, count) for c in (loop, batch_command(source, kind, log))
            )
            return ratio(next(sides), next(sides), rounds).report()


class BatchMemory:
    """The peak of the largest process. Only the names seen should add to it."""

    params = ([1000, 10_000, 100_000],)
    param_names = ("matrices",)
    unit = "MB"
    timeout = 900

    def track_peak(self, count: int) -> float:
        with TemporaryDirectory() as folder:
            command = batch_command(
                collection_file(folder, count, 10), "structure", Path(folder, "log.jsonl")
            )
            peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, *command]))
        return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
