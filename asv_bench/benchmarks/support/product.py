"""The job that is timed."""

import jordan_fast

from .workloads import Rows


def whole_form(rows: Rows, method: str, threads: int) -> tuple[object, object]:
    """From Python integers to a proved P and J, which are read in case they are built lazily."""
    form = jordan_fast.rational_jordan_form(rows, method=method, threads=threads)
    return form.P, form.J
