"""The one place where bytes become text."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_file_size, check_unpacked

# The little-endian mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
NPY_MAGIC = b"\x93NUMPY"
MAT_MAGIC = b"MATLAB 5.0 MAT"
ZIP_MAGIC = b"PK\x03\x04"
BINARY_MAGICS = (NPY_MAGIC, MAT_MAGIC, ZIP_MAGIC)
_GZIP_MAGIC = b"\x1f\x8b"
_BINARY = (
    (_GZIP_MAGIC, "a gzip file: decompress it first"),
    (ZIP_MAGIC, "a zip archive or a spreadsheet: save the matrix as text"),
    (NPY_MAGIC, "a NumPy file, not text"),
    (b"\xd0\xcf\x11\xe0", "an old spreadsheet: save the matrix as .xlsx or CSV"),
    (b"\xfd7zXZ", "an xz file: decompress it first"),
    (MAT_MAGIC, "a MAT-file, not text"),
    (b"MATLAB 7.3 MAT", "a MAT-file of version 7.3: save the matrix with -v7"),
)
_LEGACY = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def unpack(data: bytes, name: str) -> bytes:
    """The content of a gzip file, and any other file as it is."""
    if not data.startswith(_GZIP_MAGIC):
        return data
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            # The first pass keeps nothing, so that a refusal takes no memory.
            while stream.read(1 << 20):
                check_unpacked(stream.tell())
            size = stream.tell()
            check_file_size(size)
            stream.seek(0)
            return stream.read(size)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{name}: the gzip file is damaged or cut short") from None


def decode(data: bytes, name: str) -> str:
    """The text of a file, without a byte-order mark, and with every line ending in a newline."""
    for magic, description in _BINARY:
        if data.startswith(magic):
            raise InputError(f"{name}: this is {description}")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _narrow_text(data)
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: byte {error.start} is not valid {encoding}") from None
    if "\0" in text:
        advice = ": save a MAT-file as version 5 to 7" if name.endswith(".mat") else ""
        raise InputError(f"{name}: this is not a text file{advice}")
    # DOS programs end a file with Ctrl-Z.
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    for ending in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029"):
        if ending[0] in text:
            text = text.replace(ending, "\n")
    # Text copied from a web page or a README keeps its Markdown fence.
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```[\w-]*+ *+$", "", text)
    # macOS may write an accent apart from its letter, and the name is still the same name.
    return unicodedata.normalize("NFC", text) if _is_worth_composing(text) else text


def _is_worth_composing(text: str) -> bool:
    """False for a long run of accents too, which no name has and which takes quadratic time."""
    return not text.isascii() and not re.search(r"[^\w\x00-\x7f]{100}", text)


def _narrow_text(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Numbers are ASCII in every code page, and names only have to stay distinct. So a wrong
        # guess shows in a message at most.
        return data.decode("utf-8", "surrogateescape").translate(_LEGACY)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of its first character.
    if len(data) >= 2 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-le" if data[0] else "utf-16-be"
    return None
