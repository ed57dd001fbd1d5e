"""The output formats: which commands have them, and which one is asked for."""

from __future__ import annotations

from argparse import Namespace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from jordan_fast.fields.base import BaseField, row_for
from jordan_fast.runtime.errors import InputError

if TYPE_CHECKING:
    from jordan_fast.formats.write.export import Exporter

_EXPORTS = ("latex", "gp", "maple", "mathematica", "sage")
_FEWER = {"exp": ("latex",), "power": ("latex",), "explain": ("markdown", "latex"), "verify": ()}
_ENDINGS = {
    ".json": "json",
    ".tex": "latex",
    ".gp": "gp",
    ".mpl": "maple",
    ".wl": "mathematica",
    ".m": "mathematica",
    ".sage": "sage",
}


def formats_of(command: str) -> tuple[str, ...]:
    return ("text", "json", *_FEWER.get(command, _EXPORTS))


def chosen_format(arguments: Namespace) -> str:
    if arguments.format is not None:
        return str(arguments.format)
    offered, name = formats_of(arguments.command), Path(arguments.output or "").name.lower()
    ending = name[name.rfind(".") :]
    if ending == ".md" and "markdown" in offered:
        return "markdown"
    style = _ENDINGS.get(ending, "text")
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
