"""The commands and their options."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NoReturn

from jordan_fast import __version__
from jordan_fast._api import METHODS
from jordan_fast._api_explain import EXPLAINED_METHODS
from jordan_fast._errors import InputError
from jordan_fast.formats._read import FORMATS

from . import _batch
from ._styles import formats_of

_KINDS = ("rational", "pseudo", "classical", "real", "frobenius")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parse_arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    # Without abbreviations, a new option cannot break a script that works today.
    parser = _Parser(
        prog="jordan-fast",
        description="Exact, proved Jordan forms over Q and GF(p).",
        epilog="example: jordan-fast form '[[3,-1,1],[2,0,1],[1,-1,2]]'",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"jordan-fast {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, summary: str, methods: Sequence[str] = METHODS
    ) -> argparse.ArgumentParser:
        child = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        _add_common(child, methods, formats_of(name))
        return child

    command(
        "structure", "the factors of the characteristic polynomial, and their block sizes"
    ).add_argument("--plot", metavar="FILE", help="also draw it, in a .png, .svg or .pdf file")
    command("form", "a Jordan form J, and a basis P with A P = P J").add_argument(
        "--kind", choices=_KINDS, default="rational", help="default: rational"
    )
    command(
        "chevalley",
        "commuting S and N with A = S + N, S semisimple and N nilpotent",
        (*METHODS, "newton"),
    )
    command("exp", "exp(tA) in closed form")
    command("power", "A^k in closed form, for every k >= 0")
    command("similar", "whether A and B are similar, and an X with A X = X B").add_argument(
        "other", metavar="FILE", help="the second matrix, B"
    )
    command("explain", "the steps of a method", EXPLAINED_METHODS)
    command("verify", "check a saved form against its matrix").add_argument(
        "result", metavar="RESULT.json", help="the output of form --format json, or -"
    )
    _batch.add_parser(commands)
    return parser.parse_args(argv)


def _add_common(
    parser: argparse.ArgumentParser, methods: Sequence[str], formats: Sequence[str]
) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a file, - for standard input, or a literal like '[[1,2],[3,4]]'",
    )
    add("--modulus", type=int, metavar="P", help="work over GF(P), for a prime P; default: over Q")
    if "auto" in methods:
        add("--method", choices=methods, default="auto", help="default: auto")
    else:
        add("--method", choices=methods, required=True)
    add("--threads", type=int, metavar="N", help="default: every core")
    add("--from", dest="source_format", choices=FORMATS, help="FILE's format; default: detected")
    add(
        "--rationalize",
        action="store_true",
        help="replace each entry by the nearest fraction with a denominator up to 1000000",
    )
    add("--format", choices=formats, help="default: what -o ends in, or text")
    add("-o", "--output", metavar="FILE", help="write the result here, whole or not at all")
