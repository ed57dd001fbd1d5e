"""Numbers from a matrix itself, for when its exact formula would be too large."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint

from jordan_fast.fields.base import BaseField
from jordan_fast.fields.matrices.convert import BALL_BYTES
from jordan_fast.fields.rationals import Q
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.memory import fits

from .limits import reachable
from .problem import Problem
from .series import Series

_ATTEMPTS = 5
_GUARD_BITS, _MOST_LOSS = 8, 1024
_SPARE_BITS = 192
"""Of the powers, which are taken before it is known how many bits the series will lose."""
_PATH_BITS = 40
"""By about so much, the entries that only a long path reaches are smaller than the others."""
_COPIES = 24
"""Of the matrix, that are held while the series is summed."""

_Place = tuple[int, int]


def exponential_balls(problem: Problem, real: Any, imaginary: Any, prec: int) -> Any:
    """Each exactly zero, or accurate to `prec` bits. None if only the formula can tell,
    as when an entry may cancel to zero."""
    field, matrix, size = problem.field, problem.matrix, problem.exact.n
    is_real, zeros = field == field.prime_field and imaginary == 0, list[_Place]()
    bits, is_settled = prec + _GUARD_BITS, False

    def series_to(bits: int) -> Series:
        with precision(bits):
            if is_real:
                return Series(flint.arb_mat(matrix * real))
            return Series(field.balls(matrix) * flint.acb(real, imaginary))

    if not fits(_COPIES * size * size * (BALL_BYTES + _SPARE_BITS // 8)):
        return None
    series, held = series_to(_SPARE_BITS), _SPARE_BITS
    bits += min(series.loss, _MOST_LOSS) + _PATH_BITS * (4 * problem.exact.nonzeros < size * size)
    for _ in range(_ATTEMPTS):
        if not fits(_COPIES * size * size * (BALL_BYTES + bits // 8)):
            break
        if held < bits and not series.is_exact:
            series, held = series_to(bits), bits
        with precision(bits):
            flow = series.exponential(bits)
            accuracies = _accuracies(flow)
            if not is_settled and min(accuracies) <= 0:
                vague = (divmod(k, size) for k, accuracy in enumerate(accuracies) if accuracy <= 0)
                doubtful = [place for place in vague if 0 in flow[place]]
                if 0 < len(doubtful) < size * size:
                    zeros, is_settled = _zeros(matrix, doubtful, field), True
            for i, j in zeros:
                flow[i, j], accuracies[i * size + j] = 0, prec
            flow = flint.acb_mat(flow)
            if problem.start is not None:
                accuracies = _accuracies(flow := flow * field.balls(problem.start))
        count = problem.n * flow.ncols()
        if (worst := min(accuracies[:count])) >= prec:
            if problem.n < size:
                return flint.acb_mat(problem.n, flow.ncols(), flow.entries()[:count])
            return flow
        bits = bits + prec - worst + 16 if worst > 0 else 2 * bits
    return None


def _accuracies(balls: Any) -> list[int]:
    return [z.rel_accuracy_bits() for z in balls.entries()]


def _zeros(matrix: Any, places: list[_Place], field: BaseField) -> list[_Place]:
    """Those of these places at which every power is zero. Mostly no path leads there."""
    reach = reachable([[j for j, x in enumerate(row) if x != 0] for row in matrix.tolist()])
    unreached = [(i, j) for i, j in places if not reach[i] >> j & 1]
    left = [(i, j) for i, j in places if reach[i] >> j & 1 and i != j]
    if len({i for i, _ in left}) < len({j for _, j in left}):
        mirrored = _cancelled(matrix.transpose(), [(j, i) for i, j in left], field)
        return unreached + [(i, j) for j, i in mirrored]
    return unreached + _cancelled(matrix, left, field)


def _cancelled(matrix: Any, places: list[_Place], field: BaseField) -> list[_Place]:
    """By Cayley and Hamilton, the first n powers tell."""
    n, columns = matrix.nrows(), {j: k for k, j in enumerate({j for _, j in places})}
    images = field.matrix(n, len(columns), [int(i == j) for i in range(n) for j in columns])
    if field == Q:
        matrix, images = matrix.numer_denom()[0], images.numer_denom()[0]
    for _ in range(n - 1):
        if not places:
            break
        images = matrix * images
        places = [(i, j) for i, j in places if images[i, columns[j]] == 0]
    return places


def at_each(times: Any, value: Callable[[Any], Any]) -> Any:
    """For an array of times, an array whose first axes are those."""
    import numpy as np

    if isinstance(times, str) or not np.iterable(times):
        return value(times[()] if isinstance(times, np.ndarray) else times)
    values = [at_each(t, value) for t in times]
    return np.array(values) if values else np.empty((0, *value(0).shape))
