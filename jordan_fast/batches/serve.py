"""The program that a worker process runs: chunks of tasks in, an answer for each task out."""

from __future__ import annotations

import fcntl
import os
import pickle
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from importlib import import_module
from itertools import groupby, islice
from typing import Any

from jordan_fast.runtime.errors import PrecisionWarning
from jordan_fast.runtime.exit_signal import exit_when_closed
from jordan_fast.runtime.memory import share_among

from .compute import answers, is_plain
from .task import CROWDED, Options, Task

HEADER = 8
"""The bytes that give a message's length."""
READY, END = "ready", "end"
CHUNK_LIMIT = 0.4
"""The seconds after which the rest of a chunk is handed back, for other workers to share."""
TOGETHER = 32
"""The most small matrices that go through each stage together."""
_PIPE_BYTES = 1 << 19
"""What the pipe of answers is asked to hold, so that a worker seldom waits with a large one."""


class _Outbox:
    """Messages are written at once, to outlast a crash, but the parent is woken only by a bell.

    Waking it for each small matrix would take a tenth of the time of the work.
    """

    def __init__(self, pipe: int, bell: int) -> None:
        self._pipe, self._bell, self._unannounced = pipe, bell, 0
        # The bell rings long before the pipe is full.
        self._piece = 8192
        if sys.platform == "linux":
            with suppress(OSError):
                self._piece = fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES) // 4

    def send(self, *messages: object) -> None:
        bodies = map(pickle.dumps, messages)
        data = memoryview(b"".join(len(body).to_bytes(HEADER, "little") + body for body in bodies))
        while data:
            written = os.write(self._pipe, data[: self._piece])
            data = data[written:]
            self._unannounced += written
            if self._unannounced >= self._piece:
                self.ring()

    def ring(self) -> None:
        self._unannounced = 0
        os.write(self._bell, b".")


def serve(pipe: int, bell: int, lifeline: int) -> None:
    # The default action ends the process even inside C code, where no Python handler would run.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
    exit_when_closed(lifeline)
    raised: list[str] = []

    def collect(message: Warning | str, *details: Any, **more: Any) -> None:
        raised.append(str(message))

    warnings.simplefilter("ignore")
    for category in (UserWarning, PrecisionWarning):
        warnings.simplefilter("always", category)
    warnings.showwarning = collect
    outbox = _Outbox(pipe, bell)
    outbox.send(READY)
    outbox.ring()
    with suppress(EOFError):
        while True:
            options, tasks = pickle.load(sys.stdin.buffer)
            _answer_chunk(options, tasks, outbox, raised)


def _answer_chunk(options: Options, tasks: list[Any], outbox: _Outbox, raised: list[str]) -> None:
    if options.timeout:
        # Loading it on first use would count against that item's time.
        import_module("numpy")
    share_among(options.sharers)
    start = time.monotonic()
    for group in _groups([Task(*task) for task in tasks], options):
        if options.timeout:
            signal.setitimer(signal.ITIMER_REAL, options.timeout)
        found = answers(group, options)
        if options.timeout:
            signal.setitimer(signal.ITIMER_REAL, 0)
        last = next((i for i, x in enumerate(found) if x.status == CROWDED), len(found) - 1)
        outbox.send(*((status, line, tuple(raised)) for status, line, _ in found[: last + 1]))
        raised.clear()
        if found[last].status == CROWDED or time.monotonic() - start > CHUNK_LIMIT:
            break
    outbox.send(END)
    outbox.ring()


def _groups(tasks: list[Task], options: Options) -> Iterator[list[Task]]:
    """Those that are answered together. Any that may crash or take long is alone."""
    for are_plain, run in groupby(tasks, partial(is_plain, options=options)):
        while group := list(islice(run, TOGETHER if are_plain else 1)):
            yield group
