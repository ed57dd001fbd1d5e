"""Proofs of a survey's polynomials that need no chains."""

from __future__ import annotations

from math import prod
from typing import Any

import flint

from jordan_fast._space import coefficients
from jordan_fast.kernels._arithmetic import Residues
from jordan_fast.kernels._echelon import rank_profile

from ._survey import Survey


def annihilates(survey: Survey) -> bool:
    """A proof that its `minpoly` is the minimal polynomial.

    It annihilates vectors whose Krylov sequences span the space. No polynomial of lower degree
    does, since none does modulo p.
    """
    space, polynomial = survey.space, coefficients(survey.minpoly)
    vectors = survey.vectors(len(survey.degrees))
    orbits = space.krylov(vectors, [len(polynomial)] * len(vectors))
    if any(space.combine([polynomial], orbit)[0] for orbit in orbits):
        return False
    spans = zip(orbits, survey.degrees, strict=True)
    basis = [v.residues(survey.modulus) for orbit, degree in spans for v in orbit[:degree]]
    return len(rank_profile(Residues.stack(basis))[0]) == space.n


def fixes_multiplicities(survey: Survey) -> bool:
    """Given that proof, whether each factor's lengths are proved to have the right sum.

    The characteristic polynomial is a product of powers of the factors. Modulo p it is the
    product of the Hessenberg blocks', which fixes the powers if the factors stay coprime.
    """
    factors = [(flint.nmod_poly(f, survey.p), sum(lengths)) for f, lengths in survey.outline]
    radical: Any = prod(factor for factor, _ in factors)
    return bool(
        radical.gcd(radical.derivative()).degree() == 0
        and prod(f**power for f, power in factors) == prod(f**k for f, k in survey.invariants)
    )
