"""SymPy's `RootSum`, made quick on substitution. Importing this module imports SymPy."""

from __future__ import annotations

from typing import Any

from jordan_fast.runtime.optional import require

sympy = require("sympy", "sympy")


class RootSum(sympy.RootSum):  # type: ignore[misc, name-defined]
    """It equals the plain class, and pickles as that.

    SymPy sums a polynomial over the roots by symmetrising it, which takes seconds for the tenth
    power of a quintic's root and grows steeply. Every substitution for k asks for such a sum.
    """

    __slots__ = ()

    def __new__(
        cls, expr: Any, func: Any = None, x: Any = None, auto: bool = True, quadratic: bool = False
    ) -> Any:
        if not (
            auto and isinstance(func, sympy.Lambda) and func.expr.is_polynomial(*func.variables)
        ):
            return super().__new__(cls, expr, func, x, auto, quadratic)
        # Σ g(α) is the coefficient of 1/x in g·f′/f at infinity.
        (root,) = func.variables
        polynomial = sympy.Poly(expr) if x is None else sympy.Poly(expr, x)
        factor = sympy.Poly(polynomial.all_coeffs(), root).monic()
        return (sympy.Poly(func.expr, root) * factor.diff()).rem(factor).nth(factor.degree() - 1)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, sympy.RootSum):
            return NotImplemented
        return bool((self.poly, self.fun) == (other.poly, other.fun))

    def __hash__(self) -> int:
        return int(super().__hash__())

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return sympy.RootSum, self.args
