"""What one call may use: its threads, and where its progress goes."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from time import monotonic
from types import TracebackType
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import flint

from jordan_fast.kernels.arithmetic import Rounding, Team

from .cluster import check_client, spread
from .context import flint_threads
from .errors import InputError, JordanError
from .limits import whole_number
from .memory import Growth, exhausted

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

Progress: TypeAlias = Callable[[str, int, int], object] | bool | None
Poll: TypeAlias = Callable[[], None]
Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

THREAD_WORK = 2e6
"""The operations below which a task costs less than handing it to another thread."""

POOL_WORK = 3e8
TEAM_WORK = 3e7
"""Starting and ending threads costs a small call more than they save. So a call first does so many
operations alone: of tasks for the pool, and of products for the team."""

THREADED_DEGREE = 300

GROWTH_SECONDS = 0.02
"""Between looks at the memory in use, each of which reads a file."""


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count(threads: Any) -> int:
    if threads is None:
        return available_cores()
    count = whole_number(threads)
    if count < 1:
        raise InputError(f"threads must be a positive integer or None, not {threads!r:.40}")
    return count


class Run:
    """A context that owns a call's threads and progress bar. Nothing of it outlives the call."""

    def __init__(
        self, threads: int | None = 1, progress: Progress = None, client: Any = None
    ) -> None:
        check_client(client)
        self.threads, self._client, self._ended = thread_count(threads), client, False
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise InputError(
                "progress must be True, None or a function of (stage, done, total), "
                f"not {progress!r:.40}"
            )
        self._bar = _Bar() if progress is True else None
        self._progress = progress if callable(progress) else self._bar
        self._pool: ThreadPoolExecutor | None = None
        self._offered = 0.0
        self._flint_threads = 0
        self._growth: Growth | None = None
        self._next_look = monotonic() + GROWTH_SECONDS
        self._rounding = Rounding()
        """The kernels set their own. This is for FLINT, which also computes with doubles."""
        self._team = Team(self.threads, TEAM_WORK) if self.threads > 1 else None

    def __enter__(self) -> Run:
        self._rounding.__enter__()
        if flint.ctx.threads > self.threads:
            self._flint_threads, flint.ctx.threads = flint.ctx.threads, self.threads
        if self._team is not None:
            self._team.__enter__()
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self._ended = True
        try:
            if self._pool is not None:
                self._pool.shutdown(cancel_futures=True)
            if self._bar is not None:
                self._bar.close()
        finally:
            self._rounding.__exit__(kind, error, traceback)
            if self._flint_threads:
                flint.ctx.threads = self._flint_threads
            if self._team is not None:
                self._team.__exit__(kind, error, traceback)
        if kind is MemoryError:
            raise exhausted() from None

    def report(self, stage: str, done: int, total: int) -> None:
        self.check_growth(stage, done, total)
        if self._progress is not None:
            self._progress(stage, done, total)

    def check_growth(self, stage: str, done: int, total: int) -> None:
        """Refuse a stage that is about to run out of memory."""
        if monotonic() < self._next_look:
            return
        if self._growth is None or self._growth.stage != stage:
            self._growth = Growth(stage, done)
        else:
            self._growth.check(done, total)
        self._next_look = monotonic() + GROWTH_SECONDS

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], work: float
    ) -> Iterator[Result]:
        """The results in order, on threads if each takes `work` operations and that is enough."""
        if self.threads == 1 or work < THREAD_WORK:
            yield from map(function, items)
            return
        for index, item in enumerate(items):
            self._offered += work
            if self._offered >= POOL_WORK and index + 1 < len(items):
                yield from self._started_pool().map(function, items[index:])
                return
            yield function(item)

    def spread(
        self,
        function: Callable[[Shared, Item, Poll], Result],
        shared: Shared,
        items: Sequence[Item],
        work: float,
    ) -> Iterator[Result]:
        """Like `map`, but in any order, and on the cluster if there is one. All of it must pickle.

        A long task calls its `Poll` often, which raises once the call has been given up.
        """
        if self._client is not None:
            return spread(self._client, function, shared, items)
        return self.map(lambda item: function(shared, item, self.poll), items, work)

    def poll(self) -> None:
        if self._ended:
            raise JordanError("the call has ended")

    def factoring(self, degree: int) -> AbstractContextManager[None]:
        """A context in which FLINT has this call's threads, if a polynomial is worth them."""
        if degree < THREADED_DEGREE or self.threads == 1:
            return nullcontext()
        return flint_threads(min(self.threads, available_cores()))

    def _started_pool(self) -> ThreadPoolExecutor:
        if self._pool is None:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(self.threads, thread_name_prefix="jordan-fast")
        return self._pool


class _Bar:
    """One bar on standard error, which appears only if the work takes a while."""

    def __init__(self) -> None:
        from tqdm import tqdm

        self._stage = ""
        self._new_bar = partial(tqdm, leave=False, unit="", dynamic_ncols=True)
        self._shown_from = monotonic() + 0.5
        self._bar: Any = None

    def __call__(self, stage: str, done: int, total: int) -> None:
        if stage != self._stage:
            # Each stage has a bar of its own, whose time left comes from its own pace.
            self.close()
            delay = max(self._shown_from - monotonic(), 0)
            self._stage, self._bar = stage, self._new_bar(desc=stage, total=total, delay=delay)
        self._bar.total = total
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
