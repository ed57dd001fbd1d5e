"""What reading and writing cost. Linear work takes ten times as long at ten times the size."""

import json
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from flint import fmpq_mat, fmpz

from jordan_fast.cli._main import main
from jordan_fast.fields.rationals import Q
from jordan_fast.formats.read.registry import read_source
from jordan_fast.formats.read.source import Source
from jordan_fast.formats.write.gp import GpInC
from jordan_fast.formats.write.json import result_json
from jordan_fast.formats.write.latex import LatexInC
from jordan_fast.formats.write.maple import MapleInC
from jordan_fast.formats.write.mathematica import MathematicaInC
from jordan_fast.formats.write.sage import SageInC

from .support.comparison import ratio
from .support.product import whole_form
from .support.workloads import FAMILIES, make

_Cells = list[list[str]]

_SIZES = {"entries": ((316, 2), (100, 2)), "digits": ((10, 10_000), (10, 1000))}
"""The rows and the digits of the large matrix, and of the usual one."""


def _cells(n: int, digits: int) -> _Cells:
    rng = Random(f"files/{n}/{digits}")
    return [["".join(rng.choices("123456789", k=digits)) for _ in range(n)] for _ in range(n)]


def _table(cells: _Cells, separator: str, ending: str = "\n") -> str:
    return ending.join(map(separator.join, cells))


def _triples(cells: _Cells) -> str:
    return "".join(
        f"{i} {j} {cell}\n" for i, row in enumerate(cells, 1) for j, cell in enumerate(row, 1)
    )


def _market(layout: str, *sizes: int) -> str:
    return f"%%MatrixMarket matrix {layout} integer general\n{' '.join(map(str, sizes))}\n"


_FILES: dict[str, Callable[[_Cells], str]] = {
    "text": partial(_table, separator=" "),
    "csv": partial(_table, separator=","),
    "mtx array": lambda cells: _market("array", len(cells), len(cells)) + _table(cells, "\n"),
    "mtx coordinate": lambda cells: (
        _market("coordinate", len(cells), len(cells), len(cells) ** 2) + _triples(cells)
    ),
    "edgelist": lambda cells: "source target weight\n" + _triples(cells),
    "literal": lambda cells: f"[{_table(cells, ', ', '; ')}]",
    "latex": lambda cells: r"\pmatrix{" + _table(cells, " & ", r" \cr ") + "}",
    "json": lambda cells: json.dumps({"matrix": cells}),
}

_WRITERS: dict[str, Callable[[fmpq_mat], Iterator[str]]] = {
    "json": lambda matrix: result_json("similar", matrix.nrows(), Q, {}, X=matrix),
    "gp": GpInC(Q).similar,
    "latex": LatexInC(Q).similar,
    "maple": MapleInC(Q).similar,
    "mathematica": MathematicaInC(Q).similar,
    "sage": SageInC(Q).similar,
}


def _read(data: bytes) -> None:
    read_source(Source.from_bytes(data, "matrix"))


def _write(name: str, matrix: fmpq_mat) -> None:
    deque(_WRITERS[name](matrix), maxlen=0)


class Reading:
    """The time for ten times the entries, or the digits, over the usual time."""

    params = (list(_FILES), list(_SIZES))
    param_names = ("format", "growth")
    unit = "times as long"

    def track_tenfold(self, name: str, growth: str) -> float:
        large, usual = (_FILES[name](_cells(*size)).encode() for size in _SIZES[growth])
        return ratio(partial(_read, large), partial(_read, usual)).report()


class Writing:
    """The same for results. Digits cost more than tenfold, since their conversion does."""

    params = (list(_WRITERS), list(_SIZES))
    param_names = ("format", "growth")
    unit = "times as long"

    def track_tenfold(self, name: str, growth: str) -> float:
        large, usual = (
            fmpq_mat([list(map(fmpz, row)) for row in _cells(*size)]) for size in _SIZES[growth]
        )
        return ratio(partial(_write, name, large), partial(_write, name, usual)).report()


class FileToJson:
    """The `form` command, from a table on disk to JSON on disk, over the library's call alone."""

    params = (list(FAMILIES),)
    param_names = ("family",)
    unit = "times as long"
    timeout = 600

    def track_command(self, family: str) -> float:
        rows = make(family, 500)
        with TemporaryDirectory() as folder:
            table, result = Path(folder, "matrix.txt"), Path(folder, "form.json")
            table.write_text(_table([list(map(str, row)) for row in rows], " "))

            def command() -> None:
                if main(["form", str(table), "--threads", "1", "-o", str(result)]):
                    raise AssertionError("the command failed")

            return ratio(command, partial(whole_form, rows, "auto", threads=1)).report()
