"""SymPy's `RootSum`, made quick on substitution. Importing this module imports SymPy."""

from __future__ import annotations

from typing import Any

from jordan_fast._optional import require

sympy = require("sympy", "sympy")


class RootSum(sympy.RootSum):  # type: ignore[misc, name-defined]
    """It equals the plain class, and pickles as that.

    SymPy sums a polynomial over the roots by symmetrising it, which takes seconds for the tenth
    power of a quintic's root and grows steeply. Every substitution for k asks for such a sum.
    """

    __slots__ = ()

    @classmethod
    def _rational_case(cls, poly: Any, func: Any) -> Any:
        (x,) = func.variables
        if not func.expr.is_polynomial(x):
            return super()._rational_case(poly, func)
        # Σ g(α) is the coefficient of 1/x in g·f′/f at infinity.
        factor = sympy.Poly(poly.all_coeffs(), x).monic()
        return (sympy.Poly(func.expr, x) * factor.diff()).rem(factor).nth(factor.degree() - 1)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, sympy.RootSum):
            return NotImplemented
        return bool((self.poly, self.fun) == (other.poly, other.fun))

    def __hash__(self) -> int:
        return int(super().__hash__())

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return sympy.RootSum, self.args
