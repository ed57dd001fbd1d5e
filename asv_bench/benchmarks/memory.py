"""The memory that a whole form needs."""

from .support.product import whole_form
from .support.workloads import FAMILIES, make


class Memory:
    """The peak of the whole process, interpreter included. The target is under 500 MB.

    Each thread works on a prime of its own, so the number of threads matters.
    """

    params = (list(FAMILIES), [200], ["faddeev"], [1, 2])
    param_names = ("family", "n", "method", "threads")
    timeout = 1800

    def setup(self, family: str, n: int, method: str, threads: int) -> None:
        self.rows = make(family, n)

    def peakmem_form(self, family: str, n: int, method: str, threads: int) -> None:
        whole_form(self.rows, method, threads)
