"""A proof of a factor's blocks that builds none of its generators.

Let the rows of E be left chains of Q, each followed until it ends. Then E·A = Jᵀ·E for a canonical
J, so y ↦ E·y carries A into a matrix whose chains show in the coordinates: E·y starts one of
length k if its entries of depth k and more are 0. Where those of depth k − 1 are independent, the
image has these blocks. Once the blocks of all factors fill the space, the map loses nothing of Q's
component, so they are the blocks of A.
"""

from __future__ import annotations

from operator import mul

from jordan_fast.fields.factoring.primes import random_prime
from jordan_fast.fields.prime_field import WordPrimeField
from jordan_fast.kernels.arithmetic import Modulus
from jordan_fast.kernels.integers import Vector
from jordan_fast.linalg.audit import ResidueAudit, confirm
from jordan_fast.linalg.canonical import Shape, canonical_entries
from jordan_fast.linalg.integer_operator import AUDIT_BITS
from jordan_fast.linalg.lifting.primes import residue_rows

from .attempt import UnluckyError
from .cofactors import cofactor_images
from .invariants import InvariantFactors
from .left_chains import LeftChains

ROOM = 4
"""Every left chain is as long as the longest block. They may fill the component so many times."""


def is_worth_pairing(lengths: list[int], by_cofactor: int) -> bool:
    """Given how many generators would come from the cofactor: whether they would need left chains
    in any case, and these would not be too many."""
    return len(set(lengths[:by_cofactor])) > 1 and len(lengths) * lengths[0] <= ROOM * sum(lengths)


def prove_by_pairing(invariants: InvariantFactors, keys: list[int]) -> None:
    """That these factors have their blocks, if the others have theirs. It is audited too."""
    operator = invariants.operator
    wanted = {key: invariants.vectors(len(invariants.divisors[key][1])) for key in keys}
    left = cofactor_images(invariants, operator.dual, wanted)
    field = WordPrimeField(random_prime(AUDIT_BITS))
    audit = ResidueAudit(field, operator.modulo(field).transpose())
    for key, vectors in wanted.items():
        factor, lengths = invariants.divisors[key]
        longest = lengths.count(lengths[0])
        chains = LeftChains(invariants, factor, left.pop(key), lengths[:1] * len(lengths))
        if not chains.are_closed:
            raise UnluckyError
        shorter = chains.corrections(lengths, vectors[longest:], check=True)
        generators = vectors[:longest] + [correction.applied() for correction in shorter]
        _confirm(audit, chains, factor, lengths, generators)


def _confirm(
    audit: ResidueAudit,
    chains: LeftChains,
    factor: list[int],
    lengths: list[int],
    vectors: list[Vector],
) -> None:
    """All of it again, in FLINT and modulo a random prime, and that the socle is independent."""
    field, degree = audit.field, len(factor) - 1
    modulus = Modulus(field.characteristic)
    generators = field.from_residues(residue_rows(vectors, modulus))
    block = list(canonical_entries([Shape(factor, lengths[0], "pseudo")]))
    socle: list[int] = []
    for chain in zip(*chains.layers[::-1], strict=True):
        residues = residue_rows((row for rows in chain for row in rows), modulus)
        basis = field.from_residues(residues.transpose())
        confirm(audit.is_basis(basis, block, []))
        ends = []
        for k, image in zip(lengths, (generators * basis).tolist(), strict=True):
            deeper = degree * (lengths[0] - k)
            confirm(not any(image[:deeper]))
            ends.append(list(map(int, image[deeper : deeper + degree])))
        # A acts on a chain's entries of that depth as on any sequence with the recurrence Q.
        for end in ends:
            for t in range(degree - 1):
                end.append(-sum(map(mul, factor[:-1], end[t:])) % field.characteristic)
        socle += [x for i in range(degree) for end in ends for x in end[i : i + degree]]
    size = degree * len(lengths)
    if field.matrix(size, size, socle).rank() < size:
        raise UnluckyError
