"""The proof of a method's chains, which also yields the columns of P.

Each block's columns are made from its generator by exact multiplication, so all but the last of
their relations hold by construction. What is checked is the relation that closes each block, that
a factor's socle vectors (the last of each chain) are independent, and that the columns number n.
Distinct irreducible factors have independent kernels, and a map that is one-to-one on the socle is
one-to-one. So A·P = P·J with P nonsingular, which proves the whole structure.

That the factors are irreducible is not checked here: they come from the field's factoring.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise, repeat
from math import comb
from typing import Any, NamedTuple

from jordan_fast.runtime.run import Run

from .canonical import Shape, canonical_entries, socles
from .chains import Chains, ElementaryDivisors
from .operator import DenseOperator, Operator


class RefutedError(Exception):
    """The chains are not what they claim to be. It costs a retry, and never reaches a user."""


class _Block(NamedTuple):
    factor: list[int]
    length: int
    cyclic_vectors: list[Any]
    """The generator, after the first columns of the other companions if those are known."""
    layers: list[list[Any]]
    """deg Q columns for each companion matrix of the block, from the chain's end to its top."""


class Proof(NamedTuple):
    """Chains that the certificate has accepted, and what it made of them."""

    chains: list[Chains]
    shapes: list[Shape]
    """Of each block, with the operator's own factor."""
    columns: list[list[Any]]
    """Of each block. Over Q they have no common content."""

    @property
    def divisors(self) -> ElementaryDivisors:
        return [(c.factor, c.lengths) for c in self.chains]


def certify(
    operator: Operator[Any], chains: list[Chains], pseudo: bool | None, run: Run, whole: bool = True
) -> Proof:
    """Of the rational or pseudo-rational form, or `RefutedError`. With None, a block has either."""
    if len({operator.field.coefficients_key(c.factor) for c in chains}) != len(chains):
        raise RefutedError("a factor is listed twice")
    size = sum((len(c.factor) - 1) * sum(c.lengths) for c in chains)
    if whole and size != operator.n:
        raise RefutedError("the chains do not fill the space")
    by_factor = [_blocks(operator, c, pseudo) for c in chains]
    # Blocks of one kind advance together, so that their steps are matrix products. The two forms
    # differ only in a block that has several companions of degree two or more.
    kinds: dict[tuple[_Walk, int], list[_Block]] = defaultdict(list)
    shapes = []
    for blocks in by_factor:
        degree = len(blocks[0].factor) - 1
        for block in blocks:
            if degree == 1:
                walk: _Walk = _linear
            elif len(block.cyclic_vectors) == 1 and (pseudo is not False or block.length == 1):
                walk = _pseudo_rational
            else:
                walk = _rational
            kinds[walk, degree * (walk is _rational)].append(block)
            kind = "pseudo" if walk is _pseudo_rational else "rational"
            shapes.append(Shape(block.factor, block.length, kind))
    done = 0

    def advance(columns: list[Any], *taken: Any) -> list[Any]:
        nonlocal done
        run.report("proof", done, size)
        done += len(columns)
        return operator.step(columns, *taken) if taken else operator.apply(columns)

    for (walk, _), blocks in kinds.items():
        walk(operator, blocks, advance)
    operator.forget()
    for blocks in by_factor:
        # A nonzero vector that an irreducible Q annihilates spans deg Q dimensions.
        socle = [vector for block in blocks for vector in block.layers[0]]
        if not (socle[0] if len(blocks) == 1 else operator.independent(socle)):
            raise RefutedError("the chains are not independent")
    run.report("proof", size, size)
    columns = [
        [vector for layer in block.layers for vector in layer]
        for blocks in by_factor
        for block in blocks
    ]
    return Proof(chains, shapes, columns)


def audit_proof(operator: DenseOperator[Any], proof: Proof) -> None:
    """For an answer that is returned without its P."""
    columns = [column for block in proof.columns for column in block]
    if not columns:
        return
    groups = socles(proof.divisors)
    operator.confirm(
        lambda audit, matrix: audit.is_basis(
            matrix(columns), canonical_entries(proof.shapes), groups
        )
    )


def _blocks(operator: Operator[Any], chains: Chains, pseudo: bool | None) -> list[_Block]:
    known = None if pseudo or len(chains.factor) == 2 else chains.lower_cyclic_vectors
    triples = zip(chains.lengths, chains.generators, known or repeat([]), strict=False)
    blocks = [
        _Block(chains.factor, length, operator.primitive([*lower, generator]), [])
        for length, generator, lower in triples
    ]
    if len(blocks) != len(chains.lengths) or any(
        len(b.cyclic_vectors) not in (1, b.length) for b in blocks
    ):
        raise RefutedError("vectors are missing")
    return blocks


def column_degrees(degree: int, length: int, pseudo: bool) -> list[int]:
    """The degree in A of the polynomial that takes a block's generator to each of its columns."""
    drop = degree if pseudo else 1
    return [degree * (length - 1) - drop * j + i for j in range(length) for i in range(degree)]


_Advance = Callable[..., list[Any]]
"""The operator's `apply` or, given more than the vectors, its `step`."""
_Walk = Callable[[Operator[Any], list[_Block], _Advance], None]


def _descend(blocks: list[_Block], step: Callable[[list[_Block], list[Any]], list[Any]]) -> None:
    """Walk each chain from its generator by `step`, which applies Q(A), and see it end in zero."""
    cyclic_vectors = [block.cyclic_vectors[-1] for block in blocks]
    while blocks:
        remaining = []
        for block, cyclic_vector in zip(blocks, step(blocks, cyclic_vectors), strict=True):
            if len(block.layers) < block.length:
                remaining.append((block, cyclic_vector))
            elif cyclic_vector:
                raise RefutedError("a chain does not close")
            else:
                block.layers.reverse()
        blocks, cyclic_vectors = [pair[0] for pair in remaining], [pair[1] for pair in remaining]


def _linear(operator: Operator[Any], blocks: list[_Block], advance: _Advance) -> None:
    def step(blocks: list[_Block], cyclic_vectors: list[Any]) -> list[Any]:
        for block, cyclic_vector in zip(blocks, cyclic_vectors, strict=True):
            block.layers.append([cyclic_vector])
        return advance(cyclic_vectors, cyclic_vectors, [-block.factor[0] for block in blocks])

    _descend(blocks, step)


def _pseudo_rational(operator: Operator[Any], blocks: list[_Block], advance: _Advance) -> None:
    def step(blocks: list[_Block], cyclic_vectors: list[Any]) -> list[Any]:
        sequences = operator.krylov(
            cyclic_vectors, [len(block.factor) for block in blocks], advance
        )
        images = []
        for block, sequence in zip(blocks, sequences, strict=True):
            block.layers.append(sequence[:-1])
            images += operator.combine([block.factor], sequence)
        return images

    _descend(blocks, step)


def _rational(operator: Operator[Any], blocks: list[_Block], advance: _Advance) -> None:
    """v_(j,l+1) = A·v_(j,l) − v_(j−1,l), and Σ q_l·v_(j,l) = 0 closes each companion (§3.2)."""
    degree = len(blocks[0].factor) - 1
    unknown = [block for block in blocks if len(block.cyclic_vectors) == 1]
    sizes = [degree * (block.length - 1) + 1 for block in unknown]
    sequences = operator.krylov([block.cyclic_vectors[0] for block in unknown], sizes)
    for block, sequence in zip(unknown, sequences, strict=True):
        polynomials = cyclic_polynomials(operator.polynomial, block.factor, block.length)
        rows = list(map(operator.coefficients, polynomials))
        block.cyclic_vectors[:] = operator.primitive(operator.combine(rows, sequence))
    lowest = operator.krylov(
        [block.cyclic_vectors[0] for block in blocks], [degree + 1] * len(blocks), advance
    )
    for block, sequence in zip(blocks, lowest, strict=True):
        block.layers.extend(
            [sequence, *([cyclic_vector] for cyclic_vector in block.cyclic_vectors[1:])]
        )
    pairs = [pair for block in blocks for pair in pairwise(block.layers)]
    for step in range(degree):
        below = [lower[step] for lower, _ in pairs]
        images = advance([layer[step] for _, layer in pairs], below, [1] * len(pairs))
        for (_, layer), image in zip(pairs, images, strict=True):
            layer.append(image)
    for block in blocks:
        for layer in block.layers:
            if operator.combine([block.factor], layer)[0]:
                raise RefutedError("a chain does not close")
            layer.pop()


def cyclic_polynomials(polynomial: Callable[..., Any], factor: list[int], length: int) -> list[Any]:
    """The f_j for which v_(j,0) = f_j(A)·v, by recurrence (10) of Parisse and Vaughan.

    With (9) put into it, (10) reads Q·f_j = −Σ (−1)^m·Q_m·f_(j−m) for m = 1 … j, where
    Q_m = Σ C(l, m)·q_l·x^(l−m). From f_0 = Q^(length−1), every division by Q is exact.
    """
    q = polynomial(factor)
    derivatives = [
        polynomial([(-1) ** (m + 1) * comb(i, m) * factor[i] for i in range(m, len(factor))])
        for m in range(1, min(length, len(factor)))
    ]
    cyclic_vectors = [q ** (length - 1)]
    while len(cyclic_vectors) < length:
        terms = [d * f for d, f in zip(derivatives, reversed(cyclic_vectors), strict=False)]
        cyclic_vectors.append(sum(terms[1:], terms[0]) // q)
    return cyclic_vectors
