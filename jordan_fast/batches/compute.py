"""A task's answer: parse the matrix, call the public API, and write the line."""

from __future__ import annotations

import io
import json
from array import array
from collections.abc import Iterator
from typing import Any

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.field import chosen_field
from jordan_fast.fields.matrices.storage import Stored
from jordan_fast.formats.objects.matrices import parametric_matrix, rationalized, stored_matrix
from jordan_fast.formats.read.assemble import both_ways
from jordan_fast.formats.read.registry import read_exact
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError, JordanError
from jordan_fast.runtime.memory import is_refusal

from .digest import digest_of
from .kinds import KINDS
from .record import has_only_integers, read_record
from .task import CROWDED, Answer, Options, Task, failure

PLAIN_BYTES = 1 << 13
"""A matrix of integers that takes no more is answered within moments."""


def answers(tasks: list[Task], options: Options) -> list[Answer]:
    """All are read, then all are solved, and then all are written. For small matrices that saves a
    quarter of the time, since each stage's code stays in the processor's caches."""
    pending = [_stages(task, options) for task in tasks]
    found: list[Any] = [None] * len(tasks)
    while None in found:
        found = [known or next(stages) for known, stages in zip(found, pending, strict=True)]
    return found


def is_plain(task: Task, options: Options) -> bool:
    """Whether it can neither keep others waiting, nor warn, nor need a time limit of its own."""
    if options.timeout or options.undirected or options.method != "auto" or not options.grouped:
        return False
    if task.size > PLAIN_BYTES or options.kind not in ("structure", "rational", "pseudo"):
        return False
    if task.form == "exact":
        return _is_short(task.data.field) and type(getattr(task.data, "entries", None)) is array
    is_short = options.field is None or _is_short(options.field._base)
    return task.form == "line" and is_short and has_only_integers(task.data)


def _is_short(field: BaseField) -> bool:
    return field.is_prime and field.characteristic >> 64 == 0


def _stages(task: Task, options: Options) -> Iterator[Answer | None]:
    digest = None
    try:
        matrix, kind = _problem(task, options)
        digest = digest_of(matrix, kind, options.method)
        if digest == task.logged:
            found = Answer("ok", None)
        else:
            yield None
            compute, write = KINDS[kind]
            result = compute(matrix, method=options.method, threads=options.threads)
            yield None
            head = f'{{"name": {json.dumps(task.name)}, "digest": "{digest}", "status": "ok", '
            found = Answer("ok", _line(head, write(result)))
    except Exception as error:
        if options.sharers > 1 and is_refusal(error):
            found = Answer(CROWDED, None)
        else:
            found = failure(task.name, "error", _message(error), digest)
    yield found


def _message(error: Exception) -> str:
    if isinstance(error, JordanError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"internal error: {type(error).__name__}: {error}"


def _line(head: str, pieces: Iterator[str]) -> bytes:
    """The head in place of the opening brace. A result can fill gigabytes, and is held once."""
    line = io.BytesIO()
    line.write((head + next(pieces)[1:]).encode())
    line.writelines(map(str.encode, pieces))
    return line.getvalue()


def _problem(task: Task, options: Options) -> tuple[Stored, str]:
    kind, field = options.kind, chosen_field(field=options.field)
    if task.form == "error":
        raise InputError(task.data)
    if task.form == "exact":
        return task.data, kind
    if task.form == "file":
        source = Source.from_bytes(task.data, task.name)
        source.is_free = kind == "cases"
        return read_exact(
            source,
            options.source_format,
            field,
            rationalize=options.rationalize,
            max_denominator=options.max_denominator,
            undirected=options.undirected,
        ), kind
    rows, kind, field = read_record(task.data, options)
    rows = rationalized(rows, field, options.max_denominator) if options.rationalize else rows
    matrix = (parametric_matrix if kind == "cases" else stored_matrix)(rows, None, field)
    return both_ways(matrix) if options.undirected else matrix, kind
