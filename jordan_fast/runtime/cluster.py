"""A user's Dask cluster. Dask itself is imported only when one is given."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .errors import InputError, JordanError
from .optional import require

_CONNECT_SECONDS = 10


def connect(address: str) -> Any:
    distributed = require("distributed", "cluster")
    try:
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None


def check_client(client: Any) -> None:
    if client is not None and not (hasattr(client, "submit") and hasattr(client, "nthreads")):
        raise InputError(f"client must be a distributed.Client, not {type(client).__name__}")
    if getattr(client, "asynchronous", False):
        raise InputError("client must be a blocking distributed.Client, not an asynchronous one")


def cluster_failure(error: BaseException) -> JordanError:
    return JordanError(
        f"the cluster failed ({type(error).__name__}: {error}): check that the client is open, "
        "and that its scheduler and its workers run, and have this release of jordan-fast"
    )


class _Sealed:
    """A value that Dask does not search for keys and nested tasks. Called, it gives itself."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __call__(self) -> _Sealed:
        return self


def _task(call: _Sealed, shared: _Sealed) -> _Sealed:
    function, item = call.value
    return _Sealed(function(shared.value, item, lambda: None))


def spread(
    client: Any, function: Callable[..., Any], shared: Any, items: Sequence[Any]
) -> Iterator[Any]:
    """`function(shared, item, poll)` for each item, as each ends.

    The shared value is the result of a task, not scattered, so the scheduler can make it again. A
    result is fetched at once. So a lost worker costs only the items that it was working on.
    """
    from asyncio import CancelledError
    from uuid import uuid4

    distributed = require("distributed", "cluster")
    futures: list[Any] = []
    try:
        key = f"jordan-fast-{uuid4().hex}"
        held = client.submit(_Sealed(shared), key=key, pure=False)
        futures += (
            client.submit(_task, _Sealed((function, item)), held, key=(f"{key}-primes", index))
            for index, item in enumerate(items)
        )
        for future in distributed.as_completed(futures, loop=client.loop):
            yield future.result().value
    except JordanError:
        raise
    except (Exception, CancelledError) as error:
        raise cluster_failure(error) from None
    finally:
        for future in futures:
            future.release()
