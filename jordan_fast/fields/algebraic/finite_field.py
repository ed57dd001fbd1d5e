"""The fields GF(p^k), on python-flint's `fq_default`.

That type has two traps: its zero is true, and the `inverse` of zero aborts the process.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

import flint

from jordan_fast.fields.base import Cleared, FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import name_latex, polynomial_latex, polynomial_text
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.factoring.primes import random_words
from jordan_fast.fields.flint.columns import from_ints, residue_columns
from jordan_fast.fields.prime_field import prime_field
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from .extension import ExtensionField
from .matrix import CoordinateMatrix

NORM_DEGREE = 24
"""From this degree on, FLINT factors the norm over GF(p) faster than the polynomial itself."""

_LAST_CONWAY_PRIME = 109_987


@lru_cache(maxsize=64)
def finite_field(p: int, modulus: tuple[int, ...], name: str) -> FiniteField:
    return FiniteField(p, modulus, name)


class FiniteField(ExtensionField):
    def __init__(self, p: int, modulus: tuple[int, ...], name: str) -> None:
        super().__init__(prime_field(p), prime_field(p).polynomial(modulus))
        self.names, self._spec = (name,), ("finite", p, modulus, name)
        polynomial = flint.fmpz_mod_poly_ctx(p)(list(modulus))
        self._scalars: Any = flint.fq_default_ctx(modulus=polynomial, var=name)
        self._polynomials: Any = flint.fq_default_poly_ctx(self._scalars)

    @property
    def spec(self) -> Any:
        return self._spec

    def __repr__(self) -> str:
        [name] = self.names
        return f"{self.prime_field}[{name}]/({polynomial_text(self._modulus, name)})"

    @property
    def latex(self) -> str:
        name = name_latex(self.names[0])
        return f"{self.prime_field.latex}[{name}]/({polynomial_latex(self._modulus, name)})"

    def scalar(self, numerator: Any, denominator: Any = 1) -> Scalar:
        is_own = isinstance(numerator, flint.fq_default)
        value = numerator if is_own else self._scalars(int(numerator))
        return value if denominator == 1 else value / denominator

    def element(self, coordinates: Sequence[Any]) -> Scalar:
        return self._scalars(list(map(int, coordinates)))

    def coordinates(self, value: Any) -> list[Any]:
        return list(map(int, self.scalar(value).to_list()))

    def polynomial(self, coefficients: Sequence[Any]) -> Polynomial:
        return self._polynomials(list(map(self.scalar, coefficients)))

    def to_sympy(self, scalar: Scalar) -> Any:
        """A polynomial in the generator's symbol, with the residues in 0 … p−1."""
        sympy = require("sympy", "sympy")
        return sympy.Poly(self.coordinates(scalar)[::-1], sympy.Symbol(self.names[0])).as_expr()

    @property
    def atoms(self) -> list[Node]:
        return [Node("name", self.names)]

    def terms(self, scalar: Scalar) -> list[tuple[Any, tuple[int, ...]]]:
        return [(c, (k,)) for k, c in reversed(list(enumerate(self.coordinates(scalar)))) if c]

    def identity_of(self, scalar: Scalar) -> Hashable:
        first, *others = self.coordinates(scalar)
        return (self._spec[2], first, *others) if any(others) else int(first)

    def scalar_bytes(self, scalar: Scalar) -> int:
        return self.degree * self.prime_field.scalar_bytes(self.characteristic)

    def small_scalar(self, draw: Any) -> Scalar:
        return self.element([draw.randrange(self.characteristic) for _ in range(self.degree)])

    def random_matrix(self, rows: int, columns: int) -> FieldMatrix:
        words = [word >> 2 for word in random_words(rows * columns * self.degree)]
        return self.uncleared(rows, columns, (words, 1))

    def uncleared(self, rows: int, columns: int, cleared: Cleared) -> FieldMatrix:
        prime: Any = self.prime_field
        parts = self.split(cleared[0])
        return CoordinateMatrix.of_parts(
            self, [prime.reduced(from_ints(rows, columns, x)) for x in parts]
        )

    def part_columns(self, part: FieldMatrix, indices: list[int]) -> FieldMatrix:
        return residue_columns(part, indices, self.prime_field.matrix)

    def seems_independent(self, matrix: CoordinateMatrix) -> bool:
        """A few more rows than columns mostly show it."""
        rows, columns = matrix.nrows(), matrix.ncols()
        wanted = min(rows, columns + 4)
        chosen = matrix.transpose().columns([k * rows // wanted for k in range(wanted)])
        return self._are_independent(chosen) or self._are_independent(matrix.transpose())

    def _are_independent(self, rows: CoordinateMatrix) -> bool:
        """Each is held as a polynomial, so that a step of the elimination is one call of FLINT."""
        pivots: dict[int, Polynomial] = {}
        for row in map(self._polynomials, rows.tolist()):
            rest = row
            while rest.degree() in pivots:
                rest -= pivots[rest.degree()] * rest.leading_coefficient()
            if rest.is_zero():
                return False
            pivots[rest.degree()] = rest.monic()
        return True

    def factor(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        if polynomial.degree() < NORM_DEGREE:
            return list(polynomial.factor()[1])
        parts = polynomial.factor_squarefree()[1]
        return [(f, power) for part, power in parts for f in self._by_norm(part.monic())]

    def _by_norm(self, f: Polynomial) -> list[Polynomial]:
        """A factor of the norm that occurs once in it shares one irreducible factor with f."""
        norm, conjugate, factors = f, f.coeffs(), []
        for _ in range(1, self.degree):
            conjugate = [c.frobenius(1) for c in conjugate]
            norm *= self._polynomials(conjugate)
        prime = self.prime_field
        *small, (_, last) = sorted(
            prime.factor(prime.polynomial(list(map(int, norm.coeffs())))), key=lambda g: len(g[0])
        )
        for g, power in [*small, (None, last)]:
            shared = f if g is None else f.gcd(self.polynomial(g.coeffs()) % f)
            factors += [shared] if power == 1 else [h for h, _ in shared.factor()[1]]
            f //= shared
        return factors

    def factor_key(self, coefficients: Sequence[Any]) -> Any:
        return len(coefficients), [self.coordinates(-c)[::-1] for c in coefficients]

    def pth_root(self, polynomial: Polynomial) -> Polynomial:
        step = min(self.characteristic, polynomial.length())
        return self.polynomial([c.pth_root() for c in polynomial.coeffs()[::step]])


def field_of(scalar: Any) -> FiniteField:
    """An `fq_default` does not tell its field, but its generator's powers do."""
    p, degree = int(scalar.polynomial().modulus()), len(scalar.to_list())
    generator = scalar * 0 + flint.fmpz_poly([0, 1])
    modulus = *map(int, (-(generator**degree)).to_list()), 1
    return finite_field(p, modulus, str(generator) if degree > 1 else "a")


def conway_polynomial(p: int, degree: int) -> tuple[int, ...]:
    """Where its table has none, FLINT silently takes another polynomial. That one's root does not
    have the norms that Conway's definition asks for."""
    if p <= _LAST_CONWAY_PRIME:
        context: Any = flint.fq_default_ctx(p, degree)
        primes = [int(q) for q, _ in flint.fmpz(p - 1).factor()]
        least = next(g for g in count(1) if all(pow(g, (p - 1) // q, p) != 1 for q in primes))
        below = [(1, [-least, 1])] + [
            (k, flint.fq_default_ctx(p, k).modulus().coeffs())
            for k in range(2, degree)
            if degree % k == 0
        ]
        ring: Any = flint.fq_default_poly_ctx(context)
        a = context.gen()
        if all(
            ring(list(map(int, f)))(a ** ((p**degree - 1) // (p**k - 1))) == 0 for k, f in below
        ):
            return tuple(map(int, context.modulus().coeffs()))
    raise InputError(
        f"FLINT has no Conway polynomial for GF({p}^{degree}): give a polynomial, as in "
        "GF(2)[a]/(a^2 + a + 1)"
    )
