"""Refusing work that cannot fit in memory, since FLINT aborts the process when it runs out.

An estimate is of what a step adds to what the process holds. It errs low, so that a job which fits
is not refused.
"""

from __future__ import annotations

import os
import resource
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from .errors import InputError

UNCHECKED_BYTES = 1 << 23
"""A smaller step is not worth reading the limits for."""
ADVICE = "use a machine with more memory, or work modulo a prime"

_PAGE = os.sysconf("SC_PAGE_SIZE")
_PROCESS, _CGROUPS = Path("/proc/self"), Path("/sys/fs/cgroup")
_sharers = 1
_CAN_HAVE = "and this process can have"
_WORD_BITS, _LONG_BYTES = 62, 32
"""FLINT holds an integer of more bits apart from its matrix, at so many bytes beside its digits."""


class _Usage(NamedTuple):
    mapped: int = 0
    resident: int = 0
    data: int = 0


def _usage() -> _Usage:
    """Zero on a system that does not tell."""
    try:
        pages = (_PROCESS / "statm").read_text().split()
    except OSError:
        return _Usage()
    return _Usage(*(int(pages[i]) * _PAGE for i in (0, 1, 5)))


def _cgroup_limits() -> Iterator[int]:
    """Those of this process's group and of the groups above it, in either version of cgroups."""
    with suppress(OSError):
        for line in (_PROCESS / "cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            group = Path(path.lstrip("/"))
            for folder in (group, *group.parents):
                with suppress(OSError, ValueError):
                    yield int((_CGROUPS / controllers / folder / name).read_text())


class _ExhaustedError(InputError, MemoryError):
    """A step that no estimate had covered was denied its memory."""


def exhausted() -> InputError:
    return _ExhaustedError(f"the work needs more memory than this process can have: {ADVICE}")


def share_among(processes: int) -> None:
    """From now on, take only one part in so many of the machine's or the cgroup's memory."""
    global _sharers  # noqa: PLW0603
    _sharers = processes


def capacity() -> int:
    """The bytes that this process could still take, by the machine, its cgroup and its limits."""
    used = _usage()
    whole = min([_PAGE * os.sysconf("SC_PHYS_PAGES"), *_cgroup_limits()])
    room = [whole // _sharers - used.resident]
    for kind, taken in ((resource.RLIMIT_AS, used.mapped), (resource.RLIMIT_DATA, used.data)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            # Steps that are too small to be estimated must find room too.
            room.append(limit - taken - UNCHECKED_BYTES)
    return max(min(room), 0)


def fits(size: float) -> bool:
    return size <= UNCHECKED_BYTES or size <= capacity()


def check_memory(size: float, what: str, advice: str = ADVICE) -> None:
    if not fits(size):
        raise _refusal(size, what, advice)


def is_refusal(error: BaseException) -> bool:
    """Whether more memory might have avoided this error. Callers add to its text, so that tells."""
    return isinstance(error, MemoryError) or _CAN_HAVE in str(error)


def _refusal(size: float, what: str, advice: str) -> InputError:
    return InputError(
        f"{what} needs about {min(size, 1e300) / 1e9:.3g} GB, {_CAN_HAVE} "
        f"{capacity() / 1e9:.3g} GB more: {advice}"
    )


def integer_bytes(bits: int) -> int:
    """What FLINT takes for an integer, beyond the word that stands for it."""
    return 0 if bits <= _WORD_BITS else _LONG_BYTES + bits // 8


class Growth:
    """Watches a stage whose numbers grow in a way that nothing predicts.

    It is refused when steady growth has nearly used up the memory, and would go on past it.
    """

    def __init__(self, stage: str, done: int) -> None:
        self.stage, self._first = stage, done
        self._start = self._held = _usage().mapped
        self._step = 0

    def check(self, done: int, total: int) -> None:
        held = _usage().mapped
        step, self._held = held - self._held, held
        steady, self._step = min(step, self._step), step or self._step
        if steady > 0 and (room := capacity()) < 4 * step + 2 * UNCHECKED_BYTES:
            rest = (held - self._start) * (total - done) / max(done - self._first, 1)
            if rest > room:
                raise _refusal(rest, f"the rest of the stage {self.stage!r}", ADVICE)
