"""Where a result goes. A file is replaced whole, or not at all."""

from __future__ import annotations

import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from jordan_fast._errors import InputError


@contextmanager
def open_output(path: str | None) -> Iterator[TextIO]:
    if path is None or path == "-":
        if sys.stdout is None:
            raise InputError("standard output is closed: give -o FILE")
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A terminal that cannot draw a box diagram should still get the answer.
            sys.stdout.reconfigure(errors="replace")
        yield sys.stdout
        sys.stdout.flush()
    elif not path or path.endswith(os.sep) or (Path(path).exists() and not Path(path).is_file()):
        # A device or a pipe must be written to, not replaced. A folder is refused here.
        with _open(path, "w", path) as stream:
            yield stream
    else:
        with _replacing(path) as stream:
            yield stream


@contextmanager
def _replacing(path: str) -> Iterator[TextIO]:
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise InputError(f"{path}: cannot write the file: it is read-only")
    temporary = target.with_name(f".jordan-fast-{os.urandom(6).hex()}.tmp")
    stream = _open(temporary, "x", path)
    try:
        with stream:
            with suppress(FileNotFoundError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _open(path: str | Path, mode: str, shown: str) -> TextIO:
    try:
        return io.TextIOWrapper(io.BufferedWriter(io.FileIO(path, mode)), "utf-8", newline="\n")
    except OSError as error:
        raise InputError(f"{shown}: cannot write the file: {error.strerror}") from None
