"""The textbook methods, which are for clarity but must not blow up."""

from .support.product import whole_form
from .support.workloads import FAMILIES, make

LARGEST = {"kernels": 50, "elementary": 20, "smith": 20}


class Textbook:
    params = (list(FAMILIES), [12, 20, 50], list(LARGEST))
    param_names = ("family", "n", "method")
    timeout = 300
    rounds = number = 1
    repeat = (1, 3, 1.0)

    def setup(self, family: str, n: int, method: str) -> None:
        if n > LARGEST[method]:
            raise NotImplementedError("past the method's practical size")  # asv's way to skip
        self.rows = make(family, n)

    def time_form(self, family: str, n: int, method: str) -> None:
        whole_form(self.rows, method, 1)
