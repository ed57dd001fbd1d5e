"""Roots in SymPy, of polynomials whose coefficients are not rational. This module imports SymPy."""

from __future__ import annotations

from functools import cmp_to_key, lru_cache
from typing import Any

from jordan_fast.runtime.optional import require

sympy = require("sympy", "sympy")
mpmath = require("mpmath", "sympy")

_ORDER_DIGITS = 120
_CODE_DIGITS = 50


class PolynomialRoot(sympy.Expr):  # type: ignore[misc, name-defined]
    """`PolynomialRoot(k, c0, c1, …)` is root k of c0 + c1·x + …, in the classical form's order.

    SymPy's own `CRootOf` takes only rational coefficients. This one can be substituted into, and
    is evaluated once its coefficients are numbers.
    """

    __slots__ = ()
    is_commutative = True

    def __new__(cls, *arguments: Any) -> Any:
        return sympy.Expr.__new__(cls, *map(sympy.sympify, arguments))

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols:
            return None
        digits = max(_ORDER_DIGITS, prec // 3 + 20)
        root = _numeric_roots(self.args[1:], digits)[int(self.args[0])]
        return sympy.Expr._from_mpmath(root, prec)

    def _polynomial(self) -> Any:
        taken = {symbol.name for symbol in self.free_symbols}
        x = sympy.Symbol(next(name for k in range(1, 99) if (name := "x" * k) not in taken))
        return sympy.Add(*(c * x**k for k, c in enumerate(self.args[1:])))

    def _sympystr(self, printer: Any) -> str:
        return f"root_of({printer._print(self._polynomial())}, {self.args[0]})"

    def _latex(self, printer: Any) -> str:
        polynomial = printer._print(self._polynomial())
        return rf"\operatorname{{root}}_{{{self.args[0]}}}\left({polynomial}\right)"


class RootPart(sympy.Expr):  # type: ignore[misc, name-defined]
    """`RootPart(root, 0)` is the real part of a `PolynomialRoot`, and with 1 the imaginary part.

    `lambdify` writes it as a number.
    """

    __slots__ = ()
    is_commutative = is_real = is_number = True

    def __new__(cls, root: Any, part: Any) -> Any:
        return sympy.Expr.__new__(cls, root, sympy.Integer(part))

    def _eval_evalf(self, prec: int) -> Any:
        return self.args[0]._eval_evalf(prec).as_real_imag()[self.args[1]]

    def _sympystr(self, printer: Any) -> str:
        return f"{('re', 'im')[self.args[1]]}({printer._print(self.args[0])})"

    def _latex(self, printer: Any) -> str:
        return rf"\operatorname{{{('re', 'im')[self.args[1]]}}}{printer._print(self.args[0])}"

    def _pythoncode(self, printer: Any) -> str:
        return f"({printer._print(self.evalf(_CODE_DIGITS))})"

    _numpycode = _mpmathcode = _lambdacode = _ccode = _pythoncode


@lru_cache(maxsize=16)
def _numeric_roots(coefficients: tuple[Any, ...], digits: int) -> list[Any]:
    with mpmath.workdps(digits):
        values = [c._to_mpmath(mpmath.mp.prec) for c in reversed(coefficients)]
        roots = mpmath.polyroots(values, maxsteps=20 * digits, extraprec=4 * digits * len(values))
        tiny = mpmath.mpf(10) ** -100
        is_real = all(abs(c.imag) <= tiny * abs(c) for c in values)
        roots = [z.real if is_real and abs(z.imag) <= tiny * abs(z) else z for z in roots]

        def compare(z: Any, w: Any) -> int:
            if is_real and bool(z.imag) != bool(w.imag):
                return 1 if z.imag else -1
            if abs(z.real - w.real) > tiny * max(abs(z), abs(w)):
                return int(mpmath.sign(z.real - w.real))
            if is_real and abs(abs(z.imag) - abs(w.imag)) > tiny * abs(z):
                return int(mpmath.sign(abs(z.imag) - abs(w.imag)))
            return int(mpmath.sign(z.imag - w.imag))

        return sorted(roots, key=cmp_to_key(compare))


def roots_in_turn(coefficients: list[Any]) -> list[Any]:
    return [PolynomialRoot(k, *coefficients) for k in range(len(coefficients) - 1)]


def radicals(coefficients: list[Any]) -> list[Any] | None:
    """The roots of a monic polynomial that is linear, quadratic, biquadratic or binomial."""
    degree, first = len(coefficients) - 1, coefficients[0]
    if degree == 1:
        return [-first]
    if degree == 2:
        centre = -coefficients[1] / 2
        radical = _square_root(centre**2 - first)
        return [centre - radical, centre + radical]
    if degree == 4 and coefficients[1] == coefficients[3] == 0:
        return [s * sympy.sqrt(y) for y in radicals(coefficients[::2]) or () for s in (-1, 1)]
    if all(c == 0 for c in coefficients[1:-1]):
        turn = 2 * sympy.pi * sympy.I / degree
        return [sympy.root(-first, degree) * sympy.exp(k * turn) for k in range(degree)]
    return None


def _square_root(square: Any) -> Any:
    """Either one, with square factors outside."""
    if not square.free_symbols:
        return sympy.sqrt(sympy.expand(square))
    if square.has(sympy.cos):
        square = min(square, _in_sines(square), key=sympy.count_ops)
    outside, inside = sympy.S.One, sympy.S.One
    for factor in sympy.Mul.make_args(sympy.factor(square)):
        base, k = factor.as_base_exp()
        half = k // 2 if k.is_Integer else 0
        outside, inside = outside * base**half, inside * base ** (k - 2 * half)
    return outside * sympy.sqrt(sympy.expand(inside))


def _in_sines(value: Any) -> Any:
    squares = {c**2: 1 - sympy.sin(c.args[0]) ** 2 for c in value.atoms(sympy.cos)}
    return sympy.expand(sympy.expand(value).subs(squares))
