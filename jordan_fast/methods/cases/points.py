"""A generic point of each irreducible component of the solutions of some equations.

A polynomial is 0 on a whole component if it is 0 at that point. For at most one equation this is
exact: it is a matter of division. For more, the points are found modulo a random prime of 62 bits,
in random coordinates, where a polynomial of degree d is wrongly 0 with a chance of about d/2^61.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from math import comb
from random import SystemRandom
from typing import Any, NamedTuple, Protocol

import flint

from jordan_fast.fields.algebraic.factoring import simple_roots
from jordan_fast.fields.factoring.primes import random_prime
from jordan_fast.fields.parametric.ring import GENERATOR, Multivariate, Ring, SwellError

from .budget import MeteredRing

LARGE_PRIME = 1 << 50
"""A smaller characteristic has too few coordinates for random ones to be generic."""


class Point(Protocol):
    @property
    def dimension(self) -> int: ...

    def is_root(self, f: Multivariate) -> bool: ...


class _ExactPoint(NamedTuple):
    ring: Ring
    equation: Multivariate | None
    dimension: int

    def is_root(self, f: Multivariate) -> bool:
        f = self.ring.reduced(f)
        return not f or (
            self.equation is not None and self.ring.quotient(f, self.equation) is not None
        )


class _ModularPoint:
    """Its coordinates lie in one extension of GF(p)."""

    def __init__(self, field: Any, coordinates: list[Any], dimension: int) -> None:
        self.field, self.dimension = field, dimension
        self.coordinates = [field.zero() + x for x in coordinates]
        self._powers: dict[tuple[int, int], Any] = {}

    def _power(self, place: int, k: int) -> Any:
        if (place, k) not in self._powers:
            self._powers[place, k] = self.coordinates[place] ** int(k)
        return self._powers[place, k]

    def values(self, f: Multivariate, free: int = 0) -> dict[tuple[int, ...], Any]:
        """By the exponents of the first so many variables, for which it has no coordinates."""
        p, zero, last = int(self.field.prime()), self.field.zero(), len(self.coordinates) - 1
        sums: dict[tuple[int, ...], Any] = {}
        for monomial, c in f.terms():
            key = monomial[: free + max(last, 0)]
            value = self._power(last, monomial[-1]) if self.coordinates else zero + 1
            sums[key] = sums.get(key, zero) + value * _residue(c, p)
        values: dict[tuple[int, ...], Any] = {}
        for key, total in sums.items():
            term = total
            for place, k in enumerate(key[free:]):
                term = term * self._power(place, k) if k else term
            values[key[:free]] = values.get(key[:free], zero) + term
        return values

    def is_root(self, f: Multivariate) -> bool:
        return all(value == 0 for value in self.values(f).values())


def _residue(c: Any, p: int) -> int:
    return int(c.p) * pow(int(c.q), -1, p) % p if isinstance(c, flint.fmpq) else int(c)


def generic_points(
    ring: MeteredRing, equations: Sequence[Multivariate], slots: Sequence[int]
) -> list[Point]:
    """The equations are irreducible and distinct. Other slots than these hold constants."""
    if len(equations) < 2:
        return [_ExactPoint(ring, next(iter(equations), None), len(slots) - len(equations))]
    solver = _Solver(ring, equations, slots)
    return [solver.in_ring(point, len(slots) - solver.size) for point in solver.points()]


class _Solver:
    """By elimination. In generic coordinates every polynomial is monic in the first variable, and
    the projection that forgets it keeps components apart."""

    def __init__(
        self, ring: MeteredRing, equations: Sequence[Multivariate], everything: Sequence[int]
    ) -> None:
        slots = [slot for slot in everything if any(slot in ring.used(f) for f in equations)]
        self._ring, self._draw, constants, free = (
            ring,
            SystemRandom(),
            ring.constants,
            len(everything),
        )
        self._p, generator = constants.characteristic, 0
        if not self._p:
            primes = simple_roots(
                constants.defining_polynomial, (random_prime(62) for _ in count())
            )
            self._p, generator = next((p, roots[0]) for p, roots in primes if roots)
        # No component is lost on a slice with as many dimensions as there are equations.
        self.size = min(len(slots), len(equations))
        self._is_generic = self._p > LARGE_PRIME
        is_plane = len(slots) == free <= 2
        if constants.characteristic and not (constants.is_prime and (self._is_generic or is_plane)):
            raise SwellError("the field is too small for generic coordinates")
        self._context: Any = flint.nmod_mpoly_ctx.get(
            ("y", self.size), modulus=self._p, ordering="lex"
        )
        self._prime_field: Any = flint.fq_default_ctx(self._p, 1)
        one, ys = self._context.constant(1), self._context.gens()
        self._images = [one * self._random() for _ in ring.variables]
        self._images[GENERATOR] = one * generator
        for k, slot in enumerate(slots):
            self._images[slot] = (
                sum((y * self._random() for y in ys), self._images[slot])
                if self._is_generic
                else ys[k]
            )
        self._equations = list(map(self._image, equations))

    def _random(self) -> int:
        return self._draw.randrange(self._p)

    def _image(self, f: Multivariate) -> Any:
        self._ring.spend(len(f) * comb(int(f.total_degree()) + self.size, self.size))
        kind, p = type(self._context), self._p
        residues = kind.get(("v", len(self._images)), modulus=p, ordering="lex").from_dict(
            {k: _residue(c, p) for k, c in f.terms()}
        )
        return residues.compose(*self._images)

    def in_ring(self, point: _ModularPoint, more: int) -> _ModularPoint:
        coordinates = [
            sum(point.values(image).values(), point.field.zero()) for image in self._images
        ]
        return _ModularPoint(point.field, coordinates, point.dimension + more)

    def points(self) -> list[_ModularPoint]:
        return self._solve(self._equations, 0)

    def _solve(self, equations: list[Any], first: int) -> list[_ModularPoint]:
        """They have no variable before this one."""
        common, free = self._context.constant(0), self.size - first - 1
        for f in equations:
            common = common.gcd(f)
        line = _ModularPoint(self._prime_field, [self._random() for _ in range(free)], free)
        found = [] if common.is_constant() else list(self._above(line, [common]))
        lowest, *others = sorted(
            (f / common for f in equations if f), key=lambda f: f.total_degree()
        )
        if not free or lowest.is_constant():
            return found
        mixed = others
        if self._is_generic and others[1:]:
            # So many resultants share no zero but those of the projection.
            mixed = [sum(g * self._random() for g in others) for _ in range(free + 1)]
        below = self._solve([self._resultant(lowest, g, first) for g in mixed], first + 1)
        return found + [point for base in below for point in self._above(base, [lowest, *others])]

    def _resultant(self, f: Any, g: Any, first: int) -> Any:
        """With no repeated factor."""
        low, high = int(f.total_degree()), int(g.total_degree())
        self._ring.spend(comb(low * high + (free := self.size - first - 1), free) ** 2 * low // 8)
        if not (whole := f.resultant(g, first)):
            return whole
        result = self._context.constant(1)
        for part, _ in whole.factor_squarefree()[1]:
            result *= part
        return result

    def _above(self, base: _ModularPoint, equations: list[Any]) -> Iterator[_ModularPoint]:
        make: Any = flint.fq_default_poly_ctx(base.field)
        common, first = make([]), self.size - len(base.coordinates) - 1
        for f in equations:
            values = {int(k[-1]): x for k, x in base.values(f, first + 1).items()}
            common = common.gcd(make([values.get(k, 0) for k in range(max(values) + 1)]))
        self._ring.spend(4 * common.degree() ** 3)
        for f, _ in common.factor()[1]:
            if f.degree() == 1:
                yield _ModularPoint(base.field, [-f[0], *base.coordinates], base.dimension)
                continue
            if base.field.degree() > 1:
                raise SwellError("the field is too small for generic coordinates")
            modulus = flint.fmpz_mod_poly_ctx(self._p)(list(map(int, f.coeffs())))
            field: Any = flint.fq_default_ctx(
                modulus=modulus, check_modulus=False, check_prime=False
            )
            yield _ModularPoint(field, [field.gen(), *map(int, base.coordinates)], base.dimension)
