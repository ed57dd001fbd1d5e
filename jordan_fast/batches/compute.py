"""One task's answer: parse the matrix, call the public API, and write the line."""

from __future__ import annotations

import hashlib
import io
import json
import struct
from collections.abc import Iterator

from jordan_fast.fields.exact_matrix import ExactMatrix
from jordan_fast.fields.field import field_of
from jordan_fast.formats.objects.matrices import exact_matrix, rationalize
from jordan_fast.formats.read.registry import read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError, JordanError

from .kinds import KINDS
from .record import read_record
from .task import Answer, Options, Task, failure


def answer(task: Task, options: Options) -> Answer:
    digest = None
    try:
        matrix, kind = _problem(task, options)
        digest = _digest(matrix, kind, options.method)
        if digest == task.logged:
            return Answer("ok", None)
        compute, write = KINDS[kind]
        pieces = write(compute(matrix, method=options.method, threads=options.threads))
        head = f'{{"name": {json.dumps(task.name)}, "digest": "{digest}", "status": "ok", '
        return Answer("ok", _line(head, pieces))
    except JordanError as error:
        message = str(error)
    except MemoryError:
        message = "out of memory"
    except Exception as error:
        message = f"internal error: {type(error).__name__}: {error}"
    return failure(task.name, "error", message, digest)


def _line(head: str, pieces: Iterator[str]) -> bytes:
    """The head in place of the opening brace. A result can fill gigabytes, and is held once."""
    line = io.BytesIO()
    line.write((head + next(pieces)[1:]).encode())
    line.writelines(map(str.encode, pieces))
    return line.getvalue()


def _problem(task: Task, options: Options) -> tuple[ExactMatrix, str]:
    kind, modulus = options.kind, options.modulus
    if task.form == "error":
        raise InputError(task.data)
    if task.form == "exact":
        return ExactMatrix(field_of(task.data[0]), *task.data[1:]), kind
    if task.form == "line":
        rows, kind, modulus = read_record(task.data, options)
    else:
        source = Source.from_bytes(task.data, task.name)
        rows = read_source(source, options.source_format, warn=not options.rationalize)
    return exact_matrix(rationalize(rows) if options.rationalize else rows, modulus), kind


def _digest(matrix: ExactMatrix, kind: str, method: str) -> str:
    """Of the values, not of their spelling. Logs outlive releases, so this must not change."""
    values = matrix.denominator, *matrix.entries
    try:
        numbers = b"words;" + struct.pack(f"<{len(values)}q", *values)
    except struct.error:
        # Hexadecimal has no limit on its digits, and takes linear time.
        numbers = b"hex;" + b"%x," * len(values) % values
    return hashlib.sha256(f"{kind};{method};{matrix.field};".encode() + numbers).hexdigest()[:32]
