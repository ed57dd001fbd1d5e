"""Where a result goes. A file is replaced whole, or not at all."""

from __future__ import annotations

import errno
import io
import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.interrupts import last_words

_SYNC_BYTES = 32 << 20
"""No signal ends a wait for the disk, so a large file is sent there in parts of this size."""


@contextmanager
def open_output(path: str | None) -> Iterator[TextIO]:
    """A path that cannot be written is refused here, before anything is computed."""
    if path is None or path == "-":
        if sys.stdout is None:
            raise InputError("standard output is closed: give -o FILE")
        if isinstance(sys.stdout, io.TextIOWrapper):
            # A terminal that cannot draw a box diagram should still get the answer.
            sys.stdout.reconfigure(errors="replace")
        yield sys.stdout
        sys.stdout.flush()
        return
    try:
        target = _replaceable(path)
        file = io.FileIO(path, "w") if target is None else _nameless(target)
    except OSError as error:
        raise InputError(f"{path or repr(path)}: cannot write the file: {error.strerror}") from None
    try:
        with io.TextIOWrapper(io.BufferedWriter(file), "utf-8", newline="\n") as stream:
            yield stream
            stream.flush()
            if target is not None:
                _publish(file, target)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) and error.filename is None:
            error.filename = path
        raise


def _replaceable(path: str) -> Path | None:
    """None for a device or a pipe, which is written to, and for a folder, which will not open."""
    if not path or path.endswith(os.sep):
        return None
    # Unlike `exists`, this reports a name that no file can have.
    with suppress(FileNotFoundError):
        if not stat.S_ISREG(Path(path).stat().st_mode):
            return None
    target = Path(os.path.realpath(path))
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    return target


class _Synchronised(io.FileIO):
    _pending = 0

    def write(self, data: Any, /) -> int:
        written = super().write(memoryview(data)[:_SYNC_BYTES])
        self._pending += written
        if self._pending >= _SYNC_BYTES:
            os.fsync(self)
            self._pending = 0
        return written


def _nameless(target: Path) -> io.FileIO:
    """A file beside the target that the system removes, however the process ends."""
    with suppress(AttributeError, OSError):
        return _Synchronised(os.open(target.parent, os.O_TMPFILE | os.O_RDWR, 0o666), "r+")
    with _spare_name(target) as name:
        return _Synchronised(name, "x+")


def _publish(file: io.FileIO, target: Path) -> None:
    os.fsync(file)
    with _spare_name(target) as name:
        try:
            # Only with a `src_dir_fd`, which an absolute path ignores, is the link followed.
            os.link(f"/proc/self/fd/{file.fileno()}", name, src_dir_fd=file.fileno())
        except OSError:
            # Only Linux can give a file its first name later, and not on every file system.
            file.seek(0)
            with io.BufferedWriter(_Synchronised(name, "x")) as copy:
                _inherit_mode(name, target)
                shutil.copyfileobj(file, copy)
                copy.flush()
                os.fsync(copy)
        else:
            _inherit_mode(name, target)
        name.replace(target)


def _inherit_mode(path: Path, target: Path) -> None:
    with suppress(FileNotFoundError):
        path.chmod(stat.S_IMODE(target.stat().st_mode))


@contextmanager
def _spare_name(target: Path) -> Iterator[Path]:
    name = target.with_name(f".jordan-fast-{os.urandom(6).hex()}.tmp")
    with last_words(lambda: name.unlink(missing_ok=True)):
        try:
            yield name
        finally:
            name.unlink(missing_ok=True)
