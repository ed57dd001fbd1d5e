"""The roots of an irreducible polynomial over a number field."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import combinations, count
from typing import Any

import flint

from jordan_fast.fields.base import BaseField, Polynomial
from jordan_fast.fields.roots import TIE_PRECISION, Roots, in_order
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import precision


class RootsOverField(Roots):
    """Those of a factor with real coefficients are in the order that they have over Q. The others
    go by real part, and then by imaginary part."""

    def __init__(self, factor: Polynomial, field: BaseField) -> None:
        super().__init__(factor, field)

    @cached_property
    def has_real_coefficients(self) -> bool:  # type: ignore[override]
        return all(self.field.sign(c) is not None for c in self.factor.coeffs())

    def _all(self, prec: int) -> list[Any]:
        """Disjoint balls. Each one's mirror image meets at most one."""
        if self.degree == 1:
            with precision(prec):
                return [self.field.ball(-self.factor[0])]
        for bits in (prec + 32 << k for k in count()):
            with precision(bits):
                polynomial: Any = flint.acb_poly(list(map(self.field.ball, self.factor.coeffs())))
                try:
                    roots = polynomial.roots(
                        tol=flint.arb(2) ** (-bits * 7 // 8 + 16), maxprec=2 * bits
                    )
                except ValueError:
                    continue
                pairs = combinations(roots, 2)
                if all(z.rel_accuracy_bits() >= prec for z in roots) and all(
                    abs(z - w) > 8 * (z.rad() + w.rad()) for z, w in pairs
                ):
                    return list(roots)
        raise AssertionError

    def _isolate(self, prec: int) -> tuple[list[Any], list[Any]]:
        roots = self._all(prec)
        real = sorted((flint.acb(z.real) for z in roots if 0 in z.imag), key=lambda z: z.real.mid())
        return real, [z for z in roots if z.imag > 0]

    @cached_property
    def _places(self) -> list[Any]:
        roots = self._all(TIE_PRECISION)
        with precision(TIE_PRECISION):
            return sorted(roots, key=cmp_to_key(in_order))

    def balls(self, prec: int) -> list[Any]:
        if self.has_real_coefficients:
            return super().balls(prec)
        if prec <= TIE_PRECISION:
            return self._places
        if self._finest[0] < prec:
            finer = self._all(prec)
            self._finest = prec, [next(filter(z.overlaps, finer)) for z in self._places]
        return self._finest[1]

    @cached_property
    def symbols(self) -> list[Any]:
        from jordan_fast.fields.sympy_roots import radicals, roots_in_turn

        coefficients = list(map(self.field.to_sympy, self.factor.coeffs()))
        if (found := radicals(coefficients)) is None:
            return roots_in_turn(coefficients)
        places = {self._nearest(root): root for root in found}
        return [places[k] for k in range(self.degree)]

    def _nearest(self, root: Any) -> int:
        def ball() -> Any:
            digits = flint.ctx.prec // 3
            value = flint.acb(*map(str, root.evalf(digits, maxn=8 * digits).as_real_imag()))
            error = flint.arb(0, 1) * abs(value) / 10 ** (digits - 5)
            return value + flint.acb(error, error)

        return self.index_of(ball)


def roots_over(factor: Polynomial, field: BaseField) -> Roots:
    """A factor with rational coefficients is irreducible over Q too, and has those roots."""
    if all(len(c._value) < 2 for c in factor):
        return Roots(field.prime_field.polynomial([c._value[0] for c in factor]))
    return RootsOverField(factor, field)
