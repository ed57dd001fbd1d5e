"""The memory that a whole form needs: the peak of the process, interpreter included."""

from .support.product import whole_form
from .support.workloads import FAMILIES, make


class Memory:
    """The target is under 500 MB. Threads may work on primes of their own, so they matter."""

    params = (list(FAMILIES), [50, 200], ["faddeev", "auto"], [1, 2])
    param_names = ("family", "n", "method", "threads")
    timeout = 1800

    def setup(self, family: str, n: int, method: str, threads: int) -> None:
        self.rows = make(family, n)

    def peakmem_form(self, family: str, n: int, method: str, threads: int) -> None:
        whole_form(self.rows, method, threads)


class LargeMemory(Memory):
    """The target is under 3 GB."""

    params = (["generic", "split"], [1000], ["auto"], [1, 2])
