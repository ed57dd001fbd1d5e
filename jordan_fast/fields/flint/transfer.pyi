from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.integers import Vector

_Copy = TypeVar("_Copy")

def transfer_columns(rows: int, vectors: list[Vector], copy: Callable[[Any], _Copy]) -> _Copy: ...
def transfer_residues(matrix: Residues, copy: Callable[[Any], _Copy]) -> _Copy: ...
def transfer_ints(rows: int, columns: int, entries: Sequence[int]) -> Any: ...
