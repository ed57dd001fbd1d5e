from collections.abc import Callable
from typing import Any

def replay(
    tape: Any, places: Any, n: int, primes: Any, slots: Any, poll: Callable[[], object]
) -> list[bool]: ...
