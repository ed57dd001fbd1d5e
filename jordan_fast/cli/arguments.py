"""The commands and their options."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from jordan_fast.api.cases import BUDGET
from jordan_fast.api.explanations import EXPLAINED_KINDS, EXPLAINED_METHODS
from jordan_fast.api.structure import METHODS
from jordan_fast.batches.kinds import FORMS, KINDS
from jordan_fast.fields.numbers.decimals import quoted
from jordan_fast.formats.read.registry import FORMATS
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.version import __version__

from .styles import formats_of

_EPILOG = """\
example: jordan-fast form '[[3,-1,1],[2,0,1],[1,-1,2]]'
options: jordan-fast COMMAND --help

exit status: 0 done; 1 a negative answer, or a batch with failed items;
             2 bad input or usage; 3 another failure, such as a full disk
"""


_SIGNED = ("--eigenvalue", "--at", "--x0", "--forcing")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    """Left to itself, argparse takes a value such as -1/2 for an option."""
    words: list[str] = []
    for word in argv:
        if words and words[-1] in _SIGNED and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return build_parser().parse_args(words)


def build_parser() -> argparse.ArgumentParser:
    # Without abbreviations, a new option cannot break a script that works today.
    parser = _Parser(
        prog="jordan-fast",
        description="Exact, proved Jordan forms of matrices of numbers or with parameters.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"jordan-fast {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(
        name: str, summary: str, methods: Sequence[str] = METHODS
    ) -> argparse.ArgumentParser:
        child = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == "batch":
            _add_for_many(child)
        else:
            _add_for_one(child, formats_of(name))
        _add_common(child, methods)
        if name in ("structure", "form", "similar", "batch"):
            child.add_argument(
                "--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler"
            )
        return child

    structure = command(
        "structure", "the factors of the characteristic polynomial, and their block sizes"
    )
    cases = command("cases", "the values of the parameters at which the block sizes change")
    cases.add_argument(
        "--budget", type=float, metavar="WORK", help=f"with several parameters; default: {BUDGET}"
    )
    for child in (structure, cases):
        child.add_argument(
            "--plot", metavar="FILE", help="also draw it, in a .png, .svg or .pdf file"
        )
    form = command("form", "a Jordan form J, and a basis P with A P = P J")
    form.add_argument("--kind", choices=FORMS, default="rational", help="default: rational")
    form.add_argument("--inverse", action="store_true", help="also give the inverse of P")
    form.add_argument(
        "--eigenvalue",
        metavar="VALUE",
        help="only the chains of this eigenvalue, or of an irreducible factor such as 'x^2 + 1'",
    )
    command(
        "chevalley",
        "commuting S and N with A = S + N, S semisimple and N nilpotent",
        (*METHODS, "newton"),
    )
    command("eigenvalues", "the eigenvalues, with their multiplicities")
    command("eigenvectors", "a basis of each eigenspace")
    _add_closed_forms(command)
    similar = command("similar", "whether A and B are similar, and an X with A X = X B")
    similar.add_argument("other", metavar="FILE", help="the second matrix, B")
    similar.add_argument(
        "--no-transform", action="store_true", help="only say whether they are, which is faster"
    )
    command(
        "explain", "the steps of a method, as a worked solution", EXPLAINED_METHODS
    ).add_argument(
        "--kind",
        choices=EXPLAINED_KINDS,
        default="rational",
        help="classical goes on to complex eigenvalues",
    )
    command("verify", "check a saved form against its matrix").add_argument(
        "result", metavar="RESULT.json", help="the output of form --format json, or -"
    )
    command("batch", "many matrices on every core, with a line of JSON for each")
    return parser


def _add_closed_forms(command: Callable[[str, str], argparse.ArgumentParser]) -> None:
    exp = command("exp", "exp(tA) in closed form")
    power = command("power", "A^k in closed form")
    ode = command("ode", "the solution of x' = A x + f(t) in closed form")
    ode.add_argument("--x0", metavar="LIST", help="x(0), such as '1, 0'; default: any")
    ode.add_argument("--forcing", metavar="LIST", help="f(t), such as '0, cos(2*t)'")
    for child in (exp, power, ode):
        value = child.add_mutually_exclusive_group()
        at = (
            ("K", "the exact power for this integer")
            if child is power
            else ("TIMES", "numbers at these times, such as '0, 1/2, 1'")
        )
        value.add_argument("--at", metavar=at[0], help=at[1])
        value.add_argument("--limit", action="store_true", help="the exact limit")
        child.add_argument("--average", action="store_true", help="with --limit: that of the means")
    function = command("function", "f(A), for a formula f in x")
    function.add_argument("function", metavar="FORMULA", help="such as 'sin(x)' or '1/(1 - x)'")
    for child in (
        command("sqrt", "the principal square root"),
        command("log", "the principal logarithm"),
        function,
    ):
        child.add_argument("--numeric", action="store_true", help="give numbers, not formulas")


def _add_for_one(parser: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        help="a file, - for standard input, or a literal like '[[1,2],[3,4]]'",
    )
    add("-o", "--output", metavar="FILE", help="write the result here, whole or not at all")
    add("--format", choices=formats, help="default: what -o ends in, or text")
    add("--threads", type=_count, metavar="N", help="default: every core")


def _add_for_many(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "inputs",
        nargs="+",
        metavar="INPUT",
        help="a matrix file, a folder of them, JSON Lines, or - to answer lines as they arrive",
    )
    add("-o", "--output", metavar="LOG.jsonl", help="append results here, and resume from it")
    add("--format", choices=("json",), help="a batch always writes JSON")
    add("--kind", choices=KINDS, default="structure", help="default: structure")
    add("--jobs", type=_count, metavar="N", help="worker processes; default: one for each core")
    add("--threads", type=_count, default=1, metavar="N", help="for each job; default: 1")
    add("--timeout", type=float, metavar="SECONDS", help="stop any item that takes longer")


def _add_common(parser: argparse.ArgumentParser, methods: Sequence[str]) -> None:
    add = parser.add_argument
    add(
        "--field",
        metavar="FIELD",
        help="such as 'Q(i)' or 'GF(9)'; default: what the entries generate",
    )
    add("--modulus", type=_prime, metavar="P", help="work over GF(P), for a prime P")
    if "auto" in methods:
        add("--method", choices=methods, default="auto", help="the algorithm; default: auto")
    else:
        add(
            "--method",
            choices=methods,
            default="kernels",
            help="the algorithm to show; default: kernels",
        )
    add("--from", dest="source_format", choices=FORMATS, help="the input's; default: detected")
    add(
        "--rationalize",
        action="store_true",
        help="replace each entry by the nearest fraction with a small denominator",
    )
    add(
        "--max-denominator",
        type=_count,
        metavar="N",
        help="the largest denominator that --rationalize may give; default: 1000000",
    )
    add("--undirected", action="store_true", help="read each edge of a graph both ways")


def _positive(wanted: str, text: str) -> int:
    try:
        if (value := int(text)) > 0:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"give {wanted}, not {quoted(text)}")


_count = partial(_positive, "a positive integer")
_prime = partial(_positive, "a prime in decimal digits")
