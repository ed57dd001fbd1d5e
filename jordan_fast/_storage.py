"""Pickles. Every result is stored as a call of `jordan_fast._restore`, which is kept for good.

A pickle names no other function or class, and holds only built-in values, so modules can move. A
change to what a class stores takes a new version, and `_restore` goes on reading the old ones.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

from ._errors import InputError

VERSION = 1

_CLASSES = {
    "field": ("._field", "Field"),
    "blocks": ("._structure", "JordanBlocks"),
    "structure": ("._structure", "JordanStructure"),
    "form": (".forms._form", "Form"),
    "algebraic number": (".forms._algebraic_number", "AlgebraicNumber"),
    "algebraic matrix": (".forms._algebraic_matrix", "AlgebraicMatrix"),
    "algebraic form": (".forms._classical", "AlgebraicForm"),
    "decomposition": ("._decomposition", "JordanChevalley"),
    "exponential": (".forms._exponential", "MatrixExponential"),
    "solution": (".forms._exponential", "OdeSolution"),
    "explanation": (".explain._explanation", "Explanation"),
    "power": (".forms._power", "MatrixPower"),
    "batch item": (".batch._item", "BatchItem"),
}


def _restore(version: int, name: str, state: tuple[Any, ...]) -> Any:
    if version != VERSION or name not in _CLASSES:
        raise InputError(
            f"this pickle holds a {name!r} of format version {version}, which a later release "
            "wrote: upgrade jordan-fast to open it"
        )
    module, attribute = _CLASSES[name]
    return getattr(import_module(module, __package__), attribute)._from_state(*state)


_restore.__module__ = "jordan_fast"


def reduction(name: str, *state: Any) -> tuple[Any, ...]:
    """What `__reduce__` returns, for the class whose `_from_state` takes this state."""
    return _restore, (VERSION, name, state)
