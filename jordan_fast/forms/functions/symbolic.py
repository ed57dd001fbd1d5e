"""Closed forms in SymPy, with no imaginary unit unless the matrix has one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from jordan_fast.fields.field import Field
from jordan_fast.fields.roots import roots_of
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
    polar: Callable[[Any, Any], tuple[Any, Any]],
) -> list[Mode]:
    """Those of Σ function(α)·term(α). `polar(a, b)` is the modulus and angle at α = a + bi."""
    sympy = require("sympy", "sympy")
    field, d = component.field, component.degree
    if d == 1:
        return [Mode(function(field.to_sympy(-component.factor[0])), [(0, 1)])]
    coefficients = [field.to_sympy(c) for c in component.factor.coeffs()]
    roots = roots_of(component.factor, field)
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
    if roots.real_count:
        return [Mode(function(z), [(0, 1), (1, z)]) for z in (centre - radical, centre + radical)]
    size, angle = polar(centre, radical)
    return [
        Mode(size * sympy.cos(angle), [(0, 2), (1, 2 * centre)]),
        Mode(size * sympy.sin(angle), [(1, -2 * radical)]),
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
