"""Files that hold many matrices: a stack in .npy, the arrays of a .npz, or a collection in JSON."""

from __future__ import annotations

import io
import json
import re
from collections.abc import Iterator
from typing import Any

from jordan_fast.formats.read.archive import member_names, members
from jordan_fast.formats.read.decode import NPY_MAGIC
from jordan_fast.formats.read.json.parse import parse_json
from jordan_fast.formats.read.numpy_file import is_sparse_archive, stack_in
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError

from .task import Task

_ENDINGS = (".npy", ".npz", ".json")
_SHARED = ("modulus", "field", "kind")
"""Keys of the outer object that hold for every matrix in it."""
_COLLECTION = re.compile(r'\s*+(?:\[\s*+(?:\[\s*+\[|\{)|\{\s*+"(?!matrix"))')


def may_be_stack(path: str) -> bool:
    return path.lower().removesuffix(".gz").endswith(_ENDINGS)


def stacked_tasks(path: str, data: bytes) -> Iterator[Task] | None:
    """None for a file of one matrix, and for a damaged one, whose reader will say what is wrong."""
    try:
        source = Source.from_bytes(data, path)
        if source.binary is None:
            return _json_tasks(source)
        if source.binary.startswith(NPY_MAGIC):
            return _layers(path, source.binary)
        return _archive_tasks(path, source.binary)
    except InputError:
        return None


def _layers(name: str, data: bytes) -> Iterator[Task] | None:
    if (stack := stack_in(data)) is None:
        return None
    return (_array_task(f"{name}[{k}]", layer) for k, layer in enumerate(stack))


def _array_task(name: str, array: Any) -> Task:
    import numpy as np

    np.save(stream := io.BytesIO(), array)
    return Task(name, "file", stream.getvalue(), array.nbytes)


def _archive_tasks(path: str, data: bytes) -> Iterator[Task] | None:
    names = [name for name in member_names(data) if name.endswith(".npy")]
    if not names or is_sparse_archive(names):
        return None
    if len(names) == 1 or "matrix.npy" in names:
        (only,) = members(data, names if len(names) == 1 else ["matrix.npy"])
        return _layers(path, only)
    return _member_tasks(path, data, names)


def _member_tasks(path: str, data: bytes, names: list[str]) -> Iterator[Task]:
    try:
        for name, array in zip(names, members(data, names), strict=True):
            title = f"{path}:{name.removesuffix('.npy')}"
            yield from _layers(title, array) or [Task(title, "file", array, len(array))]
    except InputError as error:
        yield Task(path, "error", f"{path}: {error}")


def _json_tasks(source: Source) -> Iterator[Task] | None:
    if not _COLLECTION.match(source.text):
        return None
    data = parse_json(source)
    if isinstance(data, list):
        return _collection(source.name, data, {})
    shared = {key: data.pop(key) for key in _SHARED if isinstance(data.get(key), str)}
    inner = data.get("matrices")
    return _collection(source.name, inner if isinstance(inner, list | dict) else data, shared)


def _collection(path: str, data: Any, shared: dict[str, Any]) -> Iterator[Task] | None:
    if isinstance(data, list):
        items = {f"{path}[{k}]": item for k, item in enumerate(data)}
    elif data.keys() & {"matrix", "columns"}:
        return None
    else:
        items = {f"{path}:{key}": item for key, item in data.items()}
    if not any(map(_is_matrix, items.values())):
        return None
    return (_line_task(name, item, shared) for name, item in items.items())


def _is_matrix(item: Any) -> bool:
    if isinstance(item, dict):
        return isinstance(item.get("matrix"), list)
    return isinstance(item, list) and bool(item) and isinstance(item[0], list)


def _line_task(name: str, item: Any, shared: dict[str, Any]) -> Task:
    record = shared | (item if isinstance(item, dict) else {"matrix": item})
    line, own = json.dumps(record), record.get("name")
    return Task(own if isinstance(own, str) else name, "line", line, len(line))
