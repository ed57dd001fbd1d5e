"""Pickles. Every result is stored as a call of `jordan_fast._restore`, which is kept for good.

A pickle names no other function or class, and holds only built-in values, so modules can move. A
change to what a class stores takes a new version, and `_restore` goes on reading the old ones.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .errors import InputError

VERSION = 1
"""Of pickles."""
SCHEMA = 1
"""Of results in JSON over Q and GF(p)."""
GENERIC_SCHEMA = 2
"""Of those over the other fields."""

CLASSES: dict[str, str] = {}
"""Each tag's class or function, as `module:name`. The package fills this in."""


def _restore(version: int, name: str, state: tuple[Any, ...]) -> Any:
    if version != VERSION or name not in CLASSES:
        raise InputError(
            f"this pickle holds a {name!r} of format version {version}, which a later release "
            "wrote: upgrade jordan-fast to open it"
        )
    module, attribute = CLASSES[name].split(":")
    maker = getattr(import_module(f"jordan_fast.{module}"), attribute)
    return getattr(maker, "_from_state", maker)(*state)


_restore.__module__ = "jordan_fast"


def reduction(name: str, *state: Any) -> tuple[Any, ...]:
    """What `__reduce__` returns, for the class whose `_from_state` takes this state."""
    return _restore, (VERSION, name, state)
