"""Which operator and which methods serve the fields beyond Q and GF(p). It loads on first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from jordan_fast.fields.algebraic.finite_field import FiniteField
from jordan_fast.fields.algebraic.number_field import NumberField
from jordan_fast.fields.base import row_for
from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.linalg.generic.finite_field import FiniteFieldOperator
from jordan_fast.linalg.generic.number_field import NumberFieldOperator
from jordan_fast.linalg.generic.operator import GenericOperator
from jordan_fast.linalg.generic.scalars import ScalarOperator
from jordan_fast.runtime.run import Run

from .auto.generic import AutoOverAnyField
from .base import Method
from .faddeev.restricted import FaddeevOverExtension
from .textbook.faddeev import ExactFaddeev
from .textbook.kernels import Kernels
from .textbook.parametric import AutoWithParameters

TIDY_SIZE = 5
"""Up to this size `auto` reduces rows as a person would, which gives the plainest P."""

_KERNELS: dict[type, tuple[Any, int]] = {
    NumberField: (NumberFieldOperator, 32),
    FiniteField: (FiniteFieldOperator, 16),
}
"""Each operator, with the degree past which its d² products cost more than scalars do."""


def operator_for(matrix: ExactMatrix) -> GenericOperator[Any]:
    if matrix.field.has_variables:
        return ScalarOperator(matrix)
    kind, most = row_for(_KERNELS, matrix.field, "a Jordan form")
    is_fit = matrix.n > TIDY_SIZE and matrix.field.degree <= most
    operator: GenericOperator[Any] = (kind if is_fit else ScalarOperator)(matrix)
    return operator


def auto(operator: Any, run: Run) -> Method:
    if operator.field.has_variables:
        return AutoWithParameters(operator, run)
    return (Kernels if operator.n <= TIDY_SIZE else AutoOverAnyField)(operator, run)


def faddeev(operator: Any, run: Run, over_prime_field: Callable[[ExactMatrix], Method]) -> Method:
    if operator.field.has_variables:
        return ExactFaddeev(operator, run)
    return FaddeevOverExtension(operator, run, over_prime_field)
