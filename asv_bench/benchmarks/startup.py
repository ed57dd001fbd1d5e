"""The time of a small command, against that of loading the libraries beneath it."""

import os
import subprocess
import sys
import tempfile
import time

_COMMANDS = {
    "libraries": ["-c", "import numpy, flint, gmpy2"],
    "import": ["-c", "import jordan_fast"],
    "form": ["-m", "jordan_fast", "form", "[[3,-1,1],[2,0,1],[1,-1,2]]"],
}


class _Processes:
    """They run from bytecode, as an installed package does, even where a checkout has none."""

    timeout = 300

    def setup(self, *_: str) -> None:
        self.cache = tempfile.TemporaryDirectory()
        self.environment = os.environ | {
            "PYTHONPYCACHEPREFIX": self.cache.name,
            "PYTHONDONTWRITEBYTECODE": "",
        }
        for command in _COMMANDS:
            self._seconds(command)

    def teardown(self, *_: str) -> None:
        self.cache.cleanup()

    def _seconds(self, command: str) -> float:
        arguments, start = [sys.executable, *_COMMANDS[command]], time.perf_counter()
        subprocess.run(arguments, env=self.environment, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start


class Startup(_Processes):
    params = (list(_COMMANDS),)
    param_names = ("command",)
    rounds = 1
    repeat = 5

    def time_process(self, command: str) -> None:
        self._seconds(command)


class StartupRatio(_Processes):
    """The target is at most 1.5."""

    unit = "ratio"

    def track_form_over_libraries(self) -> float:
        # In turns, so that a busy machine slows both alike.
        pairs = [(self._seconds("form"), self._seconds("libraries")) for _ in range(10)]
        return min(form for form, _ in pairs) / min(libraries for _, libraries in pairs)
