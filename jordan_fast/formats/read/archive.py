"""Zip archives, which hold NumPy's arrays and Excel's workbooks."""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from jordan_fast.runtime.errors import InputError
from jordan_fast.runtime.limits import check_unpacked

if TYPE_CHECKING:
    from zipfile import ZipFile


@contextmanager
def _opened(data: bytes) -> Iterator[ZipFile]:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError("the zip archive is damaged or encrypted") from None


def member_names(data: bytes) -> list[str]:
    with _opened(data) as archive:
        return archive.namelist()


def members(data: bytes, names: list[str]) -> Iterator[bytes]:
    with _opened(data) as archive:
        for name in names:
            yield _member(archive, name)


def check_archive(data: bytes) -> int:
    """The size of all its members, which a library may unpack once this has passed."""
    with _opened(data) as archive:
        check_unpacked(size := sum(info.file_size for info in archive.infolist()))
        for info in archive.infolist():
            _check_method(info.compress_type)
            # In blocks, so that a member that is longer than it claims is never held.
            with archive.open(info) as member:
                while member.read(1 << 20):
                    pass
    return size


def _member(archive: ZipFile, name: str) -> bytes:
    info = archive.getinfo(name)
    check_unpacked(info.file_size)
    _check_method(info.compress_type)
    with archive.open(info) as member:
        return member.read(info.file_size)


def _check_method(method: int) -> None:
    from zipfile import ZIP_DEFLATED, ZIP_STORED

    # The other methods of compression cannot be stopped at the stated size.
    if method not in (ZIP_STORED, ZIP_DEFLATED):
        raise InputError("the archive is not compressed as numpy.savez does it")
