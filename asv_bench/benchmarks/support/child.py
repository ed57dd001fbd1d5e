"""Work in a child process, which can be stopped even while it is inside FLINT."""

import multiprocessing
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def in_child(work: Callable[[], Result], cut_off: float) -> Result:
    """What `work` returns or raises, or else a TimeoutError after `cut_off` seconds."""
    # A fork inherits the matrix and the imports, so that they use none of the allowed time.
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def send_outcome() -> None:
        try:
            sender.send((work(), None))
        except Exception as error:
            sender.send((None, error))

    child = context.Process(target=send_outcome)
    with receiver:
        with sender:
            child.start()
        try:
            if not receiver.poll(cut_off):
                raise TimeoutError(f"no answer within {cut_off:.0f} s")
            outcome: tuple[Result, Exception | None] = receiver.recv()
        finally:
            child.kill()
            child.join()
    result, failure = outcome
    if failure is not None:
        raise failure
    return result
