"""Results from the JSON that this package writes. Nothing in them is proved again."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from jordan_fast.fields.field import public
from jordan_fast.fields.matrices.matrix import exposed, from_dense, from_exact
from jordan_fast.fields.numbers.decimals import check_exponents
from jordan_fast.formats.explain.explanation import Explanation
from jordan_fast.formats.read.json.parse import parse_json
from jordan_fast.formats.read.json.results import decoded
from jordan_fast.formats.read.json.values import Stored
from jordan_fast.formats.read.source import Source
from jordan_fast.forms.algebraic.eigenvectors import eigenspaces
from jordan_fast.forms.chains import JordanChains
from jordan_fast.forms.functions.exponential import MatrixExponential, OdeSolution
from jordan_fast.forms.functions.power import MatrixPower
from jordan_fast.forms.functions.primary import MatrixFunction
from jordan_fast.forms.functions.problem import Problem
from jordan_fast.forms.functions.spectral import SpectralComponent, Spectrum
from jordan_fast.forms.structure import JordanBlocks, JordanStructure
from jordan_fast.runtime.errors import InputError

from .cases import JordanCase, JordanCases
from .chevalley import JordanChevalley


class Integer(str):
    """The digits of a number in JSON, which a label and a step must tell from a string."""

    __slots__ = ()


def parsed(source: Source) -> Any:
    parse_json(source, ": write a result with --format json")
    with source.naming_errors():
        check_exponents(source.text)
    return json.loads(source.text, parse_int=Integer, parse_float=str)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(part) for key, part in value.items()}
    if isinstance(value, list):
        return tuple(map(_plain, value))
    return int(value) if isinstance(value, Integer) and len(value) < 600 else value


def stored_result(data: Any) -> Any:
    """From parsed JSON, whose numbers have been left as text."""
    stored = Stored(data)
    labels = _plain(stored.get("labels", list)) if "labels" in data else None
    if labels is not None and len(labels) != stored.n:
        raise InputError(f'"labels" must be a list of length {stored.n}')
    if stored.kind in _READERS:
        return _READERS[stored.kind](stored, labels)
    return replace(decoded(data), labels=labels).result()


def _cases(stored: Stored, labels: Any) -> JordanCases:
    matrix = from_dense(stored.field, stored.matrix("A"), labels)

    def case(data: Any) -> JordanCase:
        zero, nonzero = (tuple(stored.scalars(key, data)) for key in ("equations", "inequations"))
        sizes = None if data.get("segre") is None else stored.get("segre", list, data)
        segre = None if sizes is None else tuple(tuple(stored.sizes({"sizes": s})) for s in sizes)
        return JordanCase(zero, nonzero, segre, matrix)

    return JordanCases(tuple(map(case, stored.get("cases", list))))


def _chains(stored: Stored, labels: Any) -> JordanChains:
    field, factor, whole = stored.field, stored.factor(stored.data), None
    sizes = tuple(size for block in stored.get("blocks", list) for size in stored.sizes(block))
    shape = stored.n, factor.degree() * sum(sizes)
    if field.parameters:
        blocks = (JordanBlocks(factor, sizes, public(field)),)
        whole = JordanStructure(
            public(field), blocks[: len(sizes)], tuple(stored.scalars("conditions"))
        )
    if "sparse_P" in stored.data:
        return JordanChains(from_exact(stored.sparse("sparse_P", shape), labels), factor, sizes)
    return JordanChains(from_dense(field, stored.matrix("P", shape), labels), factor, sizes, whole)


def _closed_form(stored: Stored, labels: Any) -> Any:
    field, n = stored.field, stored.n
    columns = stored.count("columns") if "columns" in stored.data else n

    def component(data: Any) -> SpectralComponent:
        factor, terms = stored.factor(data), stored.get("terms", list, data)
        if not terms or any(not isinstance(t, list) or len(t) != factor.degree() for t in terms):
            raise InputError('each of "terms" must list as many matrices as its factor has roots')
        matrices = (
            tuple(stored.matrix("terms", (n, columns), {"terms": M}) for M in t) for t in terms
        )
        return SpectralComponent(field, factor, tuple(matrices))

    components = tuple(map(component, stored.get("components", list)))
    problem = Problem.of(Spectrum(field, n, columns, components), labels)
    if stored.kind == "ode":
        return OdeSolution(problem, stored.data.get("general") is True)
    if stored.kind == "function":
        from jordan_fast.formats.objects.functions import sympy_function

        text = stored.get("function", str)
        return MatrixFunction(
            problem, text[:-3] if text in ("sqrt(x)", "log(x)") else sympy_function(text, field)
        )
    return (MatrixExponential if stored.kind == "exp" else MatrixPower)(problem)


def _explanation(stored: Stored, labels: Any) -> Explanation:
    try:
        steps = list(_plain(stored.get("steps", list)))
        return Explanation._from_state(
            stored.get("method", str), public(stored.field), stored.n, steps
        )
    except (KeyError, TypeError):
        raise InputError('"steps" are not those of the explain command') from None


def _values(stored: Stored, labels: Any) -> Any:
    import numpy as np

    try:
        real, imaginary = (np.array(stored.get(key, list), float) for key in ("real", "imaginary"))
        return real + 1j * imaginary if imaginary.any() else real
    except (TypeError, ValueError):
        raise InputError('"real" and "imaginary" must be arrays of numbers, of one shape') from None


def _one_matrix(stored: Stored, name: str, labels: Any) -> Any:
    columns = stored.count("columns") if "columns" in stored.data else stored.n
    return exposed(stored.field, stored.matrix(name, (stored.n, columns)), labels)


_READERS: dict[str, Callable[[Stored, Any], Any]] = {
    "cases": _cases,
    "chains": _chains,
    **dict.fromkeys(["exp", "power", "ode", "function"], _closed_form),
    "explain": _explanation,
    "values": _values,
    "matrix": lambda stored, labels: _one_matrix(stored, "value", labels),
    "chevalley": lambda stored, labels: JordanChevalley(
        _one_matrix(stored, "S", None), _one_matrix(stored, "N", None), public(stored.field), labels
    ),
    "similar": lambda stored, _: (
        _one_matrix(stored, "X", None) if "X" in stored.data else stored.data.get("similar") is True
    ),
    "verify": lambda stored, _: stored.data.get("valid") is True,
    "eigenvalues": lambda stored, _: stored_result(stored.data | {"kind": "structure"}).eigenvalues,
    "eigenvectors": lambda stored, _: eigenspaces(
        stored_result(stored.data | {"kind": "classical"})
    ),
}
