"""Exact Jordan forms over Q and GF(p), with A·P = P·J proved.

The names in `__all__` are the public interface. Every module under this package is private.
"""

from ._api import charpoly, faddeev, jordan_structure, minpoly, rational_jordan_form
from ._coerce import rationalize
from ._errors import InputError, JordanError, PrecisionWarning
from ._storage import _restore as _restore
from ._structure import JordanStructure
from ._verify import verify
from .formats._read import read_matrix

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "JordanError",
    "JordanStructure",
    "PrecisionWarning",
    "charpoly",
    "faddeev",
    "jordan_structure",
    "minpoly",
    "rational_jordan_form",
    "rationalize",
    "read_matrix",
    "verify",
]
