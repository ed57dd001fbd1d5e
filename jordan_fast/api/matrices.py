"""Making a `Matrix`, from an object or from a file."""

from __future__ import annotations

import os
from typing import Any

from jordan_fast.fields.field import Field, chosen_field
from jordan_fast.fields.matrices.matrix import Matrix, from_exact
from jordan_fast.formats.objects.matrices import stored_matrix
from jordan_fast.formats.read.registry import read_exact
from jordan_fast.formats.read.source import Source


def matrix(A: Any, *, field: Field | str | None = None, modulus: Any = None) -> Matrix:
    """Any input as a `Matrix`, converted once for use in many calls. It need not be square.

    >>> matrix([["1/2", 3]], field="GF(7)")
    [4, 3]
    """
    return from_exact(stored_matrix(A, modulus, field, square=False))


def read(
    path: str | os.PathLike[str],
    format: str | None = None,  # noqa: A002
    *,
    field: Field | str | None = None,
    modulus: Any = None,
    undirected: bool = False,
) -> Matrix:
    """The square matrix in a file, with its labels. `format` is as for `read_matrix`.

    With `undirected`, each edge of a graph counts both ways.
    """
    base = chosen_field(modulus, field)
    return from_exact(read_exact(Source.from_path(path), format, base, undirected=undirected))
