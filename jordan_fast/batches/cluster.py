"""Chunks on Dask. There too a child process does the work, so that it can be killed."""

from __future__ import annotations

import asyncio
import atexit
import threading
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any
from uuid import uuid4

from jordan_fast.runtime.cluster import cluster_failure
from jordan_fast.runtime.errors import JordanError
from jordan_fast.runtime.optional import require

from .flow import Runner
from .sharing import Machine, SharingWorker
from .task import Answer, Options, Task, failure
from .worker import TICK

_LEAST_CHUNKS = 8
"""Chunks in flight on a cluster whose workers have yet to join."""

_spare: dict[tuple[str, int], list[SharingWorker]] = {}
"""On a Dask worker: the child processes between chunks, by its address and their threads."""
_machines: dict[str, Machine] = {}


def cluster_runners(client: Any, jobs: int | None) -> list[Runner]:
    try:
        # Two chunks for each thread hide the round trip through the scheduler.
        count = jobs or max(2 * sum(client.nthreads().values()), _LEAST_CHUNKS)
    except Exception as error:
        raise cluster_failure(error) from None
    return [_Remote(client) for _ in range(count)]


class _Remote:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._future: Any = None

    def run(self, tasks: list[Task], options: Options) -> Iterator[list[Answer]]:
        distributed = require("distributed", "cluster")
        try:
            yield from self._submit(tasks, options)
        except distributed.KilledWorker:
            # Dask has tried it on several workers. Only an item that is alone can be blamed.
            if len(tasks) > 1:
                for task in tasks:
                    yield from self.run([task], options)
            else:
                yield [failure(tasks[0].name, "error", "every Dask worker that took this died")]
        except JordanError:
            raise
        except (Exception, asyncio.CancelledError) as error:
            raise cluster_failure(error) from None

    def close(self) -> None:
        if self._future is not None:
            self._future.release()

    def _submit(self, tasks: list[Task], options: Options) -> Iterator[list[Answer]]:
        key = f"jordan-fast-{uuid4().hex}"
        remote = self._future = self._client.submit(_Chunk(tasks, options), key=key, pure=False)
        arrival: Future[list[Answer]] = Future()

        # A timeout on Dask's own `result` would cancel a transfer that other chunks share.
        def fetch() -> None:
            try:
                arrival.set_result(remote.result())
            except BaseException as error:
                arrival.set_exception(error)

        threading.Thread(target=fetch, daemon=True).start()
        while not wait([arrival], TICK).done:
            yield []
        yield arrival.result()


class _Chunk:
    """A call with no arguments, since Dask would search arguments for keys and nested tasks."""

    def __init__(self, tasks: list[Task], options: Options) -> None:
        self._tasks, self._options = tasks, options

    def __call__(self) -> list[Answer]:
        host = require("distributed", "cluster").get_worker()
        state = host.state.tasks.get(host.get_current_task())
        spare = _spare.setdefault((host.address, self._options.threads), [])
        worker = SharingWorker(_machines.setdefault(host.address, Machine(host.state.nthreads)))
        with suppress(IndexError):
            worker = spare.pop()
        answers: list[Answer] = []
        try:
            for more in worker.run(self._tasks, self._options):
                answers += more
                # Dask cannot stop a running task; it only marks one that nobody waits for.
                if state is not None and state.state == "cancelled":
                    worker.close()
                    return answers
        except BaseException:
            worker.close()
            raise
        spare.append(worker)
        return answers


@atexit.register
def _close_spare() -> None:
    for workers in _spare.values():
        for worker in workers:
            worker.close()
