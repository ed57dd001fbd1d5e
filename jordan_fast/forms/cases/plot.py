"""A picture of the cases, for real values of one or two parameters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import flint
import numpy as np

from jordan_fast.fields.base import Scalar
from jordan_fast.fields.display import printable
from jordan_fast.fields.expressions.tree import Node
from jordan_fast.fields.parametric.factoring import factors
from jordan_fast.fields.parametric.ring import Multivariate
from jordan_fast.forms.plot import PLAIN, STYLES
from jordan_fast.runtime.context import precision
from jordan_fast.runtime.errors import InputError

from .table import Case, row_text, segre_text

_POINTS = 601
_REACH = 4.0
"""How far a parameter is drawn from 0, where nothing else tells."""

_LABEL = 60


def draw(matrix: Any, cases: Sequence[Case], figure: Any, title: str | None) -> Any:
    field = matrix.field
    if field.characteristic or len(field.parameters) not in (1, 2):
        raise InputError(
            f"cases are drawn for one or two real parameters, and the matrix is over {field}"
        )
    figure.set_layout_engine("constrained")
    heading = f"Jordan structure over {field}: {segre_text(cases[0].segre)}, except where marked"
    figure.suptitle(
        heading if title is None else f"{printable(title)}\n{heading}", fontsize=11, **PLAIN
    )
    (_eigenvalues if len(field.parameters) == 1 else _curves)(matrix, cases[1:], figure)
    return figure


def _step(node: Node) -> float:
    """The r of a function of r·q."""
    return float(node.parts[0].parts[0].parts[0]) if node.parts[0].kind == "product" else 1.0


def _at(field: Any, f: Multivariate, variables: Sequence[Any]) -> Any:
    total = 0j * sum(variables)
    for powers, c in field.ring.terms(f):
        term: Any = complex(field.constants.ball(c))
        for x, k in zip(variables, powers, strict=True):
            term = term * x**k if k else term
        total = total + term
    return total


def _atoms(field: Any, values: dict[str, Any]) -> list[Any]:
    """The values of the field's variables, from those of its parameters."""

    def atom(node: Node) -> Any:
        if node.kind in ("exp", "sin", "cos"):
            return getattr(np, node.kind)(_step(node) * values[next(node.names())])
        return values[node.parts[0]] if node.kind == "name" else np.pi

    atoms = list(map(atom, field.variables))
    for bound in field.chart.bounds:
        if not bound.is_sine:
            square = _at(field, bound.top, atoms) / _at(field, bound.bottom, atoms)
            atoms[field.ring.slots.index(bound.slot)] = np.sqrt(square)
    return atoms


def _value(scalar: Scalar, atoms: list[Any]) -> Any:
    top, bottom = (_at(scalar._field, f, atoms) for f in scalar._field.shown(scalar))
    return top / bottom


def _span(field: Any, name: str, marked: Sequence[float] = ()) -> Any:
    for node in field.variables:
        if node.kind == "cos" and name in node.names():
            return np.linspace(-1.1, 1.1, _POINTS) * np.pi / _step(node)
    low, high = min(marked, default=1 - _REACH), max(marked, default=_REACH - 1)
    margin = max(1.0, (high - low) / 3)
    return np.linspace(low - margin, high + margin, _POINTS)


def _special_values(case: Case) -> Iterator[float]:
    """The real ones."""
    equation = case.equations[0]
    field, ring = equation._field, equation._field.ring
    for node in field.variables:
        if (
            node.kind == "cos"
            and field.shown(equation)[0]
            == 1 + ring.variables[ring.slots[field.variables.index(node)]]
        ):
            yield np.pi / _step(node)
    for f, _ in factors(ring, equation._top):
        *_, slot = ring.used(f)
        node, ones = field.variables[ring.slots.index(slot)], [np.pi] * len(ring.slots)
        with precision(200):
            parts = ring.split(f, slot)
            exact = [
                field.constants.ball(ring.terms(c)[0][1])
                if c and not ring.used(c)
                else _at(field, c, ones)
                for c in parts
            ]
            roots = list(map(complex, flint.acb_poly(exact).roots(tol=1e-12)))
        for root in roots:
            value = _parameter(field, node, slot, root)
            if abs(value.imag) < 1e-9:
                yield value.real


def _parameter(field: Any, node: Node, slot: int, root: complex) -> complex:
    """Its value where the ring's own variable has this one."""
    if node.kind == "power":
        [own] = (bound.partner for bound in field.chart.bounds)
        scalar = field.of_shown(field.ring.variables[own])
        point = [root if k == slot else np.pi for k in field.ring.slots]
        is_principal = abs(np.sqrt(root * root + 1e-30j) - root) < 1e-6
        return (
            complex(_at(field, scalar._top, point) / _at(field, scalar._bottom, point))
            if is_principal
            else 1j
        )
    if node.kind == "name":
        return root
    with np.errstate(all="ignore"):
        return complex((np.log(root) if node.kind == "exp" else 2 * np.arctan(root)) / _step(node))


def _eigenvalues(matrix: Any, special: Sequence[Case], figure: Any) -> None:
    field, n = matrix.field, matrix.nrows()
    [name] = field.parameters
    marks = [(x, case) for case in special for x in _special_values(case)]
    xs = _span(field, name, [x for x, _ in marks])
    with np.errstate(all="ignore"):
        atoms = _atoms(field, {name: xs})
        stack = np.stack([_value(x, atoms) for x in matrix.entries()], axis=1).reshape(-1, n, n)
    defined = np.isfinite(stack).all(axis=(1, 2))
    values = np.linalg.eigvals(stack[defined])
    colours = {
        s: STYLES[(k + 1) % len(STYLES)][0]
        for k, s in enumerate(dict.fromkeys(c.segre for _, c in marks))
    }
    panels = figure.subplots(2, sharex=True)
    for axes, part, label in zip(panels, (values.real, values.imag), ("Re λ", "Im λ"), strict=True):
        axes.plot(xs[defined], part, ".", markersize=2, color=STYLES[0][0])
        axes.set_ylabel(label)
        lines = {c.segre: axes.axvline(x, color=colours[c.segre], linestyle="--") for x, c in marks}
    panels[1].set_xlabel(printable(name), **PLAIN)
    if lines:
        panels[0].legend(lines.values(), map(segre_text, lines), title="block sizes")


def _curves(matrix: Any, special: Sequence[Case], figure: Any) -> None:
    field, axes = matrix.field, figure.subplots()
    grid = np.meshgrid(*(_span(field, name) for name in field.parameters))
    drawn, count = list[Scalar](), 0
    for case in special:
        if len(case.equations) != 1 or case.equations[0] in drawn:
            continue
        drawn += case.equations
        with np.errstate(all="ignore"):
            values = _value(
                case.equations[0], _atoms(field, dict(zip(field.parameters, grid, strict=True)))
            )
        heights = np.ma.masked_where(~(abs(values.imag) <= 1e-9 * abs(values)), values.real)
        if not heights.count():
            continue
        # A polynomial such as 1 − sin θ touches 0 without crossing it.
        level = 0 if heights.min() < 0 < heights.max() else 1e-4 * np.sign(heights.mean())
        if heights.min() < level < heights.max():
            colour, (where, sizes, _) = STYLES[count % len(STYLES)][0], row_text(case)
            axes.contour(*grid, heights, [level], colors=colour, linestyles="solid")
            axes.plot([], [], color=colour, label=f"{sizes}:  {printable(where):.{_LABEL}}")
            count += 1
    for setter, name in zip((axes.set_xlabel, axes.set_ylabel), field.parameters, strict=True):
        setter(printable(name), **PLAIN)
    if count:
        for text in figure.legend(loc="outside lower center").get_texts():
            text.set(**PLAIN)
