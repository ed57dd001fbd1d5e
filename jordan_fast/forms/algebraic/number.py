"""An entry of a classical or real form: a polynomial in one root of an irreducible factor."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

import flint

from jordan_fast.fields.base import Polynomial
from jordan_fast.fields.display import polynomial_latex, polynomial_text, short_polynomial
from jordan_fast.fields.field import Field, base_of
from jordan_fast.fields.registry import own_field
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.context import in_turn, precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import checked_precision
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction


@dataclass(frozen=True, repr=False, eq=False)
class AlgebraicNumber:
    """`polynomial` at root `root_index` of `factor`, of which `part` is "whole", "real" or "imag".

    Two compare equal if they are written alike, or are the same number of the base field.
    """

    polynomial: Polynomial
    factor: Polynomial
    root_index: int
    part: str
    field: Field
    _: KW_ONLY
    _roots: Roots

    def _constant(self) -> Any:
        """Its value, if that plainly lies in the base field, and otherwise None."""
        if self.polynomial.degree() < 1:
            return base_of(self).scalar(0) if self.part == "imag" else self.polynomial[0]
        if self.part == "whole" or self.factor.degree() > 2:
            return None
        centre, slope = -self.factor[1] / 2, self.polynomial[1]
        if self.part == "real":
            return self.polynomial[0] + slope * centre
        size = base_of(self).square_root(self.factor[0] - centre**2)
        return None if size is None else slope * (size if self.root_index else -size)

    def to_sympy(self) -> Any:
        if (constant := self._constant()) is not None:
            return base_of(self).to_sympy(constant)
        if base_of(self).characteristic:
            raise InputError(
                f"the roots of {short_polynomial(self.factor)} lie outside {self.field}, and SymPy "
                "has no numbers for them: use the rational form"
            )
        sympy = require("sympy", "sympy")
        with in_turn:
            return self._at_symbol(sympy, self._roots.symbols[self.root_index])

    def _at_symbol(self, sympy: Any, root: Any) -> Any:
        coefficients = [base_of(self).to_sympy(c) for c in self.polynomial.coeffs()]
        if self.factor.degree() == 2:
            middle = -self.factor[1] / 2
            centre, rational = map(base_of(self).to_sympy, (middle, self.polynomial(middle)))
            radical = coefficients[1] * (root - centre)
            return radical / sympy.I if self.part == "imag" else rational + radical
        value = sympy.Add(*(c * root**k for k, c in enumerate(coefficients) if c))
        if self.part == "whole":
            return value
        return (sympy.re if self.part == "real" else sympy.im)(value, evaluate=False)

    def to_acb(self, prec: int = 53) -> Any:
        """A ball whose radius is at most 2^−prec of the polynomial's value, before `part`."""
        base_of(self).require_embedding("balls")
        bits = (prec := checked_precision(prec)) + 20
        while True:
            with precision(bits):
                if (constant := self._constant()) is not None:
                    return base_of(self).ball(constant)
                coefficients = list(map(base_of(self).ball, self.polynomial.coeffs()))
                value = flint.acb_poly(coefficients)(self._roots.balls(bits)[self.root_index])
                if value.rel_accuracy_bits() > prec:
                    return part_of(value, self.part)
            bits *= 2

    def __complex__(self) -> complex:
        ball = self.to_acb()
        return complex(*(0.0 if 0 in x else float(x) for x in (ball.real, ball.imag)))

    def __float__(self) -> float:
        if not self.to_acb().imag.is_zero():
            raise InputError("this number is written with a root that is not real: use complex()")
        return complex(self).real

    def _key(self) -> Any:
        constant = self._constant()
        if constant is None:
            return self.field, str(self.polynomial), str(self.factor), self.root_index, self.part
        return base_of(self).identity_of(constant)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AlgebraicNumber):
            return bool(self.field.modulus == other.field.modulus and self._key() == other._key())
        if isinstance(other, Fraction):
            return bool(self._key() == other)
        if (own := own_field(other)) not in (None, base_of(self)) and not (
            own.embedded and base_of(self).embedded
        ):
            return False  # python-flint would raise
        return (constant := self._constant()) is not None and bool(constant == other)

    def __hash__(self) -> int:
        return hash(self._key())

    def _written(self, text: str, real: str, imag: str) -> str:
        return text if self.part == "whole" else (real if self.part == "real" else imag) % text

    def __str__(self) -> str:
        if (constant := self._constant()) is not None:
            return str(constant)
        value = self._written(polynomial_text(self.polynomial), "Re(%s)", "Im(%s)")
        return f"{value} at root {self.root_index} of {polynomial_text(self.factor)}"

    def __repr__(self) -> str:
        text = str(self)
        return f"<AlgebraicNumber {text if len(text) <= 120 else text[:117] + '...'}>"

    def _latex(self, root: str) -> str:
        if (constant := self._constant()) is not None:
            return polynomial_latex(base_of(self).polynomial([constant]))
        parts = (rf"\operatorname{{{name}}}\left(%s\right)" for name in ("Re", "Im"))
        return self._written(polynomial_latex(self.polynomial, root), *parts)

    def _repr_latex_(self) -> str | None:
        text = self._latex("r")
        if self._constant() is None:
            factor = polynomial_latex(self.factor)
            text += rf", \quad r = \text{{root {self.root_index} of }} {factor}"
        return f"${text}$" if len(text) <= 2000 else None

    def __reduce__(self) -> tuple[Any, ...]:
        polynomials = (base_of(self).dump(f.coeffs()) for f in (self.polynomial, self.factor))
        return reduction("algebraic number", self.field, *polynomials, self.root_index, self.part)

    @classmethod
    def _from_state(
        cls, base: Field, value: Any, factor: Any, root_index: int, part: str
    ) -> AlgebraicNumber:
        value, factor = (base._base.polynomial(base._base.load(f)) for f in (value, factor))
        return cls(value, factor, root_index, part, base, _roots=roots_of(factor, base._base))


def part_of(ball: Any, part: str) -> Any:
    return ball if part == "whole" else flint.acb(ball.real if part == "real" else ball.imag)
