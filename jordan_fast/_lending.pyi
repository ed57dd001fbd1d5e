from collections.abc import Callable
from typing import Any, TypeVar

from .kernels._arithmetic import Residues
from .kernels._integers import Vector

_Copy = TypeVar("_Copy")

def lend_columns(rows: int, vectors: list[Vector], copy: Callable[[Any], _Copy]) -> _Copy: ...
def lend_residues(matrix: Residues, copy: Callable[[Any], _Copy]) -> _Copy: ...
