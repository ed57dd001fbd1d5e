"""What is saved by asking for less than the whole form."""

from functools import partial

import jordan_fast

from .support.comparison import ratio
from .support.product import whole_form
from .support.workloads import FAMILIES, make


class Questions:
    """The function's time over that of the whole form. It should not exceed 1."""

    params = (list(FAMILIES), [200], ["jordan_structure", "charpoly", "minpoly"])
    param_names = ("family", "n", "function")
    unit = "share of the form's time"
    timeout = 600

    def track_share(self, family: str, n: int, function: str) -> float:
        rows = make(family, n)
        question = partial(getattr(jordan_fast, function), rows, threads=1)
        return ratio(question, partial(whole_form, rows)).report()
