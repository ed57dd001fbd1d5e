from array import array
from collections.abc import Callable
from typing import Any

def jordan_generators(
    p: int,
    starts: Any,
    indices: Any,
    values: Any,
    watch: Callable[[int, int], object],
    record: bool = False,
) -> tuple[array[int], ...]: ...
