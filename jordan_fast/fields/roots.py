"""The roots of an irreducible polynomial over Q, in the canonical order, isolated on demand."""

from __future__ import annotations

from collections.abc import Callable
from functools import cmp_to_key
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.rationals import Q
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import fault
from jordan_fast.runtime.optional import require

_FIRST_PRECISION = 64
_TIE_DIGITS = 100
TIE_PRECISION = 400

_UNSCALED_BITS = 32
"""Roots that are larger or smaller than this are scaled to about 1. Arb's search starts there, and
gains only a bit with each step until it has told them apart."""


class Roots:
    """The real roots, increasing. Then the conjugate pairs, by real part and by the size of the
    imaginary part, with the negative one first."""

    has_real_coefficients = True

    def __init__(self, factor: Polynomial, field: BaseField = Q) -> None:
        self.factor, self.degree, self.field = factor, factor.degree(), field
        self._finest: tuple[int, list[Any]] = (0, [])

    def _isolate(self, prec: int) -> tuple[list[Any], list[Any]]:
        """Disjoint balls: the real roots in order, and those above the real axis."""
        whole = self.factor.numer()
        bits = (whole[0].bit_length() - whole[self.degree].bit_length()) // self.degree
        scale = flint.fmpq(2) ** (bits if abs(bits) > _UNSCALED_BITS and whole[0] else 0)
        if scale != 1:
            whole = self.factor(Q.polynomial([0, scale])).numer()
        with precision(prec):
            roots = [root for root, _ in whole.complex_roots()]
        if scale != 1:
            with precision(max(prec, *(z.bits() for z in roots))):
                roots = [z * flint.arb(2) ** bits for z in roots]
        real = sorted((root for root in roots if root.imag.is_zero()), key=lambda z: z.real.mid())
        return real, [root for root in roots if root.imag > 0]

    @cached_property
    def _ordered(self) -> tuple[list[Any], list[Any]]:
        real, upper = self._isolate(_FIRST_PRECISION)
        upper.sort(key=lambda z: z.real.mid())
        with precision(TIE_PRECISION):
            if any(_agree(upper[i - 1].real, upper[i].real) for i in range(1, len(upper))):
                upper = sorted(self._isolate(TIE_PRECISION)[1], key=cmp_to_key(in_order))
        return real, upper

    @property
    def real_count(self) -> int:
        if self.degree == 2:
            c, b, _ = self.factor.coeffs()
            return 2 if self.field.sign(b * b - 4 * c) == 1 else 0
        return 1 if self.degree == 1 else len(self._ordered[0])

    def balls(self, prec: int) -> list[Any]:
        """Each root as an `acb`, with a relative accuracy of at least `prec` bits."""
        known_prec, balls = self._finest
        if known_prec >= prec:
            return balls
        real, upper = self._ordered
        while prec > _FIRST_PRECISION:
            real, finer = self._isolate(prec)
            matches = [[z for z in finer if z.overlaps(known)] for known in upper]
            if all(len(match) == 1 for match in matches):
                upper = [match[0] for match in matches]
                break
            prec *= 2
        balls = [*real, *(z for root in upper for z in (root.conjugate(exact=True), root))]
        self._finest = prec, balls
        return balls

    def index_of(self, ball: Callable[[], Any]) -> int:
        """Of the root that `ball` encloses, ever more closely as the working precision rises."""
        bits = _FIRST_PRECISION
        while True:
            with precision(bits):
                value = ball()
            if len(near := [k for k, z in enumerate(self.balls(bits)) if z.overlaps(value)]) == 1:
                return near[0]
            if not near:
                raise fault("a number is not a root of its polynomial")
            bits *= 2

    @cached_property
    def symbols(self) -> list[Any]:
        """Each root in SymPy: a rational, a radical, or a `CRootOf`."""
        sympy = require("sympy", "sympy")
        coefficients = [Q.to_sympy(c) for c in self.factor.coeffs()]
        if self.degree == 1:
            return [-coefficients[0]]
        if self.degree == 2:
            centre = -coefficients[1] / 2
            radical = sympy.sqrt(centre**2 - coefficients[0])
            return [centre - radical, centre + radical]
        polynomial = sympy.PurePoly(coefficients[::-1], sympy.Symbol("x"))
        roots = [sympy.CRootOf(polynomial, i, radicals=False) for i in range(self.degree)]
        # SymPy has the real roots in this order too, and each pair with the negative one first.
        count = self.real_count
        pairs = [roots[i : i + 2] for i in range(count, self.degree, 2)]
        digits = 15
        while len(pairs) > 1 and (order := self._match(pairs, digits)) != list(range(len(pairs))):
            if order is None:
                digits *= 2
            else:
                pairs = [pairs[i] for i in order]
                break
        return roots[:count] + [root for pair in pairs for root in pair]

    def _match(self, pairs: list[list[Any]], digits: int) -> list[int] | None:
        """For each of our pairs, which of SymPy's it is, if so many digits tell them apart."""
        ours = self.balls(4 * digits + 20)[self.real_count + 1 :: 2]
        theirs = []
        with precision(4 * digits + 20):
            for _, root in pairs:
                scale, bare = root.as_coeff_Mul()
                value = flint.acb(*map(str, (scale * bare.eval_approx(digits)).as_real_imag()))
                error = flint.arb(0, 1) * abs(value) / 10 ** (digits - 3)
                theirs.append(value + flint.acb(error, error))
        matches = [[i for i, ball in enumerate(theirs) if ball.overlaps(z)] for z in ours]
        return [match[0] for match in matches] if all(len(m) == 1 for m in matches) else None


def roots_of(factor: Polynomial, field: Any) -> Roots:
    """Of an irreducible factor over any field. Only a field in C can tell them apart."""
    return Roots(factor, field) if field.is_prime else field.roots_of(factor)


def approximation(roots: Roots, index: int) -> str:
    """One root in decimals, far nearer to it than to any other."""
    digits = 10
    while True:
        with precision(4 * digits + 20):
            balls = roots.balls(4 * digits + 20)
            own, error = balls[index], abs(balls[index]) / 10 ** (digits - 3)
            if all(abs(z - own) > error for k, z in enumerate(balls) if k != index):
                return decimal_text(own, digits)
        digits *= 2


def decimal_text(ball: Any, digits: int) -> str:
    """Like `-0.63 + 1.09*i`. A part too small to have a correct digit is 0."""

    def part(x: Any) -> str:
        whole, mark, exponent = str(x.str(digits, radius=False)).partition("e")
        return (whole.rstrip("0").rstrip(".") if "." in whole else whole) + mark + exponent

    real = "0" if 0 in ball.real else part(ball.real)
    if 0 in ball.imag:
        return real
    return f"{real} {'+' if ball.imag > 0 else '-'} {part(ball.imag).lstrip('-')}*i"


def short_decimal(ball: Any) -> str:
    """For a reader: `-1.5*i`, not `0 - 1.5*i`."""
    text = decimal_text(ball, 10).replace(" 1*i", " i")
    return text.removeprefix("0 + ") if not text.startswith("0 - ") else "-" + text[4:]


def _agree(x: Any, y: Any) -> bool:
    return not abs(x - y) * 10**_TIE_DIGITS > abs(x).max(abs(y))


def in_order(z: Any, w: Any) -> int:
    tie = _agree(z.real, w.real) and not z.imag.overlaps(w.imag)
    x, y = (z.imag, w.imag) if tie else (z.real, w.real)
    return -1 if x.mid() < y.mid() else 1


def unit_scale(ball: Callable[[], Any]) -> Any:
    """The power of two that brings a very large or small number to about 1, and else 1. Beside a
    far larger term, the conjugates of a small one would be hard to tell apart."""
    with precision(_FIRST_PRECISION):
        mantissa, exponent = ball().abs_upper().man_exp()
    bits = int(mantissa.bit_length() + exponent)
    return flint.fmpq(2) ** (-bits if abs(bits) > _UNSCALED_BITS else 0)
