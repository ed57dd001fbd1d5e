"""One run of a batch: its workers, log, progress and warnings, from start to clean-up."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing
from typing import Any, NamedTuple

from jordan_fast.runtime.errors import PrecisionWarning
from jordan_fast.runtime.interrupts import last_words
from jordan_fast.runtime.run import Progress, available_cores

from .flow import Flow, Runner
from .fork import can_fork
from .log import Log
from .sharing import Machine, SharingWorker
from .task import Options, Task

_MOST_WARNINGS = 100


class Outcome(NamedTuple):
    key: Any
    status: str
    line: bytes
    resumed: bool


def run_batch(
    tasks: Iterator[tuple[Any, Task]],
    options: Options,
    *,
    jobs: int | None,
    log_path: str | None,
    client: Any,
    progress: Progress,
    total: int | None,
    ordered: bool = True,
    live: bool = False,
    own_process: bool = False,
) -> Generator[Outcome, None, None]:
    with ExitStack() as stack:
        runners = _runners(jobs, client, options.threads)
        for runner in runners if own_process and can_fork() else ():
            if isinstance(runner, SharingWorker):
                stack.enter_context(closing(runner)).worker.start(options.threads, fork=True)
        log = None if log_path is None else stack.enter_context(closing(Log(log_path)))
        if log is not None and own_process:
            stack.enter_context(last_words(log.seal))
        flow = Flow(runners, options, log, ordered)
        report = _reporter(progress, total, stack)
        results = flow.results(tasks if log is None else _against(log, tasks), report, live)
        warned: set[str] = set()
        for key, name, answer in stack.enter_context(closing(results)):
            for message in answer.warnings:
                _warn(name, message, warned)
            if answer.line is not None:
                yield Outcome(key, answer.status, answer.line, False)
            elif log is not None:
                yield Outcome(key, answer.status, log.line(name), True)


def _runners(jobs: int | None, client: Any, threads: int) -> list[Runner]:
    if client is None:
        machine = Machine(jobs or max(1, available_cores() // threads))
        return [SharingWorker(machine) for _ in range(machine.workers)]
    from .cluster import cluster_runners

    return cluster_runners(client, jobs)


def _against(log: Log, tasks: Iterator[tuple[Any, Task]]) -> Iterator[tuple[Any, Task]]:
    """The tasks with the digests that the log holds for them, and no name twice."""
    seen: dict[str, int] = {}
    for key, task in tasks:
        name = task.name
        while name in seen:
            # Under the same name, this line would hide the first item's result.
            seen[task.name] += 1
            name = f"{task.name}#{seen[task.name]}"
        seen[name] = 1
        if name != task.name:
            message = f"the name {task.name!r} is used twice, and a log needs one for each item"
            yield key, Task(name, "error", message)
        else:
            digest = log.digest(name)
            yield key, task if digest is None else task._replace(logged=digest)


def _warn(name: str, message: str, warned: set[str]) -> None:
    rounded = "looks rounded" in message
    topic = "rounded" if rounded else message
    if topic not in warned and len(warned) < _MOST_WARNINGS:
        warned.add(topic)
        text = message if message.startswith(name) else f"{name}: {message}"
        warnings.warn(text, PrecisionWarning if rounded else UserWarning, stacklevel=2)


def _reporter(progress: Progress, total: int | None, stack: ExitStack) -> Callable[[int], object]:
    if callable(progress):
        return lambda done: progress("batch", done, total or 0)
    if not progress:
        return lambda done: None
    from tqdm import tqdm

    bar = tqdm(total=total, leave=False, delay=0.5, unit=" matrices", dynamic_ncols=True)
    stack.callback(bar.close)
    return lambda done: bar.update(done - bar.n)
