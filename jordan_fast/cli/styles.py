"""The output formats: which commands have them, and which one is asked for."""

from __future__ import annotations

import warnings
from argparse import Namespace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from jordan_fast.fields.base import BaseField, row_for
from jordan_fast.runtime.errors import InputError

if TYPE_CHECKING:
    from jordan_fast.formats.write.export import Exporter

_EXPORTS = ("latex", "gp", "maple", "mathematica", "sage")
_FEWER = {
    **dict.fromkeys(["exp", "power", "ode", "sqrt", "log", "function"], ("latex",)),
    **dict.fromkeys(["verify", "eigenvalues", "eigenvectors"], ()),
    "explain": ("markdown", "latex"),
}
_ENDINGS = {
    ".json": "json",
    ".tex": "latex",
    ".gp": "gp",
    ".mpl": "maple",
    ".wl": "mathematica",
    ".m": "mathematica",
    ".sage": "sage",
}


_UNWRITTEN = (
    ".pdf .png .svg .jpg .jpeg .html .htm .doc .docx .odt .rtf .xls .xlsx .csv .tsv .md .mat .mtx "
    ".npy .npz .pkl .pickle .ipynb .nb .xml .yaml .yml .py .jl .r .gz .zip"
)
"""Endings that promise a format which is not one of these."""


def formats_of(command: str) -> tuple[str, ...]:
    return ("text", "json", *_FEWER.get(command, _EXPORTS))


def chosen_format(arguments: Namespace) -> str:
    offered, name = formats_of(arguments.command), Path(arguments.output or "").name.lower()
    ending = name[name.rfind(".") :]
    promised = "markdown" if ending == ".md" and "markdown" in offered else _ENDINGS.get(ending)
    style = str(arguments.format or promised or "text")
    if style != promised and (promised or ending in _UNWRITTEN.split()):
        advice = ": for a PDF, write a .tex file and run LaTeX on it" * (ending == ".pdf")
        warnings.warn(
            f"{arguments.output} will hold {style}, which is not what {ending} promises{advice}",
            stacklevel=1,
        )
    if style not in offered:
        raise InputError(
            f"{arguments.output}: {ending} stands for {style}, which {arguments.command} does not "
            f"write: choose another name, or give --format with one of {', '.join(offered)}"
        )
    return style


def exporter(arguments: Namespace, field: BaseField) -> Exporter | None:
    """The writer for another system, if one is asked for. Only that one is loaded."""
    if arguments.format not in _EXPORTS:
        return None
    module = import_module(f"jordan_fast.formats.write.{arguments.format}")
    writer: type[Exporter] = row_for(
        module.EXPORTERS, getattr(field, "constants", field), f"--format {arguments.format}"
    )
    return writer(field)
