"""Workers as copies of the command line's own process, which has imported all that they need.

That saves each a third of a second. A library call cannot do it: its caller's threads, locks and
open files would be copied too.
"""

from __future__ import annotations

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from .serve import serve


def can_fork() -> bool:
    tasks = Path("/proc/self/task")
    return tasks.is_dir() and len(list(tasks.iterdir())) == 1


class Forked:
    """What `Worker` uses of `subprocess.Popen`, for a copy that serves these descriptors."""

    def __init__(self, descriptors: tuple[int, int, int], environment: dict[str, str]) -> None:
        tasks, sink = os.pipe()
        self._pid = os.fork()
        if self._pid == 0:
            try:
                os.setsid()
                os.environ.update(environment)
                _keep_only(tasks, descriptors)
                serve(*descriptors)
            finally:
                os._exit(1)
        os.close(tasks)
        self.stdin = os.fdopen(sink, "wb")
        self._code: int | None = None

    def poll(self, options: int = os.WNOHANG) -> int | None:
        if self._code is None:
            try:
                pid, status = os.waitpid(self._pid, options)
            except ChildProcessError:
                # Where SIGCHLD is ignored the system keeps no status. `Popen` then gives 0 too.
                pid, status = self._pid, 0
            self._code = os.waitstatus_to_exitcode(status) if pid else None
        return self._code

    def wait(self) -> int:
        return self.poll(0) or 0

    def kill(self) -> None:
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self._pid, signal.SIGKILL)


def _keep_only(tasks: int, descriptors: tuple[int, ...]) -> None:
    """Other workers' pipes must close with the parent, or those workers would outlive it."""
    os.dup2(tasks, 0)
    sys.stdin = os.fdopen(0, closefd=False)
    silence = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(silence, stream)
    for entry in list(Path("/proc/self/fd").iterdir()):
        if (descriptor := int(entry.name)) > 2 and descriptor not in descriptors:
            os.closerange(descriptor, descriptor + 1)
