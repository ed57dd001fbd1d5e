"""The proof of a method's chains, which also yields the columns of P.

Each block's columns are made from its generator by exact multiplication, so all but the last of
their relations hold by construction. What is checked is the relation that closes each block, that
the ends of a factor's chains are independent, and that the columns number n. Distinct irreducible
factors have independent kernels, and a map of chains that is one-to-one on their ends is
one-to-one. So A·P = P·J with P nonsingular, which proves the whole structure.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise, repeat
from math import comb
from typing import Any, NamedTuple

from ._chains import Chains
from ._field import Polynomial
from ._run import Run
from ._space import Space, coefficients


class RefutedError(Exception):
    """The chains are not what they claim to be. It costs a retry, and never reaches a user."""


class _Block(NamedTuple):
    factor: list[int]
    length: int
    heads: list[Any]
    """The generator, after the first columns of the other companions if those are known."""
    layers: list[list[Any]]
    """deg Q columns for each companion matrix of the block, from the chain's end to its top."""


def certify(
    space: Space[Any], chains: list[Chains], pseudo: bool | None, run: Run
) -> list[list[Any]]:
    """The columns of each block of the rational or pseudo-rational form, or `RefutedError`.

    Over Q, the columns of a block have no common content. With None, each block has either form.
    """
    if len({tuple(c.factor) for c in chains}) != len(chains):
        raise RefutedError("a factor is listed twice")
    if sum((len(c.factor) - 1) * sum(c.lengths) for c in chains) != space.n:
        raise RefutedError("the chains do not fill the space")
    by_factor = [_blocks(space, c, pseudo) for c in chains]
    # Blocks of one kind advance together, so that their steps are matrix products. The two forms
    # differ only in a block that has several companions of degree two or more.
    kinds: dict[tuple[_Walk, int], list[_Block]] = defaultdict(list)
    for blocks in by_factor:
        degree = len(blocks[0].factor) - 1
        for block in blocks:
            if degree == 1:
                kinds[_linear, 0].append(block)
            elif len(block.heads) == 1 and (pseudo is not False or block.length == 1):
                kinds[_pseudo_rational, 0].append(block)
            else:
                kinds[_rational, degree].append(block)
    done = 0

    def advance(columns: list[Any]) -> list[Any]:
        nonlocal done
        run.report("proof", done, space.n)
        done += len(columns)
        return space.apply(columns)

    for (walk, _), blocks in kinds.items():
        walk(space, blocks, advance)
    space.forget()
    for blocks in by_factor:
        # A nonzero vector that an irreducible Q annihilates spans deg Q dimensions.
        ends = [vector for block in blocks for vector in block.layers[0]]
        if not (ends[0] if len(blocks) == 1 else space.independent(ends)):
            raise RefutedError("the chains are not independent")
    run.report("proof", space.n, space.n)
    return [
        [vector for layer in block.layers for vector in layer]
        for blocks in by_factor
        for block in blocks
    ]


def _blocks(space: Space[Any], chains: Chains, pseudo: bool | None) -> list[_Block]:
    known = None if pseudo or len(chains.factor) == 2 else chains.lower_heads
    triples = zip(chains.lengths, chains.generators, known or repeat([]), strict=False)
    blocks = [
        _Block(chains.factor, length, space.primitive([*lower, generator]), [])
        for length, generator, lower in triples
    ]
    if len(blocks) != len(chains.lengths) or any(len(b.heads) not in (1, b.length) for b in blocks):
        raise RefutedError("vectors are missing")
    return blocks


def column_degrees(degree: int, length: int, pseudo: bool) -> list[int]:
    """The degree in A of the polynomial that takes a block's generator to each of its columns."""
    drop = degree if pseudo else 1
    return [degree * (length - 1) - drop * j + i for j in range(length) for i in range(degree)]


_Advance = Callable[[list[Any]], list[Any]]
_Walk = Callable[[Space[Any], list[_Block], _Advance], None]


def _descend(blocks: list[_Block], step: Callable[[list[_Block], list[Any]], list[Any]]) -> None:
    """Walk each chain from its generator by `step`, which applies Q(A), and see it end in zero."""
    heads = [block.heads[-1] for block in blocks]
    while blocks:
        remaining = []
        for block, head in zip(blocks, step(blocks, heads), strict=True):
            if len(block.layers) < block.length:
                remaining.append((block, head))
            elif head:
                raise RefutedError("a chain does not close")
            else:
                block.layers.reverse()
        blocks, heads = [pair[0] for pair in remaining], [pair[1] for pair in remaining]


def _linear(space: Space[Any], blocks: list[_Block], advance: _Advance) -> None:
    def step(blocks: list[_Block], heads: list[Any]) -> list[Any]:
        for block, head in zip(blocks, heads, strict=True):
            block.layers.append([head])
        return space.subtract(advance(heads), heads, [-block.factor[0] for block in blocks])

    _descend(blocks, step)


def _pseudo_rational(space: Space[Any], blocks: list[_Block], advance: _Advance) -> None:
    def step(blocks: list[_Block], heads: list[Any]) -> list[Any]:
        orbits = space.krylov(heads, [len(block.factor) for block in blocks], advance)
        images = []
        for block, orbit in zip(blocks, orbits, strict=True):
            block.layers.append(orbit[:-1])
            images += space.combine([block.factor], orbit)
        return images

    _descend(blocks, step)


def _rational(space: Space[Any], blocks: list[_Block], advance: _Advance) -> None:
    """v_(j,l+1) = A·v_(j,l) − v_(j−1,l), and Σ q_l·v_(j,l) = 0 closes each companion (§3.2)."""
    degree = len(blocks[0].factor) - 1
    unknown = [block for block in blocks if len(block.heads) == 1]
    sizes = [degree * (block.length - 1) + 1 for block in unknown]
    orbits = space.krylov([block.heads[0] for block in unknown], sizes)
    for block, orbit in zip(unknown, orbits, strict=True):
        polynomials = rational_heads(space.polynomial, block.factor, block.length)
        block.heads[:] = space.primitive(space.combine(polynomials, orbit))
    lowest = space.krylov([block.heads[0] for block in blocks], [degree + 1] * len(blocks), advance)
    for block, orbit in zip(blocks, lowest, strict=True):
        block.layers.extend([orbit, *([head] for head in block.heads[1:])])
    pairs = [pair for block in blocks for pair in pairwise(block.layers)]
    for step in range(degree):
        images = advance([layer[step] for _, layer in pairs])
        images = space.subtract(images, [below[step] for below, _ in pairs], [1] * len(pairs))
        for (_, layer), image in zip(pairs, images, strict=True):
            layer.append(image)
    for block in blocks:
        for layer in block.layers:
            if space.combine([block.factor], layer)[0]:
                raise RefutedError("a chain does not close")
            layer.pop()


def rational_heads(
    polynomial: Callable[[list[int]], Polynomial], factor: list[int], length: int
) -> list[list[int]]:
    """The f_j for which v_(j,0) = f_j(A)·v, by recurrence (10) of Parisse and Vaughan.

    With (9) put into it, (10) reads Q·f_j = −Σ (−1)^m·Q_m·f_(j−m) for m = 1 … j, where
    Q_m = Σ C(l, m)·q_l·x^(l−m). From f_0 = Q^(length−1), every division by Q is exact.
    """
    q = polynomial(factor)
    derivatives = [
        polynomial([(-1) ** (m + 1) * comb(i, m) * factor[i] for i in range(m, len(factor))])
        for m in range(1, min(length, len(factor)))
    ]
    heads = [q ** (length - 1)]
    while len(heads) < length:
        terms = [d * f for d, f in zip(derivatives, reversed(heads), strict=False)]
        heads.append(sum(terms[1:], terms[0]) // q)
    return [coefficients(head) for head in heads]
