"""What `verify` needs with parameters. It works on FLINT's polynomials, without fractions."""

from __future__ import annotations

from itertools import count
from math import prod
from random import Random
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial

_POINTS = 3


def _cleared(scalars: list[Any]) -> tuple[list[Any], Any]:
    distinct: list[Any] = []
    for x in scalars:
        distinct += [x._bottom] * (x._bottom not in distinct)
    common = prod(distinct)
    return [x._top * (common / x._bottom) for x in scalars], common


def is_parametric_basis(a: FieldMatrix, p: FieldMatrix, j: FieldMatrix) -> bool:
    """Whether `A·P = P·J` is an identity, and det P is not the zero function."""
    n, ring = a.nrows(), a.field.ring
    if not n:
        return True
    (left, d), (basis, _), (right, e) = (_cleared(m.entries()) for m in (a, p, j))

    def entry(x: list[Any], y: list[Any], i: int, k: int) -> Any:
        return sum(x[i * n + m] * y[m * n + k] for m in range(n))

    places = ((i, k) for i in range(n) for k in range(n))
    differences = (entry(left, basis, *at) * e - entry(basis, right, *at) * d for at in places)
    if any(f % ring.modulus for f in differences):
        return False
    draw = Random(0)
    points = ({slot: draw.getrandbits(16) for slot in ring.slots} for _ in range(_POINTS))
    at_points = (_is_nonsingular([f.subs(point) for f in basis], n, ring) for point in points)
    return any(at_points) or _is_nonsingular(basis, n, ring)


def _is_nonsingular(entries: list[Any], n: int, ring: Any) -> bool:
    rows, last = [entries[i * n : (i + 1) * n] for i in range(n)], 1
    while rows:
        if (k := next((k for k, row in enumerate(rows) if row[0] % ring.modulus), None)) is None:
            return False
        lead, *pivot = rows.pop(k)
        rows = [
            [(x * lead - y * r[0]) / last for x, y in zip(r[1:], pivot, strict=True)] for r in rows
        ]
        last = lead
    return True


def is_irreducible_with_parameters(f: Polynomial, field: Any) -> bool:
    """And separable. Over larger constants, a square-free norm has as many factors as f."""
    x, a, *variables = field.ring.variables
    whole: Any = sum(c * x**k for k, c in enumerate(_cleared(f.coeffs())[0]))
    if f.degree() == 1 or (not field.constants.is_prime and f.gcd(f.derivative()).degree() > 0):
        return bool(f.degree() == 1)
    for k in count():
        shift = a * (variables[0] ** k if field.characteristic else k)
        norm = field.ring.modulus.resultant(whole.compose(x - shift, a, *variables), 1)
        powers = [power for g, power in norm.factor()[1] if g.degrees()[0] > 0]
        if field.constants.is_prime or max(powers) == 1:
            return powers == [1] and bool(f.derivative())
    raise AssertionError
