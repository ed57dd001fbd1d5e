"""The time of a small command, against that of loading the libraries beneath it."""

import subprocess
import sys
import time

_COMMANDS = {
    "libraries": ["-c", "import numpy, flint, gmpy2"],
    "import": ["-c", "import jordan_fast"],
    "form": ["-m", "jordan_fast", "form", "[[3,-1,1],[2,0,1],[1,-1,2]]"],
}


def _seconds(command: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *_COMMANDS[command]], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


class Startup:
    params = (list(_COMMANDS),)
    param_names = ("command",)

    def time_process(self, command: str) -> None:
        _seconds(command)


class StartupRatio:
    """The target is at most 1.5."""

    unit = "ratio"

    def track_form_over_libraries(self) -> float:
        # In turns, so that a busy machine slows both alike.
        pairs = [(_seconds("form"), _seconds("libraries")) for _ in range(15)]
        return min(form for form, _ in pairs) / min(libraries for _, libraries in pairs)
