"""What goes to a worker, and what comes back."""

from __future__ import annotations

import json
from collections.abc import Collection
from typing import Any, NamedTuple

from jordan_fast.fields.field import Field
from jordan_fast.formats.objects.matrices import MAX_DENOMINATOR
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.storage import SCHEMA

LINE_START = b'{"name": '
CROWDED = "crowded"
"""The status of an item that needs more than its worker's share of memory. No log has it."""
_LONGEST_TIMEOUT = 1e8
"""Three years, which every system's interval timer can hold."""


class Options(NamedTuple):
    kind: str = "structure"
    field: Field | None = None
    method: str = "auto"
    timeout: float | None = None
    threads: int = 1
    source_format: str | None = None
    rationalize: bool = False
    sharers: int = 1
    """The workers among which one machine's memory is divided."""
    max_denominator: int = MAX_DENOMINATOR
    undirected: bool = False
    grouped: bool = True
    """Whether small matrices may be answered together."""


class Task(NamedTuple):
    name: str
    form: str
    """What `data` is: a "line" of JSON, a "file"'s bytes, an "exact" matrix, or an "error"."""
    data: Any
    size: int = 0
    """Roughly the bytes that `data` takes."""
    logged: str | None = None
    """The digest of the result that the log holds under this name."""


class Answer(NamedTuple):
    status: str
    line: bytes | None
    """None if the log's result is current."""
    warnings: tuple[str, ...] = ()


def check_choice(what: str, name: Any, choices: Collection[str]) -> str:
    if not isinstance(name, str) or name not in choices:
        raise InputError(f"unknown {what} {name!r:.40}: choose one of {', '.join(choices)}")
    return name


def check_timeout(timeout: Any) -> float | None:
    if timeout is None:
        return None
    try:
        if not isinstance(timeout, bool) and timeout > 0:
            # An interval of zero would switch the timer off.
            return max(float(min(timeout, _LONGEST_TIMEOUT)), 1e-6)
    except (TypeError, ValueError, ArithmeticError):
        pass
    raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r:.40}")


def check_jobs(jobs: Any) -> int | None:
    if jobs is None:
        return None
    if isinstance(jobs, bool) or not hasattr(type(jobs), "__index__") or jobs < 1:
        raise InputError(f"jobs must be a positive integer, not {jobs!r:.40}")
    return int(jobs)


def failure(name: str, status: str, message: str, digest: str | None = None) -> Answer:
    keys = {"name": name, "digest": digest, "status": status, "schema": SCHEMA, "message": message}
    return Answer(status, f"{json.dumps(keys)}\n".encode())
