"""Proofs of the minimal and characteristic polynomials that need no chains."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import Any

import flint

from jordan_fast.fields.base import FieldMatrix, Polynomial
from jordan_fast.kernels.echelon import rank_profile
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.audit import Audit, confirm
from jordan_fast.linalg.canonical import Shape, canonical_entries
from jordan_fast.linalg.lifting.primes import residue_rows
from jordan_fast.linalg.operator import coefficients

from .invariants import InvariantFactors


def annihilates(invariants: InvariantFactors) -> bool:
    """A proof that its `minpoly` is the minimal polynomial.

    It annihilates vectors whose Krylov sequences span the space. No polynomial of lower degree
    does, since none does modulo p.
    """
    operator, polynomial = invariants.operator, coefficients(invariants.minpoly)
    vectors = invariants.vectors(len(invariants.degrees))
    sequences = operator.krylov(vectors, [len(polynomial)] * len(vectors))
    if len(polynomial) != invariants.degrees[0] + 1:
        return False
    if any(operator.combine([polynomial], sequence)[0] for sequence in sequences):
        return False
    spans = zip(sequences, invariants.degrees, strict=True)
    basis = [vector for sequence, degree in spans for vector in sequence[:degree]]
    residues = residue_rows(basis, invariants.modulus)
    if len(rank_profile(residues)[0]) < operator.n:
        return False

    def check(audit: Audit, matrix: Callable[[list[Vector]], FieldMatrix]) -> bool:
        companion = list(canonical_entries([Shape(polynomial, 1)]))
        spanning = list(range(operator.n))
        if len(sequences) == 1:
            return audit.is_basis(matrix(basis), companion, [spanning])
        return audit.are_independent(matrix(basis), spanning) and all(
            audit.is_basis(matrix(sequence[:-1]), companion, []) for sequence in sequences
        )

    operator.confirm(check)
    return True


def audited_charpoly(invariants: InvariantFactors) -> Polynomial:
    """Once `annihilates` and `fixes_multiplicities` have both passed."""
    operator = invariants.operator
    powers = (operator.polynomial(f) ** sum(lengths) for f, lengths in invariants.divisors)
    charpoly = prod(powers, start=operator.polynomial([1]))
    confirm(len(invariants.degrees) == 1 or operator.audit(scaled=True).is_charpoly(charpoly))
    return charpoly


def fixes_multiplicities(invariants: InvariantFactors) -> bool:
    """Given that proof, whether each factor's lengths are proved to have the right sum.

    The characteristic polynomial is a product of powers of the factors. Modulo p it is the
    product of the Hessenberg blocks', which fixes the powers if the factors stay coprime.
    """
    factors = [
        (flint.nmod_poly(f, invariants.p), sum(lengths)) for f, lengths in invariants.divisors
    ]
    radical: Any = prod(factor for factor, _ in factors)
    return bool(
        radical.gcd(radical.derivative()).degree() == 0
        and prod(f**power for f, power in factors) == prod(f**k for f, k in invariants.distinct)
    )
