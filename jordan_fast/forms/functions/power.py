"""A^k = Σ binomial(k, j)·α^(k − j)·(A − α)^j·E_α, over the eigenvalues α and over j ≤ k."""

from __future__ import annotations

from math import comb
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import short_polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.convert import to_sympy
from jordan_fast.fields.matrices.matrix import exposed, held
from jordan_fast.runtime.context import in_turn
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require
from jordan_fast.runtime.storage import reduction

from .arguments import exponent_of
from .closed_form import ClosedForm
from .spectral import SpectralComponent
from .symbolic import Mode, Series, assemble, modes_of, variable

MAX_POWER_BITS = 1 << 30
"""The estimated size of one entry of a power over Q."""


class MatrixPower(ClosedForm):
    """A^k in closed form, true for every integer k ≥ 0."""

    _text, _latex = "A^{0}", "A^{0}"
    _usual_variable = "k"

    def at(self, k: int) -> FieldMatrix:
        """The exact matrix over the base field."""
        k, field, total = exponent_of(k), base_of(self), self._spectrum.zero()
        for component in self._spectrum.components:
            last = min(k, len(component.terms) - 1)
            if field.has_denominators and not component.is_nilpotent:
                component.check_weights(0, k.bit_length(), "A^k")
            value = _root_power(component, k - last)
            if value == 0:
                continue
            for j in range(last, -1, -1):
                weight = value * field.scalar(comb(k, j))
                total += component.sum_over_roots(weight, component.terms[j])
                value = value * field.polynomial([0, 1]) % component.factor
        return exposed(field, total)

    def to_sympy(self, k: Any = None) -> Any:
        """A SymPy matrix in `k`, by default `Symbol("k")`. A real A brings no imaginary unit.

        Over a finite field every eigenvalue must lie in it, and the entries are to be reduced.
        """
        k = variable(k, "k", self.field)
        if k.is_number:
            return to_sympy(held(self.at(k)), base_of(self))
        with in_turn:
            return assemble(self._spectrum, (self._series(c, k) for c in self._spectrum.components))

    def _nonzero(self) -> list[Scalar]:
        """The formula divides by each eigenvalue but 0."""
        return [c.factor[0] for c in self._spectrum.components if not c.is_nilpotent]

    def _series(self, component: SpectralComponent, k: Any) -> Series:
        sympy, steps = require("sympy", "sympy"), range(len(component.terms))
        if component.is_nilpotent:
            deltas = [sympy.KroneckerDelta(k, j) for j in steps]
            return Series([Mode(1, [(0, 1)])], deltas, component.terms)
        if base_of(self).characteristic and component.degree > 1:
            raise InputError(
                f"the roots of {short_polynomial(component.factor)} lie outside {self.field}, "
                "so SymPy cannot write them: use .at(k), or print the closed form"
            )
        # With α^−j inside the matrices, α^k is common to all terms, and no residue is inverted.
        terms = list(component.terms)
        for j in steps[1:]:
            terms[j:] = map(component.over_root, terms[j:])
        modes = modes_of(
            component,
            lambda z: z**k,
            lambda a, b: (sympy.sqrt(a**2 + b**2) ** k, k * sympy.atan2(b, a)),
        )
        return Series(modes, [sympy.binomial(k, j) for j in steps], terms)

    def _scalar_text(self, root: str, j: int) -> str:
        k = self._variable
        if root == "0":
            return f"(1 if {k} = {j}, else 0)"
        parts = [k if j == 1 else f"binomial({k}, {j})"] if j else []
        if root != "1":
            base = root if root.isalnum() else f"({root})"
            parts.append(f"{base}^({k} - {j})" if j else f"{base}^{k}")
        return "*".join(parts) or "1"

    def _scalar_latex(self, root: str, j: int) -> str:
        k = self._variable
        if root == "0":
            return f"\\delta_{{{k},{j}}}"
        parts = [k if j == 1 else f"\\binom{{{k}}}{{{j}}}"] if j else []
        if root != "1":
            base = root if root.isalnum() else f"\\left({root}\\right)"
            parts.append(f"{base}^{{{k} - {j}}}" if j else f"{base}^{k}")
        return " \\cdot ".join(parts)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduction("power", self._spectrum.dump())


def _root_power(component: SpectralComponent, k: int) -> Polynomial:
    """α^k. Over Q, its size is foretold from that of a lower power."""
    field, factor = component.field, component.factor
    root, value, reached = field.polynomial([0, 1]), field.polynomial([1]), 0
    # Past this height α is no root of unity, and the height is proportional to the exponent.
    telling = (
        4096 + 64 * component.degree * field.height(factor) if field.has_denominators else None
    )
    for bit in f"{k:b}":
        if telling is not None and (height := field.height(value)) > telling:
            _check_size(component, height * k // reached)
            telling = None
        value = (value * value * root if bit == "1" else value * value) % factor
        reached = reached if telling is None else 2 * reached + int(bit)
    return value


def _check_size(component: SpectralComponent, bits: int) -> None:
    if bits > MAX_POWER_BITS:
        raise InputError(
            f"k is too large: an entry of A^k would pass the limit of {MAX_POWER_BITS} bits. "
            "Use to_sympy() for the formula, or give power a modulus"
        )
    component.check_weights(bits, 0, "A^k")
