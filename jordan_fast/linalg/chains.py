"""What every method returns."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

from jordan_fast.fields.base import Polynomial

ElementaryDivisors: TypeAlias = list[tuple[list[int], list[int]]]
"""Each irreducible factor, with the descending lengths of its chains."""

Divisors: TypeAlias = list[tuple[Polynomial, list[int]]]
"""The same for the user's own matrix, with monic polynomials over its field."""


class Chains(NamedTuple):
    """The chains of one monic irreducible factor Q, of the matrix A of a `Operator`.

    The vectors A^i·Q(A)^j·v, for each generator v, i < deg Q and j below its length, are claimed
    to be a basis of the kernel of Q(A)^n. Lengths descend.
    """

    factor: list[int]
    """Ascending coefficients, from a factoring, which is trusted for irreducibility."""
    lengths: list[int]
    generators: list[Any]
    """Vectors of the operator."""
    lower_cyclic_vectors: list[list[Any]] | None = None
    """If known, for each generator: what stands first in the other companions of a rational block
    whose last companion starts with that generator."""
