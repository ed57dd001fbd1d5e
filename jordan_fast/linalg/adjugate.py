"""The adjugate of xI − A, exactly."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.run import Run

from .audit import confirm
from .operator import DenseOperator


def adjugate(operator: DenseOperator[Any], charpoly: list[int], run: Run) -> list[FieldMatrix]:
    """Its ascending coefficients, by Horner's rule: B_(n−1) = I and B_(k−1) = A·B_k + p_k·I."""
    n, units = operator.n, operator.units()
    # B_k has entries of about the size of p_(k+1).
    field = operator.field
    sizes = (
        8 + c.bit_length() / 8 if field.is_prime else field.scalar_bytes(c) for c in charpoly[1:]
    )
    check_memory(n * n * sum(sizes), "the adjugate")
    audit, columns, matrices = operator.audit(scaled=True), units, []
    expected = audit.probes
    for k in reversed(range(n)):
        matrix = operator.from_columns(columns)
        rows, images = audit.products(matrix)
        confirm(rows == expected)
        expected = images + audit.probes * charpoly[k]
        scale = operator.denominator ** (n - 1 - k)
        matrices.append(matrix if scale == 1 else matrix * operator.field.scalar(1, scale))
        columns = operator.step(columns, units, [-charpoly[k]] * n)
        run.report("adjugate", n - k, n)
    confirm(not any(columns) and expected == expected * 0)
    return matrices[::-1]
