"""A^k = Σ binomial(k, j)·α^(k − j)·(A − α)^j·E_α, over the eigenvalues α and over j ≤ k."""

from __future__ import annotations

from functools import partial
from math import comb
from typing import Any

from jordan_fast.fields.base import FieldMatrix, Polynomial, Scalar
from jordan_fast.fields.display import short_polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.convert import balls_to_numpy, to_sympy
from jordan_fast.fields.matrices.matrix import exposed, from_dense, held
from jordan_fast.runtime.context import in_turn, precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from .arguments import exponent_of
from .closed_form import ClosedForm
from .limits import CIRCLE, limit_of
from .numbers import at_each
from .spectral import SpectralComponent
from .symbolic import Mode, Series, assemble, modes_of, variable

MAX_POWER_BITS = 1 << 30
"""The estimated size of one entry of a power over Q."""

DIRECT_POWER = 4096
"""Up to this exponent a large matrix is multiplied out, and needs no formula."""

_EXACT_POWER = 64
_UNDERFLOW = 1e-320


class MatrixPower(ClosedForm):
    """A^k in closed form, true for every integer k ≥ 0, and for the others if A is nonsingular."""

    _text, _latex = "A^{0}", "A^{0}"
    _usual_variable = "k"

    _tag = "power"

    def at(self, k: int) -> FieldMatrix:
        """The exact matrix over the base field. For a negative k, A must be nonsingular."""
        k, field, problem = exponent_of(k), base_of(self), self._problem
        if not problem.is_solved and (abs(k) <= DIRECT_POWER or field.order):
            return exposed(field, held(from_dense(field, problem.matrix) ** k), self.labels)
        if k < 0:
            self._require_inverse()
        total = self._spectrum.zero()
        for component in self._spectrum.components:
            last = len(component.terms) - 1 if k < 0 else min(k, len(component.terms) - 1)
            if field.has_denominators and not component.is_nilpotent:
                component.check_weights(0, k.bit_length(), "A^k")
            value = _root_power(component, k - last)
            if value == 0:
                continue
            for j in range(last, -1, -1):
                binomial = comb(k, j) if k >= 0 else (-1) ** j * comb(j - k - 1, j)
                total += component.sum_over_roots(
                    value * field.scalar(binomial), component.terms[j]
                )
                value = value * field.polynomial([0, 1]) % component.factor
        return exposed(field, total, self.labels)

    def _require_inverse(self) -> None:
        if any(component.is_nilpotent for component in self._spectrum.components):
            raise InputError("k is negative, but the matrix is singular: it has no inverse")

    def to_numpy(self, k: Any) -> Any:
        """Doubles, which are real where they can be. For an array of k the first axis is k."""
        base_of(self).require_embedding("NumPy arrays")
        return at_each(k, lambda k: balls_to_numpy(self._balls(exponent_of(k)), "the power"))

    def _balls(self, k: int) -> Any:
        """A high power's exact entries are far longer than a double needs."""
        field = base_of(self)
        if abs(k) > _EXACT_POWER:
            base = held(self.at(1 if k > 0 else -1))
            for bits in (128 + 2 * k.bit_length() << step for step in range(4)):
                with precision(bits):
                    balls = field.balls(base) ** abs(k)
                    entries = balls.entries()
                    if all(z.rel_accuracy_bits() > 53 or abs(z) < _UNDERFLOW for z in entries):
                        return balls
        with precision(64):
            return field.balls(held(self.at(k)))

    def limit(self, average: bool = False) -> FieldMatrix:
        """The exact limit as k grows, or with `average` that of the mean of the first k powers."""
        return exposed(base_of(self), limit_of(self._problem, CIRCLE, average), self.labels)

    def to_sympy(self, k: Any = None, real: bool = False) -> Any:
        """A SymPy matrix in `k`, by default `Symbol("k")`. A real A brings no imaginary unit.

        With `real`, every factor gives powers, cos and sin of real numbers, which `lambdify` takes.
        Over a finite field every eigenvalue must lie in it, and the entries are to be reduced.
        """
        return self._symbolic(variable(k, "k", self.field), real, _polar)

    def _symbolic(self, k: Any, real: bool = False, polar: Any = None) -> Any:
        if k.is_number:
            return to_sympy(held(self.at(k)), base_of(self))
        if k.is_negative:
            self._require_inverse()
        with in_turn:
            series = (self._series(c, k, real, polar) for c in self._spectrum.components)
            return assemble(self._spectrum, series)

    def _nonzero(self) -> list[Scalar]:
        """The formula divides by each eigenvalue but 0."""
        return [c.factor[0] for c in self._spectrum.components if not c.is_nilpotent]

    def _series(self, component: SpectralComponent, k: Any, real: bool, polar: Any) -> Series:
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
        modes = modes_of(component, lambda z: z**k, polar and partial(polar, k), real)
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


def _polar(k: Any, a: Any, b: Any) -> tuple[Any, Any]:
    sympy = require("sympy", "sympy")
    return sympy.sqrt(a**2 + b**2) ** k, k * sympy.atan2(b, a)


def _root_power(component: SpectralComponent, k: int) -> Polynomial:
    """α^k. Over Q, its size is foretold from that of a lower power."""
    field, factor = component.field, component.factor
    root, value, reached = field.polynomial([0, 1]), field.polynomial([1]), 0
    if k < 0:
        common, inverse, _ = root.xgcd(factor)
        root, k = inverse // common, -k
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
