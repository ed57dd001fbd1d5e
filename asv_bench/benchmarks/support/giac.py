"""Times `rat_jordan` of Giac, Parisse's own implementation of the paper's algorithm."""

import math
import os
import resource
import shutil
import subprocess
import tempfile
from pathlib import Path
from queue import Empty, Queue
from threading import Thread
from time import perf_counter
from typing import IO

from .workloads import Rows

# Giac parses the whole file first, and `print` is not buffered. So nothing but `rat_jordan` runs
# between the first two marks. A rank that is full modulo a prime is full, and is found quickly.
SCRIPT = """
threads := 1:;
A := {rows}:;
print("@started");
R := rat_jordan(A):;
print("@finished");
print("@checked", A * R[0] == R[0] * R[1], rank(R[0] % 2147483647));
"""

# For the steps that are not timed: starting, parsing, and checking the answer.
PATIENCE_SECONDS = 300.0

Marks = Queue[tuple[float, str]]


def is_installed() -> bool:
    return shutil.which("giac") is not None


def rat_jordan_seconds(rows: Rows, cut_off: float) -> float:
    """The time of a checked answer on one thread, or infinity if there is none by `cut_off`."""
    wall, processor = perf_counter(), _processor_seconds_of_children()
    # Giac leaves a session file in its working directory.
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "job.giac").write_text(SCRIPT.format(rows=rows))
        seconds = _run(directory, len(rows), cut_off)
    cores = (_processor_seconds_of_children() - processor) / (perf_counter() - wall)
    if cores > 1.1:
        raise RuntimeError(f"Giac was given one thread, but kept {cores:.1f} cores busy")
    return seconds


def _run(directory: str, n: int, cut_off: float) -> float:
    marks: Marks = Queue()
    with subprocess.Popen(
        ["giac", "job.giac"],
        cwd=directory,
        env=os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        errors="replace",
    ) as giac:
        reader = Thread(target=_record_marks, args=(giac.stderr, marks))
        reader.start()
        try:
            started = _time_of("@started", marks, PATIENCE_SECONDS)
            try:
                finished = _time_of("@finished", marks, cut_off)
            except TimeoutError:
                return math.inf
            _time_of(f"@checked,true,{n}", marks, PATIENCE_SECONDS)
            return finished - started
        finally:
            giac.kill()
            reader.join()


def _record_marks(stream: IO[str], marks: Marks) -> None:
    for line in stream:
        if line.startswith("@"):
            marks.put((perf_counter(), line.strip()))
    marks.put((perf_counter(), "the end of its output"))


def _time_of(expected: str, marks: Marks, timeout: float) -> float:
    try:
        time, mark = marks.get(timeout=timeout)
    except Empty:
        raise TimeoutError(f"Giac did not print {expected} within {timeout:.0f} s") from None
    if mark != expected:
        raise RuntimeError(f"Giac gave no valid form: expected {expected}, found {mark[:200]}")
    return time


def _processor_seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
