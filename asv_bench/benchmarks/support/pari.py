"""Times PARI's `matfrobenius(A, 2)`: the Frobenius form with its change of basis."""

import math
import shutil
import subprocess

from .timing import TURN_SECONDS
from .workloads import Rows

# The clock counts whole milliseconds, so short work is timed as the mean of a turn's runs.
SCRIPT = """
A = Mat([{rows}]);
{{
  runs = 0; start = getwalltime();
  until(elapsed >= {turn_ms},
    R = alarm({cut_off}, matfrobenius(A, 2));
    if(type(R) == "t_ERROR", print("cut off"); quit);
    runs++; elapsed = getwalltime() - start);
  if(R[2] * A == R[1] * R[2] && matrank(R[2]) == #A, print("checked ", elapsed, " ", runs));
}}
"""
COMMAND = ["gp", "-q", "-f", "-s", "256M", "-D", "parisizemax=4G", "-D", "nbthreads=1"]

# For the steps that are not timed: starting, parsing, and checking the answer.
PATIENCE_SECONDS = 300.0


def is_installed() -> bool:
    return shutil.which("gp") is not None


def frobenius_seconds(rows: Rows, cut_off: float) -> float:
    """The time of a checked answer on one thread, or infinity if there is none by `cut_off`."""
    script = SCRIPT.format(
        rows=";".join(",".join(map(str, row)) for row in rows),
        turn_ms=round(1000 * TURN_SECONDS),
        cut_off=math.ceil(cut_off),
    )
    gp = subprocess.run(
        COMMAND,
        input=script,
        capture_output=True,
        text=True,
        timeout=cut_off + PATIENCE_SECONDS,
        check=True,
    )
    match gp.stdout.split():
        case ["cut", "off"]:
            return math.inf
        case ["checked", milliseconds, runs]:
            return int(milliseconds) / int(runs) / 1000
    raise RuntimeError(f"PARI gave no valid form: {gp.stderr[-300:]}")
