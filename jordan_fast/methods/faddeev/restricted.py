"""`method="faddeev"` over an extension: the kernels run on the matrix over the prime field.

Restricting scalars merges conjugate eigenvalues. So each factor that the kernels find is factored
over the extension, and its generators are split among those factors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from jordan_fast.fields.matrices.dense import ExactMatrix
from jordan_fast.linalg.certificate import RefutedError
from jordan_fast.linalg.chains import Chains
from jordan_fast.linalg.generic.operator import GenericOperator
from jordan_fast.linalg.generic.primary import primary_chains
from jordan_fast.methods.base import Method
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIMENSION
from jordan_fast.runtime.run import Run

_ATTEMPTS = 4


class FaddeevOverExtension(Method):
    operator: GenericOperator[Any]

    def __init__(
        self, operator: Any, run: Run, over_prime_field: Callable[[ExactMatrix], Method]
    ) -> None:
        super().__init__(operator, run)
        if (size := operator.n * operator.field.degree) > MAX_DIMENSION:
            raise InputError(
                f"over {operator.field.prime_field} the matrix has {size} rows, and this method's "
                f'limit is {MAX_DIMENSION}: use method="auto"'
            )
        self._over_prime_field = over_prime_field

    def candidates(self) -> Iterator[list[Chains]]:
        operator, field = self.operator, self.operator.field
        restricted = operator.matrix.in_field().restricted()
        method = self._over_prime_field(ExactMatrix.of(field.prime_field, restricted))
        parts = []
        for chains in method.prove().chains:
            whole = field.polynomial(method.operator.in_field(chains.factor).coeffs())
            vectors = [
                operator.vector(field.scalars(operator.n, (v.ints(), 1))) for v in chains.generators
            ]
            exponent = chains.lengths[0]
            for factor, _ in field.factor(whole):
                cofactor = list(((whole // factor) ** exponent).coeffs())
                parts.append((factor, exponent, operator.evaluate(cofactor, vectors)))
        for _ in range(_ATTEMPTS):
            with suppress(RefutedError):
                found = [primary_chains(operator, *part) for part in parts]
                yield [chains for chains in found if chains.lengths]
