"""Proofs of the minimal and characteristic polynomials that need no chains."""

from __future__ import annotations

from math import prod
from typing import Any

import flint

from jordan_fast.kernels.arithmetic import Residues
from jordan_fast.kernels.echelon import rank_profile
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
    if any(operator.combine([polynomial], sequence)[0] for sequence in sequences):
        return False
    spans = zip(sequences, invariants.degrees, strict=True)
    basis = [
        v.residues(invariants.modulus) for sequence, degree in spans for v in sequence[:degree]
    ]
    return len(rank_profile(Residues.stack(basis))[0]) == operator.n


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
