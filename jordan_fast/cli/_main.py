"""The entry point. Whatever happens becomes an exit status and at most one line."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from jordan_fast.fields.display import printable
from jordan_fast.fields.field import chosen_field
from jordan_fast.runtime.errors import InputError, PrecisionWarning
from jordan_fast.runtime.interrupts import INTERRUPTED, fatal_interrupts
from jordan_fast.runtime.optional import MissingDependencyError

from .arguments import parse_arguments

BAD_INPUT = 2
FAILED = 3
# As a shell reports a process that SIGPIPE ended.
CLOSED_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run `jordan-fast` with these arguments, and return its exit status.

    Meanwhile Ctrl-C ends the process, unless the caller ignores it or has set its own handler.
    """
    with fatal_interrupts():
        status = _status(argv)
        _discard_unwritable()
        return status


def _status(argv: Sequence[str] | None) -> int:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", PrecisionWarning)
            warnings.showwarning = _show_warning
            return _run(argv)
    except (InputError, MissingDependencyError) as error:
        _report(f"error: {error}")
        return BAD_INPUT
    except BrokenPipeError:
        return CLOSED_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        _report("error: out of memory")
    except OSError as error:
        place = "" if error.filename is None else f"{error.filename}: "
        _report(f"error: {place}{error.strerror or error}")
    except Exception as error:
        _report(f"internal error: {type(error).__name__}: {error}")
    return FAILED


def _run(argv: Sequence[str] | None) -> int:
    try:
        arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    except SystemExit:
        # Only --help and --version leave this way; errors of usage are InputError.
        if sys.stdout is not None:
            sys.stdout.flush()
        return 0
    arguments.base = chosen_field(arguments.modulus, arguments.field)
    if arguments.command == "batch":
        from . import batch

        return batch.run(arguments)
    from .commands import run

    return run(arguments)


def _show_warning(message: Warning | str, *details: Any, **more: Any) -> None:
    _report(f"warning: {message}")


def _report(message: str) -> None:
    # A file name can hold a line break or a terminal's control codes.
    line = printable(message)
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"jordan-fast: {line}", file=sys.stderr)


def _discard_unwritable() -> None:
    """Python flushes both streams as it exits, and would complain of a failure again."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
