"""The settings that FLINT and SymPy keep for the whole process, borrowed and put back.

FLINT's working precision is one number for all threads. Its thread count is one for each thread,
but setting that resizes a pool which they all share, and whose workers a fork leaves behind.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import flint

MAX_FLINT_THREADS = 64
"""python-flint asserts that it is asked for no more."""

in_turn = threading.RLock()
"""Held while the precision is borrowed, and while SymPy works, which borrows mpmath's."""

_first_process = os.getpid()
_parked_threads = 1


@contextmanager
def precision(bits: int) -> Iterator[None]:
    with in_turn:
        before = flint.ctx.prec
        try:
            flint.ctx.prec = bits
            yield
        finally:
            flint.ctx.prec = before


@contextmanager
def flint_threads(count: int) -> Iterator[None]:
    """Let FLINT use at most so many threads.

    The pool's size cannot be read, so only the main thread enlarges it, and not after a fork.
    """
    before = flint.ctx.threads
    is_main = threading.current_thread() is threading.main_thread()
    count = min(count, MAX_FLINT_THREADS if is_main and os.getpid() == _first_process else before)
    try:
        if count != before:
            flint.ctx.threads = count
        yield
    finally:
        if count != before:
            flint.ctx.threads = before


def _before_fork() -> None:
    """A child would wait for ever on a lock, or on a worker, of a thread that it does not have."""
    global _parked_threads  # noqa: PLW0603
    in_turn.acquire()
    _parked_threads = flint.ctx.threads
    if _parked_threads > 1:
        flint.ctx.threads = 1


def _after_fork() -> None:
    if _parked_threads > 1:
        flint.ctx.threads = _parked_threads
    in_turn.release()


os.register_at_fork(before=_before_fork, after_in_parent=_after_fork, after_in_child=_after_fork)
