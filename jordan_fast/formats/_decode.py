"""The one place where bytes become text."""

from __future__ import annotations

import codecs

from jordan_fast._errors import InputError

# The little-endian mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY = (
    (b"\x1f\x8b", "a gzip file: decompress it first"),
    (b"PK\x03\x04", "a zip archive or a spreadsheet: save the matrix as text"),
    (b"\x93NUMPY", "a NumPy file: save the matrix with numpy.savetxt"),
)


def decode(data: bytes, name: str) -> str:
    """The text of a file, without a byte-order mark, and with every line ending in a newline."""
    for magic, description in _BINARY:
        if data.startswith(magic):
            raise InputError(f"{name}: this is {description}")
    encoding = _wide_encoding(data)
    try:
        # Numbers are ASCII in every code page, so other bytes need no guess: they are harmless
        # in a comment, and an error anywhere else.
        text = data.decode(encoding) if encoding else data.decode("utf-8", "replace")
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: byte {error.start} is not valid {encoding}") from None
    if "\0" in text:
        raise InputError(f"{name}: this is not a text file")
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        text = text.replace(ending, "\n")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of its first character.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return None
