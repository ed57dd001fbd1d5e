"""A closed form as one matrix of formulas, where no root has a degree above 2."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from jordan_fast.fields.base import FieldMatrix, Scalar
from jordan_fast.fields.display import bracketed
from jordan_fast.fields.expressions.notation import formula_latex, formula_text
from jordan_fast.fields.expressions.tree import Node, negative, number
from jordan_fast.fields.radicals import Quadratic, scalar_formula

from .spectral import SpectralComponent, Spectrum


class Formula(Protocol):
    def __call__(self, root: str, j: int, /) -> str: ...


class Style(NamedTuple):
    scalar: Formula
    """The function that multiplies term j."""

    wave: Callable[[str, str], str] | None
    """For an exponential: "cos" or "sin" at a frequency."""

    is_latex: bool

    split: Callable[[Scalar, int], tuple[Scalar, str]] | None = None
    """At an eigenvalue in the field: the same as `scalar`, as a number times a function."""


def one_matrix(spectrum: Spectrum, style: Style) -> list[list[str]] | None:
    cells: list[list[str]] = [[] for _ in range(spectrum.n * spectrum.columns)]
    for component in spectrum.components:
        quadratic = Quadratic.of(component.factor, component.field)
        if component.degree > 1 and quadratic is None:
            return None
        for function, coefficients in _terms(component, quadratic, style):
            for cell, coefficient in zip(cells, coefficients, strict=True):
                if coefficient != number(0) and function != "0":
                    cell.append(_product(coefficient, function, style.is_latex))
    texts = [" + ".join(cell).replace(" + -", " - ") or "0" for cell in cells]
    return [texts[i : i + spectrum.columns] for i in range(0, len(texts), spectrum.columns)]


def _terms(
    component: SpectralComponent, quadratic: Quadratic | None, style: Style
) -> Iterator[tuple[str, list[Node]]]:
    field, write = component.field, formula_latex if style.is_latex else formula_text
    zero, one, times = field.scalar(0), field.scalar(1), " " if style.is_latex else "*"
    if quadratic is None:
        value = -component.factor[0]
        sums: dict[str, FieldMatrix] = {}
        for j, (matrix,) in enumerate(component.terms):
            root = write(scalar_formula(field, value))
            weight, function = (
                style.split(value, j) if style.split else (one, style.scalar(root, j))
            )
            sums[function] = matrix * weight + sums.get(function, matrix * zero)
        for function, total in sums.items():
            yield function, [scalar_formula(field, x) for x in total.entries()]
        return
    for j, term in enumerate(component.terms):
        pairs = list(zip(term[0].entries(), term[1].entries(), strict=True))
        if not (quadratic.is_imaginary and style.wave):
            for k in (0, 1):
                root = write(quadratic.at_root(k, zero, one))
                yield style.scalar(root, j), [quadratic.at_root(k, *pair) for pair in pairs]
            continue
        growth = style.scalar(write(scalar_formula(field, quadratic.centre)), j)
        growth, frequency = (growth + times) * (growth not in ("", "1")), write(quadratic.size(one))
        cosines = [scalar_formula(field, 2 * (a + b * quadratic.centre)) for a, b in pairs]
        yield growth + style.wave("cos", frequency), cosines
        yield growth + style.wave("sin", frequency), [quadratic.size(-2 * b) for _, b in pairs]


def _product(coefficient: Node, function: str, is_latex: bool) -> str:
    write = formula_latex if is_latex else formula_text
    text = write(coefficient)
    if function in ("", "1"):
        return text
    if text.startswith("-") and coefficient.kind != "sum":
        return "-" + _product(negative(coefficient), function, is_latex)
    times = r" \cdot " if is_latex and function[0].isdigit() else " " if is_latex else "*"
    return function if text == "1" else bracketed(text) + times + function
