"""Two matrices with the same form are similar, by one basis over the other."""

from __future__ import annotations

from jordan_fast.fields.base import FieldMatrix
from jordan_fast.fields.display import short_polynomial
from jordan_fast.fields.field import base_of
from jordan_fast.fields.matrices.matrix import exposed, held
from jordan_fast.linalg.quotient import right_quotient
from jordan_fast.runtime.errors import NotSimilarError

from .form import Form
from .structure import JordanStructure


def require_same_structure(first: JordanStructure, second: JordanStructure) -> None:
    """Raise `NotSimilarError` at the first factor, in the canonical order, where they differ."""
    ours, theirs = set(first.blocks), set(second.blocks)
    if ours == theirs:
        return
    differing = [block.factor for block in ours ^ theirs]
    factor = min(differing, key=lambda f: base_of(first).factor_key(f.coeffs()))
    sizes = [
        next((f"blocks of sizes {b._sizes_text()}" for b in s.blocks if b.factor == factor), "none")
        for s in (first, second)
    ]
    raise NotSimilarError(
        f"the matrices are not similar: at the factor {short_polynomial(factor)}, "
        f"the first has {sizes[0]}, and the second has {sizes[1]}",
        factor,
    )


def transform(first: Form, second: Form) -> FieldMatrix:
    """X = P₁·P₂⁻¹, exactly, so that A₁·X = P₁·J·P₂⁻¹ = X·A₂. Over Q it is scaled to integers."""
    if first.n == 0:
        return first.P
    field = base_of(first)
    quotient = right_quotient(held(first.P), held(second.P), field, "the transform")
    return exposed(field, field.primitive(quotient))
