"""Tasks from the command line's inputs: matrix files, folders, JSON Lines and standard input."""

from __future__ import annotations

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from jordan_fast.formats.read.detect import looks_like_literal
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_UNPACKED, check_file_size, check_unpacked

from .record import name_in
from .stacks import may_be_stack, stacked_tasks
from .task import Task

_LINE_ENDINGS = (".jsonl", ".ndjson", ".jsonl.gz", ".ndjson.gz")
_NESTED = re.compile(rb'"matrices"\s*+:|:\s*+\{[^{}]*?"matrix"')
"""What shows that one object holds many matrices."""
_READ_ERRORS = (OSError, EOFError, zlib.error, InputError)


def check_inputs(inputs: Sequence[str], log: str | None) -> None:
    if inputs.count("-") > 1:
        raise InputError("standard input can be given only once")
    for argument in inputs:
        if argument == "-":
            if sys.stdin is None:
                raise InputError("standard input is closed: give a file")
        elif _is_log(argument, log):
            raise InputError(f"{log}: the log is also an input: choose another name")
        elif not os.access(argument, os.F_OK) and not _is_literal(argument):
            raise InputError(f"{argument}: there is no such file or folder")


def is_stream(argument: str) -> bool:
    """Whether it can be read only once, and may keep its reader waiting."""
    if argument == "-":
        return True
    return not (_is_literal(argument) or Path(argument).is_file() or Path(argument).is_dir())


def count_tasks(inputs: Sequence[str], log: str | None) -> int | None:
    if any(map(is_stream, inputs)):
        return None
    return sum(
        sum(1 for _ in _tasks(path))
        if not _is_literal(path) and (may_be_stack(path) or _holds_lines(path))
        else 1
        for path in _paths(inputs, log)
    )


def read_tasks(inputs: Sequence[str], log: str | None) -> Iterator[Task]:
    for path in _paths(inputs, log):
        yield from _tasks(path)


def _tasks(path: str) -> Iterable[Task]:
    if _is_literal(path):
        return [Task(path, "file", os.fsencode(path), len(path))]
    if is_stream(path) or _holds_lines(path):
        return _line_tasks(path)
    # The bytes travel with the task, since a cluster's workers may not see the file.
    try:
        check_file_size(Path(path).stat().st_size)
        data = Path(path).read_bytes()
    except _READ_ERRORS as error:
        return [_unreadable(path, error)]
    stack = stacked_tasks(path, data) if may_be_stack(path) else None
    return stack or [Task(path, "file", data, len(data))]


def _is_literal(argument: str) -> bool:
    return looks_like_literal(argument) and not os.access(argument, os.F_OK)


def _is_log(path: str, log: str | None) -> bool:
    with suppress(OSError):
        return log is not None and Path(path).samefile(log)
    return False


def _paths(inputs: Sequence[str], log: str | None) -> Iterator[str]:
    for argument in inputs:
        if argument == "-" or _is_literal(argument):
            yield argument
        elif Path(argument).is_dir():
            yield from (path for path in _files_in(Path(argument)) if not _is_log(path, log))
        else:
            yield str(Path(argument))


def _files_in(folder: Path) -> Iterator[str]:
    try:
        paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError:
        # Reading it as a file fails too, which makes it an item with an error.
        yield str(folder)
        return
    for path in paths:
        if path.is_file():
            yield str(path)
        elif path.is_dir() and not path.is_symlink():
            yield from _files_in(path)


def _holds_lines(path: str) -> bool:
    if path.lower().endswith(_LINE_ENDINGS):
        return True
    with suppress(OSError), Path(path).open("rb") as stream:
        if stream.read(64).removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{"):
            stream.seek(0)
            first = next(line for line in stream if not line.isspace())
            if may_be_stack(path) and _NESTED.search(first):
                return False
            return first.rstrip().endswith(b"}") and b'"matrix"' in first
    return False


def _line_tasks(path: str) -> Iterator[Task]:
    prefix = "line " if path == "-" else f"{path}:"
    try:
        with _open(path) as stream:
            wide = stream.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            # A stray byte on standard input must not turn the rest of the dialogue into noise.
            encoding = "utf-16" if wide and path != "-" else "utf-8-sig"
            newline = "\n" if path == "-" else None
            text = io.TextIOWrapper(stream, encoding, "replace", newline)
            # The file may expand to any size, but a line is held whole.
            packed = isinstance(stream, gzip.GzipFile)
            lines = iter(partial(text.readline, MAX_UNPACKED + 1), "") if packed else text
            for number, line in enumerate(lines, 1):
                if packed:
                    check_unpacked(len(line))
                if not line.isspace():
                    name = name_in(line)
                    yield Task(
                        f"{prefix}{number}" if name is None else name, "line", line, len(line)
                    )
    except _READ_ERRORS as error:
        yield _unreadable(path, error)


def _open(path: str) -> Any:
    if path != "-":
        return gzip.open(path) if path.lower().endswith(".gz") else Path(path).open("rb")
    try:
        # Python aborts at exit if a thread is still waiting on `sys.stdin` itself.
        return os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    except io.UnsupportedOperation:
        return io.BufferedReader(io.BytesIO(sys.stdin.buffer.read()))


def _unreadable(path: str, error: Exception) -> Task:
    reason = getattr(error, "strerror", None) or error
    return Task(path, "error", f"{path}: cannot read the file: {reason}")
