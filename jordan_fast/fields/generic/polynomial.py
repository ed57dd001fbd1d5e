"""Polynomials over any field, with the names that python-flint gives its own."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from jordan_fast.fields.base import FieldValue, Scalar
from jordan_fast.fields.display import polynomial_latex, polynomial_text
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction


class FieldPolynomial(FieldValue):
    """An immutable polynomial in x. Its coefficients ascend."""

    __slots__ = ("_coefficients",)

    def __init__(self, field: Any, coefficients: Iterable[Scalar]) -> None:
        self._field, self._coefficients = field, list(coefficients)
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    def coeffs(self) -> list[Scalar]:
        return list(self._coefficients)

    def degree(self) -> int:
        """−1 for the zero polynomial."""
        return len(self._coefficients) - 1

    def leading_coefficient(self) -> Scalar:
        return self[max(self.degree(), 0)]

    def is_zero(self) -> bool:
        return not self._coefficients

    def to_sympy(self, x: Any = None) -> Any:
        """An expression in `x`, by default `Symbol("x")`."""
        sympy = require("sympy", "sympy")
        if x is None and "x" in self._field.parameters:
            raise InputError("x is the name of a parameter: give to_sympy another symbol")
        x = sympy.Symbol(x or "x") if x is None or isinstance(x, str) else x
        return sympy.Add(*(c.to_sympy() * x**k for k, c in enumerate(self._coefficients)))

    def __getitem__(self, k: int) -> Scalar:
        return self._coefficients[k] if 0 <= k <= self.degree() else self._field.scalar(0)

    def __iter__(self) -> Any:
        return iter(self._coefficients)

    def __len__(self) -> int:
        return len(self._coefficients)

    def __eq__(self, other: object) -> bool:
        theirs = (
            other.coeffs() if hasattr(other, "is_zero") and hasattr(other, "coeffs") else [other]
        )
        return all(a == b for a, b in zip_longest(self._coefficients, theirs, fillvalue=0))

    def __hash__(self) -> int:
        return hash(tuple(self._coefficients) if self.degree() > 0 else self[0])

    def __repr__(self) -> str:
        return polynomial_text(self)

    def _repr_latex_(self) -> str:
        return f"${polynomial_latex(self)}$"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("polynomial", self._field.spec, self._field.dump(self._coefficients))

    def _like(self, coefficients: Iterable[Scalar]) -> FieldPolynomial:
        return FieldPolynomial(self._field, coefficients)

    def _lifted(self, other: Any) -> FieldPolynomial:
        return other if isinstance(other, FieldPolynomial) else self._field.polynomial([other])

    def __neg__(self) -> FieldPolynomial:
        return self._like(-c for c in self)

    def __add__(self, other: Any) -> FieldPolynomial:
        pairs = zip_longest(self, self._lifted(other), fillvalue=self._field.scalar(0))
        return self._like(a + b for a, b in pairs)

    __radd__ = __add__

    def __sub__(self, other: Any) -> FieldPolynomial:
        return self.__add__(-self._lifted(other))

    def __rsub__(self, other: Any) -> FieldPolynomial:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> FieldPolynomial:
        bare = self._field.bare
        terms = [(j, bare(b)) for j, b in enumerate(self._lifted(other)) if b]
        total = [bare(self._field.scalar(0))] * (len(self) + terms[-1][0] if terms else 0)
        for i, a in enumerate(map(bare, self)):
            for j, b in terms if a else ():
                total[i + j] = total[i + j] + a * b
        return self._like(map(self._field.of_bare, total))

    __rmul__ = __mul__

    def __truediv__(self, scalar: Scalar) -> FieldPolynomial:
        return self.__mul__(self._field.scalar(1) / scalar)

    def __pow__(self, k: int) -> FieldPolynomial:
        if k < 0:
            raise ValueError("a polynomial has no negative power")
        result = self._lifted(1)
        for bit in f"{k:b}":
            result = result * result * self if bit == "1" else result * result
        return result

    def __divmod__(self, other: Any) -> tuple[FieldPolynomial, FieldPolynomial]:
        bare, of_bare = self._field.bare, self._field.of_bare
        divisor, rest, quotient = self._lifted(other), list(map(bare, self)), []
        inverse = bare(1 / divisor.leading_coefficient())
        terms = [(j, bare(b)) for j, b in enumerate(divisor._coefficients[:-1]) if b]
        for shift in reversed(range(len(rest) - divisor.degree())):
            quotient.append(of_bare(rest.pop() * inverse))
            top = bare(quotient[-1])
            for j, b in terms if top else ():
                rest[shift + j] = rest[shift + j] - top * b
        return self._like(reversed(quotient)), self._like(map(of_bare, rest))

    def __floordiv__(self, other: Any) -> FieldPolynomial:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> FieldPolynomial:
        return self.__divmod__(other)[1]

    def __call__(self, point: Any) -> Any:
        value = point * self._field.scalar(0)
        for c in reversed(self._coefficients):
            value = value * point + c
        return value

    def left_shift(self, k: int) -> FieldPolynomial:
        return self._like([self._field.scalar(0)] * k + self._coefficients)

    def derivative(self) -> FieldPolynomial:
        return self._like(c * k for k, c in enumerate(self) if k)

    def monic(self) -> FieldPolynomial:
        return self / self.leading_coefficient() if self else self

    def gcd(self, other: FieldPolynomial) -> FieldPolynomial:
        """The monic one."""
        result: FieldPolynomial = self._field.gcd(self, other)
        return result

    def xgcd(self, other: FieldPolynomial) -> tuple[FieldPolynomial, ...]:
        """The monic gcd g, and s and t with g = s·self + t·other."""
        one, zero = self._lifted(1), self._lifted(0)
        first, second = (self, one, zero), (other, zero, one)
        while second[0]:
            quotient = first[0] // second[0]
            a, b, c = (f - quotient * g for f, g in zip(first, second, strict=True))
            first, second = second, (a, b, c)
        inverse = 1 / first[0].leading_coefficient() if first[0] else 1
        return tuple(f * inverse for f in first)


def euclid(f: FieldPolynomial, g: FieldPolynomial) -> FieldPolynomial:
    while g:
        f, g = g, f % g
        g = g.monic()
    return f.monic()
