"""Exact Jordan forms, with A·P = P·J proved.

The names in `__all__` are the public interface, with the two modules of `jordan_fast.adapters`.
Every other module is private.
"""

# First, so that Ctrl-C ends the command while the rest loads.
from .runtime import interrupts as _interrupts  # noqa: F401

# isort: split
from .api.cases import jordan_cases
from .api.chains import jordan_chains
from .api.chevalley import jordan_chevalley, operator_semisimple_part, semisimple_polynomial
from .api.explanations import explain
from .api.forms import (
    eigenvectors,
    frobenius_form,
    is_similar,
    jordan_form,
    real_jordan_form,
    similarity_transform,
)
from .api.functions import expm, logm, matrix_function, power, solve_ode, sqrtm
from .api.matrices import matrix, read
from .api.structure import (
    charpoly,
    eigenvalues,
    faddeev,
    jordan_structure,
    minpoly,
    rational_jordan_form,
)
from .api.verification.basis import verify
from .batches.api import batch
from .batches.loading import load
from .fields.field import Field
from .fields.matrices.matrix import Matrix
from .formats.objects.matrices import rationalize
from .formats.read.registry import read_matrix
from .forms.algebraic.matrix import AlgebraicMatrix
from .forms.algebraic.number import AlgebraicNumber
from .forms.structure import JordanStructure
from .runtime.errors import InputError, JordanError, NotSimilarError, PrecisionWarning
from .runtime.optional import MissingDependencyError
from .runtime.storage import CLASSES as _CLASSES
from .runtime.storage import _restore as _restore
from .runtime.version import __version__ as __version__

__all__ = [
    "AlgebraicMatrix",
    "AlgebraicNumber",
    "Field",
    "InputError",
    "JordanError",
    "JordanStructure",
    "Matrix",
    "MissingDependencyError",
    "NotSimilarError",
    "PrecisionWarning",
    "batch",
    "charpoly",
    "eigenvalues",
    "eigenvectors",
    "explain",
    "expm",
    "faddeev",
    "frobenius_form",
    "is_similar",
    "jordan_cases",
    "jordan_chains",
    "jordan_chevalley",
    "jordan_form",
    "jordan_structure",
    "load",
    "logm",
    "matrix",
    "matrix_function",
    "minpoly",
    "operator_semisimple_part",
    "power",
    "rational_jordan_form",
    "rationalize",
    "read",
    "read_matrix",
    "real_jordan_form",
    "semisimple_polynomial",
    "similarity_transform",
    "solve_ode",
    "sqrtm",
    "verify",
]


_CLASSES.update(
    {
        "field": "fields.field:Field",
        "base field": "fields.registry:from_spec",
        "scalar": "fields.registry:stored_scalar",
        "polynomial": "fields.registry:stored_polynomial",
        "matrix": "fields.matrices.matrix:Matrix",
        "blocks": "forms.structure:JordanBlocks",
        "structure": "forms.structure:JordanStructure",
        "form": "forms.form:Form",
        "chains": "forms.chains:JordanChains",
        "algebraic number": "forms.algebraic.number:AlgebraicNumber",
        "algebraic matrix": "forms.algebraic.matrix:AlgebraicMatrix",
        "algebraic form": "forms.algebraic.classical:AlgebraicForm",
        "decomposition": "api.chevalley:JordanChevalley",
        "exponential": "forms.functions.exponential:MatrixExponential",
        "solution": "forms.functions.exponential:OdeSolution",
        "explanation": "formats.explain.explanation:Explanation",
        "power": "forms.functions.power:MatrixPower",
        "function": "forms.functions.primary:MatrixFunction",
        "unsolved": "api.functions:unsolved",
        "eigenvector": "forms.algebraic.eigenvectors:Eigenvector",
        "case": "api.cases:JordanCase",
        "cases": "api.cases:JordanCases",
        "batch item": "batches.item:BatchItem",
    }
)


def __dir__() -> list[str]:
    """Without the private subpackages, which Python binds here as it loads them."""
    return [name for name in globals() if name in __all__ or name.startswith("__")]
