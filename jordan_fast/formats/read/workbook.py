"""Excel's .xlsx files. A sheet is read as the table that it would be saved as."""

from __future__ import annotations

import io
import warnings
from typing import Any

from jordan_fast.fields.numbers.decimals import check_exponents, quoted
from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import MAX_DIMENSION, check_unpacked
from jordan_fast.runtime.memory import check_memory
from jordan_fast.runtime.optional import require

from .archive import check_archive
from .detect import has_edge_header
from .edge_list import read_edge_list
from .layout import joined
from .plain import read_plain
from .source import Source

_MAX_LINES = 2 * MAX_DIMENSION
"""Rows or columns of a sheet, with those that are empty."""


def read_workbook(source: Source) -> Any:
    # With this installed, openpyxl refuses XML entities.
    require("defusedxml", "excel")
    openpyxl = require("openpyxl", "excel")
    data = source.binary or b""
    with source.naming_errors():
        check_memory(4 * check_archive(data), "reading it", "use more memory")
    # Its warnings are about styles and extensions, which are not read.
    with source.library_errors("a workbook"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        named = [sheet for sheet in book.worksheets if sheet.title.lower() == "matrix"]
        texts = {sheet.title: _text(sheet) for sheet in named or book.worksheets}
        filled = [title for title, text in texts.items() if text.strip()]
        if len(filled) > 1:
            raise InputError(
                f"there are {len(filled)} sheets ({quoted(', '.join(filled))}): keep one, or name "
                "one 'matrix'"
            )
        source.text = texts[filled[0]] if filled else ""
        check_exponents(source.text)
    return read_edge_list(source) if has_edge_header(source) else read_plain(source, ";")


def _text(sheet: Any) -> str:
    # A sheet can claim any size.
    sheet.reset_dimensions()
    lines, size = list[str](), 0
    for row in sheet.iter_rows(values_only=True):
        if len(lines) >= _MAX_LINES or len(row) > _MAX_LINES:
            raise InputError(f"a sheet has more rows or columns than the limit of {MAX_DIMENSION}")
        cells = ["" if x is None else " ".join(str(x).split()) for x in row]
        # One shared string can fill any number of cells.
        check_unpacked(size := size + len(cells) + sum(map(len, cells)))
        lines.append(joined(cells).rstrip(";"))
    return "\n".join(lines)
