"""exp(tA)·X = Σ exp(αt)·t^j/j!·(A − α)^j·E_α·X, over the eigenvalues α and over j."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import factorial
from typing import Any

import flint

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.display import bracketed
from jordan_fast.fields.matrices.convert import BALL_BYTES, LOWER_PRECISION, balls_to_numpy
from jordan_fast.fields.matrices.matrix import exposed
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.cached import cached_property
from jordan_fast.runtime.context import in_turn, precision
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_PRECISION, checked_precision
from jordan_fast.runtime.memory import check_memory, fits
from jordan_fast.runtime.optional import require

from .arguments import time_of
from .closed_form import ClosedForm
from .limits import AXIS, limit_of
from .numbers import at_each, exponential_balls
from .problem import Problem
from .spectral import combination, support
from .symbolic import Series, assemble, modes_of, variable

_GUARD_BITS = 32
_I = flint.acb(0, 1)


class _Flow(ClosedForm):
    _usual_variable = "t"

    def to_sympy(self, t: Any = None, real: bool = False) -> Any:
        """A SymPy matrix in `t`, by default `Symbol("t")`. A real A brings no imaginary unit.

        With `real`, every factor gives exp, cos and sin of its roots' parts, which `lambdify`
        takes.
        """
        sympy, t = require("sympy", "sympy"), variable(t, "t", self.field)
        series = (
            Series(
                modes_of(
                    c, lambda z: sympy.exp(z * t), lambda a, b: (sympy.exp(a * t), b * t), real
                ),
                [t**j / factorial(j) for j in range(len(c.terms))],
                c.terms,
            )
            for c in self._spectrum.components
        )
        with in_turn:
            return assemble(self._spectrum, series)

    def at(self, t: Any, prec: int = 53) -> flint.acb_mat:
        """Balls, each exactly zero or with a relative accuracy of at least `prec` bits.

        `t` is a rational, a float, a complex, an `arb` or an `acb`. If it has a radius, the result
        encloses the values on all of it, and is only as accurate as that allows.
        """
        self._problem.field.require_embedding("numbers")
        prec, (real, imaginary, ball) = checked_precision(prec), time_of(t)
        bits, field = prec + _GUARD_BITS, self._problem.field
        is_direct = ball is None and not self._problem.is_solved
        if (
            is_direct
            and (result := exponential_balls(self._problem, real, imaginary, prec)) is not None
        ):
            return result  # type: ignore[no-any-return]
        if real == 0 and imaginary == 0:
            self._check_balls(0)
            with precision(bits):
                result = field.balls(self._spectrum.start())
        else:
            # By Lindemann and Weierstrass an entry is zero only if all its exact coefficients
            # are. Then its ball is exactly zero, and any other entry is accurate in the end.
            exact = self._coefficients(real, imaginary)
            while True:
                self._check_balls(bits)
                with precision(bits):
                    matrices = [(field.balls(U) + field.balls(V) * _I for U, V in c) for c in exact]
                    result = self._sum(flint.acb(real, imaginary), matrices, bits)
                entries = result.entries()  # type: ignore[no-untyped-call, unused-ignore]
                if all(z.is_finite() and z.rel_accuracy_bits() >= prec for z in entries):
                    break
                if bits > 2 * MAX_PRECISION:
                    raise InputError(
                        f"this accuracy needs over {2 * MAX_PRECISION} bits of working precision: "
                        "t is too large or too small"
                    )
                bits *= 2
        return result if ball is None else self._enclosure(ball, bits)

    def to_numpy(self, t: Any) -> Any:
        """Doubles, real where they can be. For an array of times the first axis is time."""
        return at_each(t, lambda time: self._doubles(balls_to_numpy(self.at(time), "the value")))

    def _doubles(self, array: Any) -> Any:
        return array

    def limit(self, average: bool = False) -> FieldMatrix:
        """The exact limit as t grows, or with `average` that of the mean over time."""
        return exposed(self._problem.field, limit_of(self._problem, AXIS, average), self.labels)

    def _wave(self, is_latex: bool) -> Callable[[str, str], str]:
        def wave(name: str, frequency: str) -> str:
            scale = (bracketed(frequency) + (" " if is_latex else "*")) * (frequency != "1")
            return "\\" * is_latex + f"{name}({scale}{self._variable})"

        return wave

    @cached_property
    def _roots(self) -> list[Roots]:
        return [
            roots_of(component.factor, component.field) for component in self._spectrum.components
        ]

    def _check_balls(self, bits: int) -> None:
        """A term, the sum before it and the sum after it are held at once."""
        spectrum = self._spectrum
        count = spectrum.n * spectrum.columns
        if not fits(3 * count * (BALL_BYTES + bits // 8)):
            long = support(M for c in spectrum.components if not c.is_nilpotent for M in c.terms[0])
            size = 3 * (count * BALL_BYTES + len(long) * bits // 8)
            check_memory(size, "the matrix of balls", LOWER_PRECISION)

    def _coefficients(self, real: Any, imaginary: Any) -> list[list[tuple[Any, Any]]]:
        """For each component, the real and imaginary parts of what multiplies α^i·exp(αt)."""
        # In a field that holds i, the two parts could cancel.
        result, unit = [], self._spectrum.field.imaginary_unit if imaginary else None
        for component in self._spectrum.components:
            component.check_weights(0, max(real.height_bits(), imaginary.height_bits()), "this t")
            xs, ys = [flint.fmpq(1)], [flint.fmpq(0)]
            for j in range(1, len(component.terms)):
                x, y = xs[-1], ys[-1]
                xs.append((x * real - y * imaginary) / j)
                ys.append((x * imaginary + y * real) / j)
            by_power = zip(*component.terms, strict=True)
            pairs = [(combination(Ms, xs), combination(Ms, ys)) for Ms in by_power]
            result.append(pairs if unit is None else [(U + V * unit, V * 0) for U, V in pairs])
        return result

    def _enclosure(self, t: Any, bits: int) -> flint.acb_mat:
        matrices = []
        with precision(bits):
            for component in self._spectrum.components:
                weights = [flint.acb(1)]
                for j in range(1, len(component.terms)):
                    weights.append(weights[-1] * t / j)
                by_power = zip(*component.terms, strict=True)
                matrices.append(
                    [
                        combination([component.field.balls(M) for M in Ms], weights)
                        for Ms in by_power
                    ]
                )
            return self._sum(t, matrices, bits)

    def _sum(self, t: Any, matrices: Sequence[Iterable[Any]], bits: int) -> flint.acb_mat:
        total = flint.acb_mat(self._spectrum.n, self._spectrum.columns)
        for roots, coefficients in zip(self._roots, matrices, strict=True):
            balls, is_real = roots.balls(bits), t.imag.is_zero() and roots.has_real_coefficients
            values = [(root * t).exp() for root in balls]
            for matrix in coefficients:
                weight = sum(values, flint.acb(0))
                total += matrix * (flint.acb(weight.real) if is_real else weight)
                values = [value * root for value, root in zip(values, balls, strict=True)]
        return total

    def _scalar_text(self, root: str, j: int) -> str:
        t = self._variable
        parts = [t if j == 1 else f"{t}^{j}/{j}!"] if j else []
        if root != "0":
            parts.append("exp(" + {"1": "", "-1": "-"}.get(root, f"{bracketed(root)}*") + f"{t})")
        return "*".join(parts) or "1"

    def _scalar_latex(self, root: str, j: int) -> str:
        t = self._variable
        parts = [t if j == 1 else f"\\frac{{{t}^{{{j}}}}}{{{j}!}}"] if j else []
        if root != "0":
            parts.append("e^{" + {"1": "", "-1": "-"}.get(root, f"{bracketed(root)} ") + t + "}")
        return " ".join(parts)


class MatrixExponential(_Flow):
    """exp(tA) in closed form."""

    _text, _latex = "exp({1}A)", "e^{{0}A}"

    _tag = "exponential"


class OdeSolution(_Flow):
    """The solution of x′ = A·x in closed form.

    The general solution is exp(tA)·C with C = x(0). `to_sympy` names those constants C1 … Cn, and
    `at` gives the n×n matrix that multiplies them. A forcing term adds a last column, which is the
    solution that starts at 0.
    """

    _text, _latex = "x({0})", "x({0})"

    _tag, _detail_count = "solution", 1

    def __init__(self, problem: Problem, general: bool = False) -> None:
        super().__init__(problem)
        self._general = general

    def _doubles(self, array: Any) -> Any:
        """One solution is a vector."""
        return array[:, 0] if array.shape[1] == 1 and not self._general else array

    def to_sympy(self, t: Any = None, real: bool = False, constants: str = "C") -> Any:
        """The SymPy column x(t). `t` is by default `Symbol("t")`, and the constants C1, C2, …"""
        matrix, sympy = super().to_sympy(t, real), require("sympy", "sympy")
        if not self._general:
            return matrix
        names = [f"{constants}{i + 1}" for i in range(self.n)]
        if taken := sorted(set(names) & set(self.field.parameters)):
            raise InputError(
                f"{taken[0]} is the name of a parameter: give to_sympy other `constants`"
            )
        sums = [
            sympy.Add(*map(sympy.Mul, [*map(sympy.Symbol, names), 1], row))
            for row in matrix.tolist()
        ]
        return sympy.Matrix(self.n, 1, sums)

    def _names(self) -> tuple[str, str]:
        if self._general and self._spectrum.columns > self.n:
            t = self._variable
            return (
                f"x({t}) = F({t})*[x(0); 1]. F({t})",
                f"x({t}) = F({t}) \\binom{{x(0)}}{{1}}, \\quad F({t})",
            )
        if self._general:
            t = self._variable
            return f"x({t}) = F({t})*x(0). F({t})", f"x({t}) = F({t})\\,x(0), \\quad F({t})"
        return super()._names()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, OdeSolution):
            return NotImplemented
        return self._general == other._general and self._spectrum == other._spectrum

    def __hash__(self) -> int:
        return super().__hash__()

    def _details(self) -> tuple[Any, ...]:
        return (self._general,)

    def _json(self) -> dict[str, Any]:
        return {"general": self._general, "columns": self._spectrum.columns} | super()._json()
