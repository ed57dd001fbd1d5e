from typing import Any

class SparseMultiplier:
    def __init__(
        self, starts: Any, indices: Any, values: list[int], columns: int, p: int
    ) -> None: ...
    def apply(self, vector: dict[int, int], times: int = 1) -> dict[int, int]: ...
