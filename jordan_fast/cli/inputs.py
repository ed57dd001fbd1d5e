"""What FILE stands for: a path, standard input, or a literal."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from pathlib import Path

from jordan_fast.fields.matrices.storage import Stored
from jordan_fast.formats.objects.matrices import MAX_DENOMINATOR
from jordan_fast.formats.read.detect import looks_like_literal
from jordan_fast.formats.read.registry import read_exact
from jordan_fast.formats.read.source import Source
from jordan_fast.runtime.errors import InputError


def protect_inputs(arguments: Namespace) -> None:
    for output in (arguments.output, getattr(arguments, "plot", None)):
        if output is None or output == "-" or not exists(output) or not Path(output).is_file():
            continue
        for path in (getattr(arguments, name, "") for name in ("file", "other", "result")):
            if exists(path) and Path(path).samefile(output):
                raise InputError(
                    f"{output}: the output would replace an input: choose another name"
                )


def exists(argument: str) -> bool:
    # `Path.exists` raises on a literal that is too long to be a file's name.
    return os.access(argument, os.F_OK)


def input_source(argument: str) -> Source:
    if argument == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed: give a file")
        return Source.from_bytes(sys.stdin.buffer.read(), "standard input")
    if not exists(argument) and looks_like_literal(argument):
        return Source("the literal", argument)
    return Source.from_path(argument)


def max_denominator(arguments: Namespace) -> int:
    if arguments.max_denominator and not arguments.rationalize:
        raise InputError("--max-denominator goes with --rationalize: give both")
    return int(arguments.max_denominator or MAX_DENOMINATOR)


def input_matrix(arguments: Namespace, file: str | None = None) -> Stored:
    source = input_source(arguments.file if file is None else file)
    source.is_free = arguments.command == "cases"
    return read_exact(
        source,
        arguments.source_format,
        arguments.base,
        rationalize=arguments.rationalize,
        max_denominator=max_denominator(arguments),
        undirected=arguments.undirected,
    )
