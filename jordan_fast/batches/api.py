"""The public entry to batches. What runs them is imported only when one is asked for."""

from __future__ import annotations

import os
from collections.abc import Generator, Iterable, Iterator, Mapping, Sized
from contextlib import closing
from typing import TYPE_CHECKING, Any

from jordan_fast.api.structure import METHODS
from jordan_fast.fields.base import BaseField
from jordan_fast.fields.field import Field, chosen_field, public
from jordan_fast.formats.objects.matrices import parametric_matrix, stored_matrix
from jordan_fast.runtime.cluster import check_client
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.run import Progress, Run

if TYPE_CHECKING:
    from .item import BatchItem
    from .task import Task


def batch(
    matrices: Iterable[Any] | Mapping[Any, Any],
    *,
    kind: str = "structure",
    jobs: int | None = None,
    timeout: float | None = None,
    log: str | os.PathLike[str] | None = None,
    client: Any = None,
    modulus: Any = None,
    field: Field | str | None = None,
    method: str = "auto",
    progress: Progress = None,
) -> Generator[BatchItem, None, None]:
    """An item for each matrix, in input order, with `.name`, `.status`, `.result` and `.message`.

    A name is the matrix's key in a mapping, or else its position from 0. `jobs` processes do the
    work, or the Dask cluster of `client`. A matrix that is bad, crashes its process or runs past
    `timeout` seconds gives an item that says so. Results are appended to the file `log`, and
    those already there are not computed again. Nothing runs until the first item is asked for.

    >>> [(item.name, item.status) for item in batch({"a": [[1, 1], [0, 1]], "b": [[1, 2]]})]
    [('a', 'ok'), ('b', 'error')]
    """
    from .driver import run_batch
    from .item import BatchItem
    from .kinds import KINDS
    from .task import Options, check_choice, check_jobs, check_timeout

    base = chosen_field(modulus, field)
    kind, method = check_choice("kind", kind, KINDS), check_choice("method", method, METHODS)
    options = Options(kind, None if base is None else public(base), method, check_timeout(timeout))
    if progress is not True:
        Run(1, progress)  # which refuses what is not a progress option
    if log is not None and not isinstance(log, str | os.PathLike):
        raise InputError(f"log must be a str or a Path, not {type(log).__name__}")
    check_client(client)
    outcomes = run_batch(
        _tasks(_named(matrices), base, kind),
        options,
        jobs=check_jobs(jobs),
        log_path=None if log is None else os.fsdecode(log),
        client=client,
        progress=progress,
        total=len(matrices) if isinstance(matrices, Sized) else None,
    )

    def items() -> Generator[BatchItem, None, None]:
        with closing(outcomes):
            for outcome in outcomes:
                yield BatchItem(outcome.key, outcome.status, outcome.line)

    return items()


def _named(matrices: Any) -> Iterable[tuple[Any, Any]]:
    if isinstance(matrices, Mapping):
        return matrices.items()
    if not isinstance(matrices, str | bytes):
        try:
            return enumerate(matrices)
        except TypeError:
            pass
    raise InputError(
        f"give an iterable of matrices, or a mapping by name, not {type(matrices).__name__}"
    )


def _tasks(
    named: Iterable[tuple[Any, Any]], field: BaseField | None, kind: str
) -> Iterator[tuple[Any, Task]]:
    from .task import Task

    for key, A in named:
        # Read here, since some matrices do not pickle, and a generator may reuse its array.
        try:
            matrix = (parametric_matrix if kind == "cases" else stored_matrix)(A, None, field)
        except Exception as error:
            known = isinstance(error, InputError)
            message = str(error) if known else f"cannot read the matrix: {error!r}"
            yield key, Task(str(key), "error", message)
        else:
            yield key, Task(str(key), "exact", matrix, 32 * (matrix.nonzeros + matrix.n))
