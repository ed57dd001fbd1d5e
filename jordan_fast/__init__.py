"""Exact Jordan forms over Q and GF(p), with A·P = P·J proved.

The names in `__all__` are the public interface, with the two modules of `jordan_fast.adapters`.
Every other module is private.
"""

from . import _interrupts  # noqa: F401 (first, so that Ctrl-C ends the command while it loads)
from ._api import charpoly, faddeev, jordan_structure, minpoly, rational_jordan_form
from ._api_batch import batch
from ._api_chevalley import jordan_chevalley, operator_semisimple_part, semisimple_polynomial
from ._api_explain import explain
from ._api_forms import (
    frobenius_form,
    is_similar,
    jordan_form,
    real_jordan_form,
    similarity_transform,
)
from ._api_functions import expm, power, solve_ode
from ._coerce import rationalize
from ._errors import InputError, JordanError, NotSimilarError, PrecisionWarning
from ._storage import _restore as _restore
from ._structure import JordanStructure
from ._verify import verify
from .formats._read import read_matrix
from .forms._algebraic_matrix import AlgebraicMatrix
from .forms._algebraic_number import AlgebraicNumber

__version__ = "0.1.0"

__all__ = [
    "AlgebraicMatrix",
    "AlgebraicNumber",
    "InputError",
    "JordanError",
    "JordanStructure",
    "NotSimilarError",
    "PrecisionWarning",
    "batch",
    "charpoly",
    "explain",
    "expm",
    "faddeev",
    "frobenius_form",
    "is_similar",
    "jordan_chevalley",
    "jordan_form",
    "jordan_structure",
    "minpoly",
    "operator_semisimple_part",
    "power",
    "rational_jordan_form",
    "rationalize",
    "read_matrix",
    "real_jordan_form",
    "semisimple_polynomial",
    "similarity_transform",
    "solve_ode",
    "verify",
]


def __dir__() -> list[str]:
    """Without the private subpackages, which Python binds here as it loads them."""
    return [name for name in globals() if name in __all__ or name.startswith("__")]
