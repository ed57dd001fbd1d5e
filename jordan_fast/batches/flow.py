"""The stream of tasks through the workers, with a bound on what is held at any time."""

from __future__ import annotations

import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from .log import Log
from .task import Answer, Options, Task

CHUNK_SECONDS = 0.2
CHUNK_TASKS = 384
CHUNK_BYTES = 1 << 20
HELD_TASKS = 2048
HELD_BYTES = 32 << 20
"""How far each worker may run ahead of a slow item, or of a slow reader of the results."""


class Runner(Protocol):
    def run(self, tasks: list[Task], options: Options) -> Iterator[list[Answer]]:
        """Answers to the first tasks, in order. It yields often, so that it can be abandoned."""

    def close(self) -> None: ...


class _Entry(NamedTuple):
    position: int
    key: Any
    task: Task


class Flow:
    """A thread for each runner takes chunks and logs the answers, whatever the caller is doing."""

    def __init__(
        self, runners: Sequence[Runner], options: Options, log: Log | None, ordered: bool
    ) -> None:
        self._idle, self._width = list(runners), len(runners)
        self._options, self._log, self._ordered = options, log, ordered
        self._threads: list[threading.Thread] = []
        lock = threading.RLock()
        self._changed, self._work = threading.Condition(lock), threading.Condition(lock)
        self._waiting: deque[_Entry] = deque()
        self._done: dict[int, tuple[Any, str, Answer]] = {}
        self._submitted = self._finished = self._delivered = 0
        self._waiting_bytes = self._done_bytes = 0
        self._chunk = 1
        self._exhausted = self._stopped = False
        self._error: BaseException | None = None
        self._input_error: Exception | None = None

    def results(
        self, tasks: Iterator[tuple[Any, Task]], report: Callable[[int], object], live: bool
    ) -> Generator[tuple[Any, str, Answer], None, None]:
        """Each task's key, name and answer.

        A `live` input may wait for an answer before it goes on, so a thread reads it. Any other is
        read by the caller's thread, to which it may be tied, as a database cursor is.
        """
        try:
            if live:
                threading.Thread(target=self._feed_all, args=(tasks,), daemon=True).start()
            while not (self._exhausted and self._delivered == self._submitted):
                with self._changed:
                    self._changed.wait_for(lambda: self._has_news() or (not live and self._room()))
                    if self._error is not None:
                        raise self._error
                    ready = self._take_ready()
                if ready:
                    report(self._finished)
                    yield from ready
                while not live and self._room():
                    self._feed(tasks)
                    if self._has_news():
                        break
            if self._input_error is not None:
                raise self._input_error
        finally:
            with self._changed:
                self._stopped = True
                self._changed.notify_all()
                self._work.notify_all()
            # At exit these threads no longer run, and their workers end with this process.
            for thread in [] if sys.is_finalizing() else self._threads:
                thread.join()

    def _has_news(self) -> bool:
        ended = self._exhausted and self._delivered == self._submitted
        return ended or self._delivered in self._done or self._error is not None

    def _take_ready(self) -> list[tuple[Any, str, Answer]]:
        ready = []
        while (result := self._done.pop(self._delivered, None)) is not None:
            ready.append(result)
            self._delivered += 1
            self._done_bytes -= len(result[2].line or b"")
        self._changed.notify_all()
        return ready

    def _room(self) -> bool:
        return (
            not self._exhausted
            and len(self._waiting) < 2 * self._width * self._chunk
            and (self._waiting_bytes < self._width * CHUNK_BYTES or not self._waiting)
            and self._submitted - self._delivered < self._width * HELD_TASKS
            and self._done_bytes < self._width * HELD_BYTES
        )

    def _feed_all(self, tasks: Iterator[tuple[Any, Task]]) -> None:
        while not self._exhausted:
            with self._changed:
                self._changed.wait_for(lambda: self._stopped or self._room())
                if self._stopped:
                    return
            self._feed(tasks)

    def _feed(self, tasks: Iterator[tuple[Any, Task]]) -> None:
        try:
            key, task = next(tasks)
        except Exception as error:
            # What was read before the input failed is still answered.
            with self._changed:
                self._input_error = None if isinstance(error, StopIteration) else error
                self._exhausted = True
                self._changed.notify_all()
            return
        with self._changed:
            self._waiting.append(_Entry(self._submitted, key, task))
            self._waiting_bytes += task.size
            self._submitted += 1
            self._work.notify()
            busy = self._submitted - self._finished > len(self._threads)
            if self._idle and busy and not self._stopped:
                thread = threading.Thread(target=self._drive, args=(self._idle.pop(),), daemon=True)
                thread.start()
                self._threads.append(thread)

    def _drive(self, runner: Runner) -> None:
        try:
            while chunk := self._next_chunk():
                self._run_chunk(runner, chunk)
        except BaseException as error:
            with self._changed:
                self._error, self._stopped = self._error or error, True
                self._changed.notify_all()
        finally:
            runner.close()

    def _next_chunk(self) -> list[_Entry]:
        with self._work:
            self._work.wait_for(lambda: self._stopped or self._waiting)
            if self._stopped:
                return []
            count = min(self._chunk, -(-len(self._waiting) // self._width))
            chunk: list[_Entry] = []
            size = 0
            while len(chunk) < count and size < CHUNK_BYTES:
                chunk.append(self._waiting.popleft())
                size += chunk[-1].task.size
            self._waiting_bytes -= size
            self._changed.notify_all()
            return chunk

    def _run_chunk(self, runner: Runner, chunk: list[_Entry]) -> None:
        start, count = time.monotonic(), 0
        for answers in runner.run([entry.task for entry in chunk], self._options):
            if answers:
                self._record(chunk[count : count + len(answers)], answers)
                count += len(answers)
            if self._stopped:
                return
        fitting = int(count * CHUNK_SECONDS / max(time.monotonic() - start, 1e-6))
        with self._work:
            self._chunk = max(1, min(fitting, 2 * self._chunk, CHUNK_TASKS))
            self._waiting.extendleft(reversed(chunk[count:]))
            self._waiting_bytes += sum(entry.task.size for entry in chunk[count:])
            self._work.notify(len(chunk) - count)

    def _record(self, entries: list[_Entry], answers: list[Answer]) -> None:
        with self._changed:
            if self._log is not None:
                self._log.append(b"".join(answer.line or b"" for answer in answers))
            for entry, answer in zip(entries, answers, strict=True):
                place = entry.position if self._ordered else self._finished
                self._done[place] = entry.key, entry.task.name, answer
                self._done_bytes += len(answer.line or b"")
                self._finished += 1
            self._changed.notify_all()
