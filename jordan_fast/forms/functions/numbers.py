"""Numbers from a matrix itself, for when its exact formula would be too large."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint

from jordan_fast.fields.matrices.convert import BALL_BYTES
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.memory import fits

from .limits import reachable
from .problem import Problem

_ATTEMPTS = 4
_COPIES = 24
"""Of the matrix, that Arb holds while it sums the series."""


def exponential_balls(problem: Problem, real: Any, imaginary: Any, prec: int) -> Any:
    """Each exactly zero, or accurate to `prec` bits. None if only the formula can tell,
    as when an entry may cancel to zero."""
    field, matrix, size, bits = problem.field, problem.matrix, problem.exact.n, prec + 11
    is_real, zeros = field == field.prime_field and imaginary == 0, None
    for _ in range(_ATTEMPTS):
        if not fits(_COPIES * size * size * (BALL_BYTES + bits // 8)):
            break
        with precision(bits):
            if is_real:
                flow = flint.acb_mat(flint.arb_mat(matrix * real).exp())
            else:
                flow = (field.balls(matrix) * flint.acb(real, imaginary)).exp()
            if zeros is None and any(0 in z and not z.is_zero() for z in flow.entries()):
                zeros = _zeros(matrix)
            for place in zeros or ():
                flow[place] = 0
            if problem.start is not None:
                flow *= field.balls(problem.start)
        entries = flow.entries()[: problem.n * flow.ncols()]
        worst = min(z.rel_accuracy_bits() for z in entries)
        if worst >= prec:
            return flint.acb_mat(problem.n, flow.ncols(), entries)
        bits = bits + prec - worst + 16 if worst > 0 else 4 * bits
    return None


def _zeros(matrix: Any) -> list[tuple[int, int]]:
    """Where no path leads, every power has a zero."""
    reach = reachable([[j for j, x in enumerate(row) if x != 0] for row in matrix.tolist()])
    return [(i, j) for i, bits in enumerate(reach) for j in range(len(reach)) if not bits >> j & 1]


def at_each(times: Any, value: Callable[[Any], Any]) -> Any:
    """For an array of times, an array whose first axes are those."""
    import numpy as np

    if isinstance(times, str) or not np.iterable(times):
        return value(times[()] if isinstance(times, np.ndarray) else times)
    values = [at_each(t, value) for t in times]
    return np.array(values) if values else np.empty((0, *value(0).shape))
