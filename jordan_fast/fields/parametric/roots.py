"""The roots of an irreducible polynomial whose coefficients have parameters."""

from __future__ import annotations

from typing import Any

from jordan_fast.fields.expressions.notation import formula_sympy
from jordan_fast.fields.radicals import Quadratic
from jordan_fast.fields.roots import Roots
from jordan_fast.runtime.cached import cached_property


class RootsWithParameters(Roots):
    """They have no values, and no order but that of their formulas."""

    has_real_coefficients = False

    @cached_property
    def symbols(self) -> list[Any]:
        from jordan_fast.fields.sympy_roots import radicals, roots_in_turn

        field: Any = self.field
        if quadratic := Quadratic.of(self.factor, field):
            names = field.symbols | {
                name: field.constants.generator.to_sympy() for name in field.constants.names
            }
            roots = (quadratic.at_root(k, field.scalar(0), field.scalar(1)) for k in (0, 1))
            return [formula_sympy(root, names) for root in roots]
        coefficients = list(map(field.to_sympy, self.factor.coeffs()))
        return radicals(coefficients) or roots_in_turn(coefficients)
