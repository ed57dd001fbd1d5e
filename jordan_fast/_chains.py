"""What every method returns."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

Outline: TypeAlias = list[tuple[list[int], list[int]]]
"""Each irreducible factor, with the descending lengths of its chains."""


class Chains(NamedTuple):
    """The chains of one monic irreducible factor Q, of the matrix A of a `Space`.

    The vectors A^i·Q(A)^j·v, for each generator v, i < deg Q and j below its length, are claimed
    to be a basis of the kernel of Q(A)^n. Lengths descend.
    """

    factor: list[int]
    """Ascending coefficients, as `Space.factor` gave them: that is the proof of irreducibility."""
    lengths: list[int]
    generators: list[Any]
    """Vectors of the space."""
    lower_heads: list[list[Any]] | None = None
    """If known, for each generator: what stands first in the other companions of a rational block
    whose last companion starts with that generator."""


def outline_of(chains: list[Chains]) -> Outline:
    return [(c.factor, c.lengths) for c in chains]
