"""The file after --plot."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.optional import require

from .inputs import exists
from .output import open_output

_ENDINGS = (".png", ".svg", ".pdf")


@contextmanager
def open_picture(arguments: Namespace) -> Iterator[Callable[[Any], None]]:
    """A function that draws there. Whatever would stop it is found before the computation."""
    path = arguments.plot
    if path is None:
        yield lambda _: None
        return
    ending = Path(path).suffix.lower()
    if ending not in _ENDINGS:
        raise InputError(f"{path}: the name after --plot must end in one of {', '.join(_ENDINGS)}")
    if arguments.output and os.path.realpath(arguments.output) == os.path.realpath(path):
        raise InputError(f"{path}: --plot and -o name the same file: choose two names")
    # A bare figure, unlike pyplot's, looks for no display.
    figure = require("matplotlib.figure", "plot").Figure()
    title = Path(arguments.file).name if exists(arguments.file) else None
    with open_output(path) as stream:
        yield lambda result: result._draw(figure, title).savefig(
            stream.buffer, format=ending[1:], dpi=150
        )
