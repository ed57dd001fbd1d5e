"""What `verify` needs over a number field or GF(p^k). It works over the prime field instead."""

from __future__ import annotations

from itertools import count
from typing import Any

import flint

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.runtime.memory import check_memory


def restricted(matrix: FieldMatrix) -> FieldMatrix:
    """Each entry becomes the d×d matrix that multiplies by it. That keeps products and ranks."""
    field, size = matrix.field, matrix.nrows() * matrix.field.degree
    prime, modulus, powers = field.prime_field, field.defining_polynomial, range(field.degree)
    check_memory(64 * size * size, "the check")
    entries = []
    for row in matrix.tolist():
        values = (prime.polynomial(list(entry.to_list())) for entry in row)
        multiples = [value.left_shift(k) % modulus for value in values for k in powers]
        entries += [multiple[k] for k in powers for multiple in multiples]
    return prime.matrix(size, size, entries)


def is_irreducible_over_number_field(f: Polynomial, field: Any) -> bool:
    """The norm of f(x − s·a) has as many factors as f, for any s that leaves it square-free."""
    if f.degree() == 1 or f.gcd(f.derivative()).degree() > 0:
        return bool(f.degree() == 1)
    ring: Any = flint.fmpq_mpoly_ctx.get(("a", "x"), "lex")
    a, x = ring.gens()
    modulus = ring.from_dict({(u, 0): c for u, c in enumerate(field.defining_polynomial.coeffs())})
    whole = ring.from_dict(
        {(u, k): c for k, value in enumerate(f.coeffs()) for u, c in enumerate(value.to_list())}
    )
    norms = (modulus.resultant(whole.compose(a, x - s * a) % modulus, "a") for s in count())
    exponents = ([power for _, power in norm.factor()[1]] for norm in norms)
    return len(next(powers for powers in exponents if max(powers) == 1)) == 1
