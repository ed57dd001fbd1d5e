"""A worker process as its parent sees it: started when needed, and again after it has died."""

from __future__ import annotations

import fcntl
import json
import os
import pickle
import select
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from jordan_fast.runtime.errors import JordanError

from .compute import is_plain
from .fork import Forked
from .serve import END, HEADER, READY
from .task import Answer, Options, Task, failure

TICK = 0.05
"""The longest that a finished answer, or a request to stop, goes unnoticed, in seconds."""

# A fresh interpreter, unlike `multiprocessing`, neither forks threads nor imports `__main__`.
_PROGRAM = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]); "
    "from jordan_fast.batches.serve import serve; serve(*map(int, sys.argv[2:]))"
)
_ROOT = Path(__file__).resolve().parents[2]
_THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | Forked | None = None
        self._pipe = self._bell = self._lifeline = -1
        self._buffer = bytearray()
        self._ready = False

    def run(self, tasks: list[Task], options: Options) -> Iterator[list[Answer]]:
        """Answers to the first tasks, in order, and something (perhaps nothing) every tick."""
        if self._process is None or self._process.poll() is not None:
            self.start(options.threads)
        yield from self._await_start()
        assert self._process is not None
        assert self._process.stdin is not None
        with suppress(BrokenPipeError):
            pickle.dump((options, list(map(tuple, tasks))), self._process.stdin)
            self._process.stdin.flush()
        answered, since = 0, time.monotonic()
        while (messages := self._receive()) is not None:
            answers = [Answer(*message) for message in messages if message != END]
            if answers:
                answered, since = answered + len(answers), time.monotonic()
            yield answers
            if END in messages:
                return
        code = self._process.wait()
        self.close()
        # Where SIGCHLD is ignored every status reads as 0, and only the clock tells a timeout.
        if code == 0 and options.timeout and time.monotonic() - since > options.timeout - 2 * TICK:
            code = -signal.SIGALRM
        if answered < len(tasks) and is_plain(tasks[answered], options):
            # Any of a group may be to blame.
            yield from self.run(tasks[answered:], options._replace(grouped=False))
        elif answered < len(tasks):
            yield [_death(tasks[answered].name, code, options.timeout)]

    def close(self) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        process.kill()
        process.wait()
        if process.stdin is not None:
            with suppress(OSError):
                process.stdin.close()
        for descriptor in (self._pipe, self._bell, self._lifeline):
            os.close(descriptor)
        self._buffer.clear()

    def start(self, threads: int, fork: bool = False) -> None:
        self.close()
        (self._pipe, pipe), (self._bell, bell) = _pipe(), _pipe()
        lifeline, self._lifeline = _pipe()
        theirs, limits = (pipe, bell, lifeline), dict.fromkeys(_THREAD_VARIABLES, str(threads))
        try:
            self._process = Forked(theirs, limits) if fork else _spawn(theirs, limits)
        except OSError as error:
            for descriptor in (self._pipe, self._bell, self._lifeline):
                os.close(descriptor)
            raise JordanError(f"cannot start a worker process: {error.strerror}") from None
        finally:
            for descriptor in theirs:
                os.close(descriptor)
        os.set_blocking(self._pipe, False)
        self._ready = False

    def _await_start(self) -> Iterator[list[Answer]]:
        assert self._process is not None
        while not self._ready and (messages := self._receive()) != [READY]:
            if messages is None:
                raise JordanError(
                    f"a worker process ended as it started ({_cause(self._process.wait())}): "
                    f"check that {sys.executable} can import jordan_fast"
                )
            yield []
        self._ready = True

    def _receive(self) -> list[Any] | None:
        """The messages that have come by the next bell or tick, or None after the last."""
        waiting = select.poll()
        waiting.register(self._bell, select.POLLIN)
        if waiting.poll(TICK * 1000):
            os.read(self._bell, 4096)
        buffer, ended = self._buffer, False
        with suppress(BlockingIOError):
            while data := os.read(self._pipe, 1 << 16):
                buffer += data
            ended = True
        messages, start = [], 0
        while (body := start + HEADER) <= len(buffer):
            end = body + int.from_bytes(buffer[start:body], "little")
            if end > len(buffer):
                break
            messages.append(pickle.loads(memoryview(buffer)[body:end]))
            start = end
        del buffer[:start]
        return None if ended and not messages else messages


def _pipe() -> tuple[int, int]:
    """Never 0, 1 or 2, which are free if the caller has closed them, and which a child replaces."""
    ends = os.pipe()
    try:
        source, sink = (fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 3) for end in ends)
    finally:
        for end in ends:
            os.close(end)
    return source, sink


def _spawn(descriptors: tuple[int, ...], environment: dict[str, str]) -> subprocess.Popen[bytes]:
    # The last entry finds this package even if the working directory has changed since.
    path = [*(entry for entry in sys.path if isinstance(entry, str)), str(_ROOT)]
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM, json.dumps(path), *map(str, descriptors)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        pass_fds=descriptors,
        env=os.environ | environment,
        # Ctrl-C is for the parent: it must not be logged as the failure of an item.
        start_new_session=True,
    )


def _death(name: str, code: int, timeout: float | None) -> Answer:
    if timeout and code == -signal.SIGALRM:
        return failure(name, "timeout", f"stopped at the time limit of {timeout:g} s")
    hint = ", perhaps for lack of memory" if code == -signal.SIGKILL else ""
    return failure(name, "error", f"the worker process died ({_cause(code)}){hint}")


def _cause(code: int) -> str:
    return f"exit status {code}" if code >= 0 else f"signal {-code}, {signal.strsignal(-code)}"
