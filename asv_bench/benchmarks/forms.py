"""The time of a whole form, by family, size, method and threads."""

from .support.product import whole_form
from .support.workloads import FAMILIES, make


class RationalForm:
    params = (list(FAMILIES), [10, 50, 100, 200], ["faddeev", "auto"], [1, 2])
    param_names = ("family", "n", "method", "threads")
    timeout = 600
    rounds = 1
    repeat = (2, 10, 1.0)  # at least 2 samples, and up to 10 within a second

    def setup(self, family: str, n: int, method: str, threads: int) -> None:
        if method == "faddeev" and n > 100:
            raise NotImplementedError("too slow to repeat")  # how asv is told to skip
        self.rows = make(family, n)

    def time_form(self, family: str, n: int, method: str, threads: int) -> None:
        whole_form(self.rows, method, threads)
