"""One machine's memory among its workers: a part for each, or all of it for one large item."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import closing

from .task import CROWDED, Answer, Options, Task
from .worker import TICK, Worker


class Machine:
    """Whose turn it is. A worker that waits to be alone keeps the others from starting."""

    def __init__(self, workers: int) -> None:
        self.workers = workers
        self._changed = threading.Condition()
        self._running = self._large = 0

    def turn(self, alone: bool, work: Iterator[list[Answer]]) -> Iterator[list[Answer]]:
        """The work, after an empty list for every tick of waiting."""
        started = False
        with self._changed:
            self._large += alone
        try:
            while not (started := self._start(alone)):
                yield []
            yield from work
        finally:
            with self._changed:
                self._large -= alone
                self._running -= started
                self._changed.notify_all()

    def _start(self, alone: bool) -> bool:
        with self._changed:
            free = self._changed.wait_for(
                lambda: not (self._running if alone else self._large), TICK
            )
            self._running += free
            return free


class SharingWorker:
    """An item that is refused for its worker's share is tried again, while the others wait."""

    def __init__(self, machine: Machine) -> None:
        self.worker, self._machine = Worker(), machine

    def run(self, tasks: list[Task], options: Options) -> Iterator[list[Answer]]:
        shared, done, crowded = options._replace(sharers=self._machine.workers), 0, False
        for answers in self._machine.turn(False, self.worker.run(tasks, shared)):
            # A worker ends its chunk at such an item.
            finished = [answer for answer in answers if answer.status != CROWDED]
            crowded, done = crowded or len(finished) < len(answers), done + len(finished)
            yield finished
        if crowded:
            yield from self._machine.turn(True, self._alone(tasks[done], options))

    def _alone(self, task: Task, options: Options) -> Iterator[list[Answer]]:
        # The process ends afterwards, since it might not give its memory back.
        with closing(self.worker):
            yield from self.worker.run([task], options)

    def close(self) -> None:
        self.worker.close()
