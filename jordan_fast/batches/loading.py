"""`load`: the result in a JSON file, or the items of a batch's log."""

from __future__ import annotations

import os
from typing import Any

from jordan_fast.formats.read.source import Source


def load(path: str | os.PathLike[str]) -> Any:
    """What `--format json` wrote, as the object that the same call gives in Python.

    A batch's log gives a list of its items, each from the last line that has its name. Nothing is
    proved again, since the file does not hold the matrix: `verify` does that.
    """
    from jordan_fast.api.stored import parsed, stored_result

    from .item import BatchItem
    from .task import LINE_START

    source = Source.from_path(path)
    if not source.text.startswith(LINE_START.decode()):
        data = parsed(source)
        with source.naming_errors():
            return stored_result(data)
    items = {}
    *lines, last = source.text.split("\n")
    # A run that was killed may have left its last line torn.
    for number, line in enumerate([*lines, last] if last.endswith("}") else lines, 1):
        if line.strip():
            record = parsed(Source(source.place(number), line))
            if not (isinstance(record, dict) and {"name", "status"} <= record.keys()):
                raise source.error(number, "this is not a line of a batch's log")
            name = str(record["name"])
            items[name] = BatchItem(name, record["status"], f"{line}\n".encode())
    return list(items.values())
