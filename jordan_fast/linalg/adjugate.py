"""The adjugate of xI − A, exactly."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.field import Matrix
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Run

from .operator import Operator


def adjugate(operator: Operator[Any], charpoly: list[int], run: Run) -> list[Matrix]:
    """Its ascending coefficients, by Horner's rule: B_(n−1) = I and B_(k−1) = A·B_k + p_k·I."""
    n, units = operator.n, operator.units()
    # B_k has entries of about the size of p_(k+1).
    check_memory(n * n * sum(8 + c.bit_length() / 8 for c in charpoly[1:]), "the adjugate")
    columns, matrices = units, []
    for k in reversed(range(n)):
        matrices.append(operator.from_columns(columns, n - 1 - k))
        columns = operator.subtract(operator.apply(columns), units, [-charpoly[k]] * n)
        run.report("adjugate", n - k, n)
    if any(columns):
        raise fault("the adjugate is wrong")
    return matrices[::-1]
