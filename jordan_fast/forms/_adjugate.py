"""The adjugate of xI − A, exactly."""

from __future__ import annotations

from typing import Any

from jordan_fast._errors import fault
from jordan_fast._field import Matrix
from jordan_fast._memory import check_memory
from jordan_fast._run import Run
from jordan_fast._space import Space


def adjugate(space: Space[Any], charpoly: list[int], run: Run) -> list[Matrix]:
    """Its ascending coefficients, by Horner's rule: B_(n−1) = I and B_(k−1) = A·B_k + p_k·I."""
    n, units = space.n, space.units()
    # B_k has entries of about the size of p_(k+1).
    check_memory(n * n * sum(8 + c.bit_length() / 8 for c in charpoly[1:]), "the adjugate")
    columns, matrices = units, []
    for k in reversed(range(n)):
        matrices.append(space.from_columns(columns, n - 1 - k))
        columns = space.subtract(space.apply(columns), units, [-charpoly[k]] * n)
        run.report("adjugate", n - k, n)
    if any(columns):
        raise fault("the adjugate is wrong")
    return matrices[::-1]
