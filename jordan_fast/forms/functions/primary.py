"""f(A) = Σ f^(j)(α)/j!·(A − α)^j·E_α, over the eigenvalues α and over j."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import flint

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.display import abridged, short_polynomial
from jordan_fast.fields.expressions.notation import formula_latex, formula_text
from jordan_fast.fields.matrices.convert import balls_to_numpy
from jordan_fast.fields.radicals import scalar_formula
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import in_turn, precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import checked_precision
from jordan_fast.runtime.optional import require

from .closed_form import ClosedForm
from .problem import Problem
from .scalar_functions import scalar_function
from .spectral import SpectralComponent
from .symbolic import Mode, Series, assemble

_ATTEMPTS = 8
_RELATIVE_ATTEMPTS = 3
"""After so many, an entry that still may be 0 need only be small beside the largest."""


class MatrixFunction(ClosedForm):
    """f(A), exactly."""

    _usual_variable = "x"
    _tag, _detail_count = "function", 1

    def __init__(self, problem: Problem, function: Any) -> None:
        """`function` is "sqrt", "log", or a SymPy `Lambda`."""
        super().__init__(problem)
        self._stored, self._function = function, scalar_function(function)
        for component, roots in zip(self._spectrum.components, self._roots, strict=True):
            if (cause := self._function.obstacle(roots, len(component.terms))) is not None:
                value = f"a root of {short_polynomial(component.factor)}"
                if component.degree == 1:
                    value = f"the eigenvalue {abridged(str(-component.factor[0]))}"
                size = len(component.terms)
                raise InputError(f"the matrix has a block of size {size} at {value}, {cause}")

    @cached_property
    def _roots(self) -> list[Roots]:
        return [roots_of(c.factor, c.field) for c in self._spectrum.components]

    def to_sympy(self) -> Any:
        sympy = require("sympy", "sympy")

        def series(component: SpectralComponent, z: Any) -> Series:
            scalars = [self._function.symbolic(z, j) for j in range(len(component.terms))]
            weights = [(i, z**i) for i in range(component.degree)]
            return Series([Mode(sympy.S.One, weights)], scalars, component.terms)

        with in_turn:
            pairs = zip(self._spectrum.components, self._roots, strict=True)
            return assemble(
                self._spectrum, [series(c, z) for c, roots in pairs for z in _symbols(c, roots)]
            )

    def to_acb(self, prec: int = 53) -> Any:
        """Balls, each within 2^−prec of its entry, or of the largest entry if its own may be 0."""
        prec, field = checked_precision(prec), self._problem.field
        field.require_embedding("numbers")
        for attempt in range(_ATTEMPTS):
            with precision(bits := prec + 32 << attempt):
                total = flint.acb_mat(self.n, self.n)
                for component, roots in zip(self._spectrum.components, self._roots, strict=True):
                    for j, term in enumerate(component.terms):
                        balls = roots.balls(bits)
                        values = [self._function.ball(roots, z, j) for z in balls]
                        for matrix in term:
                            total += field.balls(matrix) * sum(values)
                            values = [value * z for value, z in zip(values, balls, strict=True)]
                entries = total.entries()  # type: ignore[no-untyped-call, unused-ignore]
                rough = [
                    z for z in entries if not (z.is_finite() and z.rel_accuracy_bits() >= prec)
                ]
                size = max((abs(z).lower() for z in entries), default=0) or 1
                is_small = all(0 in z and z.rad() * 2**prec < size for z in rough)
            if not rough or (is_small and attempt + 1 >= _RELATIVE_ATTEMPTS):
                return total
        raise InputError("the function has no accurate value at an eigenvalue: use .to_sympy()")

    def to_numpy(self) -> Any:
        """An array of doubles, which is complex only if an entry is."""
        return balls_to_numpy(self.to_acb(), "the matrix")

    def _names(self) -> tuple[str, str]:
        return self._function.written("A", 0, False), self._function.written("A", 0, True)

    def _scalar_text(self, root: str, j: int) -> str:
        return self._function.written(root, j, False)

    def _scalar_latex(self, root: str, j: int) -> str:
        return self._function.written(root, j, True)

    def _split(self, is_latex: bool) -> Callable[[Scalar, int], tuple[Scalar, str]]:
        field, write = self._problem.field, formula_latex if is_latex else formula_text

        def split(value: Scalar, j: int) -> tuple[Scalar, str]:
            weight, order = self._function.reduced(field, value, j)
            root = write(scalar_formula(field, value))
            return weight, "1" if order is None else self._function.written(root, order, is_latex)

        return split

    def _formula(self) -> str:
        return super()._formula() + self._function.definition

    def _nonzero(self) -> list[Any]:
        """A root and a logarithm are not smooth at 0."""
        components = self._spectrum.components if isinstance(self._stored, str) else ()
        return [c.factor[0] for c in components if not c.is_nilpotent]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MatrixFunction):
            return NotImplemented
        return (self._function.text, self._spectrum) == (other._function.text, other._spectrum)

    def __hash__(self) -> int:
        return super().__hash__()

    def _details(self) -> tuple[Any, ...]:
        return (self._stored,)

    def _json(self) -> dict[str, Any]:
        return {"function": self._function.text} | super()._json()


def _symbols(component: SpectralComponent, roots: Roots) -> list[Any]:
    is_linear = component.degree == 1
    return [component.field.to_sympy(-component.factor[0])] if is_linear else roots.symbols
