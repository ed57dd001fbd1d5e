"""What each command does: read, call the public API, write."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias

from jordan_fast._api import jordan_structure, rational_jordan_form
from jordan_fast._coerce import exact_matrix, rationalize
from jordan_fast._errors import InputError
from jordan_fast._field import field_of
from jordan_fast._matrix import ExactMatrix
from jordan_fast._verify import KINDS, canonical_blocks, verify
from jordan_fast.formats._json_reader import read_form
from jordan_fast.formats._json_writer import SCHEMA, form_json, structure_json
from jordan_fast.formats._read import read_source
from jordan_fast.formats._source import Source
from jordan_fast.formats._text_writer import form_text, structure_text

from ._output import open_output

_Outcome: TypeAlias = tuple[int, Iterable[str]]
"""The exit status, and the pieces of the output."""


def run(arguments: Namespace) -> int:
    field_of(arguments.modulus)
    _protect_inputs(arguments)
    # The output is opened first, so that a bad path does not waste a long computation.
    with open_output(arguments.output) as stream:
        status, pieces = _COMMANDS[arguments.command](arguments)
        stream.writelines(pieces)
    return status


def _structure(arguments: Namespace) -> _Outcome:
    structure = jordan_structure(_matrix(arguments, arguments.modulus), **_options(arguments))
    return 0, (structure_json if _wants_json(arguments) else structure_text)(structure)


def _form(arguments: Namespace) -> _Outcome:
    matrix = _matrix(arguments, arguments.modulus)
    form = rational_jordan_form(matrix, arguments.kind == "pseudo", **_options(arguments))
    return 0, (form_json if _wants_json(arguments) else form_text)(form)


def _verify(arguments: Namespace) -> _Outcome:
    if arguments.file == arguments.result == "-":
        raise InputError("only one of FILE and RESULT.json can be standard input")
    source = _source(arguments.result)
    form = read_form(source)
    if form.kind not in KINDS:
        raise source.error(None, f'"kind" must be one of {", ".join(KINDS)}')
    if arguments.modulus not in (None, form.field.modulus):
        raise source.error(
            None, f"the result is over {form.field}, but --modulus is {arguments.modulus}"
        )
    matrix = _matrix(arguments, form.field.modulus)
    claim = f"{form.kind} form of this matrix over {form.field}"
    if not verify(matrix, form.P, form.J, kind=form.kind, threads=arguments.threads):
        valid, message = False, f"P and J are not a {claim}"
    elif canonical_blocks(form.J, form.kind) != form.blocks:
        valid, message = False, 'P and J are right, but "blocks" does not describe J'
    else:
        valid, message = True, f"P and J are a {claim}"
    if _wants_json(arguments):
        head = {"schema": SCHEMA, "kind": "verify", "n": matrix.n, "field": str(form.field)}
        line = json.dumps({**head, "valid": valid, "message": message})
    else:
        line = f"{'valid' if valid else 'invalid'}: {message}"
    return 0 if valid else 1, [line + "\n"]


_COMMANDS: dict[str, Callable[[Namespace], _Outcome]] = {
    "structure": _structure,
    "form": _form,
    "verify": _verify,
}


def _protect_inputs(arguments: Namespace) -> None:
    output = arguments.output
    if output is None or output == "-" or not Path(output).is_file():
        return
    for path in (arguments.file, getattr(arguments, "result", "")):
        if _exists(path) and Path(path).samefile(output):
            raise InputError(f"{output}: the output would replace an input: choose another name")


def _exists(argument: str) -> bool:
    # `Path.exists` raises on a literal that is too long to be a file's name.
    return os.access(argument, os.F_OK)


def _source(argument: str) -> Source:
    if argument == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed: give a file")
        return Source.from_bytes(sys.stdin.buffer.read(), "standard input")
    if argument.lstrip().startswith("[") and not _exists(argument):
        return Source("the literal", argument)
    return Source.from_path(argument)


def _matrix(arguments: Namespace, modulus: int | None) -> ExactMatrix:
    source = _source(arguments.file)
    matrix = read_source(source, arguments.source_format, warn=not arguments.rationalize)
    try:
        return exact_matrix(rationalize(matrix) if arguments.rationalize else matrix, modulus)
    except InputError as error:
        raise source.error(None, error) from None


def _options(arguments: Namespace) -> dict[str, Any]:
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    return {
        "method": arguments.method,
        "threads": arguments.threads,
        "progress": True if on_terminal else None,
    }


def _wants_json(arguments: Namespace) -> bool:
    if arguments.format is not None:
        return bool(arguments.format == "json")
    return (arguments.output or "").lower().endswith(".json")
