"""Closed forms in SymPy, with no imaginary unit unless the matrix has one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from jordan_fast.fields.display import short_polynomial
from jordan_fast.fields.field import Field
from jordan_fast.fields.roots import Roots, roots_of
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from .spectral import SpectralComponent, Spectrum, Term


class Mode(NamedTuple):
    """A real function, which multiplies Σ weight·term[i] over the pairs (i, weight)."""

    function: Any
    weights: list[tuple[int, Any]]


class Series(NamedTuple):
    """The sum, over the modes and over j, of `scalars[j]` times the mode applied to `terms[j]`."""

    modes: list[Mode]
    scalars: Sequence[Any]
    terms: Sequence[Term]


def variable(value: Any, name: str, field: Field) -> Any:
    """The user's symbol, name, number or expression. None is the symbol of this name."""
    sympy = require("sympy", "sympy")
    if value is None and name in field.parameters:
        raise InputError(f"{name} is the name of a parameter: give to_sympy another symbol")
    if value is None or (isinstance(value, str) and value.isidentifier()):
        return sympy.Symbol(value or name)
    try:
        expression = sympy.sympify(value, strict=True)
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError(
            f"{name} must be a SymPy symbol or scalar expression, a name or a number, "
            f"not {value!r:.40}"
        )
    return expression


@cache
def _bound_variable() -> Any:
    """It captures no symbol of the user's, and one for all calls lets results compare equal."""
    return require("sympy", "sympy").Dummy("x")


def modes_of(
    component: SpectralComponent,
    function: Callable[[Any], Any],
    polar: Callable[[Any, Any], tuple[Any, Any]] | None,
    real: bool = False,
) -> list[Mode]:
    """Those of Σ function(α)·term(α). `polar(a, b)` is the modulus and angle at α = a + bi.
    Without it, the roots of a quadratic stay complex."""
    sympy = require("sympy", "sympy")
    field, d = component.field, component.degree
    if d == 1:
        return [Mode(function(field.to_sympy(-component.factor[0])), [(0, 1)])]
    coefficients = [field.to_sympy(c) for c in component.factor.coeffs()]
    roots = roots_of(component.factor, field)
    if real and (d > 2 or not roots.has_real_coefficients):
        return _real_modes(roots, function, polar)
    if not (roots.field.is_prime or (d == 2 and roots.has_real_coefficients)):
        return [Mode(function(z), [(i, z**i) for i in range(d)]) for z in roots.symbols]
    if d > 2:
        from .root_sum import RootSum

        # SymPy factors the polynomial whenever it builds a RootSum, on substitution too, so all
        # entries share these d.
        x = _bound_variable()
        factor = sympy.Poly(coefficients[::-1], x)
        bodies = (sympy.powsimp(x**i * function(x), combine="exp") for i in range(d))
        return [
            Mode(RootSum(factor, sympy.Lambda(x, body)), [(i, 1)]) for i, body in enumerate(bodies)
        ]
    centre = -coefficients[1] / 2
    square = component.factor[1] ** 2 / 4 - component.factor[0]
    radical = sympy.sqrt(field.to_sympy(square if roots.real_count else -square))
    if roots.real_count or polar is None:
        radical *= 1 if roots.real_count else sympy.I
        return [Mode(function(z), [(0, 1), (1, z)]) for z in (centre - radical, centre + radical)]
    return _pair(centre, radical, 2, polar)


def _pair(a: Any, b: Any, degree: int, polar: Callable[[Any, Any], tuple[Any, Any]]) -> list[Mode]:
    """Those of the roots a ± bi."""
    sympy, (size, angle), powers = require("sympy", "sympy"), polar(a, b), [(2, 0)]
    while len(powers) < degree:
        x, y = powers[-1]
        powers.append((sympy.expand_mul(x * a - y * b), sympy.expand_mul(x * b + y * a)))
    return [
        Mode(size * sympy.cos(angle), [(i, x) for i, (x, _) in enumerate(powers)]),
        Mode(size * sympy.sin(angle), [(i, -y) for i, (_, y) in enumerate(powers) if i]),
    ]


def _real_modes(roots: Roots, function: Callable[[Any], Any], polar: Any) -> list[Mode]:
    from jordan_fast.fields.sympy_roots import PolynomialRoot, RootPart

    field, factor, d = roots.field, roots.factor, roots.degree
    if d == 2 and field.has_variables:
        a, b = roots.symbols
        sympy = require("sympy", "sympy")
        frequency = sympy.expand((b - a) / 2 / sympy.I)
        if frequency.has(sympy.I):
            frequency = sympy.sqrt(field.to_sympy(factor[0] - factor[1] ** 2 / 4))
        return _pair(field.to_sympy(-factor[1] / 2), frequency, 2, polar)
    if not roots.has_real_coefficients:
        raise InputError(f"{short_polynomial(factor)} is not real, so it has no real terms")
    coefficients = list(map(field.to_sympy, factor.coeffs()))
    parts = [
        [RootPart(PolynomialRoot(k, *coefficients), part) for part in (0, 1)] for k in range(d)
    ]
    modes = [Mode(function(a), [(i, a**i) for i in range(d)]) for a, _ in parts[: roots.real_count]]
    return modes + [
        mode for a, b in parts[roots.real_count + 1 :: 2] for mode in _pair(a, b, d, polar)
    ]


def assemble(spectrum: Spectrum, all_series: Iterable[Series]) -> Any:
    sympy = require("sympy", "sympy")
    cells: list[list[Any]] = [[] for _ in range(spectrum.n * spectrum.columns)]
    for modes, scalars, terms in all_series:
        numbers = [
            [[spectrum.field.to_sympy(x) for x in M.entries()] for M in term] for term in terms
        ]
        for function, weights in modes:
            for index, cell in enumerate(cells):
                parts = [
                    term[i][index] * weight * scalar
                    for scalar, term in zip(scalars, numbers, strict=True)
                    for i, weight in weights
                    if term[i][index]
                ]
                if parts:
                    cell.append(sympy.Add(*parts) * function)
    return sympy.Matrix(spectrum.n, spectrum.columns, [sympy.Add(*cell) for cell in cells])
