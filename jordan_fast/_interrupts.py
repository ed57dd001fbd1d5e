"""Ctrl-C on the command line: the system ends the process, as it would a C program.

A Python handler would wait for the running call into FLINT or a kernel, which can take minutes.
A program that only imports the package keeps its handler, and gets `KeyboardInterrupt`.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def fatal_interrupts() -> Iterator[None]:
    """Ctrl-C ends the process at once, unless it is ignored or has a handler of someone's own."""
    changed = _make_fatal()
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
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            signal.raise_signal(signal.SIGINT)

    changed = _exchange(signal.SIG_DFL, handler)
    try:
        yield
    finally:
        if changed:
            signal.signal(signal.SIGINT, signal.SIG_DFL)


def _make_fatal() -> bool:
    # The system spares the first process of a container every signal that it does not handle.
    return os.getpid() != 1 and _exchange(signal.default_int_handler, signal.SIG_DFL)


def _exchange(old: object, new: Callable[..., object] | signal.Handlers) -> bool:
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
    _make_fatal()
