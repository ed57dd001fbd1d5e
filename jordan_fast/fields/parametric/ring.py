"""Polynomials in several variables over a field of constants, on FLINT's own.

FLINT has them only over Q and GF(p). So the generator of a larger field of constants is one more
variable, and products are reduced by its defining polynomial.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb, prod
from typing import Any, TypeAlias

import flint

from jordan_fast.fields.base import Scalar
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_PRODUCT_WORK, MAX_TERMS
from jordan_fast.runtime.memory import check_memory

Multivariate: TypeAlias = Any
"""Such as `fmpq_mpoly` or `nmod_mpoly`."""

Terms: TypeAlias = list[tuple[tuple[int, ...], Scalar]]
"""The exponents of the variables, each with its constant."""

X, GENERATOR, FIRST = range(3)
"""The slots of the indeterminate of a polynomial over the field, of the constants' generator, and
of the first variable."""

_UNCHECKED_WORK = 1 << 16
_FEWER = "give some parameters values, or take a smaller matrix"


class SwellError(InputError):
    """A polynomial would be too large to work with."""


class Ring:
    def __init__(self, constants: Any, count: int) -> None:
        self.constants, self.slots = constants, range(FIRST, FIRST + count)
        names, p = ("v", FIRST + count), constants.characteristic
        if p >> 63:
            raise InputError("parameters over GF(p) need a prime p of at most 63 bits")
        if p:
            # python-flint fails to sort the factors of an `nmod_mpoly` with longer coefficients.
            kind: Any = flint.fmpz_mod_mpoly_ctx if p >> 31 else flint.nmod_mpoly_ctx
            self.context = kind.get(names, modulus=p, ordering="lex")
        else:
            self.context = flint.fmpq_mpoly_ctx.get(names, "lex")
        self.variables = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        coefficients = constants.defining_polynomial.coeffs()
        self.modulus = self.joined(map(self._number, coefficients), GENERATOR)

    def _number(self, value: Any) -> Any:
        return int(value) % p if (p := self.constants.characteristic) else value

    def constant(self, value: Scalar) -> Multivariate:
        if self.constants.is_prime:
            return self.context.constant(self._number(value))
        return self.joined(self.constants.coordinates(value), GENERATOR)

    def terms(self, f: Multivariate) -> Terms:
        """In lexicographic order, from the highest."""
        constants = self.constants
        grouped: dict[tuple[int, ...], list[Any]] = {}
        for monomial, c in f.terms():
            powers = tuple(map(int, monomial[FIRST:]))
            grouped.setdefault(powers, [0] * constants.degree)[monomial[GENERATOR]] = c
        make = (lambda c: constants.scalar(c[0])) if constants.is_prime else constants.element
        return [(powers, make(grouped[powers])) for powers in sorted(grouped, reverse=True)]

    def from_terms(self, terms: Iterable[tuple[Sequence[int], Scalar]]) -> Multivariate:
        coordinates = (lambda c: [c]) if self.constants.is_prime else self.constants.coordinates
        return self.context.from_dict(
            {
                (0, u, *powers): self._number(c)
                for powers, value in terms
                for u, c in enumerate(coordinates(value))
            }
        )

    def used(self, f: Multivariate) -> list[int]:
        """The slots of its variables, among them that of the indeterminate."""
        return [slot for slot, k in enumerate(f.degrees()) if k > 0 and slot != GENERATOR]

    def split(self, f: Multivariate, slot: int) -> list[Multivariate]:
        """Its ascending coefficients in one variable."""
        coefficients = []
        while f:
            f, rest = divmod(f, self.variables[slot])
            coefficients.append(rest)
        return coefficients

    def joined(self, coefficients: Iterable[Any], slot: int) -> Multivariate:
        variable = self.variables[slot]
        return sum((variable**k * c for k, c in enumerate(coefficients)), self.zero)

    def substituted(self, f: Multivariate, slot: int, value: Multivariate) -> Multivariate:
        result = self.zero
        for coefficient in reversed(self.split(f, slot)):
            result = self.times(result, value) + coefficient
        return result

    def reduced(self, f: Multivariate) -> Multivariate:
        return f if self.constants.is_prime else f % self.modulus

    def product(self, f: Multivariate, g: Multivariate) -> Multivariate:
        """Not reduced. It is refused if it would take long, since no signal stops FLINT."""
        if (work := len(f) * len(g)) > _UNCHECKED_WORK:
            degrees = [int(j + k) for j, k in zip(f.degrees(), g.degrees(), strict=True)]
            terms = min(work, most_terms(degrees, f.total_degree() + g.total_degree()))
            if terms > MAX_TERMS or work > MAX_PRODUCT_WORK:
                raise SwellError(
                    f"the expressions swell: polynomials of {len(f)} and {len(g)} terms would be "
                    f"multiplied, which is past the limit: {_FEWER}"
                )
            bits = sum(_bits(h.coefficient(len(h) // 2)) for h in (f, g))
            check_memory(terms * (64 + bits // 2), "a polynomial in the parameters", _FEWER)
        return f * g

    def times(self, f: Multivariate, g: Multivariate) -> Multivariate:
        return self.reduced(self.product(f, g))

    def power(self, f: Multivariate, k: int) -> Multivariate:
        result = self.one
        for bit in f"{k:b}":
            result = self.times(result, result)
            result = self.times(result, f) if bit == "1" else result
        return result

    def is_rational(self, f: Multivariate) -> bool:
        """Whether its coefficients lie in the prime field."""
        return bool(self.constants.is_prime or f.degrees()[GENERATOR] < 1)

    def norm(self, f: Multivariate) -> Multivariate:
        """The product of its conjugates, which is rational."""
        return self.modulus.resultant(f, GENERATOR)

    def cofactor(self, f: Multivariate) -> Multivariate:
        """What makes f rational, by Cayley and Hamilton's theorem. f has no indeterminate."""
        if self.is_rational(f):
            return self.one
        if not self.used(f):
            return self.constant(1 / self.terms(f)[0][1])
        return self.substituted(self.norm(self.variables[X] - f) // self.variables[X], X, f)

    def divided(self, f: Multivariate, g: Multivariate, slot: int) -> list[Multivariate]:
        """The quotient and the remainder in one variable, once f is multiplied by g's leading
        coefficient for each term of that quotient."""
        *lower, lead = self.split(g, slot)
        rest, quotient = self.split(f, slot), list[Multivariate]()
        while len(rest) > len(lower):
            top = rest.pop()
            rest, quotient = ([self.times(c, lead) for c in part] for part in (rest, quotient))
            quotient.append(top)
            for k, c in enumerate(lower, len(rest) - len(lower)):
                rest[k] = rest[k] - self.times(top, c)
        return [self.joined(reversed(quotient), slot), self.joined(rest, slot)]

    def quotient(self, f: Multivariate, g: Multivariate) -> Multivariate | None:
        """None if g does not divide f."""
        if self.is_rational(g):
            quotient, rest = divmod(f, g)
            return None if rest else quotient
        slot, result = (self.used(g) or [FIRST])[0], self.zero
        *_, lead = divisor = self.split(g, slot)
        if len(divisor) == 1:
            return self.times(f, self.cofactor(g))
        while f:
            *_, top = rest = self.split(f, slot)
            if len(rest) < len(divisor) or (step := self.quotient(top, lead)) is None:
                return None
            step = step * self.variables[slot] ** (len(rest) - len(divisor))
            result, f = result + step, f - self.times(step, g)
        return result

    def scale(self, polynomials: Sequence[Multivariate]) -> Multivariate:
        """The constant that gives them the plainest coefficients, the last one's first positive."""
        constants = self.constants
        values = [c for f in reversed(polynomials) for _, c in self.terms(f)]
        row = constants.matrix(1, len(values), values) * (1 / values[0])
        return self.constant(constants.primitive(row)[0, 0] / values[0])

    def normal(self, f: Multivariate) -> Multivariate:
        """The same for all its constant multiples. It has no indeterminate."""
        return self.times(f, self.scale([f])) if f else f


def most_terms(degrees: Sequence[int], total: int) -> int:
    """Of a polynomial with these degrees in its variables, and this in all."""
    count = sum(k > 0 for k in degrees)
    return int(min(prod(max(k, 0) + 1 for k in degrees), comb(max(int(total), 0) + count, count)))


def _bits(value: Any) -> int:
    return int(value.height_bits()) if isinstance(value, flint.fmpq) else int(value).bit_length()
