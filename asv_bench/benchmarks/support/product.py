"""The job that is timed."""

from typing import Any

import jordan_fast


def whole_form(
    rows: object, method: str = "auto", threads: int = 1, modulus: int | None = None
) -> tuple[Any, Any]:
    """From Python numbers to a proved P and J, which are read in case they are built lazily."""
    form = jordan_fast.rational_jordan_form(rows, modulus=modulus, method=method, threads=threads)
    return form.P, form.J
