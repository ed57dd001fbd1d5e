"""The exponents of n that the costs fit. `make bench-check` holds them to the paper's bounds."""

from .support.growth import BOUNDED_ENTRIES, BOUNDS, STRUCTURES


class OperationsForOnePrime:
    """The bound is 4, for both methods."""

    params = (list(STRUCTURES),)
    param_names = ("matrix",)
    unit = "exponent"
    timeout = 600

    def track_faddeev(self, matrix: str) -> float:
        return BOUNDS["operations"].fit(matrix)

    def track_auto(self, matrix: str) -> float:
        return BOUNDS["auto-operations"].fit(matrix)


class FaddeevOverQ:
    """Each cost is divided by ln n before the fit."""

    params = (list(BOUNDED_ENTRIES),)
    param_names = ("matrix",)
    unit = "exponent"
    timeout = 600

    def track_primes(self, matrix: str) -> float:
        """The bound is 1."""
        return BOUNDS["primes"].fit(matrix)

    def track_time(self, matrix: str) -> float:
        """The bound is 5."""
        return BOUNDS["time"].fit(matrix)
