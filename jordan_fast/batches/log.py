"""The append-only log: one writer, whole lines, and the last line for a name counts."""

from __future__ import annotations

import errno
import fcntl
import json
import os
import stat
import threading
from contextlib import suppress
from typing import Any

from jordan_fast.runtime.errors import InputError

from .task import LINE_START

_SEAL_SECONDS = 0.5
"""A pipe or a slow disk can hold a write for longer. The next run then repairs the last line."""


class Log:
    def __init__(self, path: str) -> None:
        self._path, self._end = path, 0
        self._results: dict[str, tuple[str, int, int]] = {}
        """For each name whose last line is ok: the digest, and the line's offset and length."""
        self._writing = threading.Lock()
        try:
            self._file = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", error)
            raise InputError(f"{path}: cannot write the log: {reason}") from None
        try:
            if stat.S_ISREG(os.fstat(self._file).st_mode):
                self._lock()
                self._load()
        except BaseException:
            os.close(self._file)
            raise

    def digest(self, name: str) -> str | None:
        return self._results[name][0] if name in self._results else None

    def line(self, name: str) -> bytes:
        _, offset, length = self._results[name]
        parts = []
        while length and (part := os.pread(self._file, length, offset)):
            parts.append(part)
            offset, length = offset + len(part), length - len(part)
        return b"".join(parts)

    def append(self, lines: bytes) -> None:
        with self._writing:
            self._write(lines)

    def seal(self) -> None:
        """Let the lines being written end, and start no more: the process is about to die."""
        self._writing.acquire(timeout=_SEAL_SECONDS)

    def _write(self, lines: bytes) -> None:
        written = 0
        try:
            while written < len(lines):
                written += os.write(self._file, memoryview(lines)[written:])
        except OSError as error:
            written = lines.rfind(b"\n", 0, written) + 1
            with suppress(OSError):
                os.ftruncate(self._file, self._end + written)
            raise OSError(
                error.errno,
                f"{self._path}: cannot write the log: {error.strerror}; "
                "the same command resumes from here",
            ) from None
        finally:
            self._end += written

    def close(self) -> None:
        # Devices and pipes cannot be synchronised.
        with suppress(OSError):
            os.fsync(self._file)
        # Closing alone would leave the lock with any child that the caller has forked since.
        with suppress(OSError):
            fcntl.flock(self._file, fcntl.LOCK_UN)
        os.close(self._file)

    def _lock(self) -> None:
        # The system drops this lock however the process ends, so none is ever stale.
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{self._path}: another run is writing this log: wait for it, or use another log"
            ) from None
        except OSError as error:
            # Some clusters' file systems have no locks.
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise

    def _load(self) -> None:
        line, recognised = b"\n", False
        with open(self._file, "rb", closefd=False) as stream:
            for line in stream:
                record = _record(line)
                if record is None:
                    torn = not line.endswith(b"\n")
                    ours = LINE_START.startswith(line[: len(LINE_START)].rstrip(b"\0"))
                    if not (recognised or line.isspace() or (torn and ours and _cut(line))):
                        raise InputError(
                            f"{self._path}: this file is not a batch's log: choose another name"
                        )
                    if torn:
                        os.ftruncate(self._file, self._end)
                        return
                elif record["status"] == "ok":
                    length = len(line) + (not line.endswith(b"\n"))
                    self._results[record["name"]] = record["digest"], self._end, length
                else:
                    self._results.pop(record["name"], None)
                recognised = recognised or record is not None
                self._end += len(line)
        if not line.endswith(b"\n"):
            self.append(b"\n")


def _parse(line: bytes) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


def _cut(line: bytes) -> bool:
    """Whether this is the start of a result, rather than a line of input with no line end."""
    return _parse(line) is None and b'"matrix":' not in line


def _record(line: bytes) -> dict[str, Any] | None:
    record = _parse(line)
    if isinstance(record, dict) and isinstance(record.get("name"), str):
        return record if "status" in record and "digest" in record else None
    return None
