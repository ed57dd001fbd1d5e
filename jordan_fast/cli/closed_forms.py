"""The commands that give functions of a matrix: as a formula, as a limit, or at given points."""

from __future__ import annotations

import re
from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from jordan_fast.api.functions import expm, logm, matrix_function, power, solve_ode, sqrtm
from jordan_fast.fields.display import array_latex, conditions_text
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.storage import Stored
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.write.json import added_keys, result_json
from jordan_fast.formats.write.text import aligned, matrices_text
from jordan_fast.runtime.errors import InputError

from .styles import exporter

_DIGITS = 15


def closed_form(arguments: Namespace, matrix: Stored, options: dict[str, Any]) -> Iterable[str]:
    at, limit = getattr(arguments, "at", None), getattr(arguments, "limit", False)
    if getattr(arguments, "average", False) and not limit:
        raise InputError("--average goes with --limit")
    result = _result(arguments, matrix, options)
    if limit:
        return _exact(arguments, result, "The limit", result.limit(arguments.average))
    if at is not None and arguments.command == "power":
        if not re.fullmatch(r"[-+]?[0-9]{1,600}", at):
            raise InputError(f"--at takes one integer for a power, not {quoted(at)}")
        return _exact(arguments, result, f"The power {int(at)}", result.at(int(at)))
    if at is not None:
        times = _items(at)
        return _numbers(arguments, result, times, [result.to_numpy(t) for t in times])
    if getattr(arguments, "numeric", False):
        return _numbers(arguments, result, [], [result.to_numpy()])
    if arguments.format == "json":
        kind = "function" if arguments.command in ("sqrt", "log") else arguments.command
        return result_json(kind, result.n, base_of(result), result._json() | added_keys(result))
    if arguments.format == "latex":
        from jordan_fast.formats.write.latex import closed_form_latex

        return closed_form_latex(result)
    return [f"{result}\n"]


def _result(arguments: Namespace, matrix: Stored, options: dict[str, Any]) -> Any:
    if arguments.command == "function":
        return matrix_function(matrix, arguments.function, **options)
    if arguments.command == "ode":
        x0, forcing = (text and _items(text) for text in (arguments.x0, arguments.forcing))
        return solve_ode(matrix, x0, forcing=forcing, **options)
    calls: dict[str, Any] = {"exp": expm, "power": power, "sqrt": sqrtm, "log": logm}
    return calls[arguments.command](matrix, **options)


def _items(text: str) -> list[str]:
    """Parted by the commas that are outside round brackets. The list may be in square ones."""
    items, depth = [""], 0
    for character in text.strip().removeprefix("[").removesuffix("]"):
        depth += (character == "(") - (character == ")")
        items[-1:] = [items[-1], ""] if character == "," and not depth else [items[-1] + character]
    return [item.strip() for item in items]


def _exact(arguments: Namespace, result: Any, title: str, matrix: Any) -> Iterable[str]:
    field = base_of(result)
    if arguments.format == "json":
        keys = {"columns": matrix.ncols()} | added_keys(result)
        return result_json("matrix", result.n, field, keys, value=matrix)
    if export := exporter(arguments, field):
        return export.value(title, matrix, result.labels)
    heading = f"{title}, for a {result.n}x{result.n} matrix over {field}"
    return [
        heading + conditions_text(result.conditions) + "\n",
        *matrices_text(result.labels, M=matrix),
    ]


def _numbers(
    arguments: Namespace, result: Any, times: list[str], values: list[Any]
) -> Iterator[str]:
    if arguments.format == "json":
        import numpy as np

        array = np.array(values if times else values[0])
        keys = {"times": times, "real": array.real.tolist(), "imaginary": array.imag.tolist()}
        yield from result_json("values", result.n, base_of(result), keys | added_keys(result))
        return
    for time, value in zip(times or [""], values, strict=True):
        rows = [list(map(_decimal, row)) for row in value.reshape(result.n, -1)]
        if arguments.format == "latex":
            cells = (
                [re.sub(r"e([-+]\d+)", r" \\cdot 10^{\1}", x).replace("*", "") for x in row]
                for row in rows
            )
            yield f"\\[{array_latex(cells)}" + rf" \quad (t = {time})" * bool(time) + "\\]\n"
        else:
            yield f"At t = {time}:\n" * bool(time)
            yield aligned(rows, result.labels) or "".join(" ".join(row) + "\n" for row in rows)


def _decimal(value: complex) -> str:
    real, imaginary = (f"{x:.{_DIGITS}g}" for x in (value.real + 0.0, value.imag))
    return real if not value.imag else f"{real}{'+' if value.imag > 0 else ''}{imaginary}*i"
