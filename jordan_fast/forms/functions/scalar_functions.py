"""The functions that are applied to matrices, with their Taylor coefficients f^(j)(z)/j!."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import reduce
from math import factorial, prod
from operator import add, mul
from typing import Any

import flint
from flint import fmpq

from jordan_fast.fields.base import BaseField, Scalar
from jordan_fast.fields.display import number_latex
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

_CHECKED_BITS = 256


class ScalarFunction(ABC):
    text: str
    """In x, for JSON."""

    definition = ""
    """What follows the formula, if that only names the function."""

    @abstractmethod
    def obstacle(self, roots: Roots, size: int) -> str | None:
        """Why a block of this size has no value, if it has none."""

    @abstractmethod
    def symbolic(self, z: Any, j: int) -> Any: ...

    @abstractmethod
    def ball(self, roots: Roots, z: Any, j: int) -> Any: ...

    @abstractmethod
    def written(self, root: str, j: int, is_latex: bool) -> str: ...

    def reduced(self, field: BaseField, z: Scalar, j: int) -> tuple[Scalar, int | None]:
        """Coefficient j at z, as a number times that of another order, or as a number alone."""
        return field.scalar(1), j


def scalar_function(stored: Any) -> ScalarFunction:
    return (
        {"sqrt": _SquareRoot, "log": _Logarithm}[stored]()
        if isinstance(stored, str)
        else _Expression(stored)
    )


def _quotient(top: str, number: fmpq, root: str, j: int, is_latex: bool) -> str:
    """top·number/root^j, of which any part may be 1."""
    base = root if root.isalnum() else f"({root})"
    power = (
        "" if root == "1" else base if j == 1 else f"{base}^{{{j}}}" if is_latex else f"{base}^{j}"
    )
    size = "" if number == 1 else f"({number_latex(number) if is_latex else number})"
    above = (" " if is_latex else "*").join(filter(None, (size, top))) or "1"
    return (
        above if not power else rf"\frac{{{above}}}{{{power}}}" if is_latex else f"{above}/{power}"
    )


class _SquareRoot(ScalarFunction):
    text = "sqrt(x)"

    @staticmethod
    def _binomial(j: int) -> fmpq:
        return prod((fmpq(1, 2) - k for k in range(j)), start=fmpq(1, factorial(j)))

    def obstacle(self, roots: Roots, size: int) -> str | None:
        return "so it has no primary square root" if roots.factor[0] == 0 and size > 1 else None

    def symbolic(self, z: Any, j: int) -> Any:
        sympy = require("sympy", "sympy")
        return sympy.sqrt(z) * sympy.binomial(sympy.S.Half, j) / z**j

    def ball(self, roots: Roots, z: Any, j: int) -> Any:
        return z.sqrt() * self._binomial(j) / z**j

    def written(self, root: str, j: int, is_latex: bool) -> str:
        value = rf"\sqrt{{{root}}}" if is_latex else f"sqrt({root})"
        return _quotient(value, self._binomial(j), root, j, is_latex) if j else value

    def reduced(self, field: BaseField, z: Scalar, j: int) -> tuple[Scalar, int | None]:
        weight = field.scalar(1) * self._binomial(j) / z**j
        if field.is_prime and z >= 0 and (z.p * z.q).is_square():
            return weight * (z.p * z.q).isqrt() / z.q, None
        return weight, 0


class _Logarithm(ScalarFunction):
    text = "log(x)"

    def obstacle(self, roots: Roots, size: int) -> str | None:
        return "so it has no logarithm" if roots.factor[0] == 0 else None

    def symbolic(self, z: Any, j: int) -> Any:
        return -((-z) ** -j) / j if j else require("sympy", "sympy").log(z)

    def ball(self, roots: Roots, z: Any, j: int) -> Any:
        return -1 / ((-z) ** j * j) if j else z.log()

    def written(self, root: str, j: int, is_latex: bool) -> str:
        if j:
            return _quotient("", fmpq((-1) ** (j + 1), j), root, j, is_latex)
        return "0" if root == "1" else "\\" * is_latex + f"log({root})"

    def reduced(self, field: BaseField, z: Scalar, j: int) -> tuple[Scalar, int | None]:
        return (-1 / ((-z) ** j * j), None) if j else (field.scalar(1), 0)


class _Expression(ScalarFunction):
    """A SymPy `Lambda`. At an eigenvalue in the field, a removable singularity has its limit."""

    def __init__(self, function: Any) -> None:
        self._sympy, [self._x] = require("sympy", "sympy"), function.variables
        self._coefficients = [function.expr]
        self.text = str(function(self._sympy.Symbol("x")))
        self.definition = f"\nHere f(x) = {self.text}."

    def _coefficient(self, j: int) -> Any:
        while (k := len(self._coefficients)) <= j:
            self._coefficients.append(self._coefficients[-1].diff(self._x) / k)
        return self._coefficients[j]

    def _is_defined(self, value: Any) -> bool:
        sympy = self._sympy
        others = (
            sympy.nan,
            sympy.zoo,
            sympy.oo,
            -sympy.oo,
            sympy.Derivative,
            sympy.AccumBounds,
            sympy.Limit,
        )
        return not value.has(*others)

    def symbolic(self, z: Any, j: int) -> Any:
        value = self._coefficient(j).subs(self._x, z)
        if self._is_defined(value) or not self._is_defined(self._coefficient(j)):
            return value
        try:
            is_smooth = self._coefficients[0].is_meromorphic(self._x, z)
            return self._sympy.limit(self._coefficient(j), self._x, z, "+-") if is_smooth else value
        except (ValueError, NotImplementedError):
            return value

    def obstacle(self, roots: Roots, size: int) -> str | None:
        for j in range(size):
            if not (
                self._has_values(roots, j)
                or all(
                    self._is_defined(self._sympy.expand(self.symbolic(z, j)))
                    for z in self._exact(roots, j)
                )
            ):
                return "where the function has no " + (f"derivative of order {j}" if j else "value")
        return None

    def _has_values(self, roots: Roots, j: int) -> bool:
        try:
            with precision(_CHECKED_BITS):
                balls = roots.balls(_CHECKED_BITS) if roots.field.embedded else [flint.acb("nan")]
                return all(_ball(self._coefficient(j), {self._x: z}).is_finite() for z in balls)
        except InputError:
            return False

    def _exact(self, roots: Roots, j: int) -> list[Any]:
        """The roots in SymPy, which does not see that a polynomial is 0 at one of high degree."""
        sympy, field = self._sympy, roots.field
        if roots.degree == 1:
            return [field.to_sympy(-roots.factor[0])]
        factor = sum(field.to_sympy(c) * self._x**k for k, c in enumerate(roots.factor.coeffs()))
        poles = [x.args[0] for x in self._coefficient(j).atoms(sympy.log)]
        poles += [x.base for x in self._coefficient(j).atoms(sympy.Pow) if x.exp.is_negative]
        is_pole = (f.is_polynomial(self._x) and sympy.rem(f, factor, self._x) == 0 for f in poles)
        return [sympy.nan] if roots.degree > 2 and any(is_pole) else list(roots.symbols)

    def ball(self, roots: Roots, z: Any, j: int) -> Any:
        value = _ball(self._coefficient(j), {self._x: z})
        if value.is_finite() or roots.degree > 2:
            return value
        [exact] = (root for root in self._exact(roots, j) if _ball(root, {}).overlaps(z))
        return _ball(self.symbolic(exact, j), {})

    def written(self, root: str, j: int, is_latex: bool) -> str:
        if j < 2:
            return "f" + "'" * j + f"({root})"
        return rf"\frac{{f^{{({j})}}({root})}}{{{j}!}}" if is_latex else f"f^({j})({root})/{j}!"


_BALL_FUNCTIONS = (
    "exp log sin cos tan cot sinh cosh tanh asin acos atan asinh acosh atanh erf gamma sinc"
)


def _ball(value: Any, known: dict[Any, Any]) -> Any:
    """Of a SymPy expression, at the working precision."""
    sympy, name = require("sympy", "sympy"), type(value).__name__
    constants: dict[Any, Any] = {
        sympy.pi: flint.acb.pi,
        sympy.E: flint.acb(1).exp,
        sympy.I: lambda: flint.acb(0, 1),
    }
    if value in known or value in constants:
        return known[value] if value in known else constants[value]()
    if value.is_Rational or value.is_Float:
        exact = sympy.Rational(value)
        return flint.acb(fmpq(int(exact.p), int(exact.q)))
    if not (value.is_Add or value.is_Mul or value.is_Pow or name in _BALL_FUNCTIONS.split()):
        raise InputError(f"there are no balls for {value!s:.60}: use .to_sympy()")
    first, *others = (_ball(part, known) for part in value.args)
    if value.is_Pow:
        return first ** int(value.exp) if value.exp.is_Integer else first ** others[0]
    if value.is_Add or value.is_Mul:
        return reduce(add if value.is_Add else mul, others, first)
    return getattr(first, name)()
