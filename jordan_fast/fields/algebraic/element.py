"""A number of a number field."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from jordan_fast.fields.base import FieldValue
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.storage import reduction

_RATIONALS = int, fmpz, fmpq

_SOLVED_DEGREE, _SOLVED_BITS = 8, 2000
"""FLINT's xgcd is quadratic in the bits. With a low degree and so many, a system is faster."""


class FieldNumber(FieldValue):
    """An exact algebraic number. Arithmetic between two fields is in the one that they generate."""

    __slots__ = ("_value",)

    def __init__(self, field: Any, value: Any) -> None:
        self._field, self._value = field, value

    def to_list(self) -> list[fmpq]:
        """Its coordinates, in the powers of the root of the field's defining polynomial."""
        coordinates: list[fmpq] = self._value.coeffs()
        return coordinates + [fmpq()] * (self._field.degree - len(coordinates))

    def to_sympy(self) -> Any:
        return self._field.to_sympy(self)

    def __complex__(self) -> complex:
        with precision(64):
            ball = self._field.ball(self)
        return complex(*(0.0 if 0 in x else float(x) for x in (ball.real, ball.imag)))

    def __float__(self) -> float:
        if self._field.sign(self) is None:
            raise InputError(f"{self!s:.60} is not real: use complex()")
        return complex(self).real

    def __repr__(self) -> str:
        return str(self._field.written(self, self._field.notation))

    def _latex(self) -> str:
        return str(self._field.written(self, self._field.latex_notation))

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("scalar", self._field.spec, self._field.dump([self]))

    def __bool__(self) -> bool:
        return bool(self._value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _RATIONALS):
            return bool(self._value == other)
        if not isinstance(other, FieldNumber):
            return bool(self._mixed(operator.eq, other) is True) or NotImplemented
        if other._field is self._field or min(len(self._value), len(other._value)) < 2:
            return bool(self._value == other._value)
        return bool(self._field.as_root(self) == other._field.as_root(other))

    def __hash__(self) -> int:
        mean = self._field.mean(self)
        return hash(Fraction(int(mean.p), int(mean.q)))

    def _mixed(self, combine: Callable[[Any, Any], Any], other: Any) -> Any:
        pair = self._field.together(self, other)
        return NotImplemented if pair is None else combine(*pair)

    def __neg__(self) -> FieldNumber:
        return FieldNumber(self._field, -self._value)

    def __pos__(self) -> FieldNumber:
        return self

    def __add__(self, other: Any) -> Any:
        if type(other) is FieldNumber and other._field is self._field:
            return FieldNumber(self._field, self._value + other._value)
        if isinstance(other, _RATIONALS):
            return FieldNumber(self._field, self._value + other)
        return self._mixed(operator.add, other)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        if type(other) is FieldNumber and other._field is self._field:
            return FieldNumber(self._field, self._value - other._value)
        return self._mixed(operator.sub, other)

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        field = self._field
        if type(other) is FieldNumber and other._field is field:
            return FieldNumber(field, self._value * other._value % field._modulus)
        if isinstance(other, _RATIONALS):
            return FieldNumber(field, self._value * other)
        return self._mixed(operator.mul, other)

    __rmul__ = __mul__

    def _inverse(self) -> FieldNumber:
        if not self._value:
            raise ZeroDivisionError("division by zero")
        if len(self._value) == 1:
            return FieldNumber(self._field, fmpq_poly([1 / self._value[0]]))
        modulus = self._field._modulus
        degree = modulus.degree()
        bits = max(f.numer().height_bits() for f in (self._value, modulus))
        if degree > _SOLVED_DEGREE or bits < _SOLVED_BITS:
            return FieldNumber(self._field, self._value.xgcd(modulus)[1])
        multiples = [self._value.left_shift(i) % modulus for i in range(degree)]
        system = fmpq_mat([[f[j] for f in multiples] for j in range(degree)])
        solution: Any = system.solve(fmpq_mat(degree, 1, [1] + [0] * (degree - 1)))
        return FieldNumber(self._field, fmpq_poly(solution.entries()))

    def __truediv__(self, other: Any) -> Any:
        return self._mixed(lambda x, y: x * y._inverse(), other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._inverse().__mul__(other)

    def __pow__(self, exponent: Any) -> Any:
        k = operator.index(exponent)
        base, result = self._inverse() if k < 0 else self, self._field.scalar(1)
        for bit in f"{abs(k):b}":
            result = result * result * base if bit == "1" else result * result
        return result
