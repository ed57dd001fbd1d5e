"""The time of a whole form, by family, size, method and threads."""

from .support.product import whole_form
from .support.workloads import FAMILIES, make


class RationalForm:
    params = (list(FAMILIES), [10, 50, 100], ["faddeev", "auto"], [1, 2])
    param_names = ("family", "n", "method", "threads")
    timeout = 600
    rounds = 1
    repeat = (2, 10, 2.0)  # at least 2 samples, and up to 10 within 2 seconds

    def setup(self, family: str, n: int, method: str, threads: int) -> None:
        self.rows = make(family, n)

    def time_form(self, family: str, n: int, method: str, threads: int) -> None:
        whole_form(self.rows, method, threads)
