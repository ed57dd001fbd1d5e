"""One task's answer: parse the matrix, call the public API, and write the line."""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from jordan_fast._api import jordan_structure, rational_jordan_form
from jordan_fast._api_forms import frobenius_form, jordan_form, real_jordan_form
from jordan_fast._coerce import exact_matrix, rationalize
from jordan_fast._errors import InputError, JordanError
from jordan_fast._field import field_of
from jordan_fast._matrix import ExactMatrix
from jordan_fast.formats._json_writer import algebraic_form_json, form_json, structure_json
from jordan_fast.formats._read import read_source
from jordan_fast.formats._source import Source

from ._record import read_record
from ._task import Answer, Options, Task, failure

_ROUTES: dict[str, tuple[Callable[..., Any], Callable[[Any], Iterator[str]]]] = {
    "structure": (jordan_structure, structure_json),
    "rational": (rational_jordan_form, form_json),
    "pseudo": (partial(rational_jordan_form, pseudo=True), form_json),
    "classical": (jordan_form, algebraic_form_json),
    "real": (real_jordan_form, algebraic_form_json),
    "frobenius": (frobenius_form, form_json),
}


def answer(task: Task, options: Options) -> Answer:
    digest = None
    try:
        matrix, kind = _problem(task, options)
        digest = _digest(matrix, kind, options.method)
        if digest == task.logged:
            return Answer("ok", None)
        compute, write = _ROUTES[kind]
        result = "".join(write(compute(matrix, method=options.method, threads=options.threads)))
        head = f'{{"name": {json.dumps(task.name)}, "digest": "{digest}", "status": "ok", '
        return Answer("ok", (head + result[1:]).encode())
    except JordanError as error:
        message = str(error)
    except MemoryError:
        message = "out of memory"
    except Exception as error:
        message = f"internal error: {type(error).__name__}: {error}"
    return failure(task.name, "error", message, digest)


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
