"""A rational function of the parameters."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpz

from jordan_fast.fields.base import FieldValue
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.storage import reduction

from .ring import Multivariate


class RationalFunction(FieldValue):
    """An exact scalar. Arithmetic between two fields is in the one that they generate.

    It is held in lowest terms, over a monic denominator whose coefficients lie in the prime field.
    """

    __slots__ = ("_bottom", "_top")

    def __init__(self, field: Any, top: Multivariate, bottom: Multivariate = None) -> None:
        self._field, self._top = field, top
        self._bottom = field.ring.one if bottom is None else bottom

    def to_sympy(self) -> Any:
        return self._field.to_sympy(self)

    def __complex__(self) -> complex:
        if (constant := self._field.constant_of(self)) is not None:
            return complex(constant if hasattr(constant, "to_list") else float(constant))
        if (value := self.to_sympy()).free_symbols:
            raise InputError(f"{self!s:.60} has parameters: substitute into its to_sympy()")
        return complex(value)

    def __repr__(self) -> str:
        return str(self._field.written(self, self._field.notation))

    def _latex(self) -> str:
        return str(self._field.written(self, self._field.latex_notation))

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("scalar", self._field.spec, self._field.dump([self]))

    def __bool__(self) -> bool:
        return bool(self._top)

    def __eq__(self, other: object) -> bool:
        if type(other) is int:
            return bool(self._bottom.is_one() and self._top == self._field.ring.one * other)
        try:
            return self._mixed(_are_equal, other) is True
        except InputError:
            return False

    def __hash__(self) -> int:
        """Equal functions in two fields have the same parameters in them."""
        if (constant := self._field.constant_of(self)) is not None:
            return hash(self._field.constants.identity_of(constant))
        return hash(frozenset(self._field.formula(self).names()))

    def _mixed(self, combine: Callable[[Any, Any], Any], other: Any) -> Any:
        if type(other) is RationalFunction and other._field is self._field:
            return combine(self, other)
        if isinstance(other, int | fmpz | fmpq):
            return combine(self, self._field.scalar(other))
        pair = self._field.together(self, other)
        return NotImplemented if pair is None else combine(*pair)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self._field, -self._top, self._bottom)

    def __pos__(self) -> RationalFunction:
        return self

    def __add__(self, other: Any) -> Any:
        return self._mixed(_sum, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self._mixed(lambda f, g: _sum(f, -g), other)

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        return self._mixed(_product, other)

    __rmul__ = __mul__

    def _inverse(self) -> RationalFunction:
        if not self._top:
            raise ZeroDivisionError("division by zero")
        inverse: RationalFunction = self._field.fraction(self._bottom, self._top)
        return inverse

    def __truediv__(self, other: Any) -> Any:
        return self._mixed(lambda f, g: _product(f, g._inverse()), other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._inverse().__mul__(other)

    def __pow__(self, exponent: Any) -> Any:
        k, ring = operator.index(exponent), self._field.ring
        base = self._inverse() if k < 0 else self
        return self._field.fraction(ring.power(base._top, abs(k)), ring.power(base._bottom, abs(k)))


def _are_equal(f: RationalFunction, g: RationalFunction) -> bool:
    return bool(f._top == g._top and f._bottom == g._bottom)


def _sum(f: RationalFunction, g: RationalFunction) -> Any:
    field, times = f._field, f._field.ring.times
    if not (f._top and g._top):
        return f or g
    if f._bottom == g._bottom:
        return field.fraction(f._top + g._top, f._bottom)
    shared = f._bottom.gcd(g._bottom)
    first, second = g._bottom / shared, f._bottom / shared
    return field.fraction(times(f._top, first) + times(g._top, second), times(f._bottom, first))


def _product(f: RationalFunction, g: RationalFunction) -> Any:
    field, times = f._field, f._field.ring.times
    if f._bottom.is_one() and g._bottom.is_one():
        return RationalFunction(field, times(f._top, g._top))
    return field.fraction(times(f._top, g._top), times(f._bottom, g._bottom))
