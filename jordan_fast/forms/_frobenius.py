"""The Frobenius form: the k-th longest chains of all the factors make one cyclic block."""

from __future__ import annotations

from itertools import zip_longest
from math import prod
from typing import Any

from jordan_fast._chains import Chains, outline_of
from jordan_fast._errors import fault
from jordan_fast._space import Space, coefficients

from ._canonical import canonical_matrix
from ._form import Form
from ._rational import structure_of


def frobenius(space: Space[Any], chains: list[Chains]) -> Form:
    """From proved chains. A sum of generators of coprime orders generates all of their chains."""
    generators, invariants = [], []
    by_factor = [
        [(space.polynomial(c.factor) ** k, v) for k, v in zip(c.lengths, c.generators, strict=True)]
        for c in chains
    ]
    for group in reversed(list(zip_longest(*by_factor))):
        powers, vectors = zip(*filter(None, group), strict=True)
        parts = [space.primitive([vector])[0] for vector in vectors]
        generators += space.primitive(space.combine([[1] * len(parts)], parts))
        invariants.append(coefficients(prod(powers)))
    columns = []
    orbits = space.krylov(generators, [len(invariant) for invariant in invariants])
    for invariant, orbit in zip(invariants, orbits, strict=True):
        if space.combine([invariant], orbit)[0]:
            raise fault("a block does not close")
        columns += space.rescale(orbit[:-1], list(range(len(orbit) - 1)))
    structure = structure_of(space, outline_of(chains))
    jordan = canonical_matrix(structure, "frobenius")
    return Form(space.from_columns(columns), jordan, structure, "frobenius")
