from collections.abc import Callable, Sequence

LARGEST_SIZE: int

def small_form(
    entries: Sequence[int],
    n: int,
    pseudo: bool,
    factor: Callable[[list[int], int], list[tuple[list[int], int]]],
) -> tuple[list[tuple[list[int], list[int]]], list[int]] | None: ...
