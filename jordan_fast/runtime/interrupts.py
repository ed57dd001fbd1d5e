"""Ctrl-C on the command line: a handler in C ends the process with status 130.

A Python handler would wait for the running call into FLINT or a kernel, which can take minutes.
The signal's default action would not, but it gives a parent no exit status.
A program that only imports the package keeps its handler, and gets `KeyboardInterrupt`.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .exit_signal import exit_on

INTERRUPTED = 128 + signal.SIGINT


@contextmanager
def fatal_interrupts() -> Iterator[None]:
    """Ctrl-C ends the process at once, unless it is ignored or has a handler of someone's own."""
    changed = _make_fatal(signal.default_int_handler)
    try:
        yield
    finally:
        if changed:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def last_words(action: Callable[[], object]) -> Iterator[None]:
    """A fatal Ctrl-C runs `action` first. That needs Python, so the body must make no long call."""

    def handler(*details: object) -> None:
        try:
            action()
        finally:
            _leave()

    changed = _exchange(_leave, handler)
    try:
        yield
    finally:
        if changed:
            _make_fatal(handler)


def _leave(*details: object) -> None:
    """What the handler in C does, and what `signal.getsignal` shows in its place."""
    os._exit(INTERRUPTED)


def _make_fatal(old: object) -> bool:
    if changed := _exchange(old, _leave):
        exit_on(signal.SIGINT)
    return changed


def _exchange(old: object, new: Callable[..., object]) -> bool:
    if signal.getsignal(signal.SIGINT) != old:
        return False
    try:
        signal.signal(signal.SIGINT, new)
    except ValueError:
        # Only the main thread may set a handler.
        return False
    return True


def _is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m" and len(sys.orig_argv) > len(sys.argv):
        # So it reads while Python imports the package of the module that it is to run.
        return sys.orig_argv[-len(sys.argv)].removeprefix("-m") == "jordan_fast"
    return program.rpartition(os.sep)[2] == "jordan-fast"


# Python loads the whole package before `main` can start, and that is most of a short run.
if _is_the_command():
    _make_fatal(signal.default_int_handler)
