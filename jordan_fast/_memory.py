"""Refusing work that cannot fit in memory, since FLINT aborts the process when it runs out."""

from __future__ import annotations

import os
import resource
from contextlib import suppress
from pathlib import Path

from ._errors import InputError

UNCHECKED_BYTES = 1 << 26


def capacity() -> int:
    """The bytes that this process could have at most: the machine's, its cgroup's, or its own."""
    limits = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    with suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    if (own := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
        limits.append(own)
    return min(limits)


def check_memory(size: float, what: str) -> None:
    if size > UNCHECKED_BYTES and size > (available := capacity()):
        raise InputError(
            f"{what} needs about {size / 1e9:.2g} GB, and this process can have "
            f"{available / 1e9:.2g} GB: use a machine with more memory, or work modulo a prime"
        )
