"""The Frobenius form: the k-th longest chains of all the factors make one cyclic block."""

from __future__ import annotations

from itertools import zip_longest
from math import prod
from typing import Any

from jordan_fast.linalg.certificate import Proof
from jordan_fast.linalg.operator import DenseOperator
from jordan_fast.runtime.errors import fault

from .canonical import audited_basis
from .form import Form
from .rational import proved_structure


def frobenius(operator: DenseOperator[Any], proof: Proof) -> Form:
    """From proved chains. A sum of generators of coprime orders generates all of their chains."""
    chains, generators, invariants = proof.chains, [], []
    structure = proved_structure(operator, proof)
    proof.columns.clear()
    by_factor = [
        [
            (operator.polynomial(c.factor) ** k, v)
            for k, v in zip(c.lengths, c.generators, strict=True)
        ]
        for c in chains
    ]
    for group in reversed(list(zip_longest(*by_factor))):
        powers, vectors = zip(*filter(None, group), strict=True)
        parts = [operator.primitive([vector])[0] for vector in vectors]
        generators += operator.primitive(operator.combine([[1] * len(parts)], parts))
        invariants.append(operator.coefficients(prod(powers)))
    columns = []
    sequences = operator.krylov(generators, [len(invariant) for invariant in invariants])
    for invariant, sequence in zip(invariants, sequences, strict=True):
        if operator.combine([invariant], sequence)[0]:
            raise fault("a block does not close")
        columns += operator.rescale(sequence[:-1], list(range(len(sequence) - 1)))
    return Form._of(
        audited_basis(operator, columns, structure, "frobenius"), structure, "frobenius"
    )
