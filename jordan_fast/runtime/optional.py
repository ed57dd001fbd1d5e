"""Optional dependencies, which are imported only when a call needs them."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from .errors import JordanError


class MissingDependencyError(JordanError, ImportError):
    """An optional library is needed, and is not installed."""

    __module__ = "jordan_fast"


def require(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingDependencyError(
            f"this needs {module.partition('.')[0]}: install jordan-fast with the extra [{extra}]"
        ) from error
